//! From bytes to terms and definitions.
//!
//! `source` decodes, `lexer` runs the grammar, `pairing` matches brackets and keywords, `parser`
//! puts each statement in postfix order, `auto` picks the syntax, and `resolve` builds the terms.

mod auto;
mod command;
mod definitions;
mod diagnostic;
mod faults;
mod gallery;
mod lexer;
mod notes;
mod options;
mod pairing;
mod parse;
mod parser;
mod postfix;
mod program;
mod resolve;
mod source;
mod words;

pub(crate) use command::{COMMANDS, Command, Overwrite, Place};
pub(crate) use definitions::{Definitions, Moment};
pub(crate) use diagnostic::{Diagnostic, count, grouped};
pub(crate) use gallery::{EXAMPLES, Example};
pub(crate) use lexer::Dialect;
pub(crate) use options::{IndexBase, ReadOptions, Syntax};
pub use parse::{ParseError, parse};
pub(crate) use program::{Lead, Program, Written, read};
pub(crate) use source::{MAX_INPUT_BYTES, Source, Span, printable};
pub(crate) use words::{BUILT_IN, continues_name, parse_name};

#[cfg(test)]
mod tests;
