//! The ways to refer to a variable: by name, by index, by level, and by a slot of the context.

use std::fmt;

use internment::Intern;
use rustc_hash::FxHashMap;

use super::{Kind, Term};

/// An interned name, so that copying and comparing cost one word.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Name(Intern<String>);

impl Name {
    pub(crate) fn new(text: &str) -> Name {
        Name(Intern::from_ref(text))
    }

    pub(crate) fn as_str(self) -> &'static str {
        self.0.as_ref()
    }

    /// A name that no one can write, and that is therefore fresh.
    pub(crate) fn unwritable(number: impl fmt::Display) -> Name {
        Name::new(&format!("·{number}"))
    }

    /// A numeral can be defined or bound like any name.
    pub(crate) fn is_numeral(self) -> bool {
        self.as_str().bytes().all(|byte| byte.is_ascii_digit())
    }

    pub(crate) fn is_in_capitals(self) -> bool {
        self.as_str().contains(char::is_uppercase) && !self.as_str().contains(char::is_lowercase)
    }

    /// The `number`th of a series such as `x y z x1 y1 z1 x2 …`.
    pub(crate) fn from_series(letters: &[char], number: usize) -> Name {
        let letter = letters[number % letters.len()];
        match number / letters.len() {
            0 => Name::new(&letter.to_string()),
            round => Name::new(&format!("{letter}{round}")),
        }
    }

    /// The hint of a binder that was written without a name.
    pub(crate) fn for_level(level: usize) -> Name {
        Name::from_series(&['x', 'y', 'z', 'u', 'v', 'w'], level)
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Counts binders outwards from a variable: 0 is the nearest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Index(pub(crate) u32);

/// Counts binders inwards from the root: 0 is the outermost.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Level(pub(crate) u32);

impl Index {
    /// The binder meant under `depth` binders, or `None` if the index points past them all.
    pub(crate) fn level(self, depth: u32) -> Option<Level> {
        depth.checked_sub(self.0 + 1).map(Level)
    }
}

impl Level {
    /// The index for this binder under `depth` binders, of which it must be one.
    pub(crate) fn index(self, depth: u32) -> Index {
        Index(depth - 1 - self.0)
    }
}

/// The naming context, which says which free variable each free de Bruijn index stands for.
///
/// In the context `y, z`, the term `λx. x z` is `λ 0 2`. The index 2 passes one binder, and then
/// picks slot 1.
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
            _ => (!part.has_free() || part.is_leaf()).then(|| part.clone()),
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
