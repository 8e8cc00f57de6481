//! The state of call-by-need as terms: with its cells under their names, or with every copy
//! written out.

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::cells::Cell;
use super::{NeedFrame, NeedMachine};
use crate::calculus::print::{Label, Spelling};
use crate::calculus::term::{Name, Position, Subterm, Term};

/// A term with its cells, such as `‹x› + ‹x› where ‹x› = 2 + 3`. A cell with one use is written in
/// place, and has no name.
#[derive(Clone)]
pub(crate) struct Shared {
    /// The main term. Each cell in it is a defined name, whose definition is what the cell holds.
    pub(crate) main: Term,
    /// The names of the cells. Each is used only by the main term and by the cells before it.
    pub(crate) cells: Vec<Term>,
    /// Where the next redex is written: in the main term or in one of the cells, and at which
    /// place.
    pub(crate) redex: (Option<usize>, Position),
    /// How many copies of that redex there are once the cells are written out.
    pub(crate) copies: u64,
}

impl Shared {
    /// The parts of the next redex that are cells, with their names. The redex is given as it stands
    /// in the term with every copy written out. A cell at a place that `is_opened` is looked into.
    pub(crate) fn cells_in_redex<'t>(
        &self,
        redex: Subterm<'t>,
        is_opened: impl Fn(Position) -> bool,
    ) -> Vec<(Subterm<'t>, Name)> {
        let clause = self.redex.0.map_or(self.main.clone(), |cell| self.cells[cell].unfolded());
        let cells: FxHashSet<usize> = self.cells.iter().map(Term::address).collect();
        let (mut found, mut pending) =
            (Vec::new(), vec![(clause.subterm_at(self.redex.1).term.clone(), redex)]);
        while let Some((written, copy)) = pending.pop() {
            match written.global_name().zip(cells.get(&written.address())) {
                Some(_) if is_opened(copy.at) => pending.push((written.unfolded(), copy)),
                Some((name, _)) => found.push((copy, name)),
                None => {
                    pending.extend(written.children().rev().cloned().zip(copy.children().rev()))
                }
            }
        }
        found
    }
}

/// The term and its cells, with the focus put back in its place.
struct Snapshot {
    main: Term,
    /// Each cell stands after the cells that it uses.
    cells: IndexMap<Cell, Term>,
}

impl NeedMachine {
    /// The term with every copy written out. Its copies share their memory.
    pub(crate) fn term(&self) -> Term {
        self.clone().into_term()
    }

    /// The machine is taken apart on the way, so that its memory can hold the term.
    pub(crate) fn into_term(mut self) -> Term {
        let mut term = self.cells.write_out(&self.focus);
        while let Some(frame) = self.frames.pop() {
            match frame {
                NeedFrame::Child(frame) => term = frame.around(term, |it| self.cells.write_out(it)),
                NeedFrame::Update(cell) => _ = self.cells.finish(cell, term.clone()),
            }
        }
        term
    }

    /// The children that lead from the root of [`NeedMachine::term`] to the focus.
    pub(crate) fn route(&self) -> impl Iterator<Item = usize> {
        route_through(&self.frames)
    }

    pub(crate) fn shared(&self, ascii: bool) -> Shared {
        let snapshot = self.snapshot();
        let names = self.names(&snapshot, ascii);
        let mut leaves = IndexMap::new();
        let main = snapshot.write_out(|cell, term| match names.get(&cell) {
            Some(name) => leaves.entry(cell).or_insert(Term::defined(*name, term, false)).clone(),
            None => term,
        });
        leaves.reverse();

        // The redex is written in the innermost cell with a name on the way to it.
        let holder = self.frames.iter().enumerate().rev().find_map(|(depth, frame)| match frame {
            NeedFrame::Update(cell) => Some((depth, leaves.get_index_of(cell)?, *cell)),
            NeedFrame::Child(_) => None,
        });
        let (written_in, route) = match holder {
            Some((depth, number, _)) => (leaves[number].unfolded(), &self.frames[depth..]),
            None => (main.clone(), &self.frames[..]),
        };
        Shared {
            redex: (
                holder.map(|(_, number, _)| number),
                written_in.position_of(route_through(route)),
            ),
            copies: holder.map_or(1, |(.., cell)| snapshot.copies_of(cell)),
            main,
            cells: leaves.into_values().collect(),
        }
    }

