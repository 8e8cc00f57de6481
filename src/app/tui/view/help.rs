//! Pages of text: the keys, the commands and the definitions.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::canvas::{Canvas, clip};
use super::theme;
use crate::app::session::command_help;
use crate::app::tui::keys::{BINDINGS, KeyScope};
use crate::app::tui::state::{App, TextPage, Topic};

/// The room for the keys of an entry, and for the whole entry.
const KEYS_WIDTH: usize = 11;
const COLUMN_WIDTH: usize = 38;

const FIRST_KEYS: [(&str, &str); 10] = [
    ("→ and ←", "take a step, and take it back"),
    ("End", "run to the end"),
    (":", "type a term of your own; a backslash types the λ"),
    ("↑ and ↓", "select another redex"),
    ("s", "change the strategy"),
    ("v", "inspect the variables"),
    ("o", "open an example"),
    ("P", "practise: you take the steps, and they are checked"),
    ("Esc", "leave this page, or stop a run"),
    ("q", "quit"),
];

const SYNTAX: [(&str, &str); 7] = [
    ("λx. M", "a function of x; a backslash types the λ, and λx y. M is λx. λy. M"),
    ("M N P", "applies M to N, and that to P; a λ reaches as far right as it can"),
    ("name x = M", "a definition, which may mention itself"),
    ("let x = M in N", "is (λx. N) M"),
    ("M[x := N]", "a substitution, which is worked out for you"),
    ("3, true, +, if", "literals, operators, and if … then … else …"),
    ("λ λ 1", "de Bruijn indices: 0 is the nearest λ"),
];

/// Each meaning is the first sentence of its entry in docs/glossary.md.
const WORDS: [(&str, &str); 11] = [
    ("redex", "A part of the term to which a rule applies."),
    ("β", "The rule (λx. M) N → M[x := N]."),
    (
        "δ",
        "A step that unfolds a name or an applied literal, or that carries out an operator, if or fix.",
    ),
    ("η", "The rule λx. M x → M, where M has no free x."),
    ("normal form", "A term with no β or δ redex left."),
    ("head normal form", "A term with no redex at its head, under its first λs."),
    ("weak normal form", "A term with no redex outside every λ."),
    ("weak head normal form", "A term with no redex at its head, outside every λ."),
    ("working", "The pane that carries out the next step, line by line, in each notation."),
    ("folding", "Showing a part of a term as ‹A› or «pred», so that the term fits."),
    ("legend", "The lines under a folded term that say what its letters stand for."),
];

pub(super) fn draw(app: &App, page: &TextPage, canvas: &mut Canvas<'_>, area: Rect) {
    let title = match page.topic {
        Topic::Keys => "Keys",
        Topic::Commands => "Commands",
        Topic::Definitions(_) => "Definitions",
    };
    let inner = canvas.pane(area, title);
    let lines = match page.topic {
        Topic::Keys => [
            vec![heading("To begin with")],
            table(FIRST_KEYS, canvas, inner.width),
            vec![Line::default()],
            keys(canvas, inner.width),
            vec![heading("At the : prompt")],
            commands(canvas, inner.width),
            vec![Line::default(), heading("Writing terms")],
            table(SYNTAX, canvas, inner.width),
            vec![Line::default(), heading("Words")],
            table(WORDS, canvas, inner.width),
        ]
        .concat(),
        Topic::Commands => commands(canvas, inner.width),
        Topic::Definitions(name) => {
            let definitions = app.session.definition_lines(name);
            definitions
                .iter()
                .flat_map(|line| canvas.wrap(line, inner.width))
                .map(Line::from)
                .collect()
        }
    };
    let last_top = lines.len().saturating_sub(inner.height.into());
    let top = page.top.min(last_top);
    if top < last_top {
        canvas.caption(Span::styled("↓ more", theme::ACCENT).into());
    }
    canvas.lines(inner, lines.into_iter().skip(top));
    (canvas.geometry.last_top, canvas.geometry.page) = (last_top, inner.height as isize - 1);
}

fn heading(text: &'static str) -> Line<'static> {
    Line::styled(text, theme::ACCENT)
}

fn keys(canvas: &Canvas<'_>, width: u16) -> Vec<Line<'static>> {
    let sections: [(&str, &[KeyScope]); 5] = [
        ("Stepping and looking", &[KeyScope::Stepping, KeyScope::Viewing, KeyScope::Everywhere]),
        ("Inspecting variables", &[KeyScope::Inspecting]),
        ("Practising", &[KeyScope::Practising]),
        ("In a list", &[KeyScope::List]),
        ("Typing", &[KeyScope::Prompt]),
    ];
    let columns = (usize::from(width) / COLUMN_WIDTH).max(1);
    let mut lines = Vec::new();
    for (title, scopes) in sections {
        let entries: Vec<[Span<'static>; 2]> = (BINDINGS
            .iter()
            .filter(|binding| scopes.contains(&binding.scope)))
        .map(|binding| {
            // An entry lists no more keys than leave a blank before its purpose.
            let labels: Vec<String> = binding.keys.iter().map(|key| key.label()).collect();
            let some = (1..=labels.len()).rev().map(|count| labels[..count].join(" "));
            let keys = some.into_iter().find(|it| it.width() < KEYS_WIDTH).unwrap_or_default();
            let width = COLUMN_WIDTH - KEYS_WIDTH;
            [
                Span::styled(format!("{keys:KEYS_WIDTH$}"), theme::STRONG),
                format!("{:width$}", clip(&canvas.print.prose(binding.purpose), width - 1)).into(),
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
    let mouse = "You can click a redex, a variable, a step or a strategy. The wheel scrolls.";
    lines.push(heading("The mouse"));
    lines.extend(canvas.wrap(mouse, width).into_iter().map(Line::from).chain([Line::default()]));
    lines
}

fn commands(canvas: &Canvas<'_>, width: u16) -> Vec<Line<'static>> {
    table(command_help(true), canvas, width)
}

fn table(
    rows: impl IntoIterator<Item = (impl AsRef<str>, &'static str)>,
    canvas: &Canvas<'_>,
    width: u16,
) -> Vec<Line<'static>> {
    const USAGE_WIDTH: usize = 23;
    let mut lines = Vec::new();
    for (usage, purpose) in rows {
        let mut usage = canvas.print.prose(usage.as_ref());
        for part in canvas.wrap(purpose, width.saturating_sub(USAGE_WIDTH as u16)) {
            let usage = format!("{:USAGE_WIDTH$}", std::mem::take(&mut usage));
            lines.push(Line::from(vec![Span::styled(usage, theme::STRONG), part.into()]));
        }
    }
    lines
}

#[test]
fn the_words_agree_with_the_glossary() {
    let glossary = include_str!("../../../../docs/glossary.md").replace('`', "");
    for (word, meaning) in WORDS {
        assert!(glossary.contains(&format!("| {word} | {meaning}")), "{word}");
    }
}
