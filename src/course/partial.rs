//! Reads what can be read of a file with a typo, for `mark --partial`.
//!
//! The file is cut into chunks: a definition or a block of Elsa, or else a paragraph. A chunk with
//! an error is replaced by blanks, so every other chunk keeps its place.

use crate::course::derivation::add_derivations;
use rustc_hash::FxHashMap;

use crate::calculus::Definitions;
use crate::syntax::{Diagnostic, Language, ReadOptions, Source, Span, read};

/// The source without its broken chunks. It also returns the error of each such chunk, under the
/// name of its block or definition.
pub(super) fn without_broken(
    source: &Source,
    language: Language,
    options: &ReadOptions,
    given: &Definitions,
) -> (Source, FxHashMap<String, Diagnostic>) {
    let (text, mut starts) = (source.text(), vec![0]);
    let (mut offset, mut open_comments, mut follows_gap) = (0, 0_usize, false);
    for line in text.split_inclusive('\n') {
        let starts_chunk = if language.is_elsa() {
            let first = line.split_whitespace().next();
            matches!(first, Some("let" | "eval" | "conf")) || name_in_heading(line).is_some()
        } else {
            follows_gap && line.starts_with(|it: char| it.is_alphanumeric() || "(\\".contains(it))
        };
        starts.extend((starts_chunk && open_comments == 0).then_some(offset));
        open_comments =
            (open_comments + line.matches("{-").count()).saturating_sub(line.matches("-}").count());
        (offset, follows_gap) = (offset + line.len(), line.trim().is_empty());
    }
    starts.push(text.len());

    let (mut kept, mut broken, mut definitions) =
        (String::new(), FxHashMap::default(), given.clone());
    for ends in starts.windows(2) {
        let chunk = &text[ends[0]..ends[1]];
        let text = Source::new(source.name(), chunk);
        let outcome = read(&text, language, options, &mut definitions)
            .and_then(|it| Ok(add_derivations(&mut Vec::new(), it.terms, &text, language)?));
        let Err(errors) = outcome else {
            kept += chunk;
            continue;
        };
        kept.extend(chunk.bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }));
        let name = chunk
            .split([' ', '\t', '\n', ':', '='])
            .filter(|it| !it.is_empty())
            .nth(usize::from(language.is_elsa()));
        let name = name_in_heading(chunk).or(name);
        for error in errors.into_iter().take(1) {
            let place = error.location.as_ref().map_or(0..0, |at| at.span.range());
            let error = error.at(source, Span::new(ends[0] + place.start..ends[0] + place.end));
            broken
                .entry(name.unwrap_or_default().trim_end_matches('.').to_owned())
                .or_insert(error);
        }
    }
    (Source::new(source.name(), &kept), broken)
}

/// The name before the colon of a heading, even if the keyword before it is misspelt or missing.
fn name_in_heading(line: &str) -> Option<&str> {
    let (heading, _) = line.split_once(':')?;
    let is_words = heading.chars().all(|it| it.is_alphanumeric() || " _'#".contains(it));
    if is_words { heading.split_whitespace().next_back() } else { None }
}