    /// The name of the cell that the next step puts this argument into, if it makes one that is shared.
    pub(crate) fn cell_for(&self, argument: &Term, before: &Shared, ascii: bool) -> Option<Name> {
        let mut machine = self.clone();
        machine.step()?;
        let is_new =
            |cell: &&Term| before.cells.iter().all(|old| old.global_name() != cell.global_name());
        let cells = machine.shared(ascii).cells;
        cells.iter().filter(is_new).find(|cell| cell.is_equivalent_to(argument))?.global_name()
    }

    fn snapshot(&self) -> Snapshot {
        let mut being_reduced = FxHashMap::default();
        let main = self.frames.iter().rfold(self.focus.clone(), |inner, frame| match frame {
            NeedFrame::Child(frame) => frame.around(inner, Term::clone),
            NeedFrame::Update(cell) => {
                being_reduced.insert(*cell, inner);
                cell.reference()
            }
        });
        let term_of = |cell| being_reduced.get(&cell).unwrap_or(&self.cells.slot(cell).term);
        let (mut cells, mut seen) = (IndexMap::new(), FxHashSet::default());
        // A cell is visited twice: first to find the cells that it uses, and again after those.
        let mut pending: Vec<(Cell, bool)> = Cell::all_in(&main).map(|it| (it, false)).collect();
        while let Some((cell, is_second_visit)) = pending.pop() {
            if is_second_visit {
                cells.insert(cell, term_of(cell).clone());
            } else if seen.insert(cell) {
                pending.push((cell, true));
                pending.extend(Cell::all_in(term_of(cell)).map(|it| (it, false)));
            }
        }
        Snapshot { main, cells }
    }

    /// A cell with several uses is named after its binder. Later cells for that name are numbered.
    fn names(&self, snapshot: &Snapshot, ascii: bool) -> FxHashMap<Cell, Name> {
        let mut taken = FxHashSet::default();
        let name = |cell: &Cell| {
            let slot = Some(self.cells.slot(*cell)).filter(|slot| slot.uses > 1)?;
            let mut text = Spelling::from(slot.hint).stem.to_owned();
            text.extend((slot.number > 1).then(|| slot.number.to_string()));
            while !taken.insert(text.clone()) {
                text.push('\'');
            }
            Some((*cell, Name::new(&Label::Letter(Name::new(&text)).text(ascii))))
        };
        snapshot.cells.keys().filter_map(name).collect()
    }
}

fn route_through(frames: &[NeedFrame]) -> impl Iterator<Item = usize> {
    frames.iter().filter_map(|frame| match frame {
        NeedFrame::Child(frame) => Some(frame.child_number()),
        NeedFrame::Update(_) => None,
    })
}

impl Snapshot {
    /// The main term, where `write` says what to put for a cell that holds a given term.
    fn write_out(&self, mut write: impl FnMut(Cell, Term) -> Term) -> Term {
        let mut written: FxHashMap<Cell, Term> = FxHashMap::default();
        for (cell, term) in &self.cells {
            written.insert(*cell, write(*cell, Cell::replaced_in(term, |it| written[&it].clone())));
        }
        Cell::replaced_in(&self.main, |it| written[&it].clone())
    }

    fn copies_of(&self, wanted: Cell) -> u64 {
        let mut copies: FxHashMap<Cell, u64> = FxHashMap::default();
        let users = self.cells.iter().rev().map(|(cell, term)| (Some(cell), term));
        for (user, term) in [(None, &self.main)].into_iter().chain(users) {
            let each = user.map_or(1, |cell| copies[cell]);
            for used in Cell::all_in(term) {
                let total = copies.entry(used).or_default();
                *total = total.saturating_add(each);
            }
        }
        copies.get(&wanted).copied().unwrap_or(1)
    }
}
