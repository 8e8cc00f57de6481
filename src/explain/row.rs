//! One line of a working, such as `shift down: λ 0 1`.

use crate::print::Phrase;

#[derive(Clone)]
pub(crate) struct WorkingRow {
    pub(crate) label: String,
    pub(crate) text: Phrase,
}

pub(crate) fn row(label: impl Into<String>, text: impl Into<Phrase>) -> WorkingRow {
    WorkingRow { label: label.into(), text: text.into() }
}
