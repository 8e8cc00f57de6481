//! Definitions in any order.
//!
//! ```text
//! flip = λp. p no yes      This is resolved third, after the two definitions that it needs.
//! yes = λa b. a
//! no = λa b. b
//! ```
//!
//! A definition moves up only if its name has no other definition, and if it needs nothing that
//! cannot move with it. So the definitions of a circle stay where they are.

use rustc_hash::FxHashMap;

use crate::calculus::term::{Name, deeper};
use crate::syntax::resolver::notes::{Occurrence, Use};

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    MayMove,
    Stays,
    Placed,
}

struct Sorter {
    /// For each statement, the definitions that it mentions.
    needs: Vec<Vec<usize>>,
    states: Vec<State>,
    order: Vec<usize>,
}

/// The numbers of the statements, in the order in which to resolve them. `defines` has the name
/// that each statement defines, and `is_known` tells the names that were defined before the source.
pub(super) fn needed_first(
    defines: &[Option<Name>],
    occurrences: &[Occurrence],
    is_known: impl Fn(Name) -> bool,
) -> Vec<usize> {
    let mut places: FxHashMap<Name, Vec<usize>> = FxHashMap::default();
    for (number, name) in defines.iter().enumerate() {
        name.iter().for_each(|name| places.entry(*name).or_default().push(number));
    }
    let is_only = |name: Name| places[&name].len() == 1 && !is_known(name);
    let mut needs = vec![Vec::new(); defines.len()];
    for &Occurrence { statement, name, .. } in
        occurrences.iter().filter(|it| it.role == Use::Defined)
    {
        let all = &places[&name];
        let above = all[..all.partition_point(|place| *place < statement)].last();
        needs[statement].extend(above.or(all.first().filter(|_| is_only(name))));
    }
    let states = defines
        .iter()
        .map(|name| if name.is_some_and(is_only) { State::MayMove } else { State::Stays });
    let mut sorter = Sorter { needs, states: states.collect(), order: Vec::new() };
    for number in 0..defines.len() {
        if sorter.states[number] != State::Placed {
            sorter.states[number] = State::Stays;
            sorter.needs[number].clone().into_iter().for_each(|need| _ = sorter.move_up(need));
            sorter.place(number);
        }
    }
    sorter.order
}

impl Sorter {
    /// Places a definition now if it can move, and returns whether it has a place.
    fn move_up(&mut self, number: usize) -> bool {
        if self.states[number] == State::MayMove {
            // If the definition is part of a circle, the search comes back to it and finds that it
            // stays.
            self.states[number] = State::Stays;
            if self.needs[number].clone().into_iter().all(|need| deeper(|| self.move_up(need))) {
                self.place(number);
            }
        }
        self.states[number] == State::Placed
    }

    fn place(&mut self, number: usize) {
        self.states[number] = State::Placed;
        self.order.push(number);
    }
}
