//! What the unit tests of all layers share.

#[path = "../tests/support/terms.rs"]
#[expect(dead_code, reason = "the integration tests use the rest")]
mod terms;

pub(crate) use terms::{any_term, pure_term, seeded};

use crate::calculus::Definitions;
use crate::syntax::{Language, ReadOptions, Source, SourceTerm, read};
use crate::wording::Syntax;

/// One term, with the prelude.
pub(crate) fn read_with(text: &str, options: &ReadOptions) -> SourceTerm {
    let source = Source::new("test", text);
    let program = read(&source, Language::Terms, options, &mut Definitions::prelude());
    program
        .and_then(|program| program.into_only_term(&source))
        .unwrap_or_else(|errors| panic!("{text}: {errors:?}"))
}

pub(crate) fn words(text: &str) -> SourceTerm {
    read_with(text, &ReadOptions { syntax: Syntax::Words, ..ReadOptions::default() })
}
