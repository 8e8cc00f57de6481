//! The naming rule: a binder is printed as its hint unless that would capture something.

use std::cell::OnceCell;
use std::fmt;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::term::{Index, Kind, Level, Name, Position, Subterm, Term};

/// Only a term far over the size limit is larger. In it, what lies past this point is assumed to
/// clash, which can add a needless prime but never captures.
const MOST_INDEXED: Position = 30_000_000;

/// A name with its primes counted, so that trying one more prime costs nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Spelling {
    pub(super) stem: &'static str,
    pub(super) primes: u32,
}

impl Spelling {
    pub(crate) fn name(self) -> Name {
        Name::new(&self.to_string())
    }

    pub(crate) fn primed(self) -> Spelling {
        Spelling { primes: self.primes + 1, ..self }
    }
}

impl From<Name> for Spelling {
    fn from(name: Name) -> Spelling {
        let stem = name.as_str().trim_end_matches('\'');
        Spelling { stem, primes: (name.as_str().len() - stem.len()) as u32 }
    }
}

impl fmt::Display for Spelling {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.stem, "'".repeat(self.primes as usize))
    }
}

#[derive(Clone, Copy)]
pub(crate) struct NamedBinder {
    pub(crate) at: Position,
    pub(crate) name: Spelling,
    hint: Spelling,
    /// The first name that the next binder with this hint need try.
    next_to_try: Spelling,
}

/// The binders around `position` as they are printed, outermost first.
pub(crate) fn binders_around(term: &Term, position: Position) -> Vec<NamedBinder> {
    let mut scope = Scope::new(term, true);
    for above in term.path_to(position).filter(|above| above.at < position) {
        if let Kind::Lam(hint, _) = above.term.kind() {
            scope.enter(above, *hint);
        }
    }
    scope.binders
}

/// The binders around the point that a walk has reached.
pub(super) struct Scope<'t> {
    root: &'t Term,
    renames: bool,
    binders: Vec<NamedBinder>,
    by_name: FxHashMap<Spelling, Vec<Level>>,
    by_hint: FxHashMap<Spelling, Vec<Level>>,
    /// Made only when the cached facts cannot settle a question.
    occurrences: OnceCell<Occurrences>,
    free: OnceCell<FxHashSet<Spelling>>,
}

impl<'t> Scope<'t> {
    pub(super) fn new(root: &'t Term, renames: bool) -> Scope<'t> {
        Scope {
            root,
            renames,
            binders: Vec::new(),
            by_name: FxHashMap::default(),
            by_hint: FxHashMap::default(),
            occurrences: OnceCell::new(),
            free: OnceCell::new(),
        }
    }

    pub(super) fn depth(&self) -> u32 {
        self.binders.len() as u32
    }

    pub(super) fn binder(&self, index: Index) -> Option<&NamedBinder> {
        self.binders.get(index.level(self.depth())?.0 as usize)
    }

    pub(super) fn enter(&mut self, lam: Subterm<'_>, hint: Name) -> Spelling {
        let hint = Spelling::from(hint);
        let mut binder = NamedBinder { at: lam.at, name: hint, hint, next_to_try: hint.primed() };
        if self.renames {
            if let Some(outer) = innermost(&self.by_hint, hint) {
                binder.next_to_try = self.binders[outer.0 as usize].next_to_try;
            }
            if self.would_capture(hint, lam) {
                self.rename(&mut binder, lam);
            }
            let level = Level(self.depth());
            self.by_name.entry(binder.name).or_default().push(level);
            self.by_hint.entry(hint).or_default().push(level);
        }
        self.binders.push(binder);
        binder.name
    }

    pub(super) fn leave(&mut self) {
        if let Some(binder) = self.binders.pop().filter(|_| self.renames) {
            self.by_name.entry(binder.name).or_default().pop();
            self.by_hint.entry(binder.hint).or_default().pop();
        }
    }

    /// Only what the name means just outside can be captured: anything that it meant further out
    /// was shown not to occur when it was shadowed.
    fn would_capture(&self, name: Spelling, lam: Subterm<'_>) -> bool {
        let Some(outer) = innermost(&self.by_name, name) else {
            return self.has_global(name, lam);
        };
        match lam.term.reach().cmp(&(outer.index(self.depth()).0 + 1)) {
            std::cmp::Ordering::Less => false,
            std::cmp::Ordering::Equal => true,
            std::cmp::Ordering::Greater => self.occurrences().has_bound(outer, lam.span()),
        }
    }

    fn rename(&self, binder: &mut NamedBinder, lam: Subterm<'_>) {
        let free = self
            .free
            .get_or_init(|| self.root.free_names().into_iter().map(Spelling::from).collect());
        let is_taken = |name| free.contains(&name) || innermost(&self.by_name, name).is_some();
        while is_taken(binder.next_to_try) {
            binder.next_to_try = binder.next_to_try.primed();
        }
        binder.name = binder.next_to_try;
        while is_taken(binder.name) || self.has_global(binder.name, lam) {
            binder.name = binder.name.primed();
        }
    }

    fn has_global(&self, name: Spelling, lam: Subterm<'_>) -> bool {
        lam.term.has_global() && self.occurrences().has_global(name, lam.span())
    }

    fn occurrences(&self) -> &Occurrences {
        self.occurrences.get_or_init(|| Occurrences::of(self.root))
    }
}

fn innermost(levels: &FxHashMap<Spelling, Vec<Level>>, name: Spelling) -> Option<Level> {
    levels.get(&name)?.last().copied()
}

/// Where each variable occurs, in rising order, so that "does it occur in here?" is a search.
struct Occurrences {
    by_level: Vec<Vec<Position>>,
    by_name: FxHashMap<Spelling, Vec<Position>>,
    indexed: Position,
}

impl Occurrences {
    fn of(root: &Term) -> Occurrences {
        let is_whole = root.size() <= MOST_INDEXED;
        let indexed = if is_whole { MOST_INDEXED } else { MOST_INDEXED / 100 };
        let mut by_level: Vec<Vec<Position>> = Vec::new();
        let mut by_name: FxHashMap<Name, Vec<Position>> = FxHashMap::default();
        for Subterm { term, at, depth } in root.root().descendants(0..indexed) {
            if let Kind::Bound(index) = term.kind()
                && let Some(Level(level)) = index.level(depth)
            {
                if by_level.len() <= level as usize {
                    by_level.resize_with(level as usize + 1, Vec::new);
                }
                by_level[level as usize].push(at);
            } else if let Some(name) = term.global_name() {
                by_name.entry(name).or_default().push(at);
            }
        }
        if !is_whole {
            for name in root.distinct_nodes().filter_map(Term::global_name) {
                by_name.entry(name).or_default();
            }
        }
        let by_name = by_name.into_iter().map(|(name, places)| (name.into(), places)).collect();
        Occurrences { by_level, by_name, indexed }
    }

    fn has_bound(&self, level: Level, span: Range<Position>) -> bool {
        self.may_hold(self.by_level.get(level.0 as usize).map_or(&[], Vec::as_slice), span)
    }

    fn has_global(&self, name: Spelling, span: Range<Position>) -> bool {
        self.by_name.get(&name).is_some_and(|places| self.may_hold(places, span))
    }

    fn may_hold(&self, places: &[Position], span: Range<Position>) -> bool {
        let first_inside = places.get(places.partition_point(|place| *place < span.start));
        span.end > self.indexed || first_inside.is_some_and(|place| *place < span.end)
    }
}
