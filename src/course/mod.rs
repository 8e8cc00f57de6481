//! Judging derivations that a person wrote.
//!
//! ```text
//! (λx. λy. x) y
//! →β λy. y          the claim is "one β step", and the mistake is "capture"
//! ```
//!
//! `file` reads a file, and `derivation` groups its terms. `follow` goes through one derivation,
//! and `judge` decides each `claim` in it. If a claim is wrong, `diagnose` looks for the `mistake`
//! that would explain it. `scheme` marks work against the template that it was set from.

mod attempt;
mod claim;
mod criteria;
mod derivation;
mod diagnose;
mod elsa;
mod file;
mod follow;
mod judge;
mod mistake;
mod partial;
mod report;
mod scheme;
mod shared_step;
mod sharing;
#[cfg(test)]
mod tests;

pub(crate) use claim::Claim;
pub(crate) use criteria::Criteria;
pub(crate) use diagnose::{diagnose_answer, diagnose_result};
pub(crate) use file::DerivationFile;
pub(crate) use report::{Outcome, Report};
pub(crate) use scheme::MarkScheme;
