//! Reduction. To follow it beside a textbook, read `rules` (what a step does), `strategy` (which
//! step is next) and `stepper` (how it is found without starting from the root each time).

mod cycle;
mod edit;
mod eta;
mod explain;
mod graph;
mod history;
mod limits;
mod normalize;
mod redex;
mod reduction;
mod rules;
mod stepper;
mod strategy;
mod zipper;

pub(crate) use edit::{eta_expand, rename_binder};
pub(crate) use eta::eta_normal_form;
pub(crate) use explain::{Reason, Row, Working};
pub(crate) use graph::Graph;
pub(crate) use history::{Arrival, Cause, Entry, History};
pub use limits::Limits;
pub use normalize::normalize;
pub(crate) use normalize::{Abandoned, normalize_watched};
pub(crate) use redex::{Redex, redexes};
pub(crate) use reduction::{Ending, Plan, SLICE};
pub use reduction::{Reduction, Status};
pub use rules::Rule;
pub(crate) use rules::{Contraction, Obstacle};
pub use stepper::Counts;
pub use strategy::Strategy;
pub(crate) use zipper::Zipper;

#[cfg(test)]
mod tests;
