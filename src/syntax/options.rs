//! The choices that change how text is read.

use clap::ValueEnum;

use crate::term::Context;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub(crate) enum Syntax {
    /// Decide once for each file or typed line
    #[default]
    Auto,
    /// Blanks separate names: \acc x. add acc x
    Words,
    /// Each letter is a name: λxy.xyz
    Letters,
    /// Indices for all variables: λλ1
    #[value(alias = "de-bruijn")]
    Debruijn,
    /// Indices for bound variables, names for free ones: λ{x} 0 z
    #[value(alias = "locally-nameless")]
    Nameless,
}

impl Syntax {
    pub(super) fn has_indices(self) -> bool {
        matches!(self, Syntax::Debruijn | Syntax::Nameless)
    }
}

/// The index of the nearest binder, for reading and printing alike.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub(crate) enum IndexBase {
    #[default]
    #[value(name = "0")]
    Zero,
    #[value(name = "1")]
    One,
}

impl IndexBase {
    pub(crate) fn first(self) -> u32 {
        self as u32
    }
}

#[derive(Clone)]
pub(crate) struct ReadOptions {
    pub(crate) syntax: Syntax,
    pub(crate) index_base: IndexBase,
    pub(crate) context: Context,
    /// Keeps a large file from using up the memory before any other limit can be checked.
    pub(crate) max_symbols: u64,
}

impl Default for ReadOptions {
    fn default() -> ReadOptions {
        ReadOptions {
            syntax: Syntax::Auto,
            index_base: IndexBase::Zero,
            context: Context::default(),
            max_symbols: 10_000_000,
        }
    }
}
