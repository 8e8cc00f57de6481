//! Substitution as notation. `M[x := N]` is carried out by reading `N`, and then reading `M` with
//! `x` standing for it. No finished term is walked again, so a chain of them takes linear time.

use super::indices::PendingOperation;
use super::operands::Operands;
use super::scope::{Referent, Scope};
use crate::syntax::faults::Fault;
use crate::syntax::tree::{Kind, Node};
use crate::syntax::{Diagnostic, Span};
use crate::term::{Name, Term, effort};

#[derive(Clone)]
pub(super) struct Substitute {
    term: Term,
    /// The number of binders around the place where it was written.
    pub(super) depth: u32,
}

/// A longer statement is no exercise, and is not kept for the screen.
const LONGEST_EXERCISE: usize = 600;

/// An operation with its parts resolved.
pub(super) enum ResolvedOperation {
    Substitute { variable: Span, value: Term },
    Shift { by: i64, cutoff: u32 },
}

impl Scope<'_> {
    /// Adds an atom of the `run`, with its operations carried out.
    pub(super) fn operated_atom(
        &mut self,
        node: &Node<'_>,
        run: &[Node<'_>],
        operands: &mut Operands,
    ) -> Result<(), Fault> {
        let Some((atom, operations)) = node.children.split_last() else { return Ok(()) };
        let is_short = self.findings.length <= LONGEST_EXERCISE;
        let is_exercise = is_short && !self.findings.has_substitution;
        self.findings.has_substitution = true;
        self.findings.places.give_up();
        let mut variables = Vec::new();
        for operation in operations {
            let action = self.action(operation)?;
            if let ResolvedOperation::Substitute { variable, .. } = action
                && is_short
            {
                self.note_passed_over(variable, atom, run);
            }
            variables.push(self.begin(action)?);
        }
        self.atom(atom, operands)?;
        for variable in variables.into_iter().rev() {
            match variable {
                Some(variable) => self.end_substitution(variable),
                None => drop(self.on_indices.pop()),
            }
        }
        if is_exercise {
            self.findings.exercise = self.exercise(atom, operations);
        }
        Ok(())
    }

    /// Gives the variable, if the operation is for a name.
    fn begin(&mut self, action: ResolvedOperation) -> Result<Option<Span>, Fault> {
        let depth = self.depth();
        let pending = match action {
            ResolvedOperation::Shift { by, cutoff } => {
                PendingOperation::Shift { by, cutoff, depth }
            }
            ResolvedOperation::Substitute { variable, value } if self.is_index(variable) => {
                let target = self.index_at(self.text(variable), variable)?;
                PendingOperation::Substitute(target, Substitute { term: value, depth })
            }
            ResolvedOperation::Substitute { variable, value } => {
                self.begin_substitution(variable, value);
                return Ok(Some(variable));
            }
        };
        self.on_indices.push(pending);
        Ok(None)
    }

    pub(super) fn is_index(&self, variable: Span) -> bool {
        self.has_indices() && self.name_at(variable).is_numeral()
    }

    pub(super) fn action(&mut self, operation: &Node<'_>) -> Result<ResolvedOperation, Fault> {
        let (variable, value) = match (operation.kind, operation.children) {
            (Kind::Shift(by), cutoff) => {
                let cutoff = cutoff.first().map(|it| self.index_at(self.text(it.span), it.span));
                return Ok(ResolvedOperation::Shift {
                    by: by.into(),
                    cutoff: cutoff.transpose()?.map_or(0, |it| it.0),
                });
            }
            (Kind::Slash, [left, right]) => self.around_slash(left, right, operation.span)?,
            (_, [variable, value]) => (variable.span, value),
            _ => return Err(Fault::no_variable(operation.span)),
        };
        Ok(ResolvedOperation::Substitute { variable, value: self.term(value)? })
    }

    /// The variable and the value of `N/x`, or of `x/N` where only the left side can be the variable.
    fn around_slash<'n, 't>(
        &mut self,
        left: &'n Node<'t>,
        right: &'n Node<'t>,
        span: Span,
    ) -> Result<(Span, &'n Node<'t>), Fault> {
        let sides = [left, right].map(Node::as_variable);
        let [is_left, is_right] = sides.map(|side| {
            side.is_some_and(|it| {
                self.is_index(it) || !self.name_at(it).is_numeral() && self.is_variable(it)
            })
        });
        match sides {
            [Some(variable), _] if is_left && !is_right => Ok((variable, right)),
            [value, Some(variable)] if is_right || !self.name_at(variable).is_numeral() => {
                if let Some(value) = value.filter(|_| is_left == is_right) {
                    let (x, n) = (self.text(variable), self.text(value));
                    self.note(span, || {
                        Diagnostic::note(format!(
                            "read `{n}/{x}` as `{x} := {n}`, with `{n}` in place of `{x}`"
                        ))
                        .with_help(format!("for the other way, write `[{n} := {x}]`"))
                    });
                }
                Ok((variable, left))
            }
            _ => Err(Fault::no_variable(span)),
        }
    }

    /// In `f x y[x := a]`, the writer may have meant the whole application.
    fn note_passed_over(&mut self, variable: Span, atom: &Node<'_>, run: &[Node<'_>]) {
        let others = run.iter().filter(|node| !matches!(node.kind, Kind::Operated));
        if others.flat_map(Node::descendants).any(|it| self.text(it.span) == self.text(variable)) {
            let atom = self.text(atom.span).trim_end();
            self.note(variable, || {
                Diagnostic::note(format!("this substitution acts only on `{atom}`"))
                    .with_help("to act on more, put that in parentheses")
            });
        }
    }

    /// From now on the name stands for the term.
    pub(super) fn begin_substitution(&mut self, variable: Span, term: Term) {
        let (name, substitute) = (self.name_at(variable), Substitute { term, depth: self.depth() });
        if self.means_free(name) {
            self.for_free.entry(name).or_default().push(substitute.clone());
        }
        self.referents.entry(name).or_default().push(Referent::Substitute(substitute));
    }

    pub(super) fn end_substitution(&mut self, variable: Span) {
        let name = self.name_at(variable);
        let is_for_free = self.means_free(name);
        self.referents.get_mut(&name).and_then(Vec::pop);
        if is_for_free
            && let Some(all) = self.for_free.get_mut(&name)
            && all.pop().is_some()
            && all.is_empty()
        {
            self.for_free.remove(&name);
        }
    }

    /// Whether no λ has come between the free variable of this name and here.
    fn means_free(&self, name: Name) -> bool {
        self.referents.get(&name).map_or(0, Vec::len)
            == self.for_free.get(&name).map_or(0, Vec::len)
    }

    /// The substitute as it must be written here.
    pub(super) fn put_in(&mut self, substitute: &Substitute, span: Span) -> Result<Term, Fault> {
        let before = effort();
        let term = substitute.term.lifted(self.depth() - substitute.depth);
        self.charge(effort() - before, span).map(|()| term)
    }

    /// After `M = x y`, the substitution in `M[x := a]` must reach inside the definition.
    pub(super) fn with_substitutes(&mut self, defined: Term, span: Span) -> Result<Term, Fault> {
        if self.for_free.is_empty() || !defined.has_free() {
            return Ok(defined);
        }
        self.charge(defined.expansion().size(), span)?;
        let (before, most) = (effort(), self.reading.options.max_symbols);
        let term = defined.map_free(|name, depth| {
            let substitute =
                self.for_free.get(&name)?.last().filter(|_| effort() - before <= most)?;
            Some(substitute.term.lifted(self.depth() - substitute.depth + depth))
        });
        self.charge(effort() - before, span).map(|()| term)
    }

    /// Sharing lets a short chain of substitutions stand for a term that could never be printed.
    pub(super) fn check_size(&self, term: &Term, span: Span) -> Result<(), Fault> {
        let most = self.reading.options.max_symbols;
        if term.size() > most { Err(Fault::too_large(span, most)) } else { Ok(()) }
    }

    /// Counts work that the length of the source does not bound.
    pub(super) fn charge(&mut self, nodes: u64, span: Span) -> Result<(), Fault> {
        let most = self.reading.options.max_symbols;
        self.remarks.extra_work = self.remarks.extra_work.saturating_add(nodes);
        if self.remarks.extra_work > most { Err(Fault::too_large(span, most)) } else { Ok(()) }
    }
}
