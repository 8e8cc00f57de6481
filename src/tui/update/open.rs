//! Opening another term: from the gallery, from a file, or as typed.

use crate::reduce::History;
use crate::syntax::{EXAMPLES, Program, Written, count};
use crate::tui::app::{App, Mode, Shelf};

impl App {
    pub(super) fn open(&mut self, subject: Written) {
        self.history = History::new(&subject.term, self.session.plan);
        self.subject = subject;
        self.step_rows.get_mut().clear();
        self.show(0);
    }

    fn open_shelf(&mut self, shelf: Shelf, place: usize) {
        self.shelf = shelf;
        self.open_on_shelf(place);
    }

    fn open_on_shelf(&mut self, place: usize) {
        if let Some(subject) = self.shelf.terms.get(place).cloned() {
            self.shelf.current = Some(place);
            self.open(subject);
            self.introduce();
        }
    }

    pub(super) fn open_neighbour(&mut self, by: isize) {
        let place = self.shelf.current.map_or(Some(0), |current| current.checked_add_signed(by));
        match place.filter(|place| *place < self.shelf.terms.len()) {
            Some(place) => self.open_on_shelf(place),
            None => {
                let which = if by < 0 { "first" } else { "last" };
                self.say(format!(
                    "This is the {which} term of {}. o lists the examples.",
                    self.shelf.title
                ));
            }
        }
    }

    /// The loaded terms come first in the gallery, and then the examples.
    pub(in crate::tui) fn gallery_length(&self) -> usize {
        self.loaded.terms.len() + EXAMPLES.len()
    }

    pub(super) fn toggle_gallery(&mut self) {
        let example = EXAMPLES.iter().position(|example| example.name == self.shelf.title);
        let selected = example.map(|place| self.loaded.terms.len() + place).or(self.shelf.current);
        self.mode = match self.mode {
            Mode::Gallery { .. } => Mode::Stepping,
            _ => Mode::Gallery { selected: selected.unwrap_or(0).min(self.gallery_length() - 1) },
        };
    }

    pub(super) fn open_from_gallery(&mut self, row: usize) {
        match row.checked_sub(self.loaded.terms.len()).and_then(|place| EXAMPLES.get(place)) {
            Some(example) => {
                let terms = self.session.read_example(example);
                self.open_shelf(Shelf { title: example.name.to_owned(), terms, current: None }, 0);
            }
            None => self.open_shelf(self.loaded.clone(), row),
        }
    }

    /// Opens what a file holds, at this term or the nearest to it.
    pub(super) fn open_loaded(&mut self, title: String, program: Program, place: usize) {
        let (terms, defined) = (program.terms.len(), program.defined.len());
        self.loaded = Shelf { title, terms: program.terms, current: None };
        if terms > 0 {
            self.open_shelf(self.loaded.clone(), place.min(terms - 1));
        }
        self.say(format!(
            "Read {} and {}.",
            count(defined as u64, "definition"),
            count(terms as u64, "term")
        ));
        self.mention(&program.notes);
    }

    pub(super) fn open_typed(&mut self, mut program: Program) {
        if !program.defined.is_empty() {
            let names: Vec<_> =
                program.defined.iter().take(10).map(|it| it.name.as_str()).collect();
            self.say(format!("Defined {}.", names.join(", ")));
        }
        self.mention(&program.notes);
        if program.terms.len() > 1 {
            self.open_shelf(
                Shelf { title: "typed".to_owned(), terms: program.terms, current: None },
                0,
            );
        } else if let Some(only) = program.terms.pop() {
            self.shelf.current = None;
            self.open(only);
        }
    }
}
