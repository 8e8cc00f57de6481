//! The heap of call-by-need: one cell for each argument, with a count of its uses.
//!
//! Call-by-need never goes under a λ, so a cell holds a closed term. A term refers to a cell by an
//! atom with the cell's number. The counts let a cell be freed, and keep the total size exact.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::calculus::term::{Kind, Level, Name, Term};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Cell(usize);

impl Cell {
    /// The cell that this leaf refers to.
    pub(super) fn of(term: &Term) -> Option<Cell> {
        let Kind::Atom(Level(number)) = term.kind() else { return None };
        Some(Cell(*number as usize))
    }

    pub(super) fn reference(self) -> Term {
        Term::atom(Level(self.0 as u32))
    }

    /// The cells that a term refers to, once for each reference.
    pub(super) fn all_in(term: &Term) -> impl Iterator<Item = Cell> {
        Cell::all_outside(term, |_| false)
    }

    /// The cells that the term uses, apart from those inside the parts for which `is_skipped`
    /// holds.
    fn all_outside(
        term: &Term,
        mut is_skipped: impl FnMut(&Term) -> bool,
    ) -> impl Iterator<Item = Cell> {
        let (mut next, mut pending) = (Some(term), SmallVec::<[&Term; 4]>::new());
        std::iter::from_fn(move || {
            loop {
                let part = next.take().or_else(|| pending.pop())?;
                match part.kind() {
                    _ if !part.has_atoms() || is_skipped(part) => {}
                    Kind::Atom(_) => return Cell::of(part),
                    Kind::App(left, right) | Kind::Operation(_, left, right) => {
                        pending.push(left);
                        next = Some(right);
                    }
                    _ => pending.extend(part.children()),
                }
            }
        })
    }
}

#[derive(Clone, Default)]
pub(super) struct Cells {
    slots: Vec<CellEntry>,
    free: Vec<Cell>,
    /// How many cells have been made for binders of each name.
    made: FxHashMap<Name, u32>,
    /// The nodes of the main term and of all the cells, with each cell counted once.
    pub(super) size: u64,
}

#[derive(Clone)]
pub(super) struct CellEntry {
    /// The binder whose argument this is.
    pub(super) hint: Name,
    /// The cells that are made for binders of one name are numbered from 1.
    pub(super) number: u32,
    term: Term,
    pub(super) uses: u64,
    state: State,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Unfinished,
    /// The term is known to be in weak head normal form.
    Finished,
    /// The term refers to no cell any more. The machine cannot go on from here.
    WrittenOut,
}

impl Cells {
    pub(super) fn beside(main: &Term) -> Cells {
        Cells { size: main.size(), ..Cells::default() }
    }

    /// Moves an argument into a new cell, which has no uses until [`Cells::replace`] counts them.
    pub(super) fn add(&mut self, hint: Name, term: Term) -> Cell {
        self.size = self.size.saturating_add(term.size());
        let number = self.made.entry(hint).or_default();
        *number = number.saturating_add(1);
        let slot = CellEntry { hint, number: *number, term, uses: 0, state: State::Unfinished };
        let cell = self.free.pop().unwrap_or(Cell(self.slots.len()));
        match self.slots.get_mut(cell.0) {
            Some(old) => *old = slot,
            None => self.slots.push(slot),
        }
        cell
    }

    /// Brings the counts of uses up to date after a step. `stored` is the number of the child of
    /// the redex that went into a cell, if one did.
    ///
    /// A child that the step has only moved is not walked. Otherwise a long chain of arguments
    /// would take quadratic time.
    pub(super) fn replace(&mut self, redex: &Term, contractum: &Term, stored: Option<usize>) {
        self.size = self.size.saturating_sub(redex.size()).saturating_add(contractum.size());
        if !contractum.has_atoms() {
            return self.release(redex);
        }
        let children = [0, 1, 2].map(|number| redex.child(number));
        let mut copies = [0, 1, 2].map(|number| u64::from(stored == Some(number)));
        let is_child = |part: &Term| {
            let number =
                children.iter().position(|it| it.map(Term::address) == Some(part.address()));
            number.inspect(|number| copies[*number] += 1).is_some()
        };
        Cell::all_outside(contractum, is_child).for_each(|cell| self.slots[cell.0].uses += 1);
        for number in 0..3 {
            match (children[number], copies[number]) {
                (None, _) | (_, 1) => {}
                (Some(child), 0) => self.release(child),
                (Some(child), copies) => {
                    Cell::all_in(child).for_each(|cell| self.slots[cell.0].uses += copies - 1)
                }
            }
        }
    }

