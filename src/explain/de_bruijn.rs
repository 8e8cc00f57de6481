//! A step in de Bruijn's calculus: `(λ M) N → ↓ M[0 := ↑ N]`.
//!
//! Here a term has no names. A free variable is an index past all the binders.

use super::{IsolatedRedex, WorkingPrinter, WorkingRow, row};
use crate::print::Phrase;
use crate::reduce::{shift, substitute};
use crate::term::{Context, Index, Kind, Term};

pub(super) fn work(isolated: &IsolatedRedex, printer: WorkingPrinter<'_>) -> Vec<WorkingRow> {
    let redex =
        without_names(&isolated.redex, printer.plain.context, isolated.names.around.len() as u32);
    let nearest = printer.plain.options.index_base.first();
    match (redex.kind(), redex.child(0).map(Term::kind)) {
        (Kind::App(_, argument), Some(Kind::Lam(_, body))) => {
            let shifted = shift(argument, 1, 0);
            let substituted = substitute(body, 0, &shifted);
            vec![
                row("shift argument", printer.in_body().show(&shifted)),
                row(
                    format!("substitute {nearest}"),
                    printer.in_body().of_result().show(&substituted),
                ),
                row("shift down", printer.of_result().show(&shift(&substituted, -1, 0))),
            ]
        }
        (Kind::Lam(..), Some(Kind::App(function, _))) => vec![
            row(
                "check",
                Phrase::from(format!("{nearest} is not free in "))
                    + printer.in_body().show(function),
            ),
            row("shift down", printer.show(&shift(function, -1, 0))),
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
