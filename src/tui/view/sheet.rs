//! The term as rows of styled text, the same rows in every pane.
//!
//! Only a window around what is in view is laid out, so a frame costs little more for a huge term.

use ratatui::text::Span;

use super::cells::{Cell, Panes, add_comment, rows};
use super::highlight::{Highlight, STRATEGYS_OWN, Underline};
use super::palette::Palette;
use super::theme;
use crate::print::{Line, Mark, Notation, Page, Piece, Printer, Token, Window};
use crate::syntax::Written;
use crate::term::{Position, Term};
use crate::tui::action::Action;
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
    pub(super) notations: &'static [Notation],
    pub(super) palette: Palette,
    /// The lines that have a row of marks under them: the first of each mark.
    marked_lines: Vec<usize>,
    /// The number of the token that begins the strategy's own redex, if another is selected.
    strategys_own: Option<usize>,
    comment: Option<String>,
    width: usize,
}

pub(super) struct Row {
    pub(super) anchor: Anchor,
    /// A mark that goes on from an earlier line, and is shown in the margin.
    pub(super) margin: Option<Underline>,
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
        let notations = app.look.notations;
        let window = Window::around(term, centre, block, 4 * block);
        let page = Page::aligned(printer, notations, term, window, width);
        let is_preview = preview.is_some();
        let sheet = Sheet {
            term,
            printer,
            palette: Palette::of(&page.tokens),
            page,
            highlight,
            rows: Vec::new(),
            focus_row: 0,
            is_preview,
            notations,
            marked_lines: Vec::new(),
            strategys_own: None,
            comment: app.shown.read_back.comment().filter(|_| !is_preview),
            width,
        };
        sheet.laid_out()
    }

    /// The same term as other tokens, of which some may be letters.
    pub(super) fn with_tokens(&self, tokens: Vec<Token>) -> Sheet<'a> {
        let sheet = Sheet {
            page: Page::of_tokens(self.printer, self.notations, tokens, self.width),
            highlight: self.highlight.clone(),
            palette: self.palette.clone(),
            comment: self.comment.clone(),
            rows: Vec::new(),
            marked_lines: Vec::new(),
            ..*self
        };
        sheet.laid_out()
    }

    pub(super) fn is_partial(&self) -> bool {
        self.page.tokens.iter().any(|token| matches!(token.piece, Piece::Elided))
    }

    /// The cells of the rows from `top` on. Only the rows that are asked for get spelt.
    pub(super) fn cells_from(&self, top: usize) -> impl Iterator<Item = Panes> {
        let (line, part) = self.rows.get(top).map_or((usize::MAX, 0), |row| (row.line, row.part));
        (line..self.page.lines.len()).flat_map(|line| self.rows_of(line)).skip(part)
    }

    fn laid_out(mut self) -> Sheet<'a> {
        self.strategys_own = self.highlight.passed_over.as_ref().and_then(|own| {
            self.page.tokens.iter().position(|token| token.has_text() && own.contains(&token.at))
        });
        let mut begun = Vec::new();
        let (mut rows, mut focus_row, mut furthest) = (Vec::<Row>::new(), None, 0);
        for (number, line) in self.page.lines.iter().enumerate() {
            let marks: Vec<Underline> = self
                .visible(line)
                .filter_map(|(_, token)| self.highlight.extent_on(token))
                .collect();
            let is_marked = marks.iter().any(|mark| !begun.contains(mark));
            let margin = marks.first().copied().filter(|mark| begun.contains(mark));
            if is_marked {
                self.marked_lines.push(number);
                begun.extend(marks);
            }
            let mut positions = self.visible(line).map(|(_, token)| token.at).peekable();
            let at = positions.peek().map_or(furthest, |first| furthest.max(*first));
            furthest = positions.fold(furthest, Position::max);
            if furthest >= self.highlight.focus {
                focus_row.get_or_insert(rows.len());
            }
            for part in 0..self.height_of(number) {
                let before = rows.last().filter(|last| last.anchor.at == at);
                let nth = before.map_or(0, |last| last.anchor.nth + 1);
                rows.push(Row { anchor: Anchor { at, nth }, margin, line: number, part });
            }
        }
        (self.rows, self.focus_row) = (rows, focus_row.unwrap_or(0));
        self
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
        1 + usize::from(self.marked_lines.contains(&number))
    }

    fn rows_of(&self, number: usize) -> Vec<Panes> {
        let line = &self.page.lines[number];
        let is_marked = self.marked_lines.contains(&number);
        let panes = self.notations.iter().map(|notation| self.cells(line, is_marked, *notation));
        let mut rows = rows(panes.collect(), self.width);
        if let Some(comment) = self.comment.as_ref().filter(|_| number + 1 == self.page.lines.len())
        {
            add_comment(&mut rows, comment, self.width);
        }
        rows
    }

    fn cells(&self, line: &Line, is_marked: bool, notation: Notation) -> Vec<Cell> {
        let cells = self.visible(line).map(|(number, token)| {
            let (emphasis, under) = self.highlight.on(token);
            let starts_own = self.strategys_own == Some(number);
            let under = if starts_own { Some((STRATEGYS_OWN, theme::STRONG)) } else { under };
            // With no row under it, the type itself must tell.
            let instead = match under.filter(|_| !is_marked) {
                Some((symbol, _)) if symbol == Mark::Replaced.symbol() => theme::SELECTED,
                Some((_, style)) if style != theme::QUIET => theme::STRONG,
                _ => theme::PLAIN,
            };
            let text = self.printer.in_notation(notation).spell(&token.piece);
            let span = Span::styled(text, self.palette.style(token).patch(emphasis).patch(instead));
            let is_folded = matches!(token.piece, Piece::Folded(_));
            let click = if is_folded {
                Action::ClickVariable(token.at)
            } else {
                Action::ClickTerm(token.at)
            };
            Cell { span, click: Some(click), under: under.filter(|_| is_marked) }
        });
        std::iter::once(Cell::plain(" ".repeat(line.indent), theme::PLAIN)).chain(cells).collect()
    }
}
