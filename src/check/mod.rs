//! Judging derivations that a person wrote. `work` reads a file of them, `derivation` finds the
//! claims, `judge` decides each, and when one is wrong `diagnose` looks for the mistake that would
//! explain it. `sheet` marks work against the template that it was set from.

mod claim;
mod derivation;
mod diagnose;
mod elsa;
mod judge;
mod mistake;
mod partial;
mod report;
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
