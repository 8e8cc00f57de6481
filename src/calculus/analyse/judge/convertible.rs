//! The answer to "are they equal", from all the ways to find one.
//!
//! Most terms are settled by their normal forms or by their heads. If neither has a normal form,
//! the two are still equal when one of them reduces to the other.

use super::equality::{Equality, by_results};
use super::reach::reaches;
use crate::calculus::analyse::Budget;
use crate::calculus::reduce::{Abandoned, Watcher};
use crate::calculus::term::Term;

/// The search for a reduction is the last resort, so it is kept short.
const MAX_SEARCH_STEPS: u64 = 10_000;
const WORK_PER_SEARCH_STEP: u64 = 50;

/// Whether the terms are equal. A literal counts as its Church encoding. The error says what
/// stopped the search for their normal forms.
pub(crate) fn are_equal(
    a: &Term,
    b: &Term,
    by: Equality,
    budget: Budget<'_>,
    watcher: Watcher<'_>,
) -> Result<bool, Abandoned> {
    let leads = |from, to| {
        let steps = budget.limits.steps.min(MAX_SEARCH_STEPS);
        let short = budget.with_max_steps(steps).part(steps * WORK_PER_SEARCH_STEP);
        reaches(from, to, by == Equality::BetaEta, short) == Ok(true)
    };
    match by_results(a, b, by, budget, watcher) {
        Err(why) if why != Abandoned::Interrupted && (leads(a, b) || leads(b, a)) => Ok(true),
        verdict => verdict,
    }
}
