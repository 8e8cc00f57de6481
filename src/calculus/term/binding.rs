//! Opening and closing binders, and asking which variables a term uses.

use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use super::{Index, Kind, Level, Name, Term};

impl Term {
    /// Replaces every loose index. `replace` is given the index as seen from the top of the term,
    /// and the number of binders passed on the way to it.
    #[inline(always)]
    pub(crate) fn map_loose(&self, replace: impl Fn(Index, u32) -> Term) -> Term {
        self.rewrite(|term, depth| match term.kind() {
            _ if term.reach() <= depth => Some(term.clone()),
            Kind::Bound(Index(index)) => Some(replace(Index(index - depth), depth)),
            _ => None,
        })
    }

    /// The term as it is written under `binders` more binders: each loose index grows by that
    /// number.
    pub(crate) fn lifted(&self, binders: u32) -> Term {
        if binders == 0 {
            return self.clone();
        }
        self.map_loose(|index, depth| Term::bound(Index(index.0 + depth + binders)))
    }

    /// Replaces free variables. `replace` is given a name and the number of binders around it, and
    /// returns `None` to leave it. A definition in which a replaced name is free is written out
    /// first.
    pub(crate) fn map_free(&self, replace: impl Fn(Name, u32) -> Option<Term>) -> Term {
        let is_affected =
            |leaf: &Term| leaf.free_names().iter().any(|name| replace(*name, 0).is_some());
        let written_out = self
            .map_defined(|leaf| if is_affected(leaf) { leaf.expansion() } else { leaf }.clone());
        written_out.rewrite(|term, depth| match term.kind() {
            Kind::Free(name) => replace(*name, depth).or_else(|| Some(term.clone())),
            _ => (!term.has_free() || term.child(0).is_none()).then(|| term.clone()),
        })
    }

    /// Opens the body of a locally closed abstraction with a locally closed `argument`, which is
    /// therefore shared as it is: nothing needs shifting, and nothing can be captured.
    #[inline]
    pub(crate) fn open_with(&self, argument: &Term) -> Term {
        self.map_loose(|_, _| argument.clone())
    }

    /// Turns each loose index into a free variable. `around` has the names of the binders around
    /// the term, outermost first. An index past them all gets a name that no one can write.
    pub(crate) fn open_with_names(&self, around: &[Name]) -> Term {
        self.map_loose(|Index(index), _| {
            let name = around.iter().nth_back(index as usize).copied();
            Term::free(name.unwrap_or_else(|| Name::unwritable(index)))
        })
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

    /// Builds `λname. self`, in which the new λ binds each free `name`.
    pub(crate) fn abstracted(&self, name: Name) -> Term {
        Term::lam(
            name,
            self.map_free(|free, depth| (free == name).then(|| Term::bound(Index(depth)))),
        )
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

    /// If the term is an η-redex `λx. M x`, this is the function `M`.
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
