//! Recognises recursion in the middle of a reduction.
//!
//! `Y F` reduces to `W W`, where `W = λx. F (x x)`. From then on `W W` stands where the program has
//! its recursive call.

use crate::calculus::term::{Index, Kind, Term};

/// A larger argument is not searched for `x x`.
const MAX_SEARCHED: u64 = 20;

/// Whether the term is such a `W`. The one that comes from `Z` has `λv. x x v` for `x x`.
pub(crate) fn is_half_of_recursion(term: &Term) -> bool {
    let Kind::Lam(_, body) = term.kind() else { return false };
    let Kind::App(function, argument) = body.kind() else { return false };
    let is_x = |leaf: &Term, depth| matches!(leaf.kind(), Kind::Bound(it) if *it == Index(depth));
    function.reach() == 0
        && argument.size() <= MAX_SEARCHED
        && argument.subterms().any(|sub| {
            matches!(sub.term.kind(), Kind::App(a, b) if is_x(a, sub.depth) && is_x(b, sub.depth))
        })
}

/// Whether the term starts with `W W`, with `fix F`, or with a name whose definition is recursive.
pub(crate) fn is_recursive_call(term: &Term) -> bool {
    let (head, arguments) = term.spine();
    match (head.kind(), arguments.first()) {
        (Kind::Fix, Some(_)) => true,
        (Kind::Defined(definition), Some(_)) => definition.is_recursive,
        (_, Some(first)) => is_half_of_recursion(head) && head == *first,
        (_, None) => false,
    }
}
