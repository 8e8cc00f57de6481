//! Reductions, graphs and results as text, JSON, LaTeX, Markdown and DOT, written to any writer.

mod dot;
mod extent;
mod history;
mod json;
mod latex;
mod line;
mod steps;

pub(crate) use dot::write_dot;
pub(crate) use extent::Extent;
pub(crate) use history::history;
pub(crate) use json::Object;
pub(crate) use line::Line;
pub(crate) use steps::{Format, Writer};
