//! The normaliser's heap: small cells in one vector, cleared out by copying what is still in use.
//!
//! Cells point to each other by number. So making one is a push, and nothing is ever dropped one
//! by one or recursively.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::term::{Index, Level, Name, Node, Operator, Term};

/// Small enough to stay in the processor's cache while little is alive.
const MIN_ROOM: usize = 1 << 14;

/// A large integer counts against the size limit as one cell for so many digits.
const DIGITS_PER_CELL: u64 = 32;
const CELLS_PER_CONSTANT: u64 = 4;

/// A larger index is not looked up by following the links.
const FAR_INDEX: u32 = 128;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Ref(u32);

impl Ref {
    /// The environment of a closed term.
    pub(super) const EMPTY: Ref = Ref(0);
}

#[derive(Clone, Copy)]
pub(super) enum Cell<'t> {
    /// An argument that nothing has needed yet. Its value will be written over it.
    Delayed(&'t Node, Ref),
    /// `fix V`, likewise. It is its own argument, so a recursive function is unfolded only once.
    DelayedFix(Ref),
    /// An argument whose value is being worked out. It no longer keeps its environment alive.
    Running,

    // Values that can be applied.
    Closure(&'t Node, Ref),
    /// A place in the heap's table of integers, booleans and `fix`.
    Constant(u32),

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
    /// Left behind by a collection.
    Moved(Ref),
}

pub(super) struct Heap<'t> {
    cells: Vec<Cell<'t>>,
    spare: Vec<Cell<'t>>,
    constants: Vec<Term>,
    /// The bindings of the last environment that was looked far into, outermost first.
    far_bindings: IndexSet<Ref, FxBuildHasher>,
    /// The number of cells at which to collect.
    threshold: usize,
}

impl<'t> Heap<'t> {
    pub(super) fn new() -> Heap<'t> {
        let cells = vec![Cell::Running];
        Heap {
            cells,
            spare: Vec::new(),
            constants: Vec::new(),
            far_bindings: IndexSet::default(),
            threshold: MIN_ROOM,
        }
    }

    #[inline]
    pub(super) fn add(&mut self, cell: Cell<'t>) -> Ref {
        let place = Ref(self.cells.len() as u32);
        self.cells.push(cell);
        place
    }

    #[inline]
    pub(super) fn get(&self, place: Ref) -> &Cell<'t> {
        &self.cells[place.0 as usize]
    }

    /// Gives `to`.
    pub(super) fn copy(&mut self, from: Ref, to: Ref) -> Ref {
        self.set(to, *self.get(from));
        to
    }

    pub(super) fn branches(&self, place: Ref) -> ([&'t Term; 2], Ref) {
        match *self.get(place) {
            Cell::Branches([_, then, otherwise], environment) => ([then, otherwise], environment),
            _ => unreachable!("an `if` is made together with its branches"),
        }
    }

    #[inline]
    pub(super) fn set(&mut self, place: Ref, cell: Cell<'t>) {
        self.cells[place.0 as usize] = cell;
    }

    pub(super) fn add_constant(&mut self, constant: Term) -> Ref {
        // A large integer brings the next collection nearer, as that many cells would.
        self.threshold = self
            .threshold
            .saturating_sub((constant.size() / DIGITS_PER_CELL + CELLS_PER_CONSTANT) as usize);
        self.constants.push(constant);
        self.add(Cell::Constant(self.constants.len() as u32 - 1))
    }

    pub(super) fn constant(&self, number: u32) -> &Term {
        &self.constants[number as usize]
    }

    #[inline]
    pub(super) fn look_up(&mut self, mut environment: Ref, Index(mut index): Index) -> Ref {
        if index >= FAR_INDEX {
            (environment, index) = (self.far_binding(environment, index), 0);
        }
        while let Cell::Binding(value, rest) = *self.get(environment) {
            if index == 0 {
                return value;
            }
            (environment, index) = (rest, index - 1);
        }
        environment
    }

    /// Deep environments share their outer part, so only the rest has to be followed each time.
    #[cold]
    fn far_binding(&mut self, mut environment: Ref, index: u32) -> Ref {
        let mut inner = Vec::new();
        while !self.far_bindings.contains(&environment)
            && let Cell::Binding(_, rest) = *self.get(environment)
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

    /// Cheney's collection. `visit_roots` must pass every reference from outside the heap to
    /// [`Collection::keep`]. Gives the size of what is left, with integers by their length.
    pub(super) fn collect(&mut self, visit_roots: impl FnOnce(&mut Collection<'_, 't>)) -> u64 {
        let mut kept = std::mem::take(&mut self.spare);
        kept.clear();
        kept.push(Cell::Running);
        let mut collection = Collection { old: &mut self.cells, kept, roots: 0 };
        visit_roots(&mut collection);
        let roots = collection.roots;

        let mut constants = Vec::new();
        let mut next = 0;
        while let Some(mut cell) = collection.kept.get(next).copied() {
            match &mut cell {
                Cell::Delayed(_, a)
                | Cell::Closure(_, a)
                | Cell::DelayedFix(a)
                | Cell::Branches(_, a) => collection.keep(a),
                Cell::Applied(a, b)
                | Cell::Operation(_, a, b)
                | Cell::Binding(a, b)
                | Cell::If(a, b) => {
                    collection.keep(a);
                    collection.keep(b);
                }

                Cell::Constant(number) => {
                    constants.push(self.constants[*number as usize].clone());
                    *number = constants.len() as u32 - 1;
                }
                Cell::Running | Cell::Variable(_) | Cell::Free(_) | Cell::Moved(_) => {}
            }
            collection.kept[next] = cell;
            next += 1;
        }
        let kept = collection.kept;
        self.spare = std::mem::replace(&mut self.cells, kept);
        self.constants = constants;
        self.far_bindings.clear();
        // Room in proportion to the work just done keeps the cost of collecting constant per cell.
        self.threshold = next + MIN_ROOM.max(next + roots);
        next as u64
            + self.constants.iter().map(|constant| constant.size() / DIGITS_PER_CELL).sum::<u64>()
    }
}

pub(super) struct Collection<'h, 't> {
    old: &'h mut Vec<Cell<'t>>,
    kept: Vec<Cell<'t>>,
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
        if let Cell::Moved(new) = *old {
            *place = new;
        } else {
            *place = Ref(self.kept.len() as u32);
            self.kept.push(std::mem::replace(old, Cell::Moved(*place)));
        }
    }
}
