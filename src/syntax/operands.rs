//! Puts a run of atoms and operators together: application first, then operators by precedence.

use crate::term::{Operator, Term};

#[derive(Default)]
pub(super) struct Operands {
    /// Each left operand with its operator, which binds tighter than the one before.
    waiting: Vec<(Term, Operator)>,
    /// The application since the last operator.
    current: Option<Term>,
}

impl Operands {
    pub(super) fn has_term(&self) -> bool {
        self.current.is_some()
    }

    pub(super) fn atom(&mut self, atom: Term) {
        self.current = Some(match self.current.take() {
            Some(function) => Term::app(function, atom),
            None => atom,
        });
    }

    pub(super) fn operator(&mut self, operator: Operator) {
        let left = self.take_down_to(operator.precedence());
        self.waiting.extend(left.map(|left| (left, operator)));
    }

    /// `None` if a term is missing at the end.
    pub(super) fn finish(mut self) -> Option<Term> {
        self.take_down_to(0)
    }

    fn take_down_to(&mut self, precedence: u8) -> Option<Term> {
        let mut right = self.current.take()?;
        while let Some((left, operator)) =
            self.waiting.pop_if(|(_, it)| it.precedence() >= precedence)
        {
            right = Term::operation(operator, left, right);
        }
        Some(right)
    }
}
