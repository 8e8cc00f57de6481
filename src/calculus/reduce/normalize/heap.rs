//! The normaliser's heap: small cells in one vector, cleared out by copying what is still in use.
//!
//! Cells point to each other by number. So making one is a push, and nothing is ever dropped one
//! by one or recursively.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::calculus::term::{Index, Integer, Kind, Level, Name, Node, Operator, Term};

/// The heap has room for at least this many cells. So few stay in the processor's cache.
const MIN_ROOM: usize = 1 << 14;

/// A small term needs no more cells than this, so its heap never has to grow.
const FIRST_CAPACITY: usize = 1 << 10;

/// A large integer counts against the size limit as one cell for so many digits.
const DIGITS_PER_CELL: u64 = 32;
const CELLS_PER_CONSTANT: u64 = 4;

/// A larger index is looked up in a table, since following that many links would be slow.
const FAR_INDEX: u32 = 128;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Ref(u32);

impl Ref {
    /// The environment of a closed term.
    pub(super) const EMPTY: Ref = Ref(0);
}

#[derive(Clone, Copy)]
pub(super) enum HeapCell<'t> {
    /// An argument that nothing has needed yet. Its value will be written over it.
    Delayed(&'t Node, Ref),
    /// A `fix V` that nothing has needed yet. It is passed to `V` as its own argument, so a
    /// recursive function is unfolded only once.
    DelayedFix(Ref),
    /// An argument whose value is being worked out. It no longer keeps its environment alive.
    Running,

    // Values that can be applied.
    Closure(&'t Node, Ref),
    Small(i64),
    /// A place in the heap's table of large integers.
    Large(u32),
    Boolean(bool),
    Fix,

    // Values that are stuck on a variable.
    Variable(Level),
    Free(Name),
    Applied(Ref, Ref),
    Operation(Operator, Ref, Ref),
    /// A condition and its `Branches`.
    If(Ref, Ref),

    /// An environment: the value of index 0, and the environment of the indices after it.
    Binding(Ref, Ref),
    /// The parts of an `if` and their environment. A chosen branch needs no cell of its own.
    Branches(&'t [Term; 3], Ref),
    /// The garbage collector has moved the cell to this place.
    Moved(Ref),
}

pub(super) struct Heap<'t> {
    cells: Vec<HeapCell<'t>>,
    constants: Vec<Term>,
    /// The bindings of the last environment that was looked far into, outermost first.
    far_bindings: IndexSet<Ref, FxBuildHasher>,
    /// The number of cells at which to collect.
    threshold: usize,
}

impl<'t> Heap<'t> {
    pub(super) fn new() -> Heap<'t> {
        let mut cells = Vec::with_capacity(FIRST_CAPACITY);
        cells.push(HeapCell::Running);
        Heap {
            cells,
            constants: Vec::new(),
            far_bindings: IndexSet::default(),
            threshold: MIN_ROOM,
        }
    }

    #[inline]
    pub(super) fn add(&mut self, cell: HeapCell<'t>) -> Ref {
        let place = Ref(self.cells.len() as u32);
        self.cells.push(cell);
        place
    }

    #[inline]
    pub(super) fn get(&self, place: Ref) -> &HeapCell<'t> {
        &self.cells[place.0 as usize]
    }

    /// Copies the cell at `from` over the one at `to`, and returns `to`.
    pub(super) fn copy(&mut self, from: Ref, to: Ref) -> Ref {
        self.set(to, *self.get(from));
        to
    }

    pub(super) fn branches(&self, place: Ref) -> ([&'t Term; 2], Ref) {
        match *self.get(place) {
            HeapCell::Branches([_, then, otherwise], environment) => {
                ([then, otherwise], environment)
            }
            _ => unreachable!("an `if` is made together with its branches"),
        }
    }

    #[inline]
    pub(super) fn set(&mut self, place: Ref, cell: HeapCell<'t>) {
        self.cells[place.0 as usize] = cell;
    }

    /// Adds an integer, a boolean or `fix`.
    #[inline]
    pub(super) fn add_constant(&mut self, constant: &Node) -> Ref {
        let cell = match &constant.kind {
            Kind::Integer(Integer::Small(value)) => HeapCell::Small(*value),
            Kind::Integer(large) => {
                let large = Term::of_integer(large.clone());
                // A large integer brings the next collection nearer, as that many cells would.
                let cells = large.size() / DIGITS_PER_CELL + CELLS_PER_CONSTANT;
                self.threshold = self.threshold.saturating_sub(cells as usize);
                self.constants.push(large);
                HeapCell::Large(self.constants.len() as u32 - 1)
            }
            Kind::Boolean(value) => HeapCell::Boolean(*value),
            _ => HeapCell::Fix,
        };
        self.add(cell)
    }

    pub(super) fn constant(&self, place: Ref) -> Option<Term> {
        Some(match *self.get(place) {
            HeapCell::Small(value) => Term::of_integer(Integer::Small(value)),
            HeapCell::Large(number) => self.constants[number as usize].clone(),
            HeapCell::Boolean(value) => Term::boolean(value),
            HeapCell::Fix => Term::fix(),
            _ => return None,
        })
    }

    #[inline]
    pub(super) fn look_up(&mut self, mut environment: Ref, Index(mut index): Index) -> Ref {
        if index >= FAR_INDEX {
            (environment, index) = (self.far_binding(environment, index), 0);
        }
        while let HeapCell::Binding(value, rest) = *self.get(environment) {
            if index == 0 {
                return value;
            }
            (environment, index) = (rest, index - 1);
        }
        environment
    }

    /// Finds the binding of a large index. Deep environments share their outer part, so the table
    /// from the last lookup only has to be extended.
    #[cold]
    fn far_binding(&mut self, mut environment: Ref, index: u32) -> Ref {
        let mut inner = Vec::new();
        while !self.far_bindings.contains(&environment)
            && let HeapCell::Binding(_, rest) = *self.get(environment)
        {
            inner.push(std::mem::replace(&mut environment, rest));
        }
        let shared = self.far_bindings.get_index_of(&environment).map_or(0, |last| last + 1);
        if !inner.is_empty() {
            self.far_bindings.truncate(shared);
            self.far_bindings.extend(inner.iter().rev());
        }
        self.far_bindings[shared + inner.len() - 1 - index as usize]
    }

    #[inline]
    pub(super) fn is_full(&self) -> bool {
        self.cells.len() >= self.threshold
    }

    /// Collects the garbage by Cheney's algorithm. `visit_roots` must pass every reference from
    /// outside the heap to [`Collection::keep`]. It returns the size of what is left, in which a
    /// large integer counts by its length.
    pub(super) fn collect(&mut self, visit_roots: impl FnOnce(&mut Collection<'_, 't>)) -> u64 {
        let mut kept = Vec::with_capacity(self.cells.len().next_power_of_two());
        kept.push(HeapCell::Running);
        let mut collection = Collection { old: &mut self.cells, kept, roots: 0 };
        visit_roots(&mut collection);
        let roots = collection.roots;

        let mut constants = Vec::new();
        let mut next = 0;
        while let Some(mut cell) = collection.kept.get(next).copied() {
            match &mut cell {
                HeapCell::Delayed(_, a)
                | HeapCell::Closure(_, a)
                | HeapCell::DelayedFix(a)
                | HeapCell::Branches(_, a) => collection.keep(a),
                HeapCell::Applied(a, b)
                | HeapCell::Operation(_, a, b)
                | HeapCell::Binding(a, b)
                | HeapCell::If(a, b) => {
                    collection.keep(a);
                    collection.keep(b);
                }
                HeapCell::Large(number) => {
                    constants.push(self.constants[*number as usize].clone());
                    *number = constants.len() as u32 - 1;
                }
                _ => {}
            }
            collection.kept[next] = cell;
            next += 1;
        }
        self.cells = collection.kept;
        self.constants = constants;
        self.far_bindings.clear();
        // The more work a collection took, the later the next one comes. That keeps the cost for
        // each cell constant.
        self.threshold = next + MIN_ROOM.max(next + roots);
        next as u64
            + self.constants.iter().map(|constant| constant.size() / DIGITS_PER_CELL).sum::<u64>()
    }
}

pub(super) struct Collection<'h, 't> {
    old: &'h mut Vec<HeapCell<'t>>,
    kept: Vec<HeapCell<'t>>,
    roots: usize,
}

impl Collection<'_, '_> {
    /// Keeps the cell, and points the reference at its new place.
    #[inline]
    pub(super) fn keep(&mut self, place: &mut Ref) {
        self.roots += 1;
        if *place == Ref::EMPTY {
            return;
        }
        let old = &mut self.old[place.0 as usize];
        if let HeapCell::Moved(new) = *old {
            *place = new;
        } else {
            *place = Ref(self.kept.len() as u32);
            self.kept.push(std::mem::replace(old, HeapCell::Moved(*place)));
        }
    }
}
