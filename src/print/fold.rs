//! Naming parts of a term, as a lecturer does, until the rest fits.
//!
//! ```text
//! λf. λx. (λn. n f x) (mul 3 (‹A› ‹A› («pred» 3)))      where ‹A› = λx. ‹B› (x x)
//! ```
//!
//! `survey` finds the parts near the redex, and `order` ranks them. A *degree* says how far down
//! that ranking to fold, so fitting is a search for the least degree that is enough. The term is
//! walked once, and folding only swaps its tokens for `letters`. So it changes no name, index or
//! position of what stays open.

mod letters;
mod order;
mod survey;
#[cfg(test)]
mod tests;

use std::ops::Range;

pub(crate) use letters::{Label, Letters};
pub(crate) use order::Foldable;
use order::Order;
pub(crate) use survey::Part;
use survey::{Survey, Variables};

use super::{Marks, Piece, PrintOptions, Spelling, Token};
use crate::term::{Position, Term};

/// How much is folded. At 0 it is only what lies beyond the survey.
pub(crate) type Degree = usize;

pub(crate) struct Folding<'t> {
    survey: Survey<'t>,
    order: Order,
}

/// What stays open for as long as it can.
#[derive(Clone, Default)]
pub(crate) struct Focus {
    pub(crate) at: Position,
    pub(crate) redex: Marks,
}

/// A subterm with some of its parts folded.
pub(crate) struct Outline<'f, 't> {
    pub(crate) folding: &'f Folding<'t>,
    pub(crate) top: &'f Part<'t>,
    /// From the left, and none inside another.
    pub(crate) folds: Vec<(&'f Part<'t>, Label)>,
}

impl<'t> Folding<'t> {
    /// It looks at the `nodes` nearest to the focus. A term is too large if even finding its names
    /// would hold up the keys.
    pub(crate) fn new(
        term: &'t Term,
        focus: &Focus,
        nodes: usize,
        options: PrintOptions,
        foldable: Foldable<'_>,
    ) -> Option<Folding<'t>> {
        let survey = Survey::new(term, focus.at, nodes, options)?;
        Some(Folding { order: Order::new(&survey, focus, foldable), survey })
    }

    /// Of all that was surveyed.
    pub(crate) fn tokens(&self) -> &[Token] {
        &self.survey.tokens
    }

    /// The degree at which names and repeated parts are folded, and nothing else.
    pub(crate) fn without_repetition(&self) -> Degree {
        self.order.after_repeated
    }

    /// The outline at the least degree from `least` on that `fits`, or else at the last. Without a
    /// `top`, it is of as much of the term as that degree leaves.
    pub(crate) fn fit(
        &self,
        top: Option<Position>,
        least: Degree,
        letters: &mut Letters,
        fits: impl Fn(&Outline<'_, 't>) -> bool,
    ) -> (Outline<'_, 't>, Degree) {
        let is_enough = |degree| fits(&self.outline(top, degree, &mut letters.clone()));
        let (mut low, mut high) = (least, if is_enough(least) { least } else { self.order.last });
        while low < high {
            let middle = low.midpoint(high);
            (low, high) = if is_enough(middle) { (low, middle) } else { (middle + 1, high) };
        }
        match self.order.top_at(low) {
            // Without the term around it, there may be room to open more of what is left.
            inner @ 1.. if top.is_none() => {
                self.fit(Some(self.survey.parts[inner].sub.at), least, letters, fits)
            }
            _ => (self.outline(top, low, letters), low),
        }
    }

    fn outline(
        &self,
        top: Option<Position>,
        degree: Degree,
        letters: &mut Letters,
    ) -> Outline<'_, 't> {
        let parts = &self.survey.parts;
        let first = top.map_or_else(|| self.order.top_at(degree), |at| self.survey.number_of(at));
        let (top, mut folds, mut open_from) = (&parts[first], Vec::new(), 0);
        for (number, part) in parts.iter().enumerate().skip(first) {
            let is_folded =
                part.is_beyond || number > first && self.order.degrees[number] <= degree;
            if is_folded && (open_from..top.span().end).contains(&part.sub.at) {
                let name = self.order.names[number].map(Label::Name);
                folds.push((
                    part,
                    name.unwrap_or_else(|| letters.label(self.survey.likeness(part))),
                ));
                open_from = part.span().end;
            }
        }
        Outline { folding: self, top, folds }
    }

    /// The letter that the subterm there has been given, if any.
    pub(crate) fn label_at(&self, at: Position, letters: &Letters) -> Option<Label> {
        letters.find(&self.survey.likeness(&self.survey.parts[self.survey.number_of(at)]))
    }

    pub(crate) fn variables<'p>(&self, part: &'p Part<'t>) -> &'p Variables {
        self.survey.variables(part)
    }

    /// The binders around a part as they are printed, the nearest first.
    pub(crate) fn names_around(&self, part: &Part<'t>) -> impl Iterator<Item = Spelling> {
        self.survey.names_around(part)
    }
}

impl Outline<'_, '_> {
    /// With no parentheses around the whole.
    pub(crate) fn tokens(&self) -> Vec<Token> {
        let top = self.top.span();
        let (mut tokens, mut folded): (Vec<Token>, Range<Position>) = (Vec::new(), 0..0);
        for token in self.folding.tokens().iter().filter(|token| top.contains(&token.at)) {
            let is_outermost =
                token.at == top.start && matches!(token.piece, Piece::Open | Piece::Close);
            if is_outermost || folded.contains(&token.at) {
                continue;
            }
            let before = self.folds.partition_point(|(part, _)| part.sub.at <= token.at);
            match self.folds[..before].last().filter(|(part, _)| part.span().contains(&token.at)) {
                Some((part, label)) => {
                    // A run of collapsed binders may now end or begin in its middle.
                    if let [.., Token { piece: Piece::Binder { has_dot, .. }, .. }, _] =
                        &mut tokens[..]
                    {
                        *has_dot = true;
                    }
                    tokens.push(Token { piece: Piece::Folded(*label), at: part.sub.at });
                    folded = part.span();
                }
                None => tokens.push(token.clone()),
            }
        }
        if let Some(Token { piece: Piece::Binder { has_lambda, .. }, .. }) = tokens.first_mut() {
            *has_lambda = true;
        }
        tokens
    }

    /// With `…` for the term around it, if there is one.
    pub(crate) fn tokens_in_place(&self) -> Vec<Token> {
        if self.top.sub.at == 0 {
            return self.tokens();
        }
        let outside = |pieces: [Piece; 3]| pieces.map(|piece| Token { piece, at: 0 });
        let before = outside([Piece::Elided, Piece::Space, Piece::Open]);
        let after = outside([Piece::Close, Piece::Space, Piece::Elided]);
        before.into_iter().chain(self.tokens()).chain(after).collect()
    }
}
