//! Steps of call-by-need, in which one step contracts all the copies of a shared redex.
//!
//! ```text
//! ‹x› + ‹x›    where ‹x› = 2 + 3      is read as  (2 + 3) + (2 + 3)
//! →δ ‹x› + ‹x›    where ‹x› = 5       is read as  5 + 5
//! ```

use rustc_hash::FxHashSet;

use crate::calculus::reduce::{Limits, Redex, Rule};
use crate::calculus::term::Term;

/// Whether `to` is `from` with some copies of one locally closed redex contracted. If a `rule` is
/// given, the step must be of that rule.
pub(super) fn is_shared_step(from: &Term, to: &Term, rule: Option<Rule>, limits: Limits) -> bool {
    // The redex is on the way down to the first difference.
    let holders = std::iter::successors(Some((from, to)), |(old, new)| {
        old.children()
            .zip(new.children())
            .find(|(old, new)| old != new)
            .filter(|_| old.has_same_top(new))
    });
    holders.filter(|(old, _)| old.reach() == 0).any(|(old, new)| {
        let redex = Redex::of(old.root()).filter(|it| rule.is_none_or(|rule| rule == it.rule()));
        // Copies share their memory, so the limit is raised. It now stops only a huge new numeral.
        let room = Limits {
            size: limits.size.saturating_add(old.size().saturating_mul(old.size())),
            ..limits
        };
        redex.and_then(|it| it.contract(old, room)).as_ref() == Some(new)
            && differ_only_by(from, to, (old, new))
    })
}

fn differ_only_by(from: &Term, to: &Term, change: (&Term, &Term)) -> bool {
    let (mut pending, mut seen) = (vec![(from, to)], FxHashSet::default());
    while let Some((old, new)) = pending.pop() {
        if !seen.insert((old.address(), new.address())) || (old, new) == change || old == new {
            continue;
        }
        if old.child(0).is_none() || !old.has_same_top(new) {
            return false;
        }
        pending.extend(old.children().zip(new.children()));
    }
    true
}
