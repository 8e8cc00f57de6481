//! Reductions, graphs, verdicts and marks as text, JSON, LaTeX, Markdown, DOT and CSV, written to
//! any writer.

mod abbreviator;
mod dot;
mod json;
mod latex;
mod line;
mod steps;
#[cfg(test)]
mod tests;

pub(crate) use abbreviator::Abbreviator;
pub(crate) use dot::write_dot;
pub(crate) use json::Object;
pub(crate) use line::{Extent, TraceLine};
pub(crate) use steps::{Format, Writer, history};
