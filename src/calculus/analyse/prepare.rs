//! Putting a term into the form that a question about it needs.

use std::cell::Cell;

use crate::calculus::print::binders_around;
use crate::calculus::reduce::{encoding, has_encoding};
use crate::calculus::term::{Position, Term};

/// Why a term has no translation.
pub(crate) enum Untranslatable {
    TooLarge,
    Because(String),
}

/// The term with its definitions expanded and its literals encoded, if that has at most this size.
pub(super) fn written_out(term: &Term, max_size: u64) -> Result<Term, Untranslatable> {
    let (expanded, left) = (term.expanded(), Cell::new(Some(max_size)));
    let encoded = expanded.rewrite(|part, _| {
        let is_encodable = has_encoding(part.child(0).is_none().then_some(part)?);
        let encoded = left.get().filter(|_| is_encodable).and_then(|room| encoding(part, room));
        if is_encodable {
            left.set(left.get().zip(encoded.as_ref()).map(|(room, it)| room - it.size()));
        }
        Some(encoded.unwrap_or_else(|| part.clone()))
    });
    left.get().map(|_| encoded).filter(|it| it.size() <= max_size).ok_or(Untranslatable::TooLarge)
}

/// Makes a term of its own from one that stands `at` a position in the `whole`. The variables that
/// are bound further out become free, and keep their printed names.
pub(crate) fn named_as_at(term: &Term, whole: &Term, at: Position) -> Term {
    let around = if term.reach() > 0 { binders_around(whole, at) } else { Vec::new() };
    term.open_with_names(&Vec::from_iter(around.iter().map(|binder| binder.name.name())))
}
