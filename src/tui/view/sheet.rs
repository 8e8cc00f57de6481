//! The term as rows of styled text, the same rows in all three notations.
//!
//! Only a window around what is in view is laid out, so a frame costs little more for a huge term.

use ratatui::style::Style;
use ratatui::text::Span;
use rustc_hash::FxHashMap;
use unicode_width::UnicodeWidthChar;

use super::highlight::{Highlight, STRATEGYS_OWN, Underline};
use super::theme;
use crate::print::{Line, Notation, Page, Piece, Printer, Token, Window};
use crate::syntax::Written;
use crate::term::{Position, Term};
use crate::tui::app::App;

/// Every binder above the view has to be named, which takes too much memory beyond this.
const MOST_BINDERS_PASSED: u32 = 500_000;

/// A row, told in a way that stays true when the window moves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::tui) struct Anchor {
    /// The furthest node that has begun by the start of its line.
    pub(in crate::tui) at: Position,
    /// Tells apart the rows that have the same `at`.
    nth: usize,
}

pub(super) struct Sheet<'a> {
    pub(super) term: &'a Term,
    pub(super) printer: Printer<'a>,
    pub(super) page: Page,
    pub(super) highlight: Highlight,
    pub(super) rows: Vec<Row>,
    /// The row on which the highlight's focus begins.
    pub(super) focus_row: usize,
    pub(super) is_preview: bool,
    colours: FxHashMap<Position, usize>,
    width: usize,
}

pub(super) struct Row {
    pub(super) anchor: Anchor,
    pub(super) panes: [Vec<Cell>; 3],
}

/// A token, or the part of one that is on this row.
#[derive(Clone)]
pub(super) struct Cell {
    pub(super) span: Span<'static>,
    pub(super) at: Option<Position>,
    under: Option<Underline>,
}

impl Cell {
    fn plain(text: String, style: Style) -> Cell {
        Cell { span: Span::styled(text, style), at: None, under: None }
    }
}

impl<'a> Sheet<'a> {
    pub(super) fn new(
        app: &'a App,
        preview: Option<&'a Written>,
        highlight: Highlight,
        width: u16,
        height: u16,
    ) -> Sheet<'a> {
        let term = preview.map_or(&app.shown.term, |preview| &preview.term);
        let printer = app.session.printer(&preview.unwrap_or(&app.subject).context).brief();
        // The window moves in whole blocks, so that the line breaks hold still while scrolling.
        let block = (u64::from(width) * u64::from(height) / 3).max(500);
        let centre =
            app.scroll.filter(|_| preview.is_none()).map_or(highlight.focus, |anchor| anchor.at);
        let stays_at_start = term.size() <= 4 * block
            || term.size() > MOST_BINDERS_PASSED.into()
                && term.subterm_at(centre).depth > MOST_BINDERS_PASSED;
        let centre = if stays_at_start { 0 } else { centre / block * block };
        let width = usize::from(width.max(2));
        let page =
            Page::aligned(printer, term, Window::around(term, centre, block, 4 * block), width);

