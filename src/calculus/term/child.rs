//! The roles that a subterm can have in its parent.

use super::{Kind, Term};

/// The role that a subterm has in its parent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Child {
    Body,
    Function,
    Argument,
    Left,
    Right,
    Condition,
    Then,
    Else,
}

impl Child {
    /// The child of this node that has this number.
    pub(crate) fn of(node: &Term, number: usize) -> Child {
        match (node.kind(), number) {
            (Kind::App(..), 0) => Child::Function,
            (Kind::App(..), _) => Child::Argument,
            (Kind::Operation(..), 0) => Child::Left,
            (Kind::Operation(..), _) => Child::Right,
            (Kind::If(_), 0) => Child::Condition,
            (Kind::If(_), 1) => Child::Then,
            (Kind::If(_), _) => Child::Else,
            _ => Child::Body,
        }
    }

    /// The name of this child in JSON.
    pub(crate) fn key(self) -> &'static str {
        match self {
            Child::Body => "body",
            Child::Function => "function",
            Child::Argument => "argument",
            Child::Left => "left",
            Child::Right => "right",
            Child::Condition => "condition",
            Child::Then => "then",
            Child::Else => "else",
        }
    }

    /// The name of this child in a sentence.
    pub(crate) fn phrase(self) -> &'static str {
        match self {
            Child::Left => "left operand",
            Child::Right => "right operand",
            Child::Then => "first branch",
            Child::Else => "second branch",
            _ => self.key(),
        }
    }

    /// The number that [`Term::child`] takes for this child.
    #[inline]
    pub(crate) fn number(self) -> usize {
        match self {
            Child::Body | Child::Function | Child::Left | Child::Condition => 0,
            Child::Argument | Child::Right | Child::Then => 1,
            Child::Else => 2,
        }
    }
}
