//! Shares the room out between the three panes and those below them.

use ratatui::layout::{Constraint, Layout, Rect};

use super::canvas::Canvas;
use super::highlight::Highlight;
use super::sheet::Sheet;
use super::working::Lesson;
use super::{inspection, steps, terms, tree, variables};
use crate::tui::state::{App, Mode};

const SIDE_BY_SIDE_FROM: u16 = 80;
/// The least that a pane can be, with its frame.
const LEAST_TERMS: u16 = 4;
const LEAST_LESSON: u16 = 4;
const LEAST_LOWER: u16 = 5;
const ENOUGH_LESSON: u16 = 6;

pub(super) fn take_top(area: &mut Rect, rows: u16) -> Rect {
    let taken = Rect { height: rows.min(area.height), ..*area };
    (area.y, area.height) = (area.y + taken.height, area.height - taken.height);
    taken
}

pub(super) fn take_bottom(area: &mut Rect, rows: u16) -> Rect {
    let height = rows.min(area.height);
    area.height -= height;
    Rect { y: area.bottom(), height, ..*area }
}

pub(super) fn thirds(area: Rect) -> [Rect; 3] {
    Layout::horizontal([Constraint::Fill(1); 3]).areas(area)
}

pub(super) fn draw_term_and_company(app: &App, canvas: &mut Canvas<'_>, mut area: Rect) {
    let is_stacked = (area.width < SIDE_BY_SIDE_FROM) != app.look.is_rearranged;
    let (panes, pane_width) = if is_stacked { (3, area.width) } else { (1, area.width / 3) };
    let preview = match &app.mode {
        Mode::Typing(prompt) => prompt.preview.term.as_deref(),
        _ => None,
    };
    let highlight = if preview.is_some() { Highlight::default() } else { Highlight::of(app) };
    let sheet =
        Sheet::new(app, preview, highlight, pane_width.saturating_sub(4), area.height / panes);
    let lesson = match &app.mode {
        _ if preview.is_some() => None,
        Mode::Inspecting(selection) => Some(inspection::lesson(app, *selection)),
        _ => Lesson::of(app).filter(|_| !app.look.shows_tree || app.practice.is_some()),
    };

    // The three panes are served first, up to a fair share, and the lower panes last.
    let total = area.height;
    let needed =
        sheet.rows.len().saturating_add(2).clamp(LEAST_TERMS.into(), total.max(LEAST_TERMS).into())
            as u16;
    let share = if is_stacked { total / 4 } else { (total / 2).max(8) };
    let spare = total.saturating_sub(panes * needed.min(share.max(LEAST_TERMS)));
    let lesson_height = lesson.as_ref().filter(|_| spare >= LEAST_LESSON).map_or(0, |lesson| {
        // It gives up some rows if that saves the lower panes.
        let most = if spare >= ENOUGH_LESSON + LEAST_LOWER { spare - LEAST_LOWER } else { spare };
        let most = most.min((total * 2 / 5).max(9));
        lesson.height(canvas, area.width, is_stacked).max(total / 6).clamp(LEAST_LESSON, most)
    });
    let has_lower = spare - lesson_height >= LEAST_LOWER && preview.is_none();
    let least_lower =
        if app.look.shows_tree { (total / 2).min(spare - lesson_height) } else { LEAST_LOWER };
    let room = (total - lesson_height - if has_lower { least_lower } else { 0 }) / panes;
    // Some slack keeps the panes from jumping with every step.
    let slack = if is_stacked || app.look.shows_tree { 0 } else { total / 4 + 1 };
    let pane_height = if has_lower { needed.max(slack).min(room) } else { room };

    let places = if is_stacked {
        [(); 3].map(|()| take_top(&mut area, pane_height))
    } else {
        thirds(take_top(&mut area, pane_height))
    };
    terms::draw(app, &sheet, canvas, places);
    if let Some(lesson) = lesson.filter(|_| lesson_height > 0) {
        let height = if has_lower { lesson_height } else { area.height };
        lesson.draw(canvas, take_top(&mut area, height), is_stacked);
    }
    if has_lower && app.look.shows_tree {
        tree::draw(app, &sheet, canvas, area);
    } else if has_lower {
        let [left, right] =
            Layout::horizontal([Constraint::Fill(5), Constraint::Fill(3)]).areas(area);
        steps::draw(app, canvas, left);
        variables::draw(&sheet, canvas, right);
    }
}
