//! Substitutions and shifts: which atom each acts on, and which way round it is written.

use pest::iterators::Pair;

use super::sequence::is_atom;
use super::{Builder, Parts};
use crate::syntax::faults::Fault;
use crate::syntax::grammar::Rule;
use crate::syntax::operands::Operands;
use crate::syntax::{Diagnostic, Span};
use crate::term::Term;

/// A longer statement is no exercise, and is not kept for the screen.
const LONGEST_EXERCISE: usize = 600;

pub(super) type Written<'i> = Pair<'i, Rule>;

pub(super) fn is_operation(pair: &Written<'_>) -> bool {
    match pair.as_rule() {
        Rule::substitution | Rule::shift => true,
        Rule::bracket => pair.clone().into_inner().any(|part| part.as_rule() == Rule::slash),
        _ => false,
    }
}

/// An operation with its parts read.
pub(super) enum Read {
    Substitute { variable: Span, value: Term },
    Shift { by: i64, cutoff: u32 },
}

impl Builder<'_, '_> {
    /// For the atom that was just taken: the `prefixes` before it and the suffixes that it takes
    /// from `parts`, the outermost first. It leaves the prefixes of the next atom.
    pub(super) fn operations_on<'i>(
        &mut self,
        parts: &mut Parts<'i>,
        prefixes: &mut Vec<Written<'i>>,
    ) -> Vec<Written<'i>> {
        let (mut operations, mut end) = (std::mem::take(prefixes), parts.last.end());
        while parts.peek().is_some_and(is_atom)
            && parts.rest.peek().is_some_and(|it| is_operation(&it))
        {
            prefixes.extend(parts.next_if(|_| true));
        }
        let Some(first) = prefixes.first() else { return operations };
        let next = parts
            .rest
            .peek()
            .filter(|next| is_atom(next.as_rule()))
            .map(|it| Span::of(&it, self.offset));
        let touches_next = next.is_some_and(|next| next.start() == parts.last.end());
        let first_span = Span::of(first, self.offset);
        let is_assignment = |it: &Written<'_>| {
            it.clone()
                .into_inner()
                .any(|part| part.as_rule() == Rule::becomes && Rule::assigns.matches(part.as_str()))
        };
        let is_doubtful = next.is_some()
            && touches_next == (first_span.start() == end)
            && first.as_rule() != Rule::shift;
        let is_suffix = |operation: &&Written<'_>| {
            let span = Span::of(operation, self.offset);
            let touches = span.start() == std::mem::replace(&mut end, span.end());
            operation.as_rule() != Rule::shift
                && (touches || next.is_none() || !touches_next && is_assignment(operation))
        };
        let suffixes = prefixes.iter().take_while(is_suffix).count();
        if is_doubtful {
            let side = if suffixes > 0 { "before" } else { "after" };
            self.scope.note(first_span, || {
                Diagnostic::note(format!("this substitution acts on the term {side} it"))
                    .with_help("let it touch only the term that it is for")
            });
        }
        operations.extend(prefixes.drain(..suffixes).rev());
        operations
    }

    /// Adds an atom of the run `all`, with the operations carried out.
    pub(super) fn operated_atom(
        &mut self,
        atom: Written<'_>,
        operations: Vec<Written<'_>>,
        all: &Parts<'_>,
        operands: &mut Operands,
    ) -> Result<(), Fault> {
        if operations.is_empty() {
            return self.atom(atom, operands);
        }
        let is_short = self.length <= LONGEST_EXERCISE;
        let is_exercise = is_short && !self.scope.remarks.has_substitution;
        self.scope.remarks.has_substitution = true;
        self.scope.remarks.places.give_up();
        let is_spaced = self.layout.has_gap_in(Span::of(&atom, self.offset).range());
        let mut begun = Vec::new();
        for operation in &operations {
            let read = self.read_operation(operation.clone())?;
            if let Read::Substitute { variable, .. } = read
                && is_short
            {
                self.note_passed_over(variable, &atom, all);
            }
            begun.push(self.begin(read, is_spaced)?);
        }
        self.atom(atom.clone(), operands)?;
        begun.into_iter().rev().for_each(|variable| self.end(variable));
        if is_exercise {
            self.exercise = self.read_exercise(atom, operations);
        }
        Ok(())
    }

    /// Gives the variable, if the operation is for a name.
    fn begin(&mut self, operation: Read, is_spaced: bool) -> Result<Option<Span>, Fault> {
        match operation {
            Read::Shift { by, cutoff } => self.scope.begin_shift(by, cutoff),
            Read::Substitute { variable, value } if self.is_index(variable) => {
                let target = self.scope.index_at(self.scope.text(variable), variable)?;
                self.scope.begin_index_substitution(target, value);
            }
            Read::Substitute { variable, value } => {
                self.scope.begin_substitution(variable, value, is_spaced);
                return Ok(Some(variable));
            }
        }
        Ok(None)
    }

    fn end(&mut self, variable: Option<Span>) {
        match variable {
            Some(variable) => self.scope.end_substitution(variable),
            None => self.scope.end_index_operation(),
        }
    }

    pub(super) fn is_index(&self, variable: Span) -> bool {
        self.scope.has_indices() && self.scope.name_at(variable).is_numeral()
    }

    pub(super) fn read_operation(&mut self, operation: Written<'_>) -> Result<Read, Fault> {
        let (rule, span) = (operation.as_rule(), Span::of(&operation, self.offset));
        let mut parts = self.parts(operation);
        if rule == Rule::shift {
            return self.read_shift(parts, span);
        }
        let open = parts.take(Rule::open_bracket).unwrap_or(span);
        let (variable, value) = match rule {
            Rule::substitution => {
                let variable = parts.take_variable().unwrap_or(span);
                parts.take(Rule::becomes);
                (variable, self.term(&mut parts)?)
            }
            _ => self.around_slash(&mut parts, span)?,
        };
        self.close(open, &mut parts).map(|()| Read::Substitute { variable, value })
    }

    fn read_shift(&mut self, mut parts: Parts<'_>, span: Span) -> Result<Read, Fault> {
        if !self.scope.has_indices() {
            return Err(Fault::new(span, "only indices can be shifted, and this term has names"));
        }
        let amount = parts
            .next_if(|_| true)
            .and_then(|it| it.as_str().replace('−', "-").parse::<i32>().ok());
        let by = amount.ok_or_else(|| Fault::new(span, "this shift is too large"))?.into();
        let cutoff =
            parts.take(Rule::number).map(|it| self.scope.index_at(self.scope.text(it), it));
        Ok(Read::Shift { by, cutoff: cutoff.transpose()?.map_or(0, |index| index.0) })
    }

    /// `N/x`, or `x/N` where only the left side can be the variable.
    fn around_slash(&mut self, parts: &mut Parts<'_>, span: Span) -> Result<(Span, Term), Fault> {
        let inside: Vec<_> = parts.rest.clone().filter(|part| !part.as_rule().is_close()).collect();
        let mut sides = inside.split(|part| part.as_rule() == Rule::slash).map(|side| match side {
            [only] if matches!(only.as_rule(), Rule::name | Rule::number) => {
                Some(Span::of(only, self.offset))
            }
            _ => None,
        });
        let (left, right) = (sides.next().flatten(), sides.next().flatten());
        let [is_left, is_right] = [left, right].map(|side| {
            side.is_some_and(|it| {
                self.is_index(it)
                    || !self.scope.name_at(it).is_numeral() && self.scope.is_variable(it)
            })
        });
        match (left, right) {
            (Some(variable), _) if is_left && !is_right => {
                parts.take_variable();
                parts.take(Rule::slash);
                Ok((variable, self.term(parts)?))
            }
            (_, Some(variable)) if is_right || !self.scope.name_at(variable).is_numeral() => {
                if let Some(value) = left.filter(|_| is_left == is_right) {
                    let (x, n) = (self.scope.text(variable), self.scope.text(value));
                    self.scope.note(span, || {
                        Diagnostic::note(format!(
                            "read `{n}/{x}` as `{x} := {n}`, with `{n}` in place of `{x}`"
                        ))
                        .with_help(format!("for the other way, write `[{n} := {x}]`"))
                    });
                }
                let value = self.term(parts)?;
                parts.take(Rule::slash);
                parts.take_variable();
                Ok((variable, value))
            }
            _ => Err(Fault::new(span, "a substitution needs a variable on one side of its `/`")
                .help("write `M[N/x]` or `M[x := N]`; there is no division")),
        }
    }

    /// In `f x y[x := a]`, the writer may have meant the whole application.
    fn note_passed_over(&mut self, variable: Span, atom: &Written<'_>, all: &Parts<'_>) {
        let (name, mut run) = (
            self.scope.text(variable),
            all.rest.clone().take_while(|it| !it.as_rule().is_closer()).peekable(),
        );
        let mut follows_operation = false;
        while let Some(other) = run.next() {
            let is_acted_on = follows_operation || run.peek().is_some_and(is_operation);
            follows_operation = is_operation(&other);
            let mut names =
                std::iter::once(other.clone()).chain(other.clone().into_inner().flatten());
            if other != *atom
                && !is_acted_on
                && !follows_operation
                && names.any(|it| it.as_str() == name)
            {
                return self.scope.note(variable, || {
                    Diagnostic::note(format!(
                        "this substitution acts only on `{}`",
                        atom.as_str().trim_end()
                    ))
                    .with_help("to act on more, put that in parentheses")
                });
            }
        }
    }
}
