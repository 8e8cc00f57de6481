//! A step in the named calculus: capture-avoiding substitution, as in a textbook.
//!
//! Here a term has no indices. Every variable is a `Kind::Free`, and belongs to the nearest λ of
//! its name.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Row, as_atom, row};
use crate::print::{Printer, Spelling, binders_around, binders_within};
use crate::term::{Kind, Name, Position, Subterm, Term};

pub(super) fn work(whole: &Term, redex: Subterm<'_>, printer: Printer<'_>) -> Vec<Row> {
    let mut scope: Vec<Name> =
        binders_around(whole, redex.at).iter().map(|it| it.name.name()).collect();
    let redex =
        with_names(redex, &binders_within(whole, redex.span()).into_iter().collect(), &mut scope);
    let show = |term: &Term| printer.as_hinted(term);
    match (redex.kind(), redex.child(0).map(Term::kind)) {
        (Kind::App(_, argument), Some(Kind::Lam(variable, body))) => {
            scope.extend(whole.free_names());
            substitution_rows(body, *variable, argument, scope, printer)
        }
        (Kind::Lam(variable, _), Some(Kind::App(function, _))) => vec![
            row("check", format!("{variable} is not free in {}", show(function))),
            row("result", show(function)),
        ],
        _ => Vec::new(),
    }
}

/// `body[variable := value]`, for terms that have no binders around them.
pub(super) fn substitute(
    body: &Term,
    variable: Name,
    value: &Term,
    printer: Printer<'_>,
) -> Vec<Row> {
    let named = |term: &Term| {
        with_names(
            term.root(),
            &binders_within(term, term.root().span()).into_iter().collect(),
            &mut Vec::new(),
        )
    };
    let taken =
        body.free_names().into_iter().filter(|name| *name != variable).chain(value.free_names());
    substitution_rows(&named(body), variable, &named(value), taken.collect(), printer)
}

fn substitution_rows(
    body: &Term,
    variable: Name,
    value: &Term,
    taken: Vec<Name>,
    printer: Printer<'_>,
) -> Vec<Row> {
    let show = |term: &Term| printer.as_hinted(term);
    let mut substitution = Substitution { taken, remarks: Vec::new() };
    let result = substitution.apply(body, variable, value);
    if !is_free_in(variable, body) {
        substitution.remarks.push(row("drop", format!("{variable} is not used in the body")));
    }
    let mut rows = vec![row(
        "substitute",
        format!("{}[{variable} := {}]", as_atom(body, printer), show(value)),
    )];
    rows.extend(substitution.remarks);
    rows.push(row("result", show(&result)));
    rows
}

/// The subterm with the names that it is printed with.
fn with_names(
    sub: Subterm<'_>,
    names: &FxHashMap<Position, Spelling>,
    scope: &mut Vec<Name>,
) -> Term {
    match (sub.term.kind(), sub.child(0)) {
        (Kind::Bound(index), _) => Term::free(scope[scope.len() - 1 - index.0 as usize]),
        (Kind::Lam(hint, _), Some(body)) => {
            let name = names.get(&sub.at).map_or(*hint, |name| name.name());
            scope.push(name);
            let body = with_names(body, names, scope);
            scope.pop();
            Term::lam(name, body)
        }
        _ => sub.term.map_children(|number, child| {
            sub.child(number).map_or_else(|| child.clone(), |child| with_names(child, names, scope))
        }),
    }
}

/// Defined names and numbers count, since a binder could capture those too.
fn is_free_in(name: Name, term: &Term) -> bool {
    match term.kind() {
        Kind::Lam(binder, _) if *binder == name => false,
        Kind::Integer(value) => name.is_numeral() && value.to_string() == name.as_str(),
        _ => {
            term.global_name() == Some(name) || term.children().any(|child| is_free_in(name, child))
        }
    }
}

struct Substitution {
    /// What a new name must differ from: the free variables and the binders around.
    taken: Vec<Name>,
    remarks: Vec<Row>,
}

impl Substitution {
    /// `term[variable := value]`.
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
        if self.remarks.iter().all(|earlier| earlier.text != text) {
            self.remarks.push(row(label, text));
        }
    }
}
