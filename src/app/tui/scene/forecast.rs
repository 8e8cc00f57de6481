//! A look ahead at the steps of a reduction, from which the layout is chosen.

use crate::calculus::print::Letters;
use crate::calculus::reduce::{Ending, Plan, Redex, Reduction, Strategy};
use crate::calculus::term::Term;

/// Looking ahead stops after this many steps, so that it never delays opening an endless term.
const MAX_STEPS: u64 = 100;

pub(super) struct Forecast {
    /// The first terms of the reduction, as long as they are too small to be folded.
    pub(super) terms: Vec<Term>,
    /// Whether those are all of its terms.
    pub(super) is_whole: bool,
}

impl Forecast {
    pub(super) fn of(start: &Term, plan: Plan) -> Forecast {
        let limits = plan.limits.with_max_steps(MAX_STEPS).with_max_size(Letters::SMALL_TERM);
        let mut reduction = Reduction::planned(start, Plan { limits, ..plan });
        let mut terms = Vec::new();
        while reduction.size() <= limits.size {
            terms.push(reduction.term());
            if reduction.step().is_none() {
                break;
            }
        }
        terms.retain(|term| term.size() <= limits.size);
        Forecast { terms, is_whole: !reduction.ending().is_none_or(Ending::is_limit) }
    }
}

/// The different redexes that the strategies take in this term. `None` stands for those that stop.
pub(super) fn redexes_of_strategies(term: &Term) -> Vec<Option<Redex>> {
    let mut redexes = Vec::new();
    for strategy in Strategy::ALL {
        let redex = strategy.calls(term).last().and_then(|call| Redex::of(call.sub));
        if !redexes.contains(&redex) {
            redexes.push(redex);
        }
    }
    redexes
}