    /// Lets go of a term's references, and frees the cells that have no use left.
    fn release(&mut self, term: &Term) {
        if !term.has_atoms() {
            return;
        }
        let (mut first, mut pending) = (Some(term.clone()), Vec::new());
        while let Some(term) = first.take().or_else(|| pending.pop()) {
            for cell in Cell::all_in(&term) {
                let slot = &mut self.slots[cell.0];
                slot.uses -= 1;
                if slot.uses == 0 {
                    self.size = self.size.saturating_sub(slot.term.size());
                    pending.push(std::mem::replace(&mut slot.term, cell.reference()));
                    self.free.push(cell);
                }
            }
        }
    }

    /// The cell that this leaf refers to, if its term may still have a step to take.
    pub(super) fn unfinished(&self, term: &Term) -> Option<Cell> {
        Cell::of(term).filter(|cell| self.slots[cell.0].state == State::Unfinished)
    }

    /// Puts a term in the cell, and returns the one that was there.
    pub(super) fn swap(&mut self, cell: Cell, term: Term) -> Term {
        std::mem::replace(&mut self.slots[cell.0].term, term)
    }

    /// Puts the weak head normal form back, and returns the reference.
    pub(super) fn finish(&mut self, cell: Cell, mut value: Term) -> Term {
        // A cell that holds only a reference to another is skipped. Otherwise chains of such cells
        // would grow without bound.
        let is_link = |inner: &Cell| Cell::of(&self.slots[inner.0].term).is_some();
        if let Some(link) = Cell::of(&value).filter(is_link) {
            let target = self.slots[link.0].term.clone();
            Cell::all_in(&target).for_each(|cell| self.slots[cell.0].uses += 1);
            self.release(&std::mem::replace(&mut value, target));
        }
        self.slots[cell.0].state = State::Finished;
        self.swap(cell, value)
    }

    /// Looks through a reference to a finished cell.
    pub(super) fn value_of<'t>(&'t self, mut term: &'t Term) -> &'t Term {
        while let Some(slot) =
            Cell::of(term).map(|it| &self.slots[it.0]).filter(|it| it.state == State::Finished)
        {
            term = &slot.term;
        }
        term
    }

    /// The node with the value of its function, operands or condition in place of their cells.
    #[inline]
    pub(super) fn with_values(&self, node: &Term) -> Term {
        let value = |part| self.value_of(part).clone();
        match node.kind() {
            Kind::App(function, argument) if Cell::of(function).is_some() => {
                Term::app(value(function), argument.clone())
            }
            Kind::Operation(operator, left, right)
                if Cell::of(left).or(Cell::of(right)).is_some() =>
            {
                Term::operation(*operator, value(left), value(right))
            }
            Kind::If(parts) => node.with_child(0, self.value_of(&parts[0])),
            _ => node.clone(),
        }
    }

    /// The term with each cell written out. `put` is given a cell and its term, and says what is to
    /// stand for it. It sees each cell once, and after the cells which that one uses.
    pub(super) fn write_out(
        &mut self,
        term: &Term,
        mut put: impl FnMut(Cell, &CellEntry, Term) -> Term,
    ) -> Term {
        let mut pending: SmallVec<[Cell; 4]> = Cell::all_in(term).collect();
        while let Some(&cell) = pending.last() {
            let (slot, before) = (&self.slots[cell.0], pending.len());
            let is_waiting = |it: &Cell| self.slots[it.0].state != State::WrittenOut;
            pending.extend(Cell::all_in(&slot.term).filter(is_waiting));
            if pending.len() > before {
                continue;
            }
            if is_waiting(&cell) {
                self.slots[cell.0].term = put(cell, slot, self.with_cells(&slot.term));
                self.slots[cell.0].state = State::WrittenOut;
            }
            pending.pop();
        }
        self.with_cells(term)
    }

    fn with_cells(&self, term: &Term) -> Term {
        term.rewrite(|part, _| match Cell::of(part) {
            Some(cell) => Some(self.slots[cell.0].term.clone()),
            None => (!part.has_atoms()).then(|| part.clone()),
        })
    }

    pub(super) fn capacity(&self) -> usize {
        self.slots.len()
    }
}
