//! The marks and what each means. The legend has an entry for every mark that is on the frame.
//!
//! Each mark is a symbol or a change of type, so that nothing is told by colour alone.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::canvas::Canvas;
use super::theme;
use crate::app::tui::state::{App, Mode};
use crate::calculus::{FREE_MARK, Underline};

impl Underline {
    pub(super) fn style(self) -> Style {
        match self {
            Underline::Function | Underline::Redex => theme::FUNCTION,
            Underline::Argument | Underline::Replaced => theme::ARGUMENT,
            Underline::StrategysOwn => theme::STRONG,
            Underline::PassedOver => theme::QUIET,
        }
    }
}

/// Explains the marks in the area, on the bottom edges of its panes.
pub(super) fn draw(app: &App, canvas: &mut Canvas<'_>, area: Rect) {
    let cells = || area.positions().filter_map(|place| canvas.buffer.cell(place));
    let text: String = cells().map(|cell| cell.symbol()).collect();
    let has_style = |style: Style| cells().any(|cell| cell.modifier.contains(style.add_modifier));
    let entry = |mark: String, style: Style, meaning: &str| {
        Line::from(vec![
            Span::styled(mark, style),
            Span::styled(format!(" {meaning}"), theme::QUIET),
        ])
    };

    let mut entries = Vec::new();
    for (mark, meaning) in [
        (Underline::Function, "function"),
        (Underline::Argument, "argument"),
        (Underline::Replaced, "replaced"),
        (Underline::Redex, "redex"),
        (Underline::StrategysOwn, "the strategy's redex"),
    ] {
        if text.contains(mark.symbol()) {
            entries.push(entry(mark.symbol().to_string(), mark.style(), meaning));
        }
    }
    let is_inspecting = matches!(app.mode, Mode::Inspecting(_) | Mode::Typing(_));
    let selected = if is_inspecting { "selected" } else { "described below" };
    for (style, meaning) in [(theme::SELECTED, selected), (theme::CHANGED, "just changed")] {
        if has_style(style) {
            entries.push(Span::styled(meaning, theme::QUIET.patch(style)).into());
        }
    }
    for (symbols, mark, meaning) in [
        (&['═', '╨', '╝'][..], "═", "its binder"),
        (&[FREE_MARK], "○", "free"),
        (&['#'], "#", "a number"),
        (&['«'], "«f»", "f, unfolded"),
        (&['{'], "{x}", "a hint"),
    ] {
        if text.contains(symbols) {
            entries.push(entry(mark.to_owned(), theme::PLAIN, meaning));
        }
    }
    entries.into_iter().for_each(|entry| canvas.note(0, entry));
}
