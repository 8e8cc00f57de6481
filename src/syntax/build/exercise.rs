//! Reads the parts of a substitution once more, each alone, for the screen to work it out.

use super::substitution::{Read, Written};
use super::{Builder, Built};
use crate::syntax::faults::Fault;
use crate::syntax::notes::Remarks;
use crate::syntax::operands::Operands;
use crate::syntax::{Exercise, Operation, Span};
use crate::term::{Context, Term};

impl Builder<'_, '_> {
    /// In a scope of its own, so that it adds no notes, and a failure leaves nothing behind.
    pub(super) fn read_exercise(
        &mut self,
        atom: Written<'_>,
        operations: Vec<Written<'_>>,
    ) -> Option<Exercise> {
        let (mut context, mut remarks) = (Context::default(), Remarks::default());
        remarks.has_substitution = true;
        let scope = &mut self.scope.beside(&mut context, &mut remarks)?;
        let Builder { layout, offset, length, leftover, .. } = *self;
        let mut builder = Builder { scope, layout, offset, length, leftover, exercise: None };
        builder.exercise_of(atom, operations).ok()
    }

    fn exercise_of(
        &mut self,
        atom: Written<'_>,
        written: Vec<Written<'_>>,
    ) -> Result<Exercise, Fault> {
        let mut operations = Vec::new();
        for operation in written {
            operations.push(match self.read_operation(operation)? {
                Read::Shift { by, cutoff } => Operation::Shift { by, cutoff },
                Read::Substitute { variable, value } => {
                    let mut name = self.scope.name_at(variable);
                    if self.is_index(variable) {
                        let leaf = self.scope.index_written(name.as_str(), variable)?;
                        name = self.scope.opened(&leaf).global_name().unwrap_or(name);
                    } else {
                        // It stands for itself, even where a definition has its name.
                        self.scope.begin_substitution(variable, Term::free(name), true);
                    }
                    Operation::Substitute(name, self.scope.opened(&value))
                }
            });
        }
        let body = self.alone(atom)?;
        operations.reverse();
        Ok(self.scope.exercise(self.scope.opened(&body), operations))
    }

    fn alone(&mut self, atom: Written<'_>) -> Built {
        let (span, mut operands) = (Span::of(&atom, self.offset), Operands::default());
        self.atom(atom, &mut operands)?;
        operands.finish().ok_or_else(|| Fault::new(span, "there is no term here"))
    }
}
