//! Puts a run of atoms and operators together: application first, then operators by precedence.

use crate::calculus::term::{Operator, Term};
use crate::syntax::Span;
use crate::syntax::grammar::faults::Fault;

#[derive(Default)]
pub(super) struct Operands {
    /// The left operands that wait for their right ones. Each operator binds tighter than the one
    /// before it.
    waiting: Vec<(Term, Operator)>,
    /// The application since the last operator.
    current: Option<Term>,
    /// A prefix such as the `+` of `+ a b`, with the atoms that it has taken so far.
    prefix: Option<(Prefix, Span, Vec<Term>)>,
}

pub(super) enum Prefix {
    /// The operator of `+ a b`.
    Operator(Operator),
    /// The `if` of `if c a b`. With fewer atoms, it is this free variable after all.
    If(Term),
}

impl Operands {
    pub(super) fn has_term(&self) -> bool {
        self.current.is_some() || self.prefix.is_some()
    }

    pub(super) fn begin(&mut self, prefix: Prefix, span: Span) {
        self.prefix = Some((prefix, span, Vec::new()));
    }

    pub(super) fn atom(&mut self, atom: Term) {
        if let Some((.., atoms)) = &mut self.prefix {
            return atoms.push(atom);
        }
        self.current = Some(match self.current.take() {
            Some(function) => Term::app(function, atom),
            None => atom,
        });
    }

    /// Must be called at the end of each application. If that was `if c a b`, it returns the place
    /// of the `if`.
    pub(super) fn end_application(&mut self) -> Result<Option<Span>, Fault> {
        let Some((prefix, span, atoms)) = self.prefix.take() else { return Ok(None) };
        let (head, rest, choice) = match (prefix, &atoms[..]) {
            (Prefix::Operator(operator), [left, right]) => {
                (Term::operation(operator, left.clone(), right.clone()), &[][..], None)
            }
            (Prefix::Operator(operator), _) => {
                let symbol = operator.symbol();
                return Err(Fault::new(span, format!("`{symbol}` has no term on its left")).help(
                    format!("write `a {symbol} b`, or `({symbol} a b)` with exactly two terms"),
                ));
            }
            (Prefix::If(_), [condition, then, otherwise, rest @ ..]) => (
                Term::conditional(condition.clone(), then.clone(), otherwise.clone()),
                rest,
                Some(span),
            ),
            (Prefix::If(variable), rest) => (variable, rest, None),
        };
        self.current = Some(head.applied_to(rest));
        Ok(choice)
    }

    pub(super) fn operator(&mut self, operator: Operator) {
        let left = self.take_down_to(operator.precedence());
        self.waiting.extend(left.map(|left| (left, operator)));
    }

    /// The whole term, or `None` if a term is missing at the end.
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
