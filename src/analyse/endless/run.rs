//! A reduction taken slowly, so that an argument can look at every call on the way.

use super::tidy::tidy_aside;
use crate::reduce::{Call, Limits, Redex, Strategy};
use crate::term::{Child, Term, effort, spend};

/// A larger term is not followed.
const MOST_NODES: u64 = 100_000;
const MOST_TIDIED: u64 = 3000;

#[derive(Clone)]
pub(super) struct Run {
    pub(super) term: Term,
    pub(super) steps: u64,
    pub(super) strategy: Strategy,
    /// The reading of [`effort`] at which to give up.
    pub(super) until: u64,
    pub(super) is_tidied: bool,
    /// Whether it is over at a head normal form.
    pub(super) stays_at_head: bool,
    pub(super) can_get_stuck: bool,
}

impl Run {
    pub(super) fn new(term: &Term, strategy: Strategy, until: u64) -> Run {
        let term = term.clone();
        Run {
            term,
            steps: 0,
            strategy,
            until,
            is_tidied: false,
            stays_at_head: false,
            can_get_stuck: true,
        }
    }

    /// Names would hide the redexes to tidy.
    pub(super) fn tidied(self) -> Run {
        Run { term: self.term.expanded(), is_tidied: true, ..self }
    }

    /// The way to the next redex, or `None` if the run is over or has been given up.
    pub(super) fn calls(&self) -> Option<Vec<Call<'_>>> {
        // Tidying one term must not cost far more than is left.
        let most_nodes = if self.is_tidied {
            MOST_TIDIED.min(self.until.saturating_sub(effort()) / 50)
        } else {
            MOST_NODES
        };
        let may_go_on = effort() < self.until && self.term.size() <= most_nodes;
        let calls: Vec<_> = may_go_on.then(|| self.strategy.calls(&self.term))?.collect();
        spend(calls.len() as u64);
        let has_left_head =
            self.stays_at_head && calls.iter().any(|it| it.child == Some(Child::Argument));
        Redex::of(calls.last()?.sub).filter(|_| !has_left_head).map(|_| calls)
    }

    /// The same run one step on.
    pub(super) fn after(&self, calls: &[Call<'_>]) -> Option<Run> {
        let room = Limits::default().with_max_size(MOST_NODES);
        let next = Redex::of(calls.last()?.sub)?.contract(&self.term, room)?;
        let is_due = self.is_tidied && next.size() <= MOST_TIDIED;
        let term = if is_due { tidy_aside(&next, self.strategy) } else { next };
        Some(Run { term, steps: self.steps + 1, ..*self })
    }
}
