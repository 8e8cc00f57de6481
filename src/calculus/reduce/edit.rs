//! Changes that keep a term's meaning and are no reduction: α-renaming and η-expansion.

use super::Zipper;
use crate::calculus::print::{Spelling, binders_around, binders_within};
use crate::calculus::term::{Index, Kind, Name, Position, Term};

/// This many names are tried for the new binder of an η-expansion.
const HINTS_TRIED: usize = 12;

/// Gives the binder at `position` another name, or says what that would capture.
pub(crate) fn rename_binder(term: &Term, position: Position, new: Name) -> Result<Term, String> {
    let mut zipper = Zipper::at(term, position);
    let Kind::Lam(_, body) = zipper.focus().kind() else {
        return Err("only a binder can be renamed".to_owned());
    };
    zipper.replace_focus(Term::lam(new, body.clone()));
    let renamed = zipper.term();

    // The printer adds a prime exactly where a name would capture.
    let span = term.subterm_at(position).span();
    let (before, after) = (binders_within(term, span.clone()), binders_within(&renamed, span));
    let wanted = Spelling::from(new);
    if after.first().is_some_and(|(_, name)| *name != wanted) {
        let is_bound_outside =
            binders_around(term, position).iter().any(|outer| outer.name == wanted);
        let whose =
            if is_bound_outside { "belongs to an outer binder" } else { "is not bound there" };
        return Err(format!("λ{new} would capture the {new} in its body, which {whose}"));
    }
    let mut inner = before.iter().zip(&after).skip(1);
    if inner.any(|((_, was), (_, is))| *was == wanted && *is != wanted) {
        return Err(format!("an inner λ{new} would capture the renamed variable"));
    }
    Ok(renamed)
}

/// Turns the subterm `M` at `position` into `λx. M x`.
pub(crate) fn eta_expand(term: &Term, position: Position) -> Term {
    let is_taken = |name: &Name| {
        term.distinct_nodes().any(|node| match node.kind() {
            Kind::Lam(hint, _) => hint == name,
            _ => node.global_name() == Some(*name),
        })
    };
    // If these are all taken, the printer will add a prime where one is needed.
    let hint = (0..HINTS_TRIED)
        .map(Name::for_level)
        .find(|name| !is_taken(name))
        .unwrap_or(Name::for_level(0));
    let mut zipper = Zipper::at(term, position);
    let body = Term::app(zipper.focus().clone(), Term::bound(Index(0)));
    zipper.replace_focus(Term::lam(hint, body));
    zipper.term()
}
