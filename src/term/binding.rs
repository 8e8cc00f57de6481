//! Opening and closing binders, and asking which variables a term uses.

use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use super::{Index, Kind, Level, Name, Term};

impl Term {
    /// Replaces every index that points out of the term. `replace` is given the index as seen from
    /// the top of the term, and the number of binders passed on the way to it.
    #[inline(always)]
    pub(crate) fn map_loose(&self, replace: impl Fn(Index, u32) -> Term) -> Term {
        self.rewrite(|term, depth| match term.kind() {
            _ if term.reach() <= depth => Some(term.clone()),
            Kind::Bound(Index(index)) => Some(replace(Index(index - depth), depth)),
            _ => None,
        })
    }

    /// Opens the body of a locally closed abstraction with a locally closed `argument`, which is
    /// therefore shared as it is: nothing needs shifting, and nothing can be captured.
    #[inline]
    pub(crate) fn open_with(&self, argument: &Term) -> Term {
        self.map_loose(|_, _| argument.clone())
    }

    /// Opens all the `binders` around this term at once, each with its own atom.
    pub(crate) fn open_atoms(&self, binders: u32) -> Term {
        self.map_loose(|index, _| Term::atom(Level(binders - 1 - index.0)))
    }

    /// Turns the atoms from level `first` on back into indices, for a term under `binders` binders.
    #[inline]
    pub(crate) fn close_atoms(&self, first: Level, binders: u32) -> Term {
        self.rewrite(|term, depth| match term.kind() {
            _ if !term.has_atom_from(first) => Some(term.clone()),
            Kind::Atom(level) => Some(Term::bound(level.index(binders + depth))),
            _ => None,
        })
    }

    /// `λname. self`. A definition in which the name is free is written out, to be bound too.
    pub(crate) fn abstracted(&self, name: Name) -> Term {
        let written_out = self.map_defined(|leaf| {
            if leaf.free_names().contains(&name) { leaf.expansion().clone() } else { leaf.clone() }
        });
        let body = written_out.rewrite(|term, depth| match term.kind() {
            Kind::Free(free) if *free == name => Some(Term::bound(Index(depth))),
            _ => (!term.has_free() || term.child(0).is_none()).then(|| term.clone()),
        });
        Term::lam(name, body)
    }

    /// Whether the variable of the nearest binder around this term occurs in it.
    pub(crate) fn uses_nearest_binder(&self) -> bool {
        let mut seen = FxHashSet::default();
        let mut pending = vec![(self, 0)];
        while let Some((term, index)) = pending.pop() {
            if term.reach() == index + 1 {
                return true;
            }
            if term.reach() > index
                && (!term.is_worth_remembering() || seen.insert((term.address(), index)))
            {
                let index = index + u32::from(term.is_lam());
                pending.extend(term.children().map(|child| (child, index)));
            }
        }
        false
    }

    /// For an η-redex `λx. M x`, the function `M`.
    pub(crate) fn eta_function(&self) -> Option<&Term> {
        let Kind::Lam(_, body) = self.kind() else { return None };
        let Kind::App(function, argument) = body.kind() else { return None };
        let passes_on = matches!(argument.kind(), Kind::Bound(Index(0)));
        (passes_on && !function.uses_nearest_binder()).then_some(function)
    }

    /// The free variables from the left, each once, with those inside the definitions it names.
    ///
    /// ```
    /// let term = betastep::parse("λx. x z (y z)")?;
    /// assert_eq!(term.free_variables(), ["z", "y"]);
    /// # Ok::<(), betastep::ParseError>(())
    /// ```
    pub fn free_variables(&self) -> Vec<&str> {
        self.free_names().into_iter().map(Name::as_str).collect()
    }

    pub(crate) fn free_names(&self) -> IndexSet<Name> {
        let mut names = IndexSet::new();
        let mut seen = FxHashSet::default();
        let mut pending = vec![self];
        while let Some(term) = pending.pop() {
            if !term.has_free() || (term.is_worth_remembering() && !seen.insert(term.address())) {
                continue;
            }
            match term.kind() {
                Kind::Free(name) => drop(names.insert(*name)),
                Kind::Defined(definition) => pending.push(&definition.body),
                _ => pending.extend(term.children().rev()),
            }
        }
        names
    }
}
