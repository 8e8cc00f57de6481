//! How a command ends.

use std::io;

use crate::syntax::Diagnostic;

/// How a command came out. If several of these apply, the one that is listed last is reported.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Exit {
    Done,
    NoResult,
    Refuted,
    BadInput,
}

/// What ends a command early.
#[derive(Debug, thiserror::Error)]
pub(super) enum Failure {
    #[error("bad input")]
    Input(Vec<Diagnostic>),
    #[error(transparent)]
    Output(#[from] io::Error),
}

impl From<Vec<Diagnostic>> for Failure {
    fn from(errors: Vec<Diagnostic>) -> Failure {
        Failure::Input(errors)
    }
}

impl From<Diagnostic> for Failure {
    fn from(error: Diagnostic) -> Failure {
        Failure::Input(vec![error])
    }
}
