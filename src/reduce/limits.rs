//! How far a reduction may go.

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

/// Sizes are counted up to `u64::MAX`, so a term that reaches it is over even a lifted limit.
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
