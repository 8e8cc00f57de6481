//! What is printed in place of a folded part.

use crate::calculus::term::Name;

/// What stands for a folded part.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Label {
    Letter(Name),
    /// The definition or the numeral that the part is α-equal to.
    Name(Name),
    /// A cell of call-by-need, by the name that it is printed with.
    Cell(Name),
    Ellipsis,
}

impl Label {
    /// The label is spelt `‹A›`, `«pred»` or `…`. No variable can be written so, and every terminal
    /// font has these characters.
    pub(crate) fn text(self, ascii: bool) -> String {
        match (self, ascii) {
            (Label::Letter(letter), false) => format!("‹{letter}›"),
            (Label::Letter(letter), true) => format!("<{letter}>"),
            (Label::Name(name), false) => format!("«{name}»"),
            (Label::Name(name), true) => format!("<<{name}>>"),
            (Label::Cell(name), _) => name.to_string(),
            (Label::Ellipsis, false) => "…".to_owned(),
            (Label::Ellipsis, true) => "...".to_owned(),
        }
    }

    /// Whether a name is the [`Label::text`] of a letter or of a definition.
    pub(crate) fn is_spelt_as(name: Name) -> bool {
        name.as_str().starts_with(['‹', '«', '<'])
    }
}
