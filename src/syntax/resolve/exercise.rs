//! A substitution or a shift as it was written, kept for the screen to work out.

use super::substitutes::ResolvedOperation;
use super::{Reading, Scope};
use crate::syntax::faults::Fault;
use crate::syntax::notes::Remarks;
use crate::syntax::tree::Node;
use crate::term::{Context, Name, Term};
use crate::wording::Syntax;

/// A larger context would be slow to copy for every statement.
const MAX_SLOTS: usize = 100;

#[derive(Clone)]
pub(crate) struct Exercise {
    pub(crate) body: Term,
    /// In the order in which they apply.
    pub(crate) operations: Vec<Operation>,
    /// The binders around it come first, since to the exercise they are free variables.
    context: Context,
}

impl Exercise {
    /// A context for all its parts, which follows that of the `result` where it can.
    pub(crate) fn context_beside(&self, result: &Context) -> Context {
        let mut parts: Vec<Term> =
            result.slots().iter().flatten().copied().map(Term::free).collect();
        parts.push(self.body.clone());
        for operation in &self.operations {
            if let Operation::Substitute(variable, value) = operation {
                parts.extend([Term::free(*variable), value.clone()]);
            }
        }
        parts
            .into_iter()
            .reduce(Term::app)
            .map_or_else(Context::default, |all| self.context.covering(&all))
    }
}

#[derive(Clone)]
pub(crate) enum Operation {
    Substitute(Name, Term),
    Shift { by: i64, cutoff: u32 },
}

impl Scope<'_> {
    /// Resolves the parts of a substitution once more, each alone. That happens in a copy of the
    /// scope, so it adds no notes, and a failure leaves nothing behind.
    pub(super) fn exercise(&self, atom: &Node<'_>, operations: &[Node<'_>]) -> Option<Exercise> {
        let mut context = Some(&*self.context).filter(|it| it.slots().len() <= MAX_SLOTS)?.clone();
        // Every free index needs a name here.
        let syntax = if self.has_indices() { Syntax::Debruijn } else { self.reading.syntax };
        let (reading, mut remarks) = (Reading { syntax, ..self.reading }, Remarks::default());
        let mut scope = Scope::new(reading, self.definitions, &mut context, &mut remarks);
        (scope.itself, scope.findings.has_substitution) = (self.itself, true);
        (scope.hints, scope.referents) = (self.hints.clone(), self.referents.clone());
        scope.exercise_of(atom, operations).ok().filter(|_| scope.findings.negative_index.is_none())
    }

    fn exercise_of(&mut self, atom: &Node<'_>, written: &[Node<'_>]) -> Result<Exercise, Fault> {
        let mut operations = Vec::new();
        for operation in written {
            operations.push(match self.action(operation)? {
                ResolvedOperation::Shift { by, cutoff } => Operation::Shift { by, cutoff },
                ResolvedOperation::Substitute { variable, value } => {
                    let mut name = self.name_at(variable);
                    if self.is_index(variable) {
                        let leaf = self.index_written(name.as_str(), variable)?;
                        name = self.opened(&leaf).global_name().unwrap_or(name);
                    } else {
                        // It stands for itself, even where a definition has its name.
                        self.begin_substitution(variable, Term::free(name));
                    }
                    Operation::Substitute(name, self.opened(&value))
                }
            });
        }
        operations.reverse();
        let (body, mut context) = (self.term(atom)?, Context::default());
        let around = self.hints.iter().rev().map(|hint| Some(*hint));
        for (slot, name) in around.chain(self.context.slots().iter().copied()).enumerate() {
            context.set(slot, name.filter(|name| context.slot_of(*name).is_none()));
        }
        Ok(Exercise { body: self.opened(&body), operations, context })
    }

    /// A part of an exercise, with the variables of the binders around it made free.
    pub(super) fn opened(&self, part: &Term) -> Term {
        part.open_with_names(&[self.itself.as_slice(), &self.hints].concat())
    }
}
