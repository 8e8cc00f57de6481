//! The mathematics. It knows no source text, file or terminal.
//!
//! Each folder uses only those before it:
//!
//! 1. `term` says what a term is.
//! 2. `print` writes a term in the three notations.
//! 3. `reduce` takes steps.
//! 4. `explain` works one step out, as a student would on paper.
//! 5. `analyse` answers questions about a term, such as whether it ends.

mod analyse;
mod explain;
pub(crate) mod limits;
mod print;
mod reduce;
mod term;

pub use analyse::*;
pub(crate) use explain::*;
pub use print::*;
pub use reduce::*;
pub use term::*;
