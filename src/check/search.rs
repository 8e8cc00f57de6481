//! Bounded searches for a way from one term to another.

use indexmap::IndexMap;

use crate::reduce::{
    Abandoned, Ending, Limits, Plan, Redex, Reduction, Rule, Status, Strategy, normalize_watched,
    redexes,
};
use crate::term::{Position, Term, effort, spend};

/// A step on a large term costs more, so a search also ends after this many nodes for each step
/// that it is allowed.
const EFFORT_PER_STEP: u64 = 100;
/// A small limit on steps is no reason to give up on a large term.
const LEAST_EFFORT: u64 = 10_000_000;

pub(super) const NORMALISING_PER_STEP: u64 = 100;
const MOST_STEPS_TO_CYCLE: u64 = 100_000;
const LEAST_REDEXES_TRIED: u64 = 1000;

/// The search met its limit, and shows nothing either way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Exhausted;

pub(super) struct Budget {
    pub(super) limits: Limits,
    spent: u64,
    most_effort: u64,
}

impl Budget {
    pub(super) fn new(limits: Limits) -> Budget {
        let allowed = limits.steps.saturating_mul(EFFORT_PER_STEP).max(LEAST_EFFORT);
        Budget { limits, spent: 0, most_effort: effort().saturating_add(allowed) }
    }

    pub(super) fn spend(&mut self) -> Result<(), Exhausted> {
        self.spent += 1;
        spend(1);
        if self.spent > self.limits.steps || effort() > self.most_effort {
            Err(Exhausted)
        } else {
            Ok(())
        }
    }

    pub(super) fn contract(&mut self, redex: Redex, term: &Term) -> Result<Term, Exhausted> {
        self.spend()?;
        redex.contract(term, self.limits).ok_or(Exhausted)
    }

    /// `None` if there provably is none.
    pub(super) fn normal_form(
        &self,
        term: &Term,
        most_steps: u64,
    ) -> Result<Option<Term>, Exhausted> {
        let limits = self.limits.with_max_steps(most_steps.min(self.limits.steps));
        match normalize_watched(term, limits, &mut charging()).map_err(Abandoned::status) {
            Ok(normal) => Ok(Some(normal)),
            Err(Status::Stuck | Status::Cycle) => Ok(None),
            Err(_) => {
                let mut reduction = Reduction::new(
                    term,
                    Strategy::Normal,
                    limits.with_max_steps(limits.steps.min(MOST_STEPS_TO_CYCLE)),
                );
                let status = reduction.run();
                spend(reduction.counts().total());
                if status == Status::Cycle { Ok(None) } else { Err(Exhausted) }
            }
        }
    }
}

/// `None` if there provably is none.
pub(super) fn normal_form(term: &Term, limits: Limits) -> Result<Option<Term>, Exhausted> {
    Budget::new(for_normalising(limits)).normal_form(term, u64::MAX)
}

/// The normaliser compares nothing on its way, so it gets more steps than a search.
pub(super) fn for_normalising(limits: Limits) -> Limits {
    limits.with_max_steps(limits.steps.saturating_mul(NORMALISING_PER_STEP))
}

/// A watcher for the normaliser, whose steps build no nodes and so must be counted as effort.
pub(super) fn charging() -> impl FnMut(u64) -> bool {
    let mut charged = 0;
    move |steps| {
        spend(steps.saturating_sub(std::mem::replace(&mut charged, steps)));
        true
    }
}

/// Whether one step of this rule leads from one term to the other.
pub(super) fn is_one_step(
    from: &Term,
    to: &Term,
    rule: Rule,
    limits: Limits,
) -> Result<bool, Exhausted> {
    if from.size() > limits.size {
        return Err(Exhausted);
    }
    // However small the limit, each redex that could be the one is tried.
    let mut budget = Budget::new(limits.with_max_steps(limits.steps.max(LEAST_REDEXES_TRIED)));
    for redex in redexes_between(from, to).into_iter().filter(|redex| redex.rule() == rule) {
        if budget.contract(redex, from)? == *to {
            return Ok(true);
        }
    }
    Ok(false)
}

/// A step changes nothing outside its redex, so that redex holds all the differences.
pub(super) fn redexes_between(from: &Term, to: &Term) -> Vec<Redex> {
    if from == to {
        return redexes(from, 0..Position::MAX).collect();
    }
    let holders = std::iter::successors(Some((from.root(), to)), |(old, new)| {
        let mut changed = old.children().zip(new.children()).filter(|(old, new)| old.term != *new);
        changed.next().filter(|_| old.term.has_same_top(new) && changed.next().is_none())
    });
    let mut found: Vec<Redex> = holders.filter_map(|(old, _)| Redex::of(old)).collect();
    found.reverse();
    found
}

/// The fewest steps of these rules that lead to a term which `is_goal`, breadth first.
pub(super) fn fewest_steps(
    from: &Term,
    is_goal: impl Fn(&Term) -> bool,
    rules: &[Rule],
    limits: Limits,
) -> Result<Option<u64>, Exhausted> {
    if is_goal(from) {
        return Ok(Some(0));
    }
    let mut budget = Budget::new(limits);
    let mut distances = IndexMap::from([(from.clone(), 0)]);
    let mut explored = 0;
    while let Some((term, &distance)) = distances.get_index(explored) {
        let term = Some(term.clone()).filter(|term| term.size() <= limits.size).ok_or(Exhausted)?;
        for redex in redexes(&term, 0..Position::MAX).filter(|redex| rules.contains(&redex.rule()))
        {
            let next = budget.contract(redex, &term)?;
            if is_goal(&next) {
                return Ok(Some(distance + 1));
            }
            distances.entry(next).or_insert(distance + 1);
        }
        explored += 1;
    }
    Ok(None)
}

/// After how many steps the strategy comes to a term equivalent to `to`.
pub(super) fn steps_along(from: &Term, to: &Term, plan: Plan) -> Result<Option<u64>, Exhausted> {
    /// A literal and its encoding differ in size, so small terms are compared whatever theirs is.
    const ALWAYS_COMPARED: u64 = 200;
    let to = to.expanded();
    let mut budget = Budget::new(plan.limits);
    let mut reduction = Reduction::planned(&from.expanded(), plan);
    loop {
        let size = reduction.size();
        let is_worth_comparing =
            size == to.size() || size <= ALWAYS_COMPARED || reduction.ending().is_some();
        if is_worth_comparing && reduction.term().is_equivalent_to(&to) {
            return Ok(Some(reduction.counts().total()));
        }
        if reduction.step().is_none() {
            return if reduction.ending().is_some_and(Ending::is_limit) {
                Err(Exhausted)
            } else {
                Ok(None)
            };
        }
        budget.spend()?;
    }
}

/// The first strategy that passes through `to`, and after how many steps.
pub(super) fn steps_along_any(from: &Term, to: &Term, limits: Limits) -> Option<u64> {
    let along = |strategy: Strategy| {
        steps_along(from, to, Plan { method: strategy.into(), eta: false, limits })
    };
    Strategy::ALL.into_iter().find_map(|strategy| along(strategy).ok()?)
}
