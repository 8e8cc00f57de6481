//! The free, bound and defined names of the term.

use indexmap::{IndexMap, IndexSet};
use ratatui::layout::Rect;
use ratatui::text::Span;

use super::canvas::Canvas;
use super::term_view::TermView;
use super::theme;
use crate::print::{Label, Notation, Piece, Token};
use crate::term::{Name, Position};
use crate::tui::action::Action;
use crate::tui::state::App;

const LABEL_WIDTH: usize = 6;
const MAX_NAMES: usize = 300;

/// A name, what is said after it, and where a click on it leads.
struct Item {
    name: Span<'static>,
    remark: String,
    at: Option<Position>,
}

pub(super) fn draw(app: &App, view: &TermView<'_>, canvas: &mut Canvas<'_>, area: Rect) {
    let room =
        canvas.pane(area, if view.is_partial() { "Variables near the view" } else { "Variables" });
    let mut sections = vec![("free", free(view)), ("bound", bound(view))];
    sections.extend(Some(("defs", defined(view))).filter(|(_, items)| !items.is_empty()));

    let mut row = 0;
    for (number, (label, items)) in sections.iter().enumerate() {
        // Each later section keeps a row for itself.
        let last_row = usize::from(room.height).saturating_sub(sections.len() - number).max(row);
        let mut spans = vec![(Span::styled(format!("{label:LABEL_WIDTH$}"), theme::QUIET), None)];
        let mut used = LABEL_WIDTH;
        if items.is_empty() {
            spans.push((Span::styled("none", theme::QUIET), None));
        }
        for (place, Item { name, remark, at }) in items.iter().enumerate() {
            let remark = Span::styled(remark.clone(), theme::QUIET);
            let width = name.width() + remark.width();
            let for_ellipsis = if row == last_row && place + 1 < items.len() { 2 } else { 0 };
            if used > LABEL_WIDTH && used + width + for_ellipsis > usize::from(room.width) {
                if row == last_row {
                    spans.pop();
                    spans.push((Span::styled(" …", theme::QUIET), None));
                    break;
                }
                canvas.clickable(
                    room,
                    row,
                    std::mem::replace(&mut spans, vec![(" ".repeat(LABEL_WIDTH).into(), None)]),
                );
                (row, used) = (row + 1, LABEL_WIDTH);
            }
            spans.extend([
                (name.clone(), at.map(Action::ClickVariable)),
                (remark, None),
                ("  ".into(), None),
            ]);
            used += width + 2;
        }
        canvas.clickable(room, row, spans);
        row += 1;
    }
    let notes = app.subject.provenance.iter().flat_map(|it| it.notes_on_names(app.subject.span));
    let lines: Vec<_> = notes.flat_map(|note| canvas.wrap(&note, room.width)).collect();
    for (row, line) in (row..).zip(lines) {
        canvas.line(room, row, &Span::styled(line, theme::WARNING).into());
    }
}

fn name_span(view: &TermView<'_>, token: &Token) -> Span<'static> {
    let text = view.printer.in_notation(Notation::Named).spell(&token.piece);
    Span::styled(text.trim_matches(['λ', '\\', '.']).to_owned(), view.palette.style(token))
}

fn free(view: &TermView<'_>) -> Vec<Item> {
    let mut first_places: IndexMap<Name, Option<Position>> = IndexMap::new();
    for token in &view.page.tokens {
        if let Piece::Free { name, .. } = token.piece {
            first_places.entry(name).or_insert(Some(token.at));
        }
    }
    // Some may be inside definitions that are still folded.
    if !view.is_partial() {
        view.term
            .free_names()
            .into_iter()
            .for_each(|name| _ = first_places.entry(name).or_default());
    }
    let item = |(name, at): (Name, _)| Item {
        name: Span::styled(name.as_str(), theme::FREE),
        remark: String::new(),
        at,
    };
    first_places.into_iter().take(MAX_NAMES).map(item).collect()
}

fn bound(view: &TermView<'_>) -> Vec<Item> {
    let mut uses: IndexMap<Position, (&Token, usize)> = IndexMap::new();
    for token in &view.page.tokens {
        match token.piece {
            Piece::Binder { .. } => drop(uses.insert(token.at, (token, 0))),
            Piece::Bound { binder: Some(binder), .. } => {
                uses.entry(binder).or_insert((token, 0)).1 += 1
            }
            _ => {}
        }
    }
    let is_partial = view.is_partial();
    let item = |(at, (token, times))| {
        let remark = match times {
            _ if is_partial => String::new(),
            0 => " unused".to_owned(),
            _ => format!(" ×{times}"),
        };
        Item { name: name_span(view, token), remark, at: Some(at) }
    };
    uses.into_iter().take(MAX_NAMES).map(item).collect()
}

fn defined(view: &TermView<'_>) -> Vec<Item> {
    let mut seen = IndexSet::new();
    let firsts = view
        .page
        .tokens
        .iter()
        .filter(|token| matches!(token.piece, Piece::Defined(name) if !Label::is_spelt_as(name) && seen.insert(name)));
    let item =
        |token| Item { name: name_span(view, token), remark: String::new(), at: Some(token.at) };
    firsts.take(MAX_NAMES).map(item).collect()
}