        let mut colours = FxHashMap::default();
        for binder in page.tokens.iter().filter_map(binder_of) {
            let next = colours.len();
            colours.entry(binder).or_insert(next);
        }
        let is_preview = preview.is_some();
        let mut sheet = Sheet {
            term,
            printer,
            page,
            highlight,
            rows: Vec::new(),
            focus_row: 0,
            is_preview,
            colours,
            width,
        };
        sheet.lay_out();
        if let Some(comment) = app.shown.comment.as_ref().filter(|_| !is_preview) {
            sheet.add_comment(comment);
        }
        sheet
    }

    /// The token's own look, before any highlight.
    pub(super) fn style(&self, token: &Token) -> Style {
        match token.piece {
            Piece::Free { .. } => theme::FREE,
            Piece::Keyword(_) => theme::STRONG,
            Piece::Elided | Piece::ManyCloses(_) => theme::QUIET,
            _ => binder_of(token)
                .and_then(|binder| self.colours.get(&binder))
                .map_or(theme::PLAIN, |number| theme::binder(*number)),
        }
    }

    pub(super) fn is_partial(&self) -> bool {
        self.page.tokens.iter().any(|token| matches!(token.piece, Piece::Elided))
    }

    fn lay_out(&mut self) {
        let is_visible = |token: &&Token| !matches!(token.piece, Piece::Begin | Piece::End);
        let own = self.highlight.passed_over.as_ref();
        let own = self
            .page
            .tokens
            .iter()
            .filter(is_visible)
            .find(|it| own.is_some_and(|own| own.contains(&it.at)));
        let (mut rows, mut focus_row, mut furthest) = (Vec::new(), None, 0);
        for line in &self.page.lines {
            let tokens: Vec<&Token> = self.page.tokens_of(line).iter().filter(is_visible).collect();
            let at = tokens.first().map_or(furthest, |first| first.at.max(furthest));
            furthest = tokens.iter().fold(furthest, |furthest, token| token.at.max(furthest));
            if furthest >= self.highlight.focus {
                focus_row.get_or_insert(rows.len());
            }
            let panes = Notation::ALL.map(|notation| self.cells(line, &tokens, own, notation));
            add_line(&mut rows, at, panes, self.width);
        }
        (self.rows, self.focus_row) = (rows, focus_row.unwrap_or(0));
    }

    fn cells(
        &self,
        line: &Line,
        tokens: &[&Token],
        own: Option<&Token>,
        notation: Notation,
    ) -> Vec<Cell> {
        let cells = tokens.iter().map(|token| {
            let (emphasis, under) = self.highlight.on(token);
            let starts_own = own.is_some_and(|own| std::ptr::eq(own, *token));
            let text = self.printer.in_notation(notation).spell(&token.piece);
            Cell {
                span: Span::styled(text, self.style(token).patch(emphasis)),
                at: Some(token.at),
                under: if starts_own { Some((STRATEGYS_OWN, theme::STRONG)) } else { under },
            }
        });
        std::iter::once(Cell::plain(" ".repeat(line.indent), theme::PLAIN)).chain(cells).collect()
    }

    /// After the term if there is room in every pane, and otherwise below it.
    fn add_comment(&mut self, comment: &str) {
        let trailing = Cell::plain(format!(" {comment}"), theme::GOOD);
        let fits = |pane: &Vec<Cell>| {
            pane.iter().chain([&trailing]).map(|cell| cell.span.width()).sum::<usize>()
                <= self.width
        };
        let Some(last) = self.rows.last_mut() else { return };
        if last.panes.iter().all(fits) {
            last.panes.iter_mut().for_each(|pane| pane.push(trailing.clone()));
        } else {
            let (at, alone) = (last.anchor.at, vec![Cell::plain(comment.to_owned(), theme::GOOD)]);
            add_line(&mut self.rows, at, [alone.clone(), alone.clone(), alone], self.width);
        }
    }
}

fn binder_of(token: &Token) -> Option<Position> {
    match token.piece {
        Piece::Binder { .. } => Some(token.at),
        Piece::Bound { binder, .. } => binder,
        _ => None,
    }
}

/// Adds a line as one row, or more if it overflows, each followed by its underlines if it has any.
fn add_line(rows: &mut Vec<Row>, at: Position, panes: [Vec<Cell>; 3], width: usize) {
    let mut add = |panes| {
        let nth =
            rows.last().filter(|last| last.anchor.at == at).map_or(0, |last| last.anchor.nth + 1);
        rows.push(Row { anchor: Anchor { at, nth }, panes });
    };
    let mut folded = panes.map(|cells| fold(cells, width).into_iter());
    while folded.iter().any(|rest| rest.len() > 0) {
        let panes = folded.each_mut().map(|rest| rest.next().unwrap_or_default());
        let is_marked = panes.iter().flatten().any(|cell| cell.under.is_some());
        let underlines = is_marked
            .then(|| panes.each_ref().map(|cells| cells.iter().map(underlining).collect()));
        add(panes);
        underlines.map(&mut add);
    }
}

fn underlining(cell: &Cell) -> Cell {
    let (symbol, style) = cell.under.unwrap_or((' ', theme::PLAIN));
    let text = std::iter::repeat_n(symbol, cell.span.width()).collect::<String>();
    Cell { at: cell.at, ..Cell::plain(text, style) }
}

/// Cuts a line that no break could make fit, such as a long number.
fn fold(cells: Vec<Cell>, width: usize) -> Vec<Vec<Cell>> {
    if cells.iter().map(|cell| cell.span.width()).sum::<usize>() <= width {
        return vec![cells];
    }
    let (mut rows, mut row, mut used) = (Vec::new(), Vec::new(), 0);
    for cell in cells {
        for character in cell.span.content.chars() {
            let wide = character.width().unwrap_or(0);
            if used + wide > width {
                rows.push(std::mem::take(&mut row));
                used = 0;
            }
            used += wide;
            match row.last_mut() {
                Some(Cell { span, .. }) if wide == 0 => span.content.to_mut().push(character),
                _ => row.push(Cell {
                    span: Span::styled(character.to_string(), cell.span.style),
                    at: cell.at,
                    under: cell.under,
                }),
            }
        }
    }
    rows.push(row);
    rows
}
