//! The pieces that a term is printed in. Plain text, the screen and LaTeX each interpret them.

use super::{Label, Spelling};
use crate::calculus::term::{Index, Name, Operator, Position, Term};

#[derive(Clone)]
pub(crate) struct Token {
    pub(crate) piece: Piece,
    /// The node that it belongs to. Parentheses belong to what they enclose.
    pub(crate) at: Position,
}

#[derive(Clone)]
pub(crate) enum Piece {
    /// `Begin` and `End` have no text. They enclose a group of parts that are indented together.
    Begin,
    End,
    Open,
    Close,
    /// A long run of closing parentheses.
    ManyCloses(u64),
    /// A blank at which the line may break.
    Gap(Gap),
    /// A blank at which the line may not break.
    Space,
    /// When binders are collapsed, only the first binder of a run has a λ and only the last has a
    /// dot.
    Binder {
        name: Spelling,
        hint: Name,
        has_lambda: bool,
        has_dot: bool,
    },
    /// `binder` is `None` for an index that points out of the term.
    Bound {
        name: Spelling,
        index: Index,
        binder: Option<Position>,
    },
    Free {
        name: Name,
        depth: u32,
    },
    Defined(Name),
    /// An integer, `true`, `false` or `fix`.
    Constant(Term),
    /// A whole list in brackets, under this many binders.
    List {
        items: Vec<Term>,
        depth: u32,
    },
    Operator(Operator),
    Keyword(&'static str),
    /// Stands for one subterm.
    Folded(Label),
    /// Stands for what lies outside the part being printed.
    Elided,
}

impl Token {
    /// The position of a token that belongs to no node.
    pub(crate) const NOWHERE: Position = Position::MAX;

    /// The position of the λ, if this token is a binder or one of its variables.
    pub(crate) fn binder(&self) -> Option<Position> {
        match self.piece {
            Piece::Binder { .. } => Some(self.at),
            Piece::Bound { binder, .. } => binder,
            _ => None,
        }
    }

    /// The same token for a copy of its node. `place` says where each node is in that copy.
    pub(crate) fn moved(mut self, place: impl Fn(Position) -> Position) -> Token {
        if let Piece::Bound { binder, .. } = &mut self.piece {
            *binder = binder.map(&place);
        }
        Token { at: place(self.at), ..self }
    }

    /// An underlined blank would be read as `_`, a `<` as `≤`, and a `+` as `±`.
    pub(crate) fn may_be_underlined(&self) -> bool {
        !matches!(self.piece, Piece::Gap(_) | Piece::Space | Piece::Operator(_))
    }

    /// The ends of a group only guide the line breaks.
    pub(crate) fn has_text(&self) -> bool {
        !matches!(self.piece, Piece::Begin | Piece::End)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Gap {
    /// Between two binders of a run.
    Binders {
        after_dot: bool,
    },
    Body,
    /// The gap before the last operand of a chain, as in `f (f (f x))` or `3 * (2 * 1)`.
    Link,
    /// The gap before any other argument, an operator or a keyword.
    Part,
    /// The gap before the cells of call-by-need, which always start a new line.
    Line,
}
