//! The term as rows of styled text, in every notation that is on show.
//!
//! Only a window around what is in view is laid out, so a frame costs little more for a huge term.

use ratatui::text::Span;

use super::canvas::FRAME_WIDTH;
use super::cells::{self, ScreenRow, TextCell};
use super::highlight::{Highlight, STRATEGYS_OWN};
use super::palette::Palette;
use super::sharing::{self, SharedTokens};
use super::theme;
use crate::print::{Label, Line, Notation, Page, Piece, Printer, Token, Window};
use crate::syntax::Written;
use crate::term::{Position, Term};
use crate::tui::action::Action;
use crate::tui::state::{Anchor, App, Arrangement, Layout};

/// Every binder above the view has to be named. With more than this many, that takes too much
/// memory.
const MAX_BINDERS_PASSED: u32 = 500_000;
/// The room for the name of a notation, before its row.
const LABEL_WIDTH: usize = 11;

pub(super) struct TermView<'a> {
    pub(super) term: &'a Term,
    pub(super) printer: Printer<'a>,
    pub(super) page: Page,
    pub(super) highlight: Highlight,
    pub(super) rows: Vec<ViewRow>,
    /// The row on which the highlight's focus begins.
    pub(super) focus_row: usize,
    pub(super) is_preview: bool,
    pub(super) notations: &'static [Notation],
    pub(super) arrangement: Arrangement,
    /// The width of all the panes together, with their frames.
    pub(super) width: u16,
    pub(super) palette: Palette,
    /// Under call-by-need, the positions at which the name of a cell stands, with that name.
    pub(super) copies: Vec<(Position, Term)>,
    /// The number of the token that begins the strategy's own redex, if another is selected.
    strategys_own: Option<usize>,
    comment: Option<String>,
}

pub(super) struct ViewRow {
    pub(super) anchor: Anchor,
    /// The number of its line in the page, and of the row within that line.
    line: usize,
    part: usize,
}

/// Breaks tokens into the lines that they take in an arrangement of this total width.
pub(super) fn page_in(
    arrangement: &Arrangement,
    printer: Printer<'_>,
    notations: &[Notation],
    width: u16,
    tokens: Vec<Token>,
) -> Page {
    let widths = text_widths(arrangement, width);
    match arrangement {
        Arrangement::Panes(_) => {
            Page::for_panes(printer, notations.iter().copied().zip(widths), tokens)
        }
        Arrangement::Rows { .. } => Page::for_rows(printer, notations, widths[0], tokens),
    }
}

/// The room for the term in each pane.
fn text_widths(arrangement: &Arrangement, width: u16) -> Vec<usize> {
    let inside = |width: u16, label| usize::from(width.saturating_sub(FRAME_WIDTH + label)).max(2);
    match arrangement {
        Arrangement::Panes(widths) => widths.iter().map(|width| inside(*width, 0)).collect(),
        Arrangement::Rows { has_labels: true } => vec![inside(width, LABEL_WIDTH as u16)],
        Arrangement::Rows { has_labels: false } => vec![inside(width, 0)],
    }
}

