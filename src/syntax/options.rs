//! The choices that change how text is read.

use super::Source;
use super::grammar::Rule;
use crate::calculus::term::Context;
use crate::wording::{IndexBase, Syntax};

/// What a source holds beside terms and definitions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Genre {
    Terms,
    /// Terms with arrows such as `→β` between them.
    Derivations,
    /// Elsa's blocks and steps. Line ends mean nothing, and `let` is the only keyword.
    Elsa,
    /// Elsa's blocks and steps, in exactly the syntax that Elsa itself accepts.
    StrictElsa,
}

impl Genre {
    pub(crate) fn is_elsa(self) -> bool {
        matches!(self, Genre::Elsa | Genre::StrictElsa)
    }

    /// Elsa's form if the source has one of its blocks, and otherwise this one.
    pub(crate) fn or_elsa(self, source: &Source) -> Genre {
        let starts_block =
            |line: &str| line.contains(':') && Rule::block.parse(line.trim_start()).is_some();
        if source.text().lines().any(starts_block) { Genre::Elsa } else { self }
    }
}

#[derive(Clone)]
pub(crate) struct ReadOptions {
    pub(crate) syntax: Syntax,
    /// Whether `auto` takes letters wherever they are possible, as text beside this one has them.
    pub(crate) leans_to_letters: bool,
    pub(crate) index_base: IndexBase,
    pub(crate) context: Context,
    /// The limit on symbols keeps a large file from using up the memory before any other limit is
    /// checked.
    pub(crate) max_symbols: u64,
}

impl Default for ReadOptions {
    fn default() -> ReadOptions {
        ReadOptions {
            syntax: Syntax::Auto,
            leans_to_letters: false,
            index_base: IndexBase::Zero,
            context: Context::default(),
            max_symbols: 10_000_000,
        }
    }
}
