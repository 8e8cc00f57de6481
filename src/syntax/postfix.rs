//! A parsed statement: a flat program for a stack of terms, in which names are still only text.
//!
//! Being flat, it can be as deep as it likes. Being text, it can be read as words or as letters.

use super::Span;
use super::lexer::Token;
use crate::term::Operator;

pub(super) struct Statement {
    /// The name, if this is a definition.
    pub(super) defines: Option<Span>,
    /// The arrow or block heading before it, in a derivation.
    pub(super) lead: Option<Token>,
    pub(super) span: Span,
    pub(super) items: Vec<Item>,
}

#[derive(Clone, Copy)]
pub(super) enum Item {
    /// Pushes a leaf, or applies the top term to it.
    Leaf {
        leaf: Leaf,
        span: Span,
        is_argument: bool,
    },
    /// Brings a binder into scope. `is_spaced` says that its abstraction has a blank between names.
    Bind {
        binder: Binder,
        span: Span,
        is_spaced: bool,
    },
    /// Ends the scope of the last `Bind`, and makes the top term its body.
    Unbind,
    /// Start and end the value of a `let` without `rec`.
    BeginValue(Span),
    EndValue,
    /// Pops an argument and a function.
    Apply,
    /// Pops a function and an argument, since a `let` is written with its argument first.
    ApplyFlipped,
    /// Puts `fix` before the top term.
    Fix,
    Operate(Operator),
    /// Pops two branches and a condition.
    Choose,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Leaf {
    Word,
    /// An integer or an index, as the syntax has it.
    Number,
    Literal,
    Negative,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Binder {
    /// A word after a λ, or a parameter: in letters syntax, several binders.
    Word,
    /// The name that a `let` defines, which is never split.
    Whole,
    /// `λ{x}`, whose name binds nothing.
    Hinted,
    Bare,
}
