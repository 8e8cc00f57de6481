//! Holds a derivation to call-by-need.

use super::claim::{Claim, Relation};
use super::judge::{Judgement, Standard, judge};
use super::mistake::Mistake;
use super::shared_step::is_shared_step;
use crate::analyse::{Budget, Exhausted};
use crate::reduce::{Limits, Method, NeedMachine, Rule};
use crate::syntax::Written;
use crate::term::Term;

/// Which parts are shared depends on the steps before, so the
/// machine runs along with the whole derivation.
pub(super) struct NeedJudge(NeedMachine);

impl NeedJudge {
    pub(super) fn new(start: &Term, limits: Limits) -> NeedJudge {
        NeedJudge(NeedMachine::new(start.clone(), limits))
    }

    pub(super) fn judge(
        &mut self,
        claim: Claim,
        old: &Written,
        new: &Written,
        standard: Standard,
        budget: Budget<'_>,
    ) -> Judgement {
        let (max_beta, is_held) = match claim.relation {
            _ if claim.is_backward => (0, false),
            Relation::One(Rule::Delta) | Relation::Only(Rule::Delta) => (0, false),
            Relation::One(Rule::Beta) | Relation::Any => (1, true),
            Relation::Many { .. } | Relation::Follows => (u64::MAX, true),
            _ => (0, false),
        };
        let least_beta = u64::from(claim.relation == Relation::One(Rule::Beta));
        let arrival = self.run_to(&new.term, least_beta..=max_beta, standard.limits);
        let is_many = max_beta > 1;
        if let Ok(Some(machine)) = &arrival
            && (is_many || is_shared_step(&old.term, &new.term, None, standard.limits))
        {
            self.0 = machine.clone();
            return Ok(None);
        }
        if let Some(finding) =
            judge(claim, old, new, Standard { method: None, ..standard }, budget)?
        {
            return Ok(Some(finding));
        }
        match arrival {
            Ok(Some(machine)) => self.0 = machine,
            Err(Exhausted) if is_held => return Err(Exhausted),
            Ok(None) if is_held && !old.term.is_equivalent_to(&new.term) => {
                let next = self.0.step().map(|_| self.0.term());
                return Ok(Some(Mistake::OtherStrategy(Method::Need).instead_of(next)));
            }
            _ => *self = NeedJudge::new(&new.term, standard.limits),
        }
        Ok(None)
    }

    /// The machine once it has come to the term, if it does so with one of these numbers of β steps.
    fn run_to(
        &self,
        goal: &Term,
        beta_steps: std::ops::RangeInclusive<u64>,
        limits: Limits,
    ) -> Result<Option<NeedMachine>, Exhausted> {
        let (mut machine, mut beta, mut work) = (self.0.clone(), 0, 0);
        let mut equivalent = None;
        loop {
            let term = machine.term();
            if beta_steps.contains(&beta) && term == *goal {
                return Ok(Some(machine));
            }
            if beta_steps.contains(&beta) && equivalent.is_none() && term.is_equivalent_to(goal) {
                equivalent = Some(machine.clone());
            }
            work += machine.size();
            if work > limits.steps.saturating_mul(100) {
                return equivalent.map(Some).ok_or(Exhausted);
            }
            match machine.step() {
                Some(Rule::Beta) if beta == *beta_steps.end() || equivalent.is_some() => {
                    return Ok(equivalent);
                }
                Some(rule) => beta += u64::from(rule == Rule::Beta),
                None if machine.is_over_limit() => return equivalent.map(Some).ok_or(Exhausted),
                None => return Ok(equivalent),
            }
        }
    }
}
