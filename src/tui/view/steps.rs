//! The list of steps.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::canvas::{Canvas, centred, clip};
use super::theme;
use crate::reduce::{Cause, Entry};
use crate::syntax::{count, grouped};
use crate::tui::action::Action;
use crate::tui::state::{Activity, App, StepRow};

/// Even the start of a term needs the whole of it built, so a larger one shows only its size.
const MOST_NODES: u64 = 20_000;
/// Beside a larger term the other steps are not listed, since each would have to be replayed.
const MOST_NODES_WITH_NEIGHBOURS: u64 = 500_000;
const SHOWN_NODES: u64 = 160;

/// The rows of this many steps on each side of the list are kept.
const ROWS_KEPT: u64 = 200;

pub(super) fn draw(app: &App, canvas: &mut Canvas<'_>, area: Rect) {
    let room = canvas.pane(area, "Steps");
    canvas.geometry.steps = area;
    if let Some(place) = app.list.current.filter(|_| app.list.terms.len() > 1) {
        let caption = format!("{} {}/{}", app.list.title, place + 1, app.list.terms.len());
        canvas.caption(area, Span::styled(caption, theme::QUIET).into());
    }
    // While a run adds steps, the list holds still.
    let is_running = matches!(app.activity, Activity::Running { .. });
    let length = 1 + if is_running { app.step() } else { app.history.last_step() };
    let first = centred(app.step() as usize, length as usize, room.height.into()) as u64;
    let end = length.min(first + u64::from(room.height));
    let is_alone = app.shown.term.size() > MOST_NODES_WITH_NEIGHBOURS;
    let (first, end) = if is_alone { (app.step(), app.step() + 1) } else { (first, end) };

    let mut rows = app.step_rows.borrow_mut();
    rows.retain(|step, _| (first.saturating_sub(ROWS_KEPT)..end + ROWS_KEPT).contains(step));
    let missing: Vec<u64> = (first..end).filter(|step| !rows.contains_key(step)).collect();
    let row_of = |entry: Entry| (entry.step, StepRow::new(app, entry));
    match missing.as_slice() {
        [] => {}
        [only] if *only == app.step() => {
            let term = Some(app.shown.term.clone()).filter(|term| term.size() <= MOST_NODES);
            rows.extend([row_of(Entry { term, ..app.shown.entry })]);
        }
        [from, ..] => {
            let to = missing.last().unwrap_or(from);
            rows.extend(app.history.entries(*from..=*to, MOST_NODES).map(row_of));
        }
    }

    let number_width = grouped(end.saturating_sub(1)).len();
    for (row, (step, StepRow { cause, text })) in rows.range(first..end).enumerate() {
        let is_current = *step == app.step();
        let number =
            format!("{} {:>number_width$} ", if is_current { '▸' } else { ' ' }, grouped(*step));
        let arrow = canvas.prose(&cause.map(Cause::arrow).unwrap_or_default());
        let arrow = format!("{arrow:width$}", width = if canvas.ascii { 8 } else { 3 });
        let manual = if cause.is_some_and(Cause::is_manual) { "manual " } else { "" };
        let text = clip(
            text,
            usize::from(room.width).saturating_sub(number.width() + arrow.width() + manual.len()),
        );
        let line = Line::from(vec![
            Span::styled(number, if is_current { theme::ACCENT } else { theme::QUIET }),
            Span::styled(arrow, theme::QUIET),
            Span::styled(manual, theme::WARNING),
            Span::styled(text, if is_current { theme::STRONG } else { theme::PLAIN }),
        ]);
        let place = canvas.line(room, row, &line);
        canvas.on_click(place, Action::Goto(*step));
    }
}

impl StepRow {
    fn new(app: &App, entry: Entry) -> StepRow {
        let size = || format!("a term of {}", count(entry.size, "node"));
        let text =
            entry.term.as_ref().map_or_else(size, |term| app.printer().start(term, SHOWN_NODES));
        StepRow { cause: entry.arrival.map(|arrival| arrival.cause), text }
    }
}
