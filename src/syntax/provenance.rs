//! Where a term was read from, and what was in doubt there, so that it can be read again.

use std::rc::Rc;

use super::{Diagnostic, Source, Span};
use crate::wording::{Setting, Syntax};

pub(crate) struct Provenance {
    pub(crate) source: Rc<Source>,
    /// The syntax that was asked for, which may be `auto`.
    pub(crate) syntax: Syntax,
    /// The setting under which it would be another term.
    pub(crate) other_reading: Option<Setting>,
    pub(super) notes: Vec<Diagnostic>,
}

impl Provenance {
    /// The notes within this span that no setting could settle, such as a note on a misspelt name.
    pub(crate) fn notes_on_names(&self, span: Span) -> impl Iterator<Item = String> {
        let is_within = move |note: &&Diagnostic| {
            note.location.as_ref().is_some_and(|at| span.range().contains(&at.span.start()))
        };
        self.notes.iter().filter(is_within).map(|note| note.sentence(|setting| setting.to_string()))
    }
}
