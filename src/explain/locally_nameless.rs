//! A step in the locally nameless calculus: open the binders passed with fresh names, open the
//! body with the argument, and close those names again. One binder at a time, as on paper.

use std::collections::BTreeSet;

use super::{IsolatedRedex, WorkingPrinter, WorkingRow, row};
use crate::print::Phrase;
use crate::term::{Index, Kind, Name, Term};

pub(super) fn work(isolated: &IsolatedRedex, printer: WorkingPrinter<'_>) -> Vec<WorkingRow> {
    let (show, show_result) =
        (|term: &Term| printer.show(term), |term: &Term| printer.of_result().show(term));
    let passed = binders_used(isolated);
    let names = passed.iter().map(|(_, name)| name.as_str()).collect::<Vec<_>>().join(" ");
    let opened = passed.iter().fold(isolated.redex.clone(), |term, (index, name)| {
        open(&term, *index, &Term::free(*name))
    });

    let mut rows = Vec::new();
    if !passed.is_empty() {
        rows.push(row(format!("open {names}"), show(&opened)));
    }
    let result = match (opened.kind(), opened.child(0).map(Term::kind)) {
        (Kind::App(_, argument), Some(Kind::Lam(hint, body))) => {
            rows.push(row(format!("open {hint}"), Phrase::from("with ") + show(argument)));
            open(body, Index(0), argument)
        }
        (Kind::Lam(hint, _), Some(Kind::App(function, _))) => {
            rows.push(row(
                "check",
                Phrase::from(format!("opening {hint} leaves ")) + show(function) + " as it is",
            ));
            function.clone()
        }
        _ => return rows,
    };
    rows.push(row(if passed.is_empty() { "result" } else { "giving" }, show_result(&result)));
    if !passed.is_empty() {
        let closed = passed.iter().rfold(result, |term, (index, name)| close(&term, *index, *name));
        rows.push(row(format!("close {names}"), show_result(&closed)));
    }
    rows
}

/// The binders above the redex that it mentions, outermost first, each with a fresh name.
fn binders_used(isolated: &IsolatedRedex) -> Vec<(Index, Name)> {
    let loose: BTreeSet<u32> = (isolated.redex.subterms())
        .filter_map(|sub| match sub.term.kind() {
            Kind::Bound(index) => index.0.checked_sub(sub.depth),
            _ => None,
        })
        .collect();
    // The printed names will do: none of them captures anything that occurs here.
    let name_of =
        |index: u32| isolated.names.around[isolated.names.around.len() - 1 - index as usize];
    loose.into_iter().rev().map(|index| (Index(index), name_of(index))).collect()
}

/// Puts `value` where the index `target` is.
fn open(term: &Term, target: Index, value: &Term) -> Term {
    match term.kind() {
        Kind::Bound(index) if *index == target => value.clone(),
        Kind::Lam(hint, body) => Term::lam(*hint, open(body, Index(target.0 + 1), value)),
        _ => term.map_children(|_, child| open(child, target, value)),
    }
}

/// Puts the index `target` where `name` is.
fn close(term: &Term, target: Index, name: Name) -> Term {
    match term.kind() {
        Kind::Free(free) if *free == name => Term::bound(target),
        Kind::Lam(hint, body) => Term::lam(*hint, close(body, Index(target.0 + 1), name)),
        _ => term.map_children(|_, child| close(child, target, name)),
    }
}
