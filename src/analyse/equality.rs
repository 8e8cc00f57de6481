//! Whether two terms are equal.

use crate::reduce::{Abandoned, Limits, Watcher, normalize_watched};
use crate::syntax::Choice;
use crate::term::Term;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Equality {
    Alpha,
    Beta,
    BetaEta,
}

impl Choice for Equality {
    const KIND: &str = "equality";
    const CHOICES: &[Equality] = &[Equality::Alpha, Equality::Beta, Equality::BetaEta];

    fn names(self) -> &'static [&'static str] {
        match self {
            Equality::Alpha => &["alpha"],
            Equality::Beta => &["beta"],
            Equality::BetaEta => &["beta-eta"],
        }
    }
}

/// A literal counts as its Church encoding.
pub(crate) fn are_equal(
    a: &Term,
    b: &Term,
    by: Equality,
    limits: Limits,
    watcher: Watcher<'_>,
) -> Result<bool, Abandoned> {
    let are_alike = a.is_equivalent_to(b);
    if are_alike || by == Equality::Alpha {
        return Ok(are_alike);
    }
    let (a, b) = (normalize_watched(a, limits, watcher)?, normalize_watched(b, limits, watcher)?);
    Ok(a.is_equivalent_to(&b) || by == Equality::BetaEta && a.is_eta_equivalent_to(&b))
}
