//! Where Elsa is stricter than the mathematics: it compares the names of binders exactly.

use super::claim::{Claim, Relation};
use crate::calculus::analyse::redexes_between;
use crate::calculus::reduce::{Limits, Reduction, Rule};
use crate::calculus::term::Term;
use crate::syntax::Written;

/// Whether a claim that holds up to α also holds with no binder renamed.
pub(super) fn keeps_names(claim: Claim, old: &Written, new: &Written, limits: Limits) -> bool {
    let (from, to) =
        if claim.is_backward { (&new.term, &old.term) } else { (&old.term, &new.term) };
    let by_one_step = |rule, from: &Term, to: &Term| {
        let redexes = redexes_between(from, to).into_iter().filter(|redex| redex.rule() == rule);
        redexes.filter_map(|redex| redex.contract(from, limits)).any(|next| next.has_same_names(to))
    };
    match claim.relation {
        Relation::One(rule) if claim.form.is_none() => by_one_step(rule, from, to),
        Relation::One(rule) => by_one_step(rule, &from.expanded(), &to.expanded()),
        Relation::ExpandedEta => by_one_step(Rule::Eta, &from.expanded(), &to.expanded()),
        Relation::SameExpansion => from.expanded().has_same_names(&to.expanded()),
        Relation::OneBy(strategy) => {
            let mut reduction = Reduction::new(&from.expanded(), strategy, limits);
            reduction.step();
            reduction.term().has_same_names(&to.expanded())
        }
        _ => true,
    }
}
