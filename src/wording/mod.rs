//! The parts from which every layer builds its messages.
//!
//! A message such as "for longer names, use --syntax words" names a setting. The command line calls
//! that `--syntax words`, and the screen calls it `:syntax words`. So a lower layer writes
//! [`Prose`] with a [`Setting`] in it, and a front end turns that into text.

mod choice;
mod numbers;
mod prose;
mod settings;

pub(crate) use choice::Choice;
pub use choice::UnknownName;
pub(crate) use numbers::{count, grouped};
pub(crate) use prose::{Prose, Setting, Wording, as_flag};
pub(crate) use settings::{IndexBase, Syntax};
