//! Puts the term, its working and the lower panes together, folded if they do not fit otherwise.

use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::Line;

use super::canvas::Canvas;
use super::folded::Folder;
use super::grid::{Grid, take_top};
use super::highlight::Highlight;
use super::shares::Shares;
use super::sheet::Sheet;
use super::working::Lesson;
use super::{diagram, inspection, steps, terms, theme, tree, variables};
use crate::print::Letters;
use crate::tui::state::{App, Mode, Picture, Wanted};

pub(super) fn draw_term_and_company(app: &App, canvas: &mut Canvas<'_>, mut area: Rect) {
    let (grid, window, picture) =
        (Grid::new(app.look, area.width), canvas.buffer.area, app.look.picture);
    let (is_typing, preview) = match &app.mode {
        Mode::Typing(prompt) => (true, prompt.preview.term.as_deref()),
        _ => (false, None),
    };
    let highlight = if preview.is_some() { Highlight::default() } else { Highlight::of(app) };
    let sheet = Sheet::new(app, preview, highlight, grid.pane_width(), area.height / grid.floors());
    let mut lesson = match &app.mode {
        _ if preview.is_some() => None,
        Mode::Inspecting(selection) => Some(inspection::lesson(app, *selection)),
        _ => Lesson::of(app).filter(|_| picture.is_none() || app.practice.is_some()),
    };

    // Within one reduction a pane grows but never shrinks, so that it does not jump with each step.
    let before = app.geometry.wanted.filter(|it| (it.window, it.look) == (window, app.look));
    let earlier = before.filter(|_| preview.is_none());
    let rows = sheet.rows.len().saturating_add(2).min(u16::MAX.into()) as u16;
    let mut wanted = Wanted {
        window,
        look: app.look,
        terms: rows.max(earlier.map_or(0, |it| it.terms)),
        lesson: lesson
            .as_ref()
            .map_or(0, |it| it.height(canvas, grid).max(earlier.map_or(0, |it| it.lesson))),
        is_crowded: earlier.is_some_and(|it| it.is_crowded),
    };
    let mut shares =
        Shares::as_wanted(wanted, area.height, grid, picture.is_some(), preview.is_none());
    let is_cut =
        |lesson: &Lesson| lesson.columns[0].is_empty() || !lesson.fits(canvas, grid, shares.lesson);
    wanted.is_crowded |= rows > shares.terms
        || sheet.is_partial()
        || lesson.as_ref().is_some_and(|it| it.redex.is_some() && shares.lesson > 0 && is_cut(it));
    canvas.geometry.wanted = if is_typing { before } else { Some(wanted) };

    let (mut own_letters, mut scratch) = (app.letters.borrow_mut(), Letters::default());
    let letters = if preview.is_some() { &mut scratch } else { &mut *own_letters };
    let may_fold = app.look.folds && (wanted.is_crowded || picture == Some(Picture::Tree));
    let folding = may_fold.then(|| Folder::survey(app, &sheet, window.area() as usize)).flatten();
    let mut folder = folding.as_ref().map(|folding| Folder::new(app, &sheet, folding, letters));

    let mut folded = None;
    if let Some(folder) = folder.as_mut().filter(|_| wanted.is_crowded) {
        let has_picture = picture.is_some() && app.practice.is_none() && preview.is_none();
        shares = Shares::fixed(window.height - 2, area.height, grid, lesson.is_some(), has_picture);
        folded = Some(folder.panes(shares.terms.saturating_sub(2)));
        lesson = lesson.map(|lesson| folder.lesson(lesson, canvas, grid, shares.lesson));
    }
    terms::draw(
        app,
        folded.as_ref().unwrap_or(&sheet),
        canvas,
        &grid.take_panes(&mut area, shares.terms),
    );
    let legend = take_top(&mut area, shares.legend);
    let mut last_frame = Rect { y: legend.y.saturating_sub(1), height: 1, ..legend };
    if let Some(lesson) = lesson.filter(|_| shares.lesson > 0) {
        last_frame = take_top(&mut area, shares.lesson);
        lesson.draw(&sheet, canvas, grid, last_frame);
    }
    if area.height > 2 && preview.is_none() {
        match picture {
            Some(Picture::Tree) => tree::draw(app, &sheet, folder.as_mut(), canvas, area),
            Some(Picture::Diagram) => diagram::draw(&sheet, canvas, area),
            None => {
                let [left, right] =
                    Layout::horizontal([Constraint::Fill(5), Constraint::Fill(3)]).areas(area);
                steps::draw(app, canvas, left);
                variables::draw(app, &sheet, canvas, right);
            }
        }
    }
    if let Some(folder) = folder {
        folder.draw_legend(canvas, legend);
    }
    if let Some(guess) = app.guess().filter(|_| preview.is_none() && last_frame.width > 4) {
        let edge =
            Rect { x: 1, y: last_frame.bottom() - 1, width: last_frame.width - 2, height: 1 };
        canvas.line(edge, 0, &Line::styled(format!(" {guess} "), theme::WARNING));
    }
}
