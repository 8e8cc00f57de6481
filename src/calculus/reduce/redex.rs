//! Any redex of a term, not only a strategy's: listing them, and contracting one.

use std::ops::Range;

use super::{Contraction, Limits, Rule, Zipper, room};
use crate::calculus::print::{Focus, Marks};
use crate::calculus::term::{Position, Subterm, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Redex {
    pub(crate) at: Position,
    pub(crate) contraction: Contraction,
}

/// The β, δ and η redexes that start inside `window`, outermost first and then from the left.
pub(crate) fn redexes(term: &Term, window: Range<Position>) -> impl Iterator<Item = Redex> {
    let subterms = term.root().descendants(window);
    subterms.filter_map(Redex::of)
}

impl Redex {
    pub(crate) fn of(subterm: Subterm<'_>) -> Option<Redex> {
        Some(Redex { at: subterm.at, contraction: Contraction::of(subterm.term)? })
    }

    pub(crate) fn rule(self) -> Rule {
        self.contraction.rule()
    }

    /// The whole term after this step, unless that would pass the size limit.
    pub(crate) fn contract(self, term: &Term, limits: Limits) -> Option<Term> {
        let mut zipper = (term.size() <= limits.size).then(|| Zipper::at(term, self.at))?;
        zipper.replace_focus(room::contractum(&zipper, self.contraction, limits.size).ok()??);
        (zipper.size() <= limits.size).then(|| zipper.term())
    }

    /// The redex as the part of the term that folding leaves open.
    pub(crate) fn focus(self, term: &Term) -> Focus {
        Focus { at: self.at, redex: self.marks(term), within: 0 }
    }

    pub(crate) fn marks(self, term: &Term) -> Marks {
        let redex = term.subterm_at(self.at);
        let (function, argument) = match (self.contraction, redex.child(0), redex.child(1)) {
            (Contraction::Beta | Contraction::Fix, Some(function), Some(argument)) => {
                (function.span(), argument.span())
            }
            (Contraction::Encode, Some(literal), _) => (literal.span(), 0..0),
            _ => (redex.span(), 0..0),
        };
        let binder = (self.rule() != Rule::Delta).then_some(function.start);
        Marks { function, argument, binder }
    }
}
