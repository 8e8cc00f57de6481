//! The bottom line's reminder of keys, and the message above it.

use ratatui::layout::{Margin, Rect};
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::areas::take_bottom;
use super::canvas::Canvas;
use super::theme;
use crate::tui::state::Purpose;
use crate::tui::state::{Activity, App, Mode};

/// Some keys, what they do, and a rank. When room is short, the reminders with the highest rank are
/// dropped first.
type Reminder = (&'static str, &'static str, u8);

fn reminders(app: &App) -> &'static [Reminder] {
    match (&app.mode, app.activity) {
        (_, Activity::Running { .. } | Activity::SteppingOver) => {
            &[("Esc", "stop", 0), ("q", "quit", 0)]
        }
        (_, Activity::Playing) => {
            &[("p", "pause", 0), ("+", "faster", 1), ("-", "slower", 1), ("q", "quit", 0)]
        }
        (Mode::Stepping, _) if app.practice.is_some() => &[
            ("↑↓", "choose redex", 0),
            ("Enter", "answer", 0),
            ("Tab", "hint", 1),
            ("u", "δ steps", 3),
            ("s", "strategy", 4),
            ("Esc", "leave", 2),
        ],
        (Mode::Stepping, _) => &[
            ("←→", "step", 0),
            ("↑↓", "redex", 2),
            ("Enter", "over", 5),
            ("End", "run", 1),
            (":", "new term", 0),
            ("s", "strategy", 1),
            ("v", "inspect", 3),
            ("c", "compare", 7),
            ("t", "tree", 8),
            ("e", "edit", 6),
            ("o", "examples", 4),
            ("P", "practise", 9),
            ("?", "help", 0),
            ("q", "quit", 0),
        ],
        (Mode::Inspecting(_), _) => &[
            ("←→", "variable", 0),
            ("↑↓", "subterm", 1),
            ("Tab", "letter", 4),
            ("Enter", "reduce", 2),
            ("r", "rename", 2),
            ("e", "η-expand", 3),
            ("Esc", "leave", 0),
            ("?", "help", 4),
        ],
        (Mode::Comparing(_), _) => {
            &[("↑↓", "select", 1), ("Enter", "use this strategy", 0), ("Esc", "leave", 0)]
        }
        (Mode::Gallery { .. }, _) => {
            &[("↑↓", "select", 1), ("Enter", "open", 0), ("Esc", "leave", 0)]
        }
        (Mode::TextPage(_), _) => &[("↑↓", "scroll", 0), ("Esc", "leave", 0), ("q", "quit", 1)],
        (Mode::Typing(prompt), _) => match prompt.purpose {
            Purpose::Answer => &[("Enter", "answer", 0), ("Tab", "hint", 1), ("Esc", "back", 0)],
            Purpose::Rename(_) => &[("Enter", "rename", 0), ("Esc", "cancel", 0)],
            Purpose::Edit | Purpose::Command => &[
                ("Enter", "accept", 0),
                ("Backslash", "λ", 1),
                ("Tab", "complete", 2),
                ("↑↓", "history", 3),
                ("Ctrl-U", "clear", 4),
                ("Esc", "cancel", 0),
            ],
        },
    }
}

pub(super) fn draw_keys(app: &App, canvas: &mut Canvas<'_>, area: Rect) {
    let line = |most: u8| -> Line<'_> {
        let kept = reminders(app).iter().filter(|(.., rank)| *rank <= most);
        kept.flat_map(|(keys, purpose, _)| {
            [
                Span::styled(format!(" {keys}"), theme::STRONG),
                Span::styled(canvas.prose(&format!(" {purpose} ")), theme::QUIET),
            ]
        })
        .collect()
    };
    let fitting = (1..10)
        .rev()
        .map(line)
        .find(|line| line.to_string().trim_end().width() <= area.width.into());
    let line = fitting.unwrap_or_else(|| line(0));
    canvas.line(area, 0, &line);
}

/// Draws the message, in rows that it takes from the bottom of `area`.
pub(super) fn draw_message(app: &App, canvas: &mut Canvas<'_>, area: &mut Rect) {
    let Some(message) = &app.message else { return };
    let lines = canvas.wrap(&message.text, area.width - 2);
    let place =
        take_bottom(area, (lines.len() as u16).min(area.height / 4)).inner(Margin::new(1, 0));
    let style = if message.is_error { theme::ERROR } else { theme::ACCENT };
    canvas.lines(place, lines.into_iter().map(|line| Line::styled(line, style)));
}
