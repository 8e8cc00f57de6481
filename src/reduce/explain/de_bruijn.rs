//! A step in de Bruijn's calculus: `(λ M) N → ↓ M[0 := ↑ N]`.
//!
//! Here a term has no names. A free variable is an index past all the binders.

use super::{Row, Scene, Speller, row};
use crate::print::Phrase;
use crate::term::{Context, Index, Kind, Term};

pub(super) fn work(scene: &Scene, speller: Speller<'_>) -> Vec<Row> {
    let redex =
        without_names(&scene.redex, speller.printer.context, scene.names.around.len() as u32);
    let nearest = speller.printer.options.index_base.first();
    match (redex.kind(), redex.child(0).map(Term::kind)) {
        (Kind::App(_, argument), Some(Kind::Lam(_, body))) => {
            let shifted = shift(argument, 1, 0);
            let substituted = substitute(body, 0, &shifted);
            vec![
                row("shift argument", speller.in_body().show(&shifted)),
                row(
                    format!("substitute {nearest}"),
                    speller.in_body().of_result().show(&substituted),
                ),
                row("shift down", speller.of_result().show(&shift(&substituted, -1, 0))),
            ]
        }
        (Kind::Lam(..), Some(Kind::App(function, _))) => vec![
            row(
                "check",
                Phrase::from(format!("{nearest} is not free in "))
                    + speller.in_body().show(function),
            ),
            row("shift down", speller.show(&shift(function, -1, 0))),
        ],
        _ => Vec::new(),
    }
}

pub(super) fn without_names(term: &Term, context: &Context, depth: u32) -> Term {
    match term.kind() {
        Kind::Free(name) => context
            .slot_of(*name)
            .map_or_else(|| term.clone(), |slot| Term::bound(Index(slot + depth))),
        Kind::Lam(hint, body) => Term::lam(*hint, without_names(body, context, depth + 1)),
        _ => term.map_children(|_, child| without_names(child, context, depth)),
    }
}

/// Adds `amount` to every index from `cutoff` up.
pub(in crate::reduce) fn shift(term: &Term, amount: i32, cutoff: u32) -> Term {
    match term.kind() {
        Kind::Bound(Index(index)) if *index >= cutoff => {
            Term::bound(Index(index.saturating_add_signed(amount)))
        }
        Kind::Lam(hint, body) => Term::lam(*hint, shift(body, amount, cutoff + 1)),
        _ => term.map_children(|_, child| shift(child, amount, cutoff)),
    }
}

/// `term[target := value]`.
pub(in crate::reduce) fn substitute(term: &Term, target: u32, value: &Term) -> Term {
    match term.kind() {
        Kind::Bound(Index(index)) if *index == target => value.clone(),
        Kind::Lam(hint, body) => {
            Term::lam(*hint, substitute(body, target + 1, &shift(value, 1, 0)))
        }
        _ => term.map_children(|_, child| substitute(child, target, value)),
    }
}
