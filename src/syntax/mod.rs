//! From bytes to terms and definitions.
//!
//! `source` decodes, `scan` finds the symbols, and `layout` cuts them into statements. pest parses
//! each by `grammar.pest`, and `build` makes its term, asking `scope` what each name refers to.
//! `read` runs these passes, `auto` guesses the syntax, and `dialects` has the other languages.

mod arrows;
mod auto;
mod build;
mod definitions;
mod diagnostic;
mod dialects;
mod faults;
mod grammar;
mod layout;
mod notes;
mod operands;
mod options;
mod pairing;
mod pass;
mod places;
mod program;
mod prose;
mod provenance;
mod read;
mod scan;
mod scope;
mod source;
mod words;

pub(crate) use definitions::{DefinitionCount, Definitions};
pub(crate) use diagnostic::{Diagnostic, count, grouped};
pub(crate) use dialects::latex::{ACCENTS, greek};
pub use options::UnknownName;
pub(crate) use options::{Choice, Genre, IndexBase, ReadOptions, Syntax};
pub(crate) use places::Places;
pub(crate) use program::{Lead, Program, Written};
pub(crate) use prose::{Prose, Setting, Wording};
pub(crate) use provenance::Provenance;
pub(crate) use read::read;
pub(crate) use scope::{Exercise, Operation};
pub(crate) use source::{MAX_INPUT_BYTES, Source, Span, printable};
pub(crate) use words::{
    BUILT_IN, continues_name, is_arrow, parse_context, parse_name, starts_definition,
};

#[cfg(test)]
mod tests;
