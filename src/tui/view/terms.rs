//! The pane or panes of the term, and the captions that explain their marks.

use ratatui::layout::{Margin, Rect};
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::areas::{side_by_side, take_bottom};
use super::canvas::{Canvas, FRAME_WIDTH, clip, inside};
use super::cells::{ScreenRow, TextCell};
use super::highlight::{Highlighted, underline};
use super::term_view::TermView;
use super::theme;
use crate::print::{Mark, Notation, Piece, Token};
use crate::tui::state::{App, Arrangement};

const MAX_CONTEXT_ENTRIES: usize = 40;
const BETWEEN_CAPTIONS: &str = "  ";

/// Draws the term. The legend of a folded term goes inside a single pane, or below several.
pub(super) fn draw(
    app: &App,
    view: &TermView<'_>,
    legend: &[Line<'static>],
    canvas: &mut Canvas<'_>,
    mut area: Rect,
) {
    let legend_height = (legend.len() as u16).min(area.height.saturating_sub(3));
    let (places, legend_place) = match &view.arrangement {
        Arrangement::Panes(widths) if widths.len() > 1 => {
            let below = take_bottom(&mut area, legend_height).inner(Margin::new(2, 0));
            (side_by_side(area, widths), below)
        }
        _ => (vec![area], take_bottom(&mut inside(area), legend_height)),
    };
    let inner_legend = if places.len() == 1 { legend_height } else { 0 };
    let height = usize::from(area.height.saturating_sub(2 + inner_legend));
    let last_top = view.rows.len().saturating_sub(height);
    let top = first_row(app, view, height).min(last_top);

    let rows: Vec<ScreenRow> = view.cells_from(top).take(height).collect();
    let captions = captions(view, &rows, &places);
    for (number, (place, caption)) in places.iter().copied().zip(captions).enumerate() {
        let room = canvas.pane(place, &title(view, number));
        canvas.caption(place, caption);
        for (row, cells) in rows.iter().map(|panes| &panes[number]).enumerate() {
            canvas.clickable(room, row, cells.iter().flat_map(spans_of));
        }
        // Arrows on the frame say that there is more.
        for (has_more, row, arrow) in
            [(top > 0, 0, "↑"), (top < last_top, height.saturating_sub(1), "↓")]
        {
            if has_more && !room.is_empty() {
                let edge = Rect { x: place.right() - 1, width: 1, ..room };
                canvas.line(edge, row, &Line::styled(arrow, theme::ACCENT));
            }
        }
    }
    canvas.lines(legend_place, legend.iter().cloned());

    let geometry = &mut canvas.geometry;
    let is_folded = |token: &&Token| matches!(token.piece, Piece::Folded(_));
    geometry.folds = view.page.tokens.iter().filter(is_folded).map(|token| token.at).collect();
    geometry.rows = view.rows.iter().map(|row| row.anchor).collect();
    (geometry.top, geometry.last_top) = (top, last_top);
    geometry.page = height.saturating_sub(1).max(1) as isize;
}

/// The row that the user has scrolled to, or else one that brings the focus into view.
fn first_row(app: &App, view: &TermView<'_>, height: usize) -> usize {
    let (line_height, lead) = match view.arrangement {
        Arrangement::Panes(_) => (2, height.saturating_sub(2) / 4),
        Arrangement::Rows { .. } => (view.notations.len() + 1, 0),
    };
    match app.scroll.filter(|_| !view.is_preview) {
        Some(anchor) => view.rows.partition_point(|row| row.anchor < anchor),
        None if view.focus_row + line_height <= height => 0,
        None => view.focus_row.saturating_sub(lead),
    }
}

/// The blanks that pad a token get no style, since an underlined blank would be read as `_`.
fn spans_of(cell: &TextCell) -> [(Span<'static>, Option<crate::tui::action::Action>); 2] {
    let (text, padding) = cell.span.content.split_at(cell.span.content.trim_end().len());
    [Span::styled(text.to_owned(), cell.span.style), Span::raw(padding.to_owned())]
        .map(|span| (span, cell.click.clone()))
}

fn title(view: &TermView<'_>, pane: usize) -> String {
    let title = match view.arrangement {
        Arrangement::Panes(_) => view.notations[pane].title().to_owned(),
        Arrangement::Rows { has_labels: true } => "Term".to_owned(),
        Arrangement::Rows { has_labels: false } => {
            format!(
                "Term: {}",
                Vec::from_iter(view.notations.iter().map(|it| it.label())).join(", ")
            )
        }
    };
    if view.is_preview { format!("{title}: preview") } else { title }
}

/// A caption for each pane. Each note goes to the first pane that has room for it, except that the
/// free indices are explained under de Bruijn's notation.
fn captions(view: &TermView<'_>, rows: &[ScreenRow], places: &[Rect]) -> Vec<Line<'static>> {
    let room = |pane: usize| usize::from(places[pane].width.saturating_sub(FRAME_WIDTH));
    let mut captions = vec![Line::default(); places.len()];
    let mut add = |note: Line<'static>, panes: &[usize]| {
        let gap = |caption: &Line<'_>| if caption.spans.is_empty() { "" } else { BETWEEN_CAPTIONS };
        let has_room = |pane: &&usize| {
            captions[**pane].width() + gap(&captions[**pane]).len() + note.width() <= room(**pane)
        };
        if let Some(pane) = panes.iter().find(has_room) {
            let gap = Span::raw(gap(&captions[*pane]));
            captions[*pane].extend([gap].into_iter().chain(note));
        }
    };
    let quiet = |text: String| Line::from(Span::styled(text, theme::QUIET));
    let indexed = view.notations.iter().position(|it| *it == Notation::DeBruijn);
    let indexed = indexed.map(|pane| pane.min(places.len() - 1));
    let mut in_turn: Vec<usize> = (0..places.len()).collect();
    in_turn.sort_by_key(|pane| Some(*pane) == indexed);

    let context =
        Vec::from_iter(view.printer.context_entries().take(MAX_CONTEXT_ENTRIES)).join(", ");
    if let Some(pane) = indexed.filter(|_| !context.is_empty()) {
        let max_width = if places.len() == 1 { room(pane) / 2 } else { room(pane) };
        add(quiet(clip(&context, max_width)), &[pane]);
    }
    let cells = || rows.iter().flatten().flatten();
    for (mark, meaning) in meanings(&view.highlight.subject) {
        let (symbol, style) = underline(*mark);
        if cells().any(|cell| cell.span.content.starts_with(symbol)) {
            let meaning = Span::styled(format!(" {meaning}"), theme::QUIET);
            add(Line::from(vec![Span::styled(symbol.to_string(), style), meaning]), &in_turn);
        }
    }
    if cells().any(|cell| cell.span.style.add_modifier.contains(theme::JUST_MADE.add_modifier)) {
        add(Span::styled("just made", theme::QUIET.patch(theme::JUST_MADE)).into(), &in_turn);
    }
    if cells().any(|cell| cell.span.content.starts_with('#') && cell.span.content.width() > 1) {
        in_turn.reverse();
        add(quiet("# marks a number".to_owned()), &in_turn);
    }
    captions
}

fn meanings(subject: &Highlighted) -> &'static [(Mark, &'static str)] {
    match subject {
        Highlighted::Redex(marks) if marks.argument.is_empty() => &[(Mark::Function, "redex")],
        Highlighted::Redex(_) => &[
            (Mark::Function, "function"),
            (Mark::Argument, "argument"),
            (Mark::Replaced, "replaced"),
        ],
        Highlighted::Variable { .. } => &[(Mark::Replaced, "this"), (Mark::Function, "the same")],
        Highlighted::Subterm(_) | Highlighted::Nothing => &[],
    }
}
