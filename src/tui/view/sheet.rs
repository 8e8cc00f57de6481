//! The term as rows of styled text, the same rows in all three notations.
//!
//! Only a window around what is in view is laid out, so a frame costs little more for a huge term.

use ratatui::style::Style;
use ratatui::text::Span;
use rustc_hash::FxHashMap;

use super::cells::{Cell, Panes, add_comment, rows};
use super::highlight::{Highlight, STRATEGYS_OWN, Underline};
use super::theme;
use crate::print::{Line, Notation, Page, Piece, Printer, Token, Window};
use crate::syntax::Written;
use crate::term::{Position, Term};
use crate::tui::state::{Anchor, App};

/// Every binder above the view has to be named, which takes too much memory beyond this.
const MOST_BINDERS_PASSED: u32 = 500_000;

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
    /// The number of the token that begins the strategy's own redex, if another is selected.
    strategys_own: Option<usize>,
    comment: Option<String>,
    width: usize,
}

pub(super) struct Row {
    pub(super) anchor: Anchor,
    /// The number of its line in the page, and of the row within that line.
    line: usize,
    part: usize,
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
        let strategys_own = highlight.passed_over.as_ref().and_then(|own| {
            page.tokens.iter().position(|token| token.has_text() && own.contains(&token.at))
        });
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
            strategys_own,
            comment: app.shown.read_back.comment().filter(|_| !is_preview),
            width,
        };
        sheet.lay_out();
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

    /// The cells of the rows from `top` on. Only the rows that are asked for get spelt.
    pub(super) fn cells_from(&self, top: usize) -> impl Iterator<Item = Panes> {
        let (line, part) = self.rows.get(top).map_or((usize::MAX, 0), |row| (row.line, row.part));
        (line..self.page.lines.len()).flat_map(|line| self.rows_of(line)).skip(part)
    }

    fn lay_out(&mut self) {
        let (mut rows, mut focus_row, mut furthest) = (Vec::<Row>::new(), None, 0);
        for (number, line) in self.page.lines.iter().enumerate() {
            let mut positions = self.visible(line).map(|(_, token)| token.at).peekable();
            let at = positions.peek().map_or(furthest, |first| furthest.max(*first));
            furthest = positions.fold(furthest, Position::max);
            if furthest >= self.highlight.focus {
                focus_row.get_or_insert(rows.len());
            }
            for part in 0..self.height_of(number) {
                let before = rows.last().filter(|last| last.anchor.at == at);
                let nth = before.map_or(0, |last| last.anchor.nth + 1);
                rows.push(Row { anchor: Anchor { at, nth }, line: number, part });
            }
        }
        (self.rows, self.focus_row) = (rows, focus_row.unwrap_or(0));
    }

    /// The line's tokens that have text, each with its number in the page.
    fn visible(&self, line: &Line) -> impl Iterator<Item = (usize, &Token)> {
        line.tokens.clone().zip(self.page.tokens_of(line)).filter(|(_, token)| token.has_text())
    }

    fn height_of(&self, number: usize) -> usize {
        let line = &self.page.lines[number];
        if line.overflows || number + 1 == self.page.lines.len() {
            return self.rows_of(number).len();
        }
        1 + usize::from(self.visible(line).any(|(number, _)| self.look(number).1.is_some()))
    }

    fn rows_of(&self, number: usize) -> Vec<Panes> {
        let line = &self.page.lines[number];
        let mut rows = rows(Notation::ALL.map(|notation| self.cells(line, notation)), self.width);
        if let Some(comment) = self.comment.as_ref().filter(|_| number + 1 == self.page.lines.len())
        {
            add_comment(&mut rows, comment, self.width);
        }
        rows
    }

    /// What the highlight adds to the token with this number, and what stands under it.
    fn look(&self, number: usize) -> (Style, Option<Underline>) {
        let (emphasis, under) = self.highlight.on(&self.page.tokens[number]);
        let starts_own = self.strategys_own == Some(number);
        (emphasis, if starts_own { Some((STRATEGYS_OWN, theme::STRONG)) } else { under })
    }

    fn cells(&self, line: &Line, notation: Notation) -> Vec<Cell> {
        let cells = self.visible(line).map(|(number, token)| {
            let (emphasis, under) = self.look(number);
            let text = self.printer.in_notation(notation).spell(&token.piece);
            let span = Span::styled(text, self.style(token).patch(emphasis));
            Cell { span, at: Some(token.at), under }
        });
        std::iter::once(Cell::plain(" ".repeat(line.indent), theme::PLAIN)).chain(cells).collect()
    }
}

fn binder_of(token: &Token) -> Option<Position> {
    match token.piece {
        Piece::Binder { .. } => Some(token.at),
        Piece::Bound { binder, .. } => binder,
        _ => None,
    }
}
