//! Opening another term: from the gallery, from a file, or as typed.

use crate::app::session::EXAMPLES;
use crate::app::tui::state::{App, Mode, ShownReduction, TermList, WorkingChoice};
use crate::syntax::{Program, Written};
use crate::wording::count;

const MAX_NAMES_SAID: usize = 10;

impl App {
    pub(super) fn open(&mut self, subject: Written) {
        self.reduction = ShownReduction::new(subject, &self.session);
        self.memo.clear();
        self.look.working = WorkingChoice::for_input(self.input_notation());
        self.reset_view();
        self.ask_first_question();
    }

    fn open_list(&mut self, list: TermList, place: usize) {
        self.list = list;
        self.open_on_list(place);
    }

    fn open_on_list(&mut self, place: usize) {
        if let Some(subject) = self.list.terms.get(place).cloned() {
            self.list.current = Some(place);
            self.open(subject);
            self.introduce();
        }
    }

    pub(super) fn open_neighbour(&mut self, by: isize) {
        let place = self.list.current.map_or(Some(0), |current| current.checked_add_signed(by));
        match place.filter(|place| *place < self.list.terms.len()) {
            Some(place) => self.open_on_list(place),
            None => {
                let which = if by < 0 { "first" } else { "last" };
                self.say(format!(
                    "This is the {which} term of {}. o lists the examples.",
                    self.list.title
                ));
            }
        }
    }

    pub(super) fn toggle_gallery(&mut self) {
        let example = EXAMPLES.iter().position(|example| example.name == self.list.title);
        let selected = example.map(|place| self.loaded.terms.len() + place).or(self.list.current);
        self.mode = match self.mode {
            Mode::Gallery { .. } => Mode::Stepping,
            _ => Mode::Gallery { selected: selected.unwrap_or(0).min(self.gallery_length() - 1) },
        };
    }

    pub(super) fn open_from_gallery(&mut self, row: usize) {
        match row.checked_sub(self.loaded.terms.len()).and_then(|place| EXAMPLES.get(place)) {
            Some(example) => {
                let terms = self.session.read_example(example);
                self.open_list(
                    TermList { title: example.name.to_owned(), terms, current: None },
                    0,
                );
            }
            None => self.open_list(self.loaded.clone(), row),
        }
    }

    /// Opens what a file holds, at this term or the nearest to it.
    pub(super) fn open_loaded(&mut self, title: String, program: Program, place: usize) {
        let (terms, defined) = (program.terms.len(), program.defined.len());
        self.loaded = TermList { title, terms: program.terms, current: None };
        if terms > 0 {
            self.open_list(self.loaded.clone(), place.min(terms - 1));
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
                program.defined.iter().take(MAX_NAMES_SAID).map(|it| it.name.as_str()).collect();
            self.say(format!("Defined {}.", names.join(", ")));
        }
        self.mention(&program.notes);
        if program.terms.len() > 1 {
            self.open_list(
                TermList { title: "typed".to_owned(), terms: program.terms, current: None },
                0,
            );
        } else if let Some(only) = program.terms.pop() {
            self.list.current = None;
            self.open(only);
        }
    }
}
