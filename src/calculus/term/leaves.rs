//! The commonest leaves are made once for each thread, and then shared.
//!
//! These functions return `None` for a rarer leaf, and also while the thread is ending.

use super::{Index, Kind, Level, Term};

const SHARED_LEAVES: usize = 64;

thread_local! {
    static FIX: Term = Term::new(Kind::Fix);
    static BOUND: [Term; SHARED_LEAVES] =
        std::array::from_fn(|index| Term::new(Kind::Bound(Index(index as u32))));
    static ATOMS: [Term; SHARED_LEAVES] =
        std::array::from_fn(|level| Term::new(Kind::Atom(Level(level as u32))));
}

pub(super) fn fix() -> Option<Term> {
    FIX.try_with(Term::clone).ok()
}

#[inline]
pub(super) fn bound(index: Index) -> Option<Term> {
    BOUND.try_with(|leaves| leaves.get(index.0 as usize).cloned()).ok()?
}

#[inline]
pub(super) fn atom(level: Level) -> Option<Term> {
    ATOMS.try_with(|leaves| leaves.get(level.0 as usize).cloned()).ok()?
}
