//! Reads a whole source: finds its dialect, and hands it to that dialect's reader.

use super::dialects::{blc, elsa, latex, lisp, tromp};
use super::grammar::scan::scan;
use super::grammar::token::SourceToken;
use super::program::ReadResult;
use super::request::Request;
use super::{Diagnostic, Genre, ReadOptions, Source, Span, guesses};
use crate::calculus::term::{Definitions, Name};
use crate::wording::{Choice, Prose, Setting, Syntax};

/// Reads a source and adds its definitions. After an error, none has been added.
pub(crate) fn read(
    source: &Source,
    genre: Genre,
    options: &ReadOptions,
    definitions: &mut Definitions,
) -> ReadResult {
    let chosen = match options.syntax {
        _ if genre.is_elsa() => Syntax::Words,
        Syntax::Auto if source.name().ends_with(".blc") => Syntax::Blc,
        Syntax::Auto => guesses::declared(source).unwrap_or(Syntax::Auto),
        forced => forced,
    };
    let request = Request { source, genre, options, in_font: &[] };
    if genre == Genre::StrictElsa {
        return elsa::read(request, definitions);
    }
    if chosen != Syntax::Auto {
        return read_as(request, chosen, definitions);
    }
    // An error from the scanner waits until the dialect is known. A comment in Lisp or LaTeX may
    // hold a character that it refuses.
    let takes_capitals =
        ["IF", "THEN", "ELSE"].iter().all(|it| definitions.get(Name::new(it)).is_none());
    let tokens = scan(source, genre, options.max_symbols, takes_capitals);
    let known = tokens.as_deref().unwrap_or_default();
    let dialect = [
        (Syntax::Lisp, lisp::sign as fn(&Source, &[SourceToken]) -> Option<Span>),
        (Syntax::Latex, latex::sign),
        (Syntax::Tromp, tromp::sign),
    ]
    .into_iter()
    .find_map(|(dialect, sign)| Some((dialect, sign(source, known)?)));
    let Some((dialect, sign)) = dialect else {
        return request.read_tokens(
            tokens.map_err(|fault| fault.locate(source))?,
            Syntax::Auto,
            definitions,
        );
    };
    drop(tokens);
    let help = Prose::from(Setting::Syntax(dialect))
        + " confirms it, and "
        + Setting::Syntax(Syntax::Words)
        + " reads plain terms";
    let note = Diagnostic::note(format!("read this in the {} dialect", dialect.key()))
        .with_help(help)
        .at(source, sign);
    let mut outcome = read_as(request, dialect, definitions);
    match &mut outcome {
        Ok(program) => program.notes.insert(0, note),
        Err(errors) => errors.push(note),
    }
    outcome
}

fn read_as(request: Request<'_>, syntax: Syntax, definitions: &mut Definitions) -> ReadResult {
    match syntax {
        Syntax::Latex => latex::read(request, definitions),
        Syntax::Lisp => lisp::read(request, definitions),
        Syntax::Tromp => tromp::read(request, definitions),
        Syntax::Blc => blc::read(request, definitions),
        _ => request.read_plain(syntax, definitions),
    }
}
