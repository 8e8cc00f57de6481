//! Reduces untyped λ-terms one redex at a time, under seven strategies.
//!
//! This is the engine of the `betastep` program. [`parse`] reads a [`Term`], a [`Reduction`] steps
//! through it, and [`normalize`] goes straight to its normal form.
//!
//! ```
//! use betastep::{Limits, Notation, Reduction, Strategy};
//!
//! let term = betastep::parse("S K K")?;
//! let mut reduction = Reduction::new(&term, Strategy::Normal, Limits::default());
//! while let Some(rule) = reduction.step() {
//!     println!("{rule:?}: {}", reduction.term());
//! }
//! assert_eq!(reduction.counts().beta, 4);
//! assert_eq!(reduction.term().to_notation(Notation::DeBruijn), "λ 0");
//! # Ok::<(), betastep::ParseError>(())
//! ```

// The layers, each of which uses only those before it.
mod term;

mod syntax;

mod print;

mod reduce;

mod check;

mod tui;

mod cli;

#[cfg(test)]
mod testing;

pub use cli::run_command_line;
pub use print::Notation;
pub use reduce::{Counts, Limits, Reduction, Rule, Status, Strategy, normalize};
pub use syntax::{ParseError, parse};
pub use term::Term;
