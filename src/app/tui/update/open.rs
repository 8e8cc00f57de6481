//! Opening a term: from the gallery, from a file, as typed, or under another setting.

use std::rc::Rc;

use crate::app::session::{EXAMPLES, as_command};
use crate::app::tui::state::{App, Mode, ShownReduction, TermList, WorkingChoice};
use crate::syntax::{Program, SourceTerm};
use crate::wording::{Setting, count};

const MAX_NAMES_SAID: usize = 10;

impl App {
    pub(crate) fn open(&mut self, subject: SourceTerm) {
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

    pub(crate) fn open_neighbour(&mut self, by: isize) {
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

    pub(crate) fn toggle_gallery(&mut self) {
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

    pub(crate) fn read_otherwise(&mut self) {
        match self.reduction.subject.provenance.as_ref().and_then(|it| it.other_reading) {
            Some(other) => {
                if let Setting::IndexBase(base) = other {
                    self.session.set_index_base(base);
                    self.say(format!(
                        "Indices now count from {}, in later terms too. :index-base {} goes back.",
                        base.first(),
                        base.other().first()
                    ));
                }
                self.reread(other);
            }
            None => self.say("This term has only one reading. :syntax NAME asks for another."),
        }
    }

    /// Reads the open term again under the setting. If that fails, the term stays as it is.
    pub(super) fn reread(&mut self, setting: Setting) {
        self.memo.clear();
        let Some(provenance) = self.reduction.subject.provenance.clone() else {
            // An example means the same under every setting.
            self.reduction.subject.context =
                self.session.loader.options.context.covering(&self.reduction.subject.term);
            return;
        };
        let terms = match self.session.loader.reread(&self.reduction.subject, setting) {
            Ok(program) => program.terms,
            Err(errors) => {
                return self.refuse(format!(
                    "The open term stays as it was read: {}",
                    errors[0].sentence(as_command)
                ));
            }
        };
        let renewed = |old: &SourceTerm| {
            let is_from_there = old
                .provenance
                .as_ref()
                .is_some_and(|it| Rc::ptr_eq(&it.source, &provenance.source));
            let place = terms.partition_point(|new| new.span.range().end <= old.span.range().start);
            if is_from_there { terms.get(place).unwrap_or(old) } else { old }.clone()
        };
        self.list
            .terms
            .iter_mut()
            .chain(&mut self.loaded.terms)
            .for_each(|old| *old = renewed(old));
        let subject = renewed(&self.reduction.subject);
        if subject.term.has_same_names(&self.reduction.subject.term) {
            self.reduction.subject = subject;
            self.show(self.step());
        } else {
            self.open(subject);
        }
    }
}
