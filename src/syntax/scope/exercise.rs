//! A substitution or a shift as it was written, kept for the screen to work out.

use super::{Conventions, Scope};
use crate::syntax::Syntax;
use crate::syntax::notes::Remarks;
use crate::term::{Context, Name, Term};

/// A larger context would be slow to copy for every statement.
const MOST_SLOTS: usize = 100;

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
    /// A copy of this scope that writes to the given context and remarks. With indices, every free
    /// one has a name there.
    pub(in crate::syntax) fn beside<'c>(
        &'c self,
        context: &'c mut Context,
        remarks: &'c mut Remarks,
    ) -> Option<Scope<'c>> {
        if self.context.slots().len() > MOST_SLOTS {
            return None;
        }
        context.clone_from(self.context);
        let syntax = if self.has_indices() { Syntax::Debruijn } else { self.conventions.syntax };
        let fresh = Scope::new(
            Conventions { syntax, ..self.conventions },
            self.definitions,
            context,
            remarks,
        );
        Some(Scope {
            itself: self.itself,
            hints: self.hints.clone(),
            referents: self.referents.clone(),
            ..fresh
        })
    }

    /// A part of an exercise, with the variables of the binders around it made free.
    pub(in crate::syntax) fn opened(&self, part: &Term) -> Term {
        let outwards = |index: usize| self.hints.iter().rev().nth(index).copied().or(self.itself);
        part.map_loose(|index, _| outwards(index.0 as usize).map_or_else(Term::fix, Term::free))
    }

    pub(in crate::syntax) fn exercise(&self, body: Term, operations: Vec<Operation>) -> Exercise {
        let mut context = Context::default();
        let around = self.hints.iter().rev().map(|hint| Some(*hint));
        for (slot, name) in around.chain(self.context.slots().iter().copied()).enumerate() {
            context.set(slot, name.filter(|name| context.slot_of(*name).is_none()));
        }
        Exercise { body, operations, context }
    }
}
