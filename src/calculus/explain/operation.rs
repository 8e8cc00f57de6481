//! A substitution or a shift as it was written, kept for the screen to work out.

use crate::calculus::term::{Context, Term};
use crate::wording::Syntax;

#[derive(Clone)]
pub(crate) struct Exercise {
    /// In a syntax with indices, the free indices of the parts are left as they were written.
    pub(crate) syntax: Syntax,
    pub(crate) body: Term,
    /// Whether it is the whole of its statement.
    pub(crate) is_whole: bool,
    /// The operations, in the order in which they apply.
    pub(crate) operations: Vec<Operation>,
    /// The naming context. The binders around the exercise come first, since they are free
    /// variables to it.
    pub(crate) context: Context,
}

impl Exercise {
    /// A context for all the parts of the exercise. It agrees with that of the `result` where it
    /// can.
    pub(crate) fn context_beside(&self, result: &Context) -> Context {
        let mut parts: Vec<Term> =
            result.slots().iter().flatten().copied().map(Term::free).collect();
        parts.push(self.body.clone());
        for operation in &self.operations {
            if let Operation::Replace { variable, value } = operation {
                parts.extend([variable.clone(), value.clone()]);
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
    /// The variable is a name or an index. Opening puts a term for an index, and closing puts an
    /// index for a name.
    Replace {
        variable: Term,
        value: Term,
    },
    Shift {
        by: i64,
        cutoff: u32,
    },
}
