//! The second argument: the first one, with tidying between the steps.
//!
//! `(λx. x x) (λx. x (I x))` never comes back to itself, only because identities pile up. But a β
//! step anywhere never adds to the number of leftmost steps that a term needs, and a leftmost step
//! takes one off. So if `M` needs `M` again after a leftmost step and any β steps beside it, that
//! number would be less than itself. Only redexes that cannot grow the term are contracted, so
//! tidying ends.

use crate::reduce::Strategy;
use crate::term::{Index, Kind, Term, deeper, spend};

/// Tidies all that lies beside the way to the next redex, and inside that redex. The way itself
/// stays, so that the calls on it go on.
pub(in crate::analyse) fn tidy_aside(term: &Term, strategy: Strategy) -> Term {
    let way: Vec<usize> =
        strategy.calls(term).filter_map(|call| Some(call.child?.number())).collect();
    along(term, &way)
}

fn along(term: &Term, way: &[usize]) -> Term {
    term.map_children(|number, child| match way.split_first() {
        Some((next, rest)) if *next == number => deeper(|| along(child, rest)),
        _ => tidy(child),
    })
}

fn tidy(term: &Term) -> Term {
    if term.is_normal() {
        return term.clone();
    }
    let term = deeper(|| term.map_children(|_, child| tidy(child)));
    match (term.kind(), term.child(0).map(Term::kind)) {
        (Kind::App(_, argument), Some(Kind::Lam(_, body)))
            if is_variable(argument) || uses(body) <= 1 =>
        {
            let contractum = body.map_loose(|Index(index), depth| match index.checked_sub(1) {
                None => argument.lifted(depth),
                Some(outer) => Term::bound(Index(outer + depth)),
            });
            deeper(|| tidy(&contractum))
        }
        _ => term,
    }
}

fn is_variable(term: &Term) -> bool {
    matches!(term.kind(), Kind::Bound(_) | Kind::Free(_))
}

/// How often the variable of the λ around it occurs, counted up to two.
fn uses(body: &Term) -> usize {
    spend(body.size() / 4);
    body.subterms()
        .filter(|sub| matches!(sub.term.kind(), Kind::Bound(index) if index.0 == sub.depth))
        .take(2)
        .count()
}
