//! Judging derivations that a person wrote.
//!
//! ```text
//! (λx. λy. x) y
//! →β λy. y          the claim is "one β step", and the mistake is "capture"
//! ```
//!
//! `work` reads a file, and `derivation` groups its terms. `follow` goes through one derivation, and
//! `judge` decides each `claim` in it. If a claim is wrong, `diagnose` looks for the `mistake` that
//! would explain it. `sheet` marks work against the template that it was set from.

mod claim;
mod derivation;
mod diagnose;
mod elsa;
mod follow;
mod judge;
mod mistake;
mod partial;
mod report;
mod shared_step;
mod sharing;
mod sheet;
#[cfg(test)]
mod tests;
mod work;

pub(crate) use claim::Claim;
pub(crate) use diagnose::diagnose_answer;
pub(crate) use judge::Standard;
pub(crate) use report::{Outcome, Report};
pub(crate) use sheet::Sheet;
pub(crate) use work::Work;
