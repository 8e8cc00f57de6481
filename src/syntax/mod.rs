//! From bytes to terms and definitions.
//!
//! `source` decodes, `scan` finds the symbols, and `layout` cuts them into statements. pest parses
//! each by `grammar.pest`, and `build` makes its term, asking `scope` what each name refers to.
//! `program` runs these passes, and `auto` guesses the syntax.

mod auto;
mod build;
mod definitions;
mod diagnostic;
mod faults;
mod grammar;
mod layout;
mod notes;
mod operands;
mod options;
mod pairing;
mod program;
mod prose;
mod scan;
mod scope;
mod source;
mod words;

pub(crate) use definitions::{DefinitionCount, Definitions};
pub(crate) use diagnostic::{Diagnostic, count, grouped};
pub use options::UnknownName;
pub(crate) use options::{Choice, Genre, IndexBase, ReadOptions, Syntax};
pub(crate) use program::{Lead, Program, Written, read};
pub(crate) use prose::{Prose, Setting, Wording};
pub(crate) use source::{MAX_INPUT_BYTES, Source, Span, printable};
pub(crate) use words::{BUILT_IN, continues_name, parse_context, parse_name};

#[cfg(test)]
mod tests;
