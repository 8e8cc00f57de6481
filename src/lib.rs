//! Reduces untyped λ-terms one redex at a time, under seven strategies.
//!
//! This is the engine of the `betastep` program. [`parse`] reads a [`Term`], a [`Reduction`] steps
//! through it, and [`normalize`] goes straight to its normal form. To test a substitution of
//! your own, build terms with [`Term::abstraction`], look inside them with [`Term::view`], and
//! contract any of their [`Term::redexes`], as `examples/substitution.rs` does.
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
mod wording;

mod calculus;

mod syntax;

mod formats;

mod course;

mod library;

mod app;

#[cfg(any(fuzzing, test))]
pub mod fuzzing;
#[cfg(test)]
mod testing;

pub use app::cli::run_command_line;
pub use calculus::print::Notation;
pub use calculus::reduce::{Counts, Limits, Reduction, Rule, Status, Strategy, normalize};
pub use calculus::term::Term;
pub use library::{Document, ParseError, Part, Place, Reader, Redex, View, Working, parse};
pub use wording::UnknownName;
