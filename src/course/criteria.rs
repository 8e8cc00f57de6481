//! What the flags of `check` and `mark` ask of a derivation.

use crate::calculus::reduce::{Limits, Method};

/// What a derivation is held to.
#[derive(Clone, Copy)]
pub(crate) struct Criteria {
    /// If given, every β step must be this strategy's.
    pub(crate) method: Option<Method>,
    /// Whether the last term must be where the strategy ends.
    pub(crate) must_finish: bool,
    /// Whether the verdict is to be the one that Elsa gives.
    pub(crate) is_strict_elsa: bool,
    /// Whether a name or a literal is a mere abbreviation, so that unfolding it is no step.
    pub(crate) abbreviates: bool,
    /// Whether every arrow, even `=` and `→*`, may take one step at most.
    pub(crate) has_single_steps: bool,
    /// What one derivation may cost in all, beside the limits for each of its steps.
    pub(crate) max_effort: u64,
    pub(crate) limits: Limits,
}
