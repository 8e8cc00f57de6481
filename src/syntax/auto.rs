//! What `--syntax auto` guesses.
//!
//! There is one rule. A tree is resolved under each reading that could be meant, and the likelier
//! one is taken. A note shows the term as it was read, unless nobody could mean the other.

mod indices;
mod keywords;
mod letters;

pub(super) use indices::{drop_numbered_comments, indexed};
pub(super) use keywords::drop_defining_keywords;
use letters::Clues;

use super::notes::spaced;
use super::pass::Pass;
use super::resolve::Reading;
use super::tree::Parsed;
use super::words::letters_of;
use super::{Choice, Definitions, Diagnostic, Prose, Setting, Source, Span, Syntax};

/// The syntax that a first line such as `-- syntax: words` asks for.
pub(super) fn declared(source: &Source) -> Option<Syntax> {
    let name = source.text().lines().next()?.strip_prefix("-- syntax:")?;
    Syntax::named(name.trim()).ok()
}

/// Resolves the statements as words or as letters, whichever is likelier.
pub(super) fn words_or_letters<'s>(
    parsed: &Parsed<'_>,
    words: Reading<'s>,
    definitions: &mut Definitions,
) -> (Pass<'s>, Option<Diagnostic>) {
    let letters = Reading { syntax: Syntax::Letters, ..words };
    let mut pass = Pass::over(parsed.iter().enumerate(), words, definitions);
    let as_words = pass.remarks.occurrences.clone();
    let mut as_letters = as_words.clone();
    if letters::are_needed(&as_words) {
        pass = pass.again(parsed.iter().enumerate(), letters, definitions);
        as_letters.clone_from(&pass.remarks.occurrences);
    }
    let places = parsed.iter().map(|it| it.as_ref().map_or(Span::new(0..0), |it| it.span()));
    let clues = Clues::of(&as_words, &as_letters, &places.collect::<Vec<_>>(), words);
    let chosen = if clues.favour_letters(words.options.leans_to_letters) { letters } else { words };
    if chosen.syntax != pass.reading.syntax {
        pass = pass.again(parsed.iter().enumerate(), chosen, definitions);
    }

    let as_read = |statement: usize| {
        let term =
            parsed[statement].as_ref().ok().and_then(|it| chosen.quote(it.term(), definitions));
        term.map_or_else(String::new, |term| format!(", which gives `{term}`"))
    };
    let note = if chosen.syntax == Syntax::Letters {
        pass.remarks.what_was_split().map(|(statement, span, split)| {
            Diagnostic::note(format!("each letter is a name: read {split}{}", as_read(statement)))
                .with_help(Prose::from("for longer names, use ") + Setting::Syntax(Syntax::Words))
                .at(words.source, span)
        })
    } else {
        clues.first_doubt().map(|(statement, word, span)| {
            let other = match &letters_of(word)[..] {
                [_] => "to bind it, with each letter a name".to_owned(),
                letters => format!("to read it as `{}`", spaced(letters)),
            };
            let taken = if letters_of(word).len() > 1 { "one name" } else { "a free variable" };
            Diagnostic::note(format!("read `{word}` as {taken}{}", as_read(statement)))
                .with_help(Prose::from(other) + ", use " + Setting::Syntax(Syntax::Letters))
                .at(words.source, span)
        })
    };
    (pass, note)
}
