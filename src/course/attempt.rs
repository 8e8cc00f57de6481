//! One step of a derivation, as the judge and the diagnosis look at it.

use crate::calculus::analyse::Budget;
use crate::calculus::reduce::Strategy;
use crate::calculus::term::{Context, Term};
use crate::syntax::Written;
use crate::wording::Syntax;

/// A diagnosis only adds a name to a verdict, so it looks at no larger terms than people write by
/// hand.
pub(super) const LARGEST_DIAGNOSED: u64 = 5000;
/// A diagnosis tries each mistake at no more places than this.
pub(super) const MAX_PLACES: usize = 100;

/// A step as it was written.
#[derive(Clone, Copy)]
pub(super) struct Attempt<'t> {
    pub(super) from: &'t Term,
    pub(super) to: &'t Term,
    /// For a step that was written with indices, the free variables that were indices too.
    pub(super) indexed_in: Option<&'t Context>,
    pub(super) strategy: Option<Strategy>,
    pub(super) budget: Budget<'t>,
}

/// The context for [`Attempt::indexed_in`], of a step from a term in the context `before`.
pub(super) fn context_of_indices(before: &Context, after: &Written) -> Option<Context> {
    match after.syntax {
        Syntax::Debruijn => Some(before.clone().joined(&after.context)),
        Syntax::Nameless => Some(Context::default()),
        _ => None,
    }
}

impl Attempt<'_> {
    pub(super) fn is_too_large_to_diagnose(self) -> bool {
        self.from.size().max(self.to.size()) > LARGEST_DIAGNOSED
    }
}
