//! A substitution or a shift as it was written, kept for the screen to work out.

use crate::term::{Context, Name, Term};

#[derive(Clone)]
pub(crate) struct Exercise {
    pub(crate) body: Term,
    /// The operations, in the order in which they apply.
    pub(crate) operations: Vec<Operation>,
    /// The naming context. The binders around the exercise come first, since they are free
    /// variables to it.
    pub(super) context: Context,
}

impl Exercise {
    /// A context for all the parts of the exercise. It agrees with that of the `result` where it
    /// can.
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
