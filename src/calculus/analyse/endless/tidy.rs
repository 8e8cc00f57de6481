//! The second argument: the first one, with tidying between the steps.
//!
//! `(λx. x x) (λx. x (I x))` never comes back to itself, but only because identities pile up. To
//! *tidy* a term is to take β steps that make a part of it smaller, away from the next redex.
//!
//! Suppose that `M` ends after `n` leftmost steps. A leftmost step lowers that number by one, and
//! no other β step raises it. If `M` needs `M` again after a leftmost step and some tidying, then
//! `n` is less than `n`. So `M` does not end.

use crate::calculus::reduce::Strategy;
use crate::calculus::term::{Index, Kind, Term, deeper};

/// In a part of up to this many nodes, several steps are tried. The part may grow by the given
/// factor on the way.
const MAX_NODES_TRIED: u64 = 100;
const MAX_STEPS_TRIED: usize = 16;
const MAX_GROWTH: u64 = 4;

/// Tidies everything beside the path to the next redex, and inside that redex. The path itself
/// stays, so that the calls on it go on.
pub(crate) fn tidy_aside(term: &Term, strategy: Strategy) -> Term {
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
    // One step is enough if the redex uses its variable at most once, or if its argument is a
    // variable.
    let is_small = term.size() <= MAX_NODES_TRIED;
    let mut reducts = std::iter::successors(head_step(&term, is_small), |it| {
        head_step(it, true).filter(|next| next.size() <= MAX_GROWTH * MAX_NODES_TRIED)
    })
    .take(if is_small { MAX_STEPS_TRIED } else { 1 });
    match reducts.find(|reduct| reduct.size() < term.size()) {
        Some(smaller) => deeper(|| tidy(&smaller)),
        None => term,
    }
}

/// Takes the β step at the head. Only in a small term may that redex lie further down the spine.
fn head_step(term: &Term, is_small: bool) -> Option<Term> {
    let Kind::App(function, argument) = term.kind() else { return None };
    let Kind::Lam(_, body) = function.kind() else {
        return Some(Term::app(is_small.then(|| head_step(function, true))??, argument.clone()));
    };
    Some(body.map_loose(|Index(index), depth| match index.checked_sub(1) {
        None => argument.lifted(depth),
        Some(outer) => Term::bound(Index(outer + depth)),
    }))
}
