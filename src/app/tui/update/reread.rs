//! Reading the open term again, under another setting.

use std::rc::Rc;

use crate::app::session::as_command;
use crate::app::tui::state::App;
use crate::syntax::Written;
use crate::wording::Setting;

impl App {
    pub(super) fn read_otherwise(&mut self) {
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
                self.session.read.context.covering(&self.reduction.subject.term);
            return;
        };
        let terms = match self.session.reread(&self.reduction.subject, setting) {
            Ok(program) => program.terms,
            Err(errors) => {
                return self.refuse(format!(
                    "The open term stays as it was read: {}",
                    errors[0].sentence(as_command)
                ));
            }
        };
        let renewed = |old: &Written| {
            let is_from_there = old
                .provenance
                .as_ref()
                .is_some_and(|it| Rc::ptr_eq(&it.source, &provenance.source));
            let place = terms.partition_point(|new| new.span.range().end <= old.span.range().start);
            terms.get(place).filter(|_| is_from_there).unwrap_or(old).clone()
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
