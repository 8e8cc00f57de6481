//! A frame is a node with one child taken out. A stack of frames is the way back to the root.
//!
//! ```text
//! f a       without its function     is     Function { argument: a }
//! m + n     without its right side   is     Right { operator: +, left: m }
//! ```

use crate::calculus::term::{Kind, Name, Operator, Term};

#[derive(Clone)]
pub(super) enum Frame {
    Body {
        hint: Name,
    },
    Function {
        argument: Term,
    },
    Argument {
        function: Term,
    },
    Left {
        operator: Operator,
        right: Term,
    },
    Right {
        operator: Operator,
        left: Term,
    },
    /// The `conditional` has a placeholder where its child was.
    Part {
        number: u8,
        conditional: Term,
    },
}

impl Frame {
    /// The `parent` without this child. What is left goes through `keep`.
    #[inline(always)]
    pub(super) fn of(parent: &Term, number: usize, keep: impl Fn(&Term) -> Term) -> Frame {
        match (parent.kind(), number) {
            (Kind::App(_, argument), 0) => Frame::Function { argument: keep(argument) },
            (Kind::App(function, _), _) => Frame::Argument { function: keep(function) },
            (Kind::Lam(hint, _), _) => Frame::Body { hint: *hint },
            (Kind::Operation(it, _, right), 0) => Frame::Left { operator: *it, right: keep(right) },
            (Kind::Operation(it, left, _), _) => Frame::Right { operator: *it, left: keep(left) },
            _ => {
                let conditional = keep(&parent.with_child(number, &Term::placeholder()));
                Frame::Part { number: number as u8, conditional }
            }
        }
    }

    /// Puts a child back. The rest of the parent goes through `keep`.
    #[inline(always)]
    pub(super) fn around(&self, child: Term, mut keep: impl FnMut(&Term) -> Term) -> Term {
        match self {
            Frame::Body { hint } => Term::lam(*hint, child),
            Frame::Function { argument } => Term::app(child, keep(argument)),
            Frame::Argument { function } => Term::app(keep(function), child),
            Frame::Left { operator, right } => Term::operation(*operator, child, keep(right)),
            Frame::Right { operator, left } => Term::operation(*operator, keep(left), child),
            Frame::Part { number, conditional } => {
                keep(conditional).with_child((*number).into(), &child)
            }
        }
    }

    #[inline]
    pub(super) fn child_number(&self) -> usize {
        match self {
            Frame::Body { .. } | Frame::Function { .. } | Frame::Left { .. } => 0,
            Frame::Argument { .. } | Frame::Right { .. } => 1,
            Frame::Part { number, .. } => (*number).into(),
        }
    }

    /// The size of the children that stand before the missing one.
    pub(super) fn size_before(&self) -> u64 {
        match self {
            Frame::Argument { function: before } | Frame::Right { left: before, .. } => {
                before.size()
            }
            Frame::Part { conditional, .. } => {
                let before = conditional.children().take(self.child_number());
                before.map(Term::size).fold(0, u64::saturating_add)
            }
            _ => 0,
        }
    }

    /// All that the frame holds, apart from a hint.
    pub(super) fn contents(&self) -> (usize, Option<Operator>, Option<&Term>) {
        match self {
            Frame::Body { .. } => (0, None, None),
            Frame::Function { argument: rest } | Frame::Argument { function: rest } => {
                (self.child_number(), None, Some(rest))
            }
            Frame::Left { operator, right: rest } | Frame::Right { operator, left: rest } => {
                (self.child_number(), Some(*operator), Some(rest))
            }
            Frame::Part { conditional, .. } => (2 + self.child_number(), None, Some(conditional)),
        }
    }
}
