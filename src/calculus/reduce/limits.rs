//! How to reduce, and how far a reduction may go.

use super::{Method, Strategy};
use crate::wording::{Prose, Setting, count};

/// The strategy and the limits of a reduction.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Plan {
    pub(crate) method: Method,
    pub(crate) eta: bool,
    pub(crate) limits: Limits,
}

impl Plan {
    pub(crate) fn strategy(self) -> Strategy {
        self.method.strategy()
    }
}

/// Bounds on a reduction. As on the command line, 0 lifts a limit.
///
/// ```
/// let limits = betastep::Limits::default().with_max_steps(1_000).with_max_size(0);
/// assert_ne!(limits, betastep::Limits::NONE);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    pub(crate) steps: u64,
    pub(crate) size: u64,
}

/// A size that overflows is counted as `u64::MAX`, so such a term is over even a lifted limit.
const LIFTED: u64 = u64::MAX - 1;

impl Limits {
    /// No limit on steps or on size.
    pub const NONE: Limits = Limits { steps: LIFTED, size: LIFTED };

    /// Stops after this many steps of any kind.
    #[must_use]
    pub fn with_max_steps(self, steps: u64) -> Limits {
        Limits { steps: or_lifted(steps), ..self }
    }

    /// Stops at a term of more than this many nodes.
    #[must_use]
    pub fn with_max_size(self, nodes: u64) -> Limits {
        Limits { size: or_lifted(nodes), ..self }
    }

    /// Names the limit on steps, as part of a sentence.
    pub(crate) fn on_steps(self) -> Prose {
        in_words(&count(self.steps, "step"), Setting::MaxSteps)
    }

    pub(crate) fn on_size(self) -> Prose {
        in_words(&count(self.size, "node"), Setting::MaxSize)
    }
}

fn in_words(limit: &str, setting: Setting) -> Prose {
    Prose::from(format!("the limit of {limit}, which ")) + setting + " raises"
}

fn or_lifted(limit: u64) -> u64 {
    if limit == 0 { LIFTED } else { limit.min(LIFTED) }
}

/// 10,000,000 steps and 10,000,000 nodes.
impl Default for Limits {
    fn default() -> Limits {
        Limits { steps: 10_000_000, size: 10_000_000 }
    }
}
