//! A reduction taken slowly, so that an argument can look at every call on the way.

use super::tidy::tidy_aside;
use crate::calculus::analyse::Budget;
use crate::calculus::reduce::{Call, Limits, Redex, Strategy};
use crate::calculus::term::{Child, Term};

/// A larger term is not followed.
const LARGEST_TERM: u64 = 100_000;
const MAX_TIDIED: u64 = 3000;

#[derive(Clone)]
pub(super) struct Run<'m> {
    pub(super) term: Term,
    pub(super) steps: u64,
    pub(super) strategy: Strategy,
    pub(super) budget: Budget<'m>,
    pub(super) is_tidied: bool,
    /// Whether the run ends at a head normal form.
    pub(super) stays_at_head: bool,
    pub(super) can_get_stuck: bool,
}

impl<'m> Run<'m> {
    pub(super) fn new(term: &Term, strategy: Strategy, budget: Budget<'m>) -> Run<'m> {
        let term = term.clone();
        Run {
            term,
            steps: 0,
            strategy,
            budget,
            is_tidied: false,
            stays_at_head: false,
            can_get_stuck: true,
        }
    }

    /// The same run with tidying. Its names are written out, since they would hide redexes.
    pub(super) fn tidied(self) -> Run<'m> {
        Run { term: self.term.expanded(), is_tidied: true, ..self }
    }

    /// The path to the next redex. It is `None` if the run has ended or has used up its budget.
    pub(super) fn calls(&self) -> Option<Vec<Call<'_>>> {
        // Tidying one term must not cost far more than is left.
        let max_nodes =
            if self.is_tidied { MAX_TIDIED.min(self.budget.left() / 50) } else { LARGEST_TERM };
        let may_go_on = self.budget.left() > 0 && self.term.size() <= max_nodes;
        let calls: Vec<_> = may_go_on.then(|| self.strategy.calls(&self.term))?.collect();
        self.budget.charge(calls.len() as u64);
        let has_left_head =
            self.stays_at_head && calls.iter().any(|it| it.child == Some(Child::Argument));
        Redex::of(calls.last()?.sub).filter(|_| !has_left_head).map(|_| calls)
    }

    /// The same run one step on.
    pub(super) fn after(&self, calls: &[Call<'_>]) -> Option<Run<'m>> {
        let room = Limits::default().with_max_size(LARGEST_TERM);
        let next =
            self.budget.with_limits(room).contract(Redex::of(calls.last()?.sub)?, &self.term)?;
        let is_due = self.is_tidied && next.size() <= MAX_TIDIED;
        let term =
            if is_due { self.budget.pay_for(|| tidy_aside(&next, self.strategy)) } else { next };
        Some(Run { term, steps: self.steps + 1, ..*self })
    }
}
