//! Keeps the parts of a substitution or a shift as an [`Exercise`], before it is carried out.

use super::Scope;
use super::notes::Observations;
use super::substitutes::ResolvedOperation;
use crate::calculus::explain::{Exercise, Operation};
use crate::calculus::term::{Context, Term};
use crate::syntax::grammar::faults::Fault;
use crate::syntax::tree::Tree;

/// A larger context would be slow to copy for every statement.
const MAX_SLOTS: usize = 100;

impl Scope<'_> {
    /// Resolves the parts of a substitution once more, each alone. That happens in a copy of the
    /// scope, so it adds no notes, and a failure leaves nothing behind.
    pub(super) fn exercise(
        &self,
        atom: &Tree<'_>,
        operations: &[Tree<'_>],
        is_whole: bool,
    ) -> Option<Exercise> {
        let mut context = Some(&*self.context).filter(|it| it.slots().len() <= MAX_SLOTS)?.clone();
        let mut observed = Observations::default();
        let mut scope = Scope::new(self.reading, self.definitions, &mut context, &mut observed);
        (scope.keeps_indices, scope.given) = (true, self.given);
        (scope.itself, scope.facts.has_substitution) = (self.itself, true);
        (scope.hints, scope.referents) = (self.hints.clone(), self.referents.clone());
        let exercise = scope.exercise_of(atom, operations).ok()?;
        scope.facts.negative_index.is_none().then_some(Exercise { is_whole, ..exercise })
    }

    fn exercise_of(&mut self, atom: &Tree<'_>, written: &[Tree<'_>]) -> Result<Exercise, Fault> {
        let mut operations = Vec::new();
        for operation in written {
            operations.push(match self.action(operation, atom)? {
                ResolvedOperation::Shift { by, cutoff } => Operation::Shift { by, cutoff },
                ResolvedOperation::Substitute { variable, value } => {
                    let name = self.name_at(variable);
                    let variable = if self.is_index(variable) {
                        self.index_written(name.as_str(), variable)?
                    } else {
                        // The variable stands for itself, even if a definition has its name.
                        self.begin_substitution(variable, Term::free(name));
                        Term::free(name)
                    };
                    Operation::Replace { variable, value: self.part_of_exercise(&value) }
                }
            });
        }
        operations.reverse();
        let (body, mut context) = (self.term(atom)?, Context::default());
        let around = self.hints.iter().rev().map(|hint| Some(*hint));
        for (slot, name) in around.chain(self.context.slots().iter().copied()).enumerate() {
            context.set(slot, name.filter(|name| context.slot_of(*name).is_none()));
        }
        let (syntax, body) = (self.reading.syntax, self.part_of_exercise(&body));
        Ok(Exercise { syntax, body, operations, context, is_whole: false })
    }

    fn part_of_exercise(&self, part: &Term) -> Term {
        if self.has_indices() { part.clone() } else { self.opened(part) }
    }

    /// A part of the statement, with the variables of the binders around it made free.
    pub(super) fn opened(&self, part: &Term) -> Term {
        part.open_with_names(&[self.itself.as_slice(), &self.hints].concat())
    }
}
