//! A step in de Bruijn's calculus: `(λ M) N → ↓ M[0 := ↑ N]`.
//!
//! Here a term has no names. A free variable is an index past all the binders.

use super::{Row, Scene, Speller, row};
use crate::print::Phrase;
use crate::reduce::{shift, substitute};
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
