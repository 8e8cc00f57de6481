//! The one printer. `walk` turns a term into tokens that hold for all three notations, `names`
//! picks the binders' names, `text` spells a token in one notation, `page` breaks lines, and
//! `fold` puts letters for parts.

mod fold;
mod marks;
mod names;
mod page;
mod phrase;
mod text;
mod token;
mod walk;

pub(crate) use fold::{
    Abbreviations, Focus, Folded, Folding, Label, Letter, Letters, Vocabulary, choose_parts,
};
pub(crate) use marks::{Mark, Marks};
pub(crate) use names::{NamedBinder, Spelling, binders_around};
pub(crate) use page::{Line, Page};
pub(crate) use phrase::{Phrase, Role};
pub use text::Notation;
pub(crate) use text::{PrintOptions, Printer, ascii, ascii_character};
pub(crate) use token::{Gap, Piece, Token};
pub(crate) use walk::{Window, binders_within};

#[cfg(test)]
mod tests;
