//! Writing the user's definitions as source.

use super::files::{self, Overwrite};
use super::{Session, definition_text};
use crate::print::Notation;
use crate::syntax::{Diagnostic, Genre, ReadOptions, Source, count, read};
use crate::term::{Context, Term};

/// Keeps `auto` from taking a saved file for letters.
const SAVED_HEADER: &str = "-- syntax: words\n";

impl Session {
    /// Writes the user's definitions, and then `term`, as source.
    pub(super) fn save(
        &self,
        path: &str,
        term: Option<&Term>,
        overwrite: Overwrite,
    ) -> Result<String, Diagnostic> {
        let context = Context::default();
        let printer = self.printer(&context).in_notation(Notation::Named);
        let definitions =
            self.definitions.users().map(|defined| definition_text(defined, |it| printer.text(it)));
        let lines = definitions.chain(term.map(|term| printer.text(term)));
        let text = lines.fold(SAVED_HEADER.to_owned(), |text, line| text + &line + "\n");

        let mut again = (*self.base).clone();
        let options = ReadOptions { max_symbols: u64::MAX, ..ReadOptions::default() };
        let reread = read(&Source::new(path, &text), Genre::Terms, &options, &mut again);
        let means_the_same = |(a, b): (&Term, &Term)| a.is_equivalent_to(b);
        let is_faithful = reread.is_ok_and(|program| {
            let terms = term.zip(program.terms.first().map(|written| &written.term));
            self.definitions.users().zip(again.users()).chain(terms).all(means_the_same)
        });
        if !is_faithful {
            return Err(Diagnostic::error("this would not load again with the same meaning")
                .with_help("something in it uses a name that has been defined differently since"));
        }
        files::write(&files::typed_path(path), &text, overwrite, "save")?;
        let what = count(self.definitions.users().count() as u64, "definition");
        Ok(format!(
            "saved {what}{} to {path}",
            if term.is_some() { " and the first term" } else { "" }
        ))
    }
}
