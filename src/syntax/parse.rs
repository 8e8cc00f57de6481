//! The library's way in: text to one term.

use super::{Definitions, Diagnostic, Dialect, ReadOptions, Source, read};
use crate::term::Term;

/// Text that is not a term. It displays as the command line shows it: each error with its place,
/// its line and a caret.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{report}")]
pub struct ParseError {
    report: String,
}

impl ParseError {
    fn new(errors: &[Diagnostic]) -> ParseError {
        let rendered: Vec<String> = errors.iter().map(|error| error.render(false)).collect();
        ParseError { report: rendered.join("\n") }
    }
}

/// Reads one term, in any of the four syntaxes. It may use the prelude, and definitions that come
/// before it in `text`.
///
/// ```
/// let term = betastep::parse("twice f x = f (f x)\n twice2 = twice twice; twice2 g")?;
/// assert_eq!(term.to_string(), "twice2 g");
/// assert!(betastep::parse("(λx. x").unwrap_err().to_string().contains("never closed"));
/// # Ok::<(), betastep::ParseError>(())
/// ```
///
/// # Errors
///
/// If the text is malformed, or has no term, or has more than one.
pub fn parse(text: &str) -> Result<Term, ParseError> {
    let source =
        Source::decode("<text>", text.as_bytes()).map_err(|error| ParseError::new(&[error]))?;
    read(&source, Dialect::Terms, &ReadOptions::default(), &mut Definitions::prelude())
        .and_then(|program| program.into_only_term(&source))
        .map(|written| written.term)
        .map_err(|errors| ParseError::new(&errors))
}
