//! Where a definition came from.

use std::path::PathBuf;
use std::rc::Rc;

use crate::calculus::term::Term;
use crate::syntax::{ReadOptions, Source};

#[derive(Clone)]
pub(super) enum Origin {
    File(LoadedFile),
    /// The file at this place in the list was loaded again, which restores any of its names that
    /// were shadowed.
    Again(usize),
    /// Typed text, with the settings under which it was typed. Those keep its meaning when the
    /// settings change.
    Text(Rc<Source>, ReadOptions),
    Adopted(Term),
}

#[derive(Clone)]
pub(super) struct LoadedFile {
    pub(super) path: PathBuf,
    /// The real path, which is the same for every way to name the file.
    pub(super) identity: PathBuf,
    /// The text of the file when it was last read without an error.
    pub(super) source: Rc<Source>,
    pub(super) options: ReadOptions,
    pub(super) made: Vec<Term>,
}
