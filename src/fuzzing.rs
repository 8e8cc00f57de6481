//! Ways in for the fuzz targets of `.ci/fuzz`, to what the library does not offer.

use crate::check::{Standard, check};
use crate::reduce::Limits;
use crate::syntax::{Choice, Definitions, Genre, ReadOptions, Source, Syntax, read};

/// Reads the text as derivations in every syntax and in Elsa's form, and judges those that it can.
pub fn check_derivations(text: &str) {
    let source = Source::new("fuzz", text);
    let limits = Limits::default().with_max_steps(20).with_max_size(500);
    let standard = Standard { strategy: None, must_finish: true, limits };
    let textbooks = Syntax::CHOICES.iter().map(|syntax| (Genre::Derivations, *syntax));
    for (genre, syntax) in textbooks.chain([(Genre::Elsa, Syntax::Auto)]) {
        let options = ReadOptions { syntax, ..ReadOptions::default() };
        let outcome = read(&source, genre, &options, &mut Definitions::prelude())
            .and_then(|program| Ok(check(program, &source, genre, standard)?));
        for error in outcome.err().into_iter().flatten() {
            assert!(!error.render(false, crate::cli::as_flag).contains('\x1B'));
        }
    }
}
