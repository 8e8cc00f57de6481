//! The definitions made so far, starting with the prelude.

use rustc_hash::FxHashMap;

use super::{Dialect, ReadOptions, Source, Syntax};
use crate::term::{Kind, Name, Term};

const PRELUDE: &str = include_str!("prelude.lam");

#[derive(Clone, Default)]
pub(crate) struct Definitions {
    /// In the order made, with the shadowed ones.
    entries: Vec<Entry>,
    visible: FxHashMap<Name, usize>,
    prelude_length: usize,
    has_new_shadowing: bool,
}

#[derive(Clone)]
struct Entry {
    name: Name,
    as_written: Term,
    /// With the definitions that were shadowed later written out. `None` once it has been written
    /// out itself.
    current: Option<Term>,
    shadowed_at: Option<Moment>,
}

/// A point in the series of definitions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Moment(usize);

impl Definitions {
    pub(crate) fn prelude() -> Definitions {
        thread_local!(static READ_ONCE: Definitions = Definitions::read_prelude());
        READ_ONCE.try_with(Definitions::clone).unwrap_or_else(|_| Definitions::read_prelude())
    }

    fn read_prelude() -> Definitions {
        let mut definitions = Definitions::default();
        let options = ReadOptions { syntax: Syntax::Words, ..ReadOptions::default() };
        let source = Source::new("prelude", PRELUDE);
        let read = super::read(&source, Dialect::Terms, &options, &mut definitions);
        debug_assert!(read.is_ok(), "the prelude is well formed");
        definitions.prelude_length = definitions.entries.len();
        definitions
    }

    pub(crate) fn now(&self) -> Moment {
        Moment(self.entries.len())
    }

    pub(crate) fn get(&self, name: Name) -> Option<&Term> {
        self.entries[*self.visible.get(&name)?].current.as_ref()
    }

    pub(crate) fn is_from_prelude(&self, name: Name) -> bool {
        self.visible.get(&name).is_some_and(|place| *place < self.prelude_length)
    }

    /// Makes the definitions that were made in `other`, in their order.
    pub(crate) fn extend(&mut self, other: &Definitions) {
        for entry in &other.entries[other.prelude_length..] {
            self.add(entry.name, entry.as_written.clone());
        }
    }

    /// Takes over a definition that was made elsewhere, unless its name is in use.
    pub(crate) fn adopt(&mut self, defined: &Term) {
        if let Some(name) = defined.global_name().filter(|name| !self.visible.contains_key(name)) {
            self.add(name, defined.clone());
        }
    }

    pub(super) fn add(&mut self, name: Name, defined: Term) {
        if let Some(earlier) = self.visible.insert(name, self.entries.len()) {
            self.entries[earlier].shadowed_at = Some(self.now());
            self.has_new_shadowing = true;
        }
        let current = Some(defined.clone());
        self.entries.push(Entry { name, as_written: defined, current, shadowed_at: None });
    }

    /// Writes shadowed definitions out inside those that use them. Left folded, they would be
    /// printed under a name that now means something else.
    pub(super) fn write_out_shadowed(&mut self) {
        if !std::mem::take(&mut self.has_new_shadowing) {
            return;
        }
        // The old term is kept beside its replacement so that its address stays its own.
        let mut replaced: FxHashMap<usize, (Term, Term)> = FxHashMap::default();
        for entry in &mut self.entries {
            let Some(old) = entry.current.clone() else { continue };
            let Some(definition) = old.definition() else { continue };
            let mut body = definition.body.clone();
            let is_stale = body.distinct_nodes().any(|used| replaced.contains_key(&used.address()));
            if is_stale {
                body = body.map_defined(|used| {
                    replaced.get(&used.address()).map_or(used, |(_, new)| new).clone()
                });
            }
            if entry.shadowed_at.is_some() {
                entry.current = None;
                replaced.insert(old.address(), (old, body));
            } else if is_stale {
                let new = Term::defined(entry.name, body, definition.is_recursive);
                entry.current = Some(new.clone());
                replaced.insert(old.address(), (old, new));
            }
        }
    }

    /// The names that can be used now, in the order they were defined.
    pub(crate) fn names(&self) -> impl Iterator<Item = Name> {
        self.entries.iter().filter(|entry| entry.shadowed_at.is_none()).map(|entry| entry.name)
    }

    /// Every definition after the prelude as it was written, the shadowed ones too.
    pub(crate) fn users(&self) -> impl Iterator<Item = &Term> {
        self.entries[self.prelude_length..].iter().map(|entry| &entry.as_written)
    }

    /// The literals, and the names defined at `moment`, that a result is α-equal to.
    pub(crate) fn read_back(&self, result: &Term, moment: Moment) -> Vec<String> {
        let result = result.expanded();
        let mut readings = match result.kind() {
            Kind::Integer(value) if result.size() <= 10_000 => vec![value.to_string()],
            Kind::Boolean(value) => vec![value.to_string()],
            _ => Vec::new(),
        };
        readings.extend(result.as_church_numeral().map(|number| number.to_string()));
        readings.extend(result.as_church_boolean().map(|value| value.to_string()));
        let literals = readings.len();
        for entry in self.entries.iter().take(moment.0) {
            let meaning = entry.as_written.expansion();
            if entry.shadowed_at.is_none_or(|shadowed| shadowed >= moment)
                && (*meaning == result || literals > 0 && meaning.is_encoded_by(&result))
                && !readings[..literals].iter().any(|literal| literal == entry.name.as_str())
            {
                readings.push(entry.name.to_string());
            }
        }
        readings
    }
}
