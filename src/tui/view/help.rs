//! Pages of text: the keys, the commands and the definitions.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::canvas::Canvas;
use super::theme;
use crate::session::{Place, command_help};
use crate::tui::keys::{BINDINGS, Scope};
use crate::tui::state::{App, TextPage, Topic};

const COLUMN_WIDTH: u16 = 38;

pub(super) fn draw(app: &App, page: &TextPage, canvas: &mut Canvas<'_>, area: Rect) {
    let title = match page.topic {
        Topic::Keys => "Keys",
        Topic::Commands => "Commands",
        Topic::Definitions => "Definitions",
    };
    let room = canvas.pane(area, title);
    let lines = match page.topic {
        Topic::Keys => [
            keys(canvas, room.width),
            vec![heading("At the : prompt")],
            commands(canvas, room.width),
        ]
        .concat(),
        Topic::Commands => commands(canvas, room.width),
        Topic::Definitions => {
            let definitions = app.session.definition_lines();
            definitions
                .iter()
                .flat_map(|line| canvas.wrap(line, room.width))
                .map(Line::from)
                .collect()
        }
    };
    let last_top = lines.len().saturating_sub(room.height.into());
    let top = page.top.min(last_top);
    if top < last_top {
        canvas.caption(area, Span::styled("↓ more", theme::ACCENT).into());
    }
    canvas.lines(room, lines.into_iter().skip(top));
    (canvas.geometry.last_top, canvas.geometry.page) = (last_top, room.height as isize - 1);
}

fn heading(text: &'static str) -> Line<'static> {
    Line::styled(text, theme::ACCENT)
}

fn keys(canvas: &Canvas<'_>, width: u16) -> Vec<Line<'static>> {
    let sections: [(&str, &[Scope]); 5] = [
        ("Stepping and looking", &[Scope::Stepping, Scope::Viewing, Scope::Everywhere]),
        ("Inspecting variables", &[Scope::Inspecting]),
        ("Practising", &[Scope::Practising]),
        ("In a list", &[Scope::List]),
        ("Typing", &[Scope::Prompt]),
    ];
    let columns = usize::from((width / COLUMN_WIDTH).max(1));
    let mut lines = Vec::new();
    for (title, scopes) in sections {
        let entries: Vec<[Span<'static>; 2]> = (BINDINGS
            .iter()
            .filter(|binding| scopes.contains(&binding.scope)))
        .map(|binding| {
            let keys = binding.keys.iter().map(|key| key.label()).collect::<Vec<_>>().join(" ");
            let keys = format!("{keys:10} ");
            let padding = usize::from(COLUMN_WIDTH).saturating_sub(keys.width());
            [
                Span::styled(keys, theme::STRONG),
                format!("{:padding$}", canvas.prose(binding.purpose)).into(),
            ]
        })
        .collect();
        let rows = entries.len().div_ceil(columns);
        lines.push(heading(title));
        lines.extend(
            (0..rows)
                .map(|row| entries.iter().skip(row).step_by(rows).flatten().cloned().collect()),
        );
        lines.push(Line::default());
    }
    let mouse = "Click a redex, a variable, a step or a strategy; the wheel scrolls.";
    lines.push(heading("The mouse"));
    lines.extend(canvas.wrap(mouse, width).into_iter().map(Line::from).chain([Line::default()]));
    lines
}

fn commands(canvas: &Canvas<'_>, width: u16) -> Vec<Line<'static>> {
    const USAGE_WIDTH: usize = 21;
    let mut lines = Vec::new();
    for (mut usage, purpose) in command_help(Place::Screen) {
        for part in canvas.wrap(purpose, width.saturating_sub(USAGE_WIDTH as u16)) {
            let usage = format!("{:USAGE_WIDTH$}", std::mem::take(&mut usage));
            lines.push(Line::from(vec![Span::styled(usage, theme::STRONG), part.into()]));
        }
    }
    lines
}
