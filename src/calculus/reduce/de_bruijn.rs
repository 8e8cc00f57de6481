//! Shifting and substitution on de Bruijn indices, as textbooks define them.
//!
//! A β step is `(λ M) N → ↓ M[0 := ↑ N]`. The stepper never shifts, so it does not use these. The
//! reference reducer does, and so does the working that the screen shows.

use crate::calculus::term::{Index, Kind, Term};

/// Adds `amount` to every index from `cutoff` up.
pub(crate) fn shift(term: &Term, amount: i32, cutoff: u32) -> Term {
    match term.kind() {
        Kind::Bound(Index(index)) if *index >= cutoff => {
            Term::bound(Index(index.saturating_add_signed(amount)))
        }
        Kind::Lam(hint, body) => Term::lam(*hint, shift(body, amount, cutoff + 1)),
        _ => term.map_children(|_, child| shift(child, amount, cutoff)),
    }
}

/// Carries out `term[target := value]`.
pub(crate) fn substitute(term: &Term, target: u32, value: &Term) -> Term {
    match term.kind() {
        Kind::Bound(Index(index)) if *index == target => value.clone(),
        Kind::Lam(hint, body) => {
            Term::lam(*hint, substitute(body, target + 1, &shift(value, 1, 0)))
        }
        _ => term.map_children(|_, child| substitute(child, target, value)),
    }
}
