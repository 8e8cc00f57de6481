//! A run of atoms and operators, which is what the grammar's `term` leaves.

use pest::iterators::Pair;

use super::substitution::is_operation;
use super::{Builder, Built, Parts};
use crate::syntax::faults::Fault;
use crate::syntax::grammar::Rule;
use crate::syntax::operands::{Operands, Prefix};
use crate::syntax::words::integer_of;
use crate::syntax::{Diagnostic, Prose, Setting, Span, Syntax};
use crate::term::{Operator, Term, deeper};

impl Builder<'_, '_> {
    /// Goes up to the next symbol that belongs to the construct around the term.
    pub(super) fn term(&mut self, parts: &mut Parts<'_>) -> Built {
        let (mut operands, all) = (Operands::default(), parts.clone());
        let mut prefixes = Vec::new();
        while let Some(pair) = parts.next_if(|rule| !rule.is_closer()) {
            match pair.as_rule().as_operator() {
                Some(_) if !prefixes.is_empty() => break,
                Some(operator) => self.operator(operator, parts, &mut operands)?,
                None if is_operation(&pair) => prefixes.push(pair),
                None => {
                    self.note_infix(&pair, parts, &operands);
                    let operations = self.operations_on(parts, &mut prefixes);
                    deeper(|| self.operated_atom(pair, operations, &all, &mut operands))?;
                }
            }
        }
        if let Some(unused) = prefixes.last() {
            return Err(Fault::new(Span::of(unused, self.offset), "this has no term to act on")
                .help("write `M[x := N]`, `[N/x]M` or `↑1 M`; for a λ, `λx. M`"));
        }
        self.end_application(&mut operands)?;
        operands.finish().ok_or_else(|| {
            let missing = format!("a term is missing after `{}`", self.scope.text(parts.last));
            self.lacking(parts.last, Fault::new(parts.last, missing))
        })
    }

    fn operator(
        &mut self,
        operator: Operator,
        parts: &mut Parts<'_>,
        operands: &mut Operands,
    ) -> Result<(), Fault> {
        let span = parts.last;
        if operands.has_term() {
            self.end_application(operands)?;
            operands.operator(operator);
        } else if let Some(number) = self.negated(operator, parts, operands) {
            self.scope.remarks.places.push(span.to(parts.last));
            operands.atom(Term::integer(-integer_of(&number.as_str().replace('-', ""))));
        } else if operands.is_empty() {
            operands.begin(Prefix::Operator(operator), span);
            if span.start() == self.offset && self.offset > self.layout.statements[0].span.start() {
                self.scope.note(span, || {
                    Diagnostic::note("this operator starts a term of its own")
                        .with_help("to carry on from the line before, indent it")
                });
            }
        } else {
            return Err(self.unexpected(Rule::add, span));
        }
        Ok(())
    }

    /// The number that this is the sign of. `auto` takes `- 5 3` for a subtraction.
    fn negated<'i>(
        &self,
        operator: Operator,
        parts: &mut Parts<'i>,
        operands: &Operands,
    ) -> Option<Pair<'i, Rule>> {
        let mut ahead = parts.rest.clone();
        let stands_apart = Span::of(&ahead.next()?, self.offset).start() > parts.last.end();
        let has_second = ahead.next().is_some_and(|it| is_atom(it.as_rule()));
        let subtracts =
            self.scope.is_guessed() && operands.is_empty() && stands_apart && has_second;
        let is_sign = operator == Operator::Subtract && !subtracts;
        parts.next_if(|rule| is_sign && matches!(rule, Rule::number | Rule::literal))
    }

    fn end_application(&mut self, operands: &mut Operands) -> Result<(), Fault> {
        if let Some(span) = operands.end_application()? {
            self.scope.note(span, || {
                let help = Prose::from("for a free variable called `if`, use ")
                    + Setting::Syntax(Syntax::Words);
                Diagnostic::note("read `if C M N` as `if C then M else N`").with_help(help)
            });
        }
        Ok(())
    }

    /// `p ∧ q` applies `p`, which is hardly what its writer means.
    fn note_infix(&mut self, pair: &Pair<'_, Rule>, parts: &Parts<'_>, operands: &Operands) {
        let symbol = pair.as_str();
        let is_connective = || {
            pair.as_rule() == Rule::name
                && !symbol.starts_with(char::is_alphabetic)
                && Rule::connective.matches(symbol)
        };
        if operands.has_term() && parts.peek().is_some_and(is_atom) && is_connective() {
            self.scope.note(parts.last, || {
                Diagnostic::note(format!("`{symbol}` is a name, so here it is an argument"))
                    .with_help(format!("to apply it to two terms, write `{symbol} p q`"))
            });
        }
    }
}

pub(super) fn is_atom(rule: Rule) -> bool {
    !rule.is_closer() && rule.as_operator().is_none()
}
