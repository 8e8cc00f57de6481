//! A redex and its result in aligned rows, for a term that is too long to show in every notation.
//!
//! ```text
//! named      (λg.  λh.  h (g f)) (λu.  x)  →  λh.  h ((λu.  x) f)
//! de Bruijn  (λ    λ    0 (1 3)) (λ    1)  →  λ    0 ((λ    2) 2)
//! nameless   (λ{g} λ{h} 0 (1 3)) (λ{u} 1)  →  λ{h} 0 ((λ{u} 2) 2)
//! ```

use super::brush::Brush;
use super::cells::{self, ScreenRow, TextCell};
use super::theme;
use crate::app::tui::scene::{Highlight, Highlighted, LABEL_WIDTH, NextStep, Scene, aligned_width};
use crate::calculus::{Focus, Folding, Notation, Piece, RedexParts, Term, Token};

const ARROW: &str = "  →  ";
const ARROW_WIDTH: usize = 5;
/// A row has no room for more nodes than this.
const SURVEYED_NODES: usize = 200;

pub(super) struct RedexAndResult<'a> {
    pub(super) scene: &'a Scene<'a>,
    pub(super) brush: &'a Brush<'a>,
    pub(super) step: &'a NextStep,
    pub(super) notations: &'a [Notation],
}

impl RedexAndResult<'_> {
    /// The result stands beside the redex. If that would cut them, and the height allows, it stands
    /// below.
    pub(super) fn rows(&self, width: usize, height: usize) -> Vec<ScreenRow> {
        let available = width.saturating_sub(LABEL_WIDTH + ARROW_WIDTH);
        let focus = self.step.redex.focus(self.scene.term);
        let before = self.folding(self.scene.term, focus.clone());
        let after = self.step.after.as_ref();
        let after =
            after.and_then(|it| self.folding(&it.0, Focus { at: focus.at, ..Focus::default() }));
        let redex = |width| self.redex(&self.tokens(before.as_ref(), width), &focus.redex);
        let result = |width| self.result(self.tokens(after.as_ref(), width), &focus.redex);
        let widths = [redex(usize::MAX), result(usize::MAX)].map(|it| cells::width_of(&it[0]));
        let arrow = TextCell::plain(ARROW, theme::ACCENT);
        if widths[0] + widths[1] > available && height > 2 * self.notations.len() {
            let mut result = result(available);
            result.iter_mut().for_each(|cells| cells.insert(0, arrow.clone()));
            let blocks = [redex(available + ARROW_WIDTH), result];
            return blocks.into_iter().flat_map(|it| cells::stacked(it, self.notations)).collect();
        }
        let mut line = redex((available / 2).max(available.saturating_sub(widths[1])));
        let result = result(available.saturating_sub(cells::width_of(&line[0])));
        for (cells, result) in line.iter_mut().zip(result) {
            cells.extend(std::iter::once(arrow.clone()).chain(result));
        }
        cells::stacked(line, self.notations)
    }

    fn redex(&self, tokens: &[Token], parts: &RedexParts) -> Vec<Vec<TextCell>> {
        let highlight =
            Highlight { subject: Highlighted::Redex(parts.clone()), ..Highlight::default() };
        self.aligned(tokens, &Brush { highlight, bright: None, ..self.brush.clone() })
    }

    /// Each part of the result has the colours of the part that it is a copy of.
    fn result(&self, tokens: Vec<Token>, parts: &RedexParts) -> Vec<Vec<TextCell>> {
        let at = self.step.redex.at;
        let Some((_, origins)) = &self.step.after else {
            return self.aligned(&[Token { piece: Piece::Elided, at: Token::NOWHERE }], self.brush);
        };
        let mut line = if origins.is_empty() {
            self.aligned(&tokens, &Brush::new(self.brush.printer, &tokens, Highlight::default()))
        } else {
            let origin = |new: u64| {
                new.checked_sub(at).and_then(|it| origins.get(it as usize)).copied().unwrap_or(new)
            };
            let tokens: Vec<Token> = tokens.into_iter().map(|token| token.moved(origin)).collect();
            let highlight = Highlight { changed: parts.argument.clone(), ..Highlight::default() };
            self.aligned(&tokens, &Brush { highlight, bright: None, ..self.brush.clone() })
        };
        line.iter_mut().flatten().for_each(|cell| cell.click = None);
        line
    }

    /// The ways to fold the subterm at the focus.
    fn folding<'t>(&self, term: &'t Term, focus: Focus) -> Option<Folding<'t>> {
        let (options, focus) = (self.brush.printer.options, Focus { within: focus.at, ..focus });
        Folding::new(term, &focus, SURVEYED_NODES, options, &self.scene.abbreviations)
    }

    fn tokens(&self, folding: Option<&Folding<'_>>, width: usize) -> Vec<Token> {
        let printer = self.brush.printer;
        match folding {
            Some(it) => {
                it.fit(|it| aligned_width(&it.tokens, printer, self.notations) <= width).tokens
            }
            None => vec![Token { piece: Piece::Elided, at: self.step.redex.at }],
        }
    }

    fn aligned(&self, tokens: &[Token], brush: &Brush<'_>) -> Vec<Vec<TextCell>> {
        let mut line: Vec<_> = self.notations.iter().map(|it| brush.cells(tokens, *it)).collect();
        cells::align(&mut line);
        line
    }
}