impl<'a> TermView<'a> {
    pub(super) fn new(
        app: &'a App,
        preview: Option<&'a Written>,
        highlight: Highlight,
        layout: &Layout,
    ) -> TermView<'a> {
        let term = preview.map_or(&app.shown.term, |preview| &preview.term);
        let printer = app.session.printer(&preview.unwrap_or(&app.subject).context).brief();
        let (window, notations) = (layout.chosen_for.window, app.look.notations);
        // The window on the term moves in whole blocks, so that the line breaks hold still while
        // the user scrolls.
        let cells = u64::from(window.width) * u64::from(window.height) / notations.len() as u64;
        let block = (cells / 3).max(500);
        let centre =
            app.scroll.filter(|_| preview.is_none()).map_or(highlight.focus, |anchor| anchor.at);
        let stays_at_start = term.size() <= 4 * block
            || term.size() > MAX_BINDERS_PASSED.into()
                && term.subterm_at(centre).depth > MAX_BINDERS_PASSED;
        let centre = if stays_at_start { 0 } else { centre / block * block };
        let shared =
            app.shown.shared.as_ref().filter(|it| preview.is_none() && !it.cells.is_empty());
        let SharedTokens { tokens, copies } = match shared {
            Some(shared) => sharing::tokens(shared, term, highlight.focus, printer.options),
            None => {
                let window = Window::around(term, centre, block, 4 * block);
                SharedTokens {
                    tokens: Page::tokens_in(term, window, printer.options),
                    copies: Vec::new(),
                }
            }
        };
        let view = TermView {
            term,
            printer,
            palette: Palette::of(&tokens),
            page: page_in(&layout.arrangement, printer, notations, window.width, tokens),
            highlight,
            rows: Vec::new(),
            focus_row: 0,
            is_preview: preview.is_some(),
            notations,
            arrangement: layout.arrangement.clone(),
            width: window.width,
            copies,
            strategys_own: None,
            comment: app.shown.read_back.comment().filter(|_| preview.is_none()),
        };
        view.laid_out()
    }

    /// The same term as other tokens, of which some may stand for folded parts.
    pub(super) fn with_tokens(&self, tokens: Vec<Token>) -> TermView<'a> {
        let view = TermView {
            page: page_in(&self.arrangement, self.printer, self.notations, self.width, tokens),
            highlight: self.highlight.clone(),
            palette: self.palette.clone(),
            comment: self.comment.clone(),
            arrangement: self.arrangement.clone(),
            rows: Vec::new(),
            copies: Vec::new(),
            ..*self
        };
        view.laid_out()
    }

    /// Whether some of the term stands behind a `…`.
    pub(super) fn is_partial(&self) -> bool {
        let is_cut =
            |it: &Token| matches!(it.piece, Piece::Elided | Piece::Folded(Label::Ellipsis));
        self.page.tokens.iter().any(is_cut)
    }

    /// The cells of the rows from `top` on. Only the rows that are asked for get spelt.
    pub(super) fn cells_from(&self, top: usize) -> impl Iterator<Item = ScreenRow> {
        let (line, part) = self.rows.get(top).map_or((usize::MAX, 0), |row| (row.line, row.part));
        (line..self.page.lines.len()).flat_map(|line| self.rows_of(line)).skip(part)
    }

    fn laid_out(mut self) -> TermView<'a> {
        self.strategys_own = self.highlight.passed_over.as_ref().and_then(|own| {
            self.page.tokens.iter().position(|token| token.has_text() && own.contains(&token.at))
        });
        let (mut rows, mut focus_row, mut furthest) = (Vec::<ViewRow>::new(), None, 0);
        for (number, line) in self.page.lines.iter().enumerate() {
            let positions = self.visible(line).map(|(_, token)| token.at);
            let mut positions = positions.filter(|at| *at != Token::NOWHERE).peekable();
            let at = positions.peek().map_or(furthest, |first| furthest.max(*first));
            furthest = positions.fold(furthest, Position::max);
            // A cell's tokens come after the whole main term, so a focus in one is looked for
            // exactly.
            let is_focus = |token: &Token| token.at == self.highlight.focus;
            if !self.copies.is_empty() && self.page.tokens_of(line).iter().any(is_focus) {
                focus_row = Some(rows.len());
            } else if furthest >= self.highlight.focus {
                focus_row.get_or_insert(rows.len());
            }
            for part in 0..self.height_of(number) {
                let before = rows.last().filter(|last| last.anchor.at == at);
                let nth = before.map_or(0, |last| last.anchor.nth + 1);
                rows.push(ViewRow { anchor: Anchor { at, nth }, line: number, part });
            }
        }
        (self.rows, self.focus_row) = (rows, focus_row.unwrap_or(0));
        self
    }

    /// The line's tokens that have text, each with its number in the page.
    fn visible(&self, line: &Line) -> impl Iterator<Item = (usize, &Token)> {
        line.tokens.clone().zip(self.page.tokens_of(line)).filter(|(_, token)| token.has_text())
    }

    /// How many rows `rows_of` would give for the line. For an ordinary line, that is known without
    /// spelling it.
    fn height_of(&self, number: usize) -> usize {
        let line = &self.page.lines[number];
        if line.overflows || number + 1 == self.page.lines.len() {
            return self.rows_of(number).len();
        }
        let is_marked =
            || self.visible(line).any(|(_, token)| self.highlight.on(token).1.is_some());
        match self.arrangement {
            Arrangement::Panes(_) => 1 + usize::from(is_marked()),
            Arrangement::Rows { .. } => self.notations.len() + 1,
        }
    }

    fn rows_of(&self, number: usize) -> Vec<ScreenRow> {
        let (line, is_last) = (&self.page.lines[number], number + 1 == self.page.lines.len());
        let spelt = self.notations.iter().map(|notation| self.cells(line, *notation)).collect();
        let mut widths = text_widths(&self.arrangement, self.width);
        let mut rows = match self.arrangement {
            Arrangement::Panes(_) => cells::side_by_side(spelt, &widths),
            Arrangement::Rows { has_labels } => {
                let label_width = if has_labels { LABEL_WIDTH } else { 0 };
                let label = |notation: &Notation| {
                    TextCell::plain(
                        format!("{:label_width$.label_width$}", notation.label()),
                        theme::QUIET,
                    )
                };
                let labels: Vec<TextCell> = self.notations.iter().map(label).collect();
                let rows = cells::aligned(spelt, &labels, widths[0], is_last);
                widths[0] += label_width;
                rows
            }
        };
        if let Some(comment) = self.comment.as_ref().filter(|_| is_last) {
            cells::add_comment(&mut rows, comment, &widths);
        }
        rows
    }

    fn cells(&self, line: &Line, notation: Notation) -> Vec<TextCell> {
        let cells = self.visible(line).map(|(number, token)| {
            let (emphasis, under) = self.highlight.on(token);
            let starts_own = self.strategys_own == Some(number);
            let under = if starts_own { Some((STRATEGYS_OWN, theme::STRONG)) } else { under };
            let text = self.printer.in_notation(notation).spell(&token.piece);
            let span = Span::styled(text, self.palette.style(token).patch(emphasis));
            let click = match token.piece {
                _ if token.at == Token::NOWHERE => None,
                Piece::Folded(_) => Some(Action::ClickVariable(token.at)),
                _ => Some(Action::ClickTerm(token.at)),
            };
            TextCell { span, click, under }
        });
        std::iter::once(TextCell::plain(" ".repeat(line.indent), theme::PLAIN))
            .chain(cells)
            .collect()
    }
}
