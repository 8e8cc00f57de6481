//! Judging a derivation that a person wrote. `derivation` finds the claims, `judge` decides each,
//! and when one is wrong `diagnose` looks for the mistake that would explain it.

mod claim;
mod derivation;
mod diagnose;
mod judge;
mod mistake;
mod reach;
mod report;
mod search;

pub(crate) use diagnose::diagnose_answer;
pub(crate) use judge::Standard;
pub(crate) use report::{Outcome, Report, check};
