//! The substitutions and shifts that were written around the place where the resolver is.

use crate::calculus::term::{Index, Term};

/// The value of a substitution.
#[derive(Clone)]
pub(super) struct Substitute {
    pub(super) term: Term,
    /// The number of binders around the place where it was written.
    pub(super) depth: u32,
}

/// An operation on indices.
#[derive(Clone)]
pub(super) enum PendingOperation {
    /// `depth` is the number of binders around the shift itself.
    Shift {
        by: i64,
        cutoff: u32,
        depth: u32,
    },
    Substitute(Index, Substitute),
}
