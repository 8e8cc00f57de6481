//! The naming context, which says which free variable each free de Bruijn index stands for.
//!
//! In the context `y, z`, the term `λx. x z` is `λ 0 2`. The index 2 passes one binder, and then
//! picks slot 1.

use rustc_hash::FxHashMap;

use super::{Index, Kind, Name, Term};

#[derive(Clone, Debug, Default)]
pub(crate) struct Context {
    /// A slot is `None` if the user has skipped its index.
    slots: Vec<Option<Name>>,
    slot_of: FxHashMap<Name, u32>,
}

impl Context {
    /// This context, followed by the term's other free variables from the left.
    pub(crate) fn covering(&self, term: &Term) -> Context {
        let mut context = self.clone();
        for name in term.free_names() {
            if self.slot_of(name).is_none() {
                context.set(context.slots.len(), Some(name));
            }
        }
        context
    }

    /// This context, with the names of the other one in the slots that it leaves empty.
    pub(crate) fn joined(mut self, other: &Context) -> Context {
        for (slot, name) in other.slots.iter().enumerate() {
            if name.is_some_and(|name| self.slot_of(name).is_none()) && self.name_at(slot).is_none()
            {
                self.set(slot, *name);
            }
        }
        self
    }

    /// The term as de Bruijn wrote it, with an index for each free variable of this context. It
    /// stands under `depth` binders.
    pub(crate) fn without_names(&self, term: &Term, depth: u32) -> Term {
        term.rewrite(|part, inner| match part.kind() {
            Kind::Free(name) if let Some(slot) = self.slot_of(*name) => {
                Some(Term::bound(Index(slot + depth + inner)))
            }
            _ => (!part.has_free() || part.child(0).is_none()).then(|| part.clone()),
        })
    }

    pub(crate) fn set(&mut self, slot: usize, name: Option<Name>) {
        if self.slots.len() <= slot {
            self.slots.resize(slot + 1, None);
        }
        self.slots[slot] = name;
        self.slot_of.extend(name.map(|name| (name, slot as u32)));
    }

    pub(crate) fn slot_of(&self, name: Name) -> Option<u32> {
        self.slot_of.get(&name).copied()
    }

    pub(crate) fn name_at(&self, slot: usize) -> Option<Name> {
        *self.slots.get(slot)?
    }

    pub(crate) fn slots(&self) -> &[Option<Name>] {
        &self.slots
    }
}
