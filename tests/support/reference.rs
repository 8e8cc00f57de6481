//! Hands a term to the `lambda_calculus` crate, the independent reference.

use betastep::{Term, View};
use lambda_calculus::{Var, abs, app};

/// For a pure λ-term, whose free variables are numbered by their places in `free`.
pub fn to_reference(term: &Term, free: &[&str]) -> lambda_calculus::Term {
    convert(term.view(), free, 0)
}

/// The crate's indices start at 1.
fn convert(view: View<'_>, free: &[&str], depth: usize) -> lambda_calculus::Term {
    match view {
        View::Bound(index) => Var(index as usize + 1),
        View::Free(name) => Var(depth + 1 + free.iter().position(|it| *it == name).unwrap()),
        View::Abstraction(_, body) => abs(convert(body.view(), free, depth + 1)),
        View::Application(m, n) => {
            app(convert(m.view(), free, depth), convert(n.view(), free, depth))
        }
        other => panic!("{other:?} is not pure"),
    }
}
