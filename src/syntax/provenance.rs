//! Where a term was read from, and what was in doubt there, so that it can be read again.

use std::rc::Rc;

use super::{Diagnostic, Program, Source, Span};
use crate::wording::{Setting, Syntax};

pub(crate) struct Provenance {
    pub(crate) source: Rc<Source>,
    /// As it was asked for, so perhaps `auto`.
    pub(crate) syntax: Syntax,
    /// The setting under which it would be another term.
    pub(crate) other_reading: Option<Setting>,
    notes: Vec<Diagnostic>,
}

impl Program {
    /// The other reading is the one that a note offers, unless it is given.
    pub(crate) fn set_provenance(
        &mut self,
        source: &Rc<Source>,
        syntax: Syntax,
        other: Option<Setting>,
    ) {
        let Some(taken) = self.terms.first().map(|written| written.syntax) else { return };
        let is_other = |setting: &Setting| match setting {
            Setting::Syntax(other) => *other != taken,
            setting => matches!(setting, Setting::IndexBase(_)),
        };
        let other_reading =
            other.or_else(|| self.notes.iter().flat_map(Diagnostic::settings).find(is_other));
        let notes =
            self.notes.iter().filter(|note| note.settings().next().is_none()).cloned().collect();
        let provenance =
            Rc::new(Provenance { source: Rc::clone(source), syntax, other_reading, notes });
        self.terms.iter_mut().for_each(|written| written.provenance = Some(Rc::clone(&provenance)));
    }
}

impl Provenance {
    /// The notes within this span that no setting would answer.
    pub(crate) fn notes_on_names(&self, span: Span) -> impl Iterator<Item = String> {
        let is_within = move |note: &&Diagnostic| {
            note.location.as_ref().is_some_and(|at| span.range().contains(&at.span.start()))
        };
        self.notes.iter().filter(is_within).map(|note| note.sentence(|setting| setting.to_string()))
    }
}
