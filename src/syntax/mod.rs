//! From bytes to terms and definitions.
//!
//! Follow `twice = λfx. f (f x)` through the folder:
//!
//! 1. `source` decodes the bytes, and `scan` finds the symbols. `respell` settles a few that
//!    courses use in their own way, such as the `=` of `if n = 0`.
//! 2. `layout` cuts the symbols into statements, by lines and indentation.
//! 3. `parse` has pest parse each statement by `grammar.pest`, and makes its surface `tree`. There
//!    `fx` is still one word. Each of the `dialects` has its own grammar, and makes the same tree.
//! 4. `resolve` turns a tree into a term under one reading, such as words or letters. A `pass` does
//!    that for every statement, and makes the definitions.
//! 5. `auto` chooses the reading. As words, this statement would leave `f` and `x` free. So it is
//!    read as letters, with a note.
//!
//! `read` picks the dialect, and `request` runs these steps in order. A file of derivations needs
//! two more: `margins` drops labels and remarks, and `arrows` finds the steps. `documents` cuts
//! Markdown and LaTeX into pieces, and each piece is read as above.

pub(super) mod dialects;
pub(super) mod grammar;
mod guesses;
mod program;
mod read;
mod resolver;
#[cfg(test)]
mod tests;
pub(super) mod text;
mod tree;

pub(crate) use dialects::latex::{ACCENTS, greek};
pub(crate) use grammar::words::{
    continues_name, is_arrow, parse_context, parse_name, starts_block, starts_definition,
};
pub(crate) use program::{Lead, Places, Program, ReadResult, Written};
pub(crate) use read::{Genre, ReadOptions, read};
pub(crate) use text::diagnostic::Diagnostic;
pub(crate) use text::{MAX_INPUT_BYTES, Source, Span, printable};
