//! One step of a derivation, as the judge and the diagnosis look at it.

use crate::analyse::Budget;
use crate::reduce::Strategy;
use crate::term::Term;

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
    pub(super) is_indexed: bool,
    pub(super) strategy: Option<Strategy>,
    pub(super) budget: Budget<'t>,
}

impl Attempt<'_> {
    pub(super) fn is_too_large_to_diagnose(self) -> bool {
        self.from.size().max(self.to.size()) > LARGEST_DIAGNOSED
    }
}
