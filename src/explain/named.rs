//! A step in the named calculus: capture-avoiding substitution, as in a textbook.
//!
//! Here a term has no indices. Every variable is a `Kind::Free`, and belongs to the nearest λ of
//! its name.
//!
//! Take `(λy. x)[x := y]`. The binder `y` would capture the value, so it is first renamed to `y'`.
//! The result is `λy'. y`.

use rustc_hash::FxHashSet;

use super::{IsolatedRedex, WorkingPrinter, WorkingRow, row};
use crate::print::{Label, Phrase, Role, Spelling};
use crate::term::{Kind, Name, Term};

pub(super) fn work(isolated: &IsolatedRedex, printer: WorkingPrinter<'_>) -> Vec<WorkingRow> {
    let redex = with_names(isolated);
    match (redex.kind(), redex.child(0).map(Term::kind)) {
        (Kind::App(_, argument), Some(Kind::Lam(variable, body))) => {
            let taken = [&isolated.names.around[..], &isolated.names.free].concat();
            substitution_rows(body, *variable, argument, taken, printer)
        }
        (Kind::Lam(variable, _), Some(Kind::App(function, _))) => vec![
            row(
                "check",
                Phrase::from(format!("{variable} is not free in ")) + printer.show(function),
            ),
            row("result", printer.show(function)),
        ],
        _ => Vec::new(),
    }
}

/// The working of `body[variable := value]`, for terms that have no binders around them.
pub(super) fn substitute(
    body: &Term,
    variable: Name,
    value: &Term,
    printer: WorkingPrinter<'_>,
) -> Vec<WorkingRow> {
    let named = |term: &Term| with_names(&IsolatedRedex::new(term, term.root()));
    let taken =
        body.free_names().into_iter().filter(|name| *name != variable).chain(value.free_names());
    substitution_rows(&named(body), variable, &named(value), taken.collect(), printer)
}

fn substitution_rows(
    body: &Term,
    variable: Name,
    value: &Term,
    taken: Vec<Name>,
    printer: WorkingPrinter<'_>,
) -> Vec<WorkingRow> {
    let mut substitution = Substitution { taken, remarks: Vec::new() };
    let result = substitution.apply(body, variable, value);
    if !is_free_in(variable, body) {
        substitution.remarks.push(row("drop", format!("{variable} is not used in the body")));
    }
    let replaced = Phrase::of(variable, Some(Role::Replaced));
    let written =
        printer.in_body().atom(body) + "[" + replaced + " := " + printer.show(value) + "]";
    // Nothing is ever substituted into a folded part, so `‹A›[x := N]` would mislead.
    let is_folded = body.global_name().is_some_and(Label::is_spelt_as);
    let mut rows = Vec::from_iter((!is_folded).then(|| row("substitute", written)));
    rows.extend(substitution.remarks);
    rows.push(row("result", printer.of_result().show(&result)));
    rows
}

/// The redex with the names that it is printed with.
pub(super) fn with_names(isolated: &IsolatedRedex) -> Term {
    fn name(term: &Term, binders: &mut dyn Iterator<Item = &Name>, scope: &mut Vec<Name>) -> Term {
        match term.kind() {
            Kind::Bound(index) => Term::free(scope[scope.len() - 1 - index.0 as usize]),
            Kind::Lam(hint, body) => {
                let binder = *binders.next().unwrap_or(hint);
                scope.push(binder);
                let body = name(body, binders, scope);
                scope.pop();
                Term::lam(binder, body)
            }
            _ => term.map_children(|_, child| name(child, binders, scope)),
        }
    }
    name(&isolated.redex, &mut isolated.names.binders.iter(), &mut isolated.names.around.clone())
}

/// Defined names and numbers count as free too, since a binder could capture those.
fn is_free_in(name: Name, term: &Term) -> bool {
    match term.kind() {
        Kind::Lam(binder, _) if *binder == name => false,
        Kind::Defined(folded) if Label::is_spelt_as(folded.name) => {
            folded.body.distinct_nodes().any(|node| node.global_name() == Some(name))
        }
        Kind::Integer(value) => name.is_numeral() && value.to_string() == name.as_str(),
        _ => {
            term.global_name() == Some(name) || term.children().any(|child| is_free_in(name, child))
        }
    }
}

struct Substitution {
    /// A new name must differ from these, which are the free variables and the binders around.
    taken: Vec<Name>,
    remarks: Vec<WorkingRow>,
}

impl Substitution {
    /// Carries out `term[variable := value]`.
    fn apply(&mut self, term: &Term, variable: Name, value: &Term) -> Term {
        match term.kind() {
            Kind::Free(name) if *name == variable => value.clone(),
            Kind::Lam(binder, _) if *binder == variable => {
                self.remark("skip", format!("the inner λ{binder} has its own {binder}"));
                term.clone()
            }
            Kind::Lam(binder, body) if is_free_in(*binder, value) && is_free_in(variable, body) => {
                let fresh = self.fresh(*binder, [body, value], variable);
                self.remark("rename", format!("λ{binder} would capture {binder}: now λ{fresh}"));
                let mut renaming = Substitution { taken: self.taken.clone(), remarks: Vec::new() };
                renaming.taken.push(fresh);
                let renamed = renaming.apply(body, *binder, &Term::free(fresh));
                self.remarks.extend(renaming.remarks.into_iter().filter(|it| it.label == "rename"));
                self.under(fresh, &renamed, variable, value)
            }
            Kind::Lam(binder, body) => self.under(*binder, body, variable, value),
            _ => term.map_children(|_, child| self.apply(child, variable, value)),
        }
    }

    fn under(&mut self, binder: Name, body: &Term, variable: Name, value: &Term) -> Term {
        self.taken.push(binder);
        let body = self.apply(body, variable, value);
        self.taken.pop();
        Term::lam(binder, body)
    }

    fn fresh(&self, old: Name, near: [&Term; 2], variable: Name) -> Name {
        let taken: FxHashSet<Name> = self.taken.iter().copied().chain([old, variable]).collect();
        let mut name = old;
        while taken.contains(&name) || near.iter().any(|term| is_free_in(name, term)) {
            name = Spelling::from(name).primed().name();
        }
        name
    }

    fn remark(&mut self, label: &str, text: String) {
        if self.remarks.iter().all(|earlier| earlier.text.text != text) {
            self.remarks.push(row(label, text));
        }
    }
}
