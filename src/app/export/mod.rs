//! Reductions, graphs, verdicts and marks as text, JSON, LaTeX, Markdown, DOT and CSV, written to
//! any writer.

mod abbreviator;
mod dot;
mod extent;
mod feedback;
mod history;
mod inference;
mod json;
mod latex;
mod line;
mod marks;
mod steps;
#[cfg(test)]
mod tests;
mod verdict;

pub(crate) use abbreviator::Abbreviator;
pub(crate) use dot::write_dot;
pub(crate) use extent::Extent;
pub(crate) use feedback::write_feedback;
pub(crate) use history::history;
pub(crate) use json::Object;
pub(crate) use line::TraceLine;
pub(crate) use marks::{Marked, ScoredBlock, write_csv, write_table};
pub(crate) use steps::{Format, Writer};
pub(crate) use verdict::{NO_STEP, UNREADABLE, Verdict, VerdictOptions};
