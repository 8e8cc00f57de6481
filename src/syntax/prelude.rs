//! The standard definitions, such as `S`, `K` and `add`. They are written in `prelude.lam`.

use super::{Genre, ReadOptions, Source, read};
use crate::calculus::term::Definitions;
use crate::wording::Syntax;

impl Definitions {
    pub(crate) fn prelude() -> Definitions {
        thread_local!(static READ_ONCE: Definitions = read_prelude());
        READ_ONCE.try_with(Definitions::clone).unwrap_or_else(|_| read_prelude())
    }
}

fn read_prelude() -> Definitions {
    let mut definitions = Definitions::default();
    let options = ReadOptions { syntax: Syntax::Words, ..ReadOptions::default() };
    let source = Source::new("prelude", include_str!("prelude.lam"));
    let outcome = read(&source, Genre::Terms, &options, &mut definitions);
    debug_assert!(outcome.is_ok(), "the prelude is well formed");
    definitions.end_prelude();
    definitions
}
