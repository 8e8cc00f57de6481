//! The panes of the term, one for each notation.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::canvas::{Canvas, clip, inside};
use super::highlight::{Subject, underline};
use super::sheet::Sheet;
use super::theme;
use crate::print::{Mark, Notation, Piece, Token};
use crate::tui::state::App;

pub(super) fn draw(app: &App, sheet: &Sheet<'_>, canvas: &mut Canvas<'_>, places: &[Rect]) {
    let height = usize::from(inside(places[0]).height);
    let last_top = sheet.rows.len().saturating_sub(height);
    let top = match app.scroll.filter(|_| !sheet.is_preview) {
        Some(anchor) => sheet.rows.partition_point(|row| row.anchor < anchor),
        None if sheet.focus_row + 2 <= height => 0,
        None => sheet.focus_row.saturating_sub(height.saturating_sub(2) / 4),
    }
    .min(last_top);

    let rows: Vec<_> = sheet.cells_from(top).take(height).collect();
    let captions = captions(sheet, places[0].width);
    for (number, (area, caption)) in places.iter().copied().zip(captions).enumerate() {
        let title = sheet.notations[number].title();
        let room = canvas.pane(
            area,
            &if sheet.is_preview { format!("{title}: preview") } else { title.to_owned() },
        );
        canvas.caption(area, caption);
        for (row, cells) in rows.iter().map(|panes| &panes[number]).enumerate() {
            let spans = cells.iter().map(|cell| (cell.span.clone(), cell.click.clone()));
            canvas.clickable(room, row, spans);
            if let Some((symbol, style)) = sheet.rows.get(top + row).and_then(|row| row.margin) {
                let bar = if symbol == Mark::Function.symbol() { "┃" } else { "┇" };
                canvas.line(
                    Rect { x: area.x + 1, width: 1, ..room },
                    row,
                    &Line::styled(bar, style),
                );
            }
        }
        // Arrows on the frame say that there is more.
        for (has_more, row, arrow) in
            [(top > 0, 0, "↑"), (top < last_top, height.saturating_sub(1), "↓")]
        {
            if has_more && !room.is_empty() {
                let edge = Rect { x: area.right() - 1, width: 1, ..room };
                canvas.line(edge, row, &Line::styled(arrow, theme::ACCENT));
            }
        }
    }
    let geometry = &mut canvas.geometry;
    let is_folded = |token: &&Token| matches!(token.piece, Piece::Folded(_));
    geometry.folds = sheet.page.tokens.iter().filter(is_folded).map(|token| token.at).collect();
    geometry.rows = sheet.rows.iter().map(|row| row.anchor).collect();
    (geometry.top, geometry.last_top) = (top, last_top);
    geometry.page = height.saturating_sub(1).max(1) as isize;
}

/// The legend for the marks, and under de Bruijn what its free indices stand for.
fn captions(sheet: &Sheet<'_>, width: u16) -> Vec<Line<'static>> {
    let explain = |mark: Mark, meaning: &str| {
        let (symbol, style) = underline(mark);
        vec![
            Span::styled(symbol.to_string(), style),
            Span::styled(format!(" {meaning}"), theme::QUIET),
        ]
    };
    let (first, mut last) = match &sheet.highlight.subject {
        Subject::Redex(marks) if marks.argument.is_empty() => {
            (vec![explain(Mark::Function, "redex")], vec![])
        }
        Subject::Redex(marks) => (
            vec![explain(Mark::Function, "function"), explain(Mark::Argument, "argument")],
            Vec::from_iter(marks.binder.map(|_| explain(Mark::Replaced, "replaced"))),
        ),
        Subject::Variable { .. } => {
            (vec![explain(Mark::Replaced, "this"), explain(Mark::Function, "the same")], vec![])
        }
        Subject::Subterm(_) | Subject::Nothing => (vec![], vec![]),
    };
    let is_underlined = |token: &Token| {
        sheet.highlight.on(token).0.add_modifier.contains(theme::JUST_MADE.add_modifier)
    };
    if sheet.page.tokens.iter().any(is_underlined) {
        // An empty entry keeps the two from being read as one phrase.
        last.extend((!last.is_empty()).then(Vec::new));
        last.push(vec![Span::styled("just made", theme::QUIET.patch(theme::JUST_MADE))]);
    }
    let is_number =
        |token: &Token| matches!(&token.piece, Piece::Constant(it) if it.global_name().is_none());
    let numbers = sheet.page.tokens.iter().any(is_number).then(|| "# marks a number".to_owned());
    let mut entries: Vec<String> = sheet.printer.context_entries().take(40).collect();
    let used: usize = entries.iter().map(|entry| entry.len() + 2).sum();
    entries.extend(numbers.filter(|note| used + note.len() + 4 <= width.into()));
    let context = entries.join(", ");
    let legend = |entries: Vec<Vec<Span<'static>>>| Line::from(entries.join(&Span::raw(" ")));
    let context = Span::styled(clip(&context, width.saturating_sub(4).into()), theme::QUIET);
    match sheet.notations {
        [_, _, _] => vec![legend(first), context.into(), legend(last)],
        [_, Notation::DeBruijn] => vec![legend([first, last].concat()), context.into()],
        [_, _] => vec![legend(first), legend(last)],
        [Notation::DeBruijn] => vec![legend([first, last, vec![vec![context]]].concat())],
        _ => vec![legend([first, last].concat())],
    }
}
