//! Notes on input that can be read, but perhaps not as its writer meant.

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::auto::{Sighting, spaced};
use super::faults::Fault;
use super::words::BUILT_IN;
use super::{Definitions, Diagnostic, Prose, Setting, Source, Span, Syntax};
use crate::term::Name;

/// Each free name is held against every defined one, so only the first ones are.
const MOST_CHECKED: usize = 100;
/// Of each kind.
const MOST_NOTES: usize = 10;

/// What was seen in a source that may deserve a note, each at its first place.
#[derive(Default)]
pub(super) struct Remarks {
    /// Kept only while the syntax is being guessed.
    pub(super) sightings: Option<Vec<Sighting>>,
    free: IndexMap<Name, Span>,
    /// The first free name of the statement being read.
    pub(super) first_free: Option<(Name, Span)>,
    from_prelude: IndexMap<Name, Span>,
    self_mentions: IndexMap<Name, Span>,
    split_words: IndexMap<Name, Span>,
    letters: u64,
    made_up: Vec<(Name, u32, Span)>,
}

impl Remarks {
    pub(super) fn see(&mut self, sighting: Sighting) {
        if let Some(sightings) = &mut self.sightings {
            sightings.push(sighting);
        }
    }

    pub(super) fn free(&mut self, name: Name, span: Span) {
        self.first_free.get_or_insert((name, span));
        self.free.entry(name).or_insert(span);
    }

    pub(super) fn used_from_prelude(&mut self, name: Name, span: Span) {
        self.from_prelude.entry(name).or_insert(span);
    }

    pub(super) fn mentions_itself(&mut self, name: Name, span: Span) {
        self.self_mentions.entry(name).or_insert(span);
    }

    pub(super) fn made_up(&mut self, name: Name, index: u32, span: Span) {
        self.made_up.push((name, index, span));
    }

    /// Letters count against the limit on symbols, which took the word for one.
    pub(super) fn split(
        &mut self,
        word: Name,
        span: Span,
        letters: usize,
        most: u64,
    ) -> Result<(), Fault> {
        self.split_words.entry(word).or_insert(span);
        self.letters += letters as u64;
        if self.letters > most { Err(Fault::too_many_symbols(span, most)) } else { Ok(()) }
    }

    pub(super) fn letters_note(&self, source: &Source) -> Option<Diagnostic> {
        let (_, span) = self.split_words.first()?;
        let readings =
            self.split_words.keys().map(|word| format!("`{word}` as `{}`", spaced(*word)));
        let note = Diagnostic::note(format!("each letter is a name: read {}", some_of(readings)));
        Some(
            note.with_help(Prose::from("for longer names, use ") + Setting::Syntax(Syntax::Words))
                .at(source, *span),
        )
    }

    pub(super) fn notes(
        &self,
        source: &Source,
        defined_in_source: &FxHashSet<Name>,
        definitions: &Definitions,
    ) -> Vec<Diagnostic> {
        let early = self.free.iter().filter(|(name, _)| defined_in_source.contains(*name));
        let early = early.map(|(name, span)| {
            let message = format!("`{name}` is used before its definition, so here it is free");
            (message, Prose::from("move the definition up"), *span)
        });
        let from_prelude = self.from_prelude.iter().map(|(name, span)| {
            let message = format!("`{name}` is used before its definition, so it is the prelude's");
            (message, "to use yours, move the definition up".into(), *span)
        });
        let unknown = self.free.iter().filter(|(name, _)| !defined_in_source.contains(*name));
        let misspelt = unknown.take(MOST_CHECKED).filter_map(|(name, span)| {
            let meant = one_typo_from(*name, definitions)?;
            let message = format!("`{name}` is not defined, so it is a free variable");
            Some((message, format!("did you mean `{meant}`?").into(), *span))
        });
        let self_mentions = self.self_mentions.iter().map(|(name, span)| {
            let message = format!("this `{name}` is not the one that its `let` defines");
            (message, format!("for recursion, write `let rec {name} = …`").into(), *span)
        });
        let made_up = self.made_up.first().map(|(.., span)| {
            let names = self.made_up.iter().map(|(name, index, _)| format!("`{name}` for {index}"));
            let message = format!("names were made up for the free indices: {}", some_of(names));
            (message, Prose::from(Setting::Context) + " chooses them", *span)
        });
        early
            .take(MOST_NOTES)
            .chain(from_prelude.take(MOST_NOTES))
            .chain(misspelt.take(MOST_NOTES))
            .chain(self_mentions.take(MOST_NOTES))
            .chain(made_up)
            .map(|(message, help, span)| Diagnostic::note(message).with_help(help).at(source, span))
            .collect()
    }
}

/// Short names are left alone: every one of them is a typo away from another.
fn one_typo_from(name: Name, definitions: &Definitions) -> Option<&'static str> {
    let written = name.as_str();
    let is_near = |known: &&str| {
        known.len().abs_diff(written.len()) <= 4
            && *known != written
            && (known.eq_ignore_ascii_case(written) || strsim::osa_distance(known, written) == 1)
    };
    let is_worth_checking = (3..=64).contains(&written.chars().count());
    is_worth_checking
        .then(|| definitions.names().map(Name::as_str).chain(BUILT_IN).find(is_near))?
}

fn some_of(mut all: impl Iterator<Item = String>) -> String {
    let cut = |text: String| match text.char_indices().nth(60) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text,
    };
    let first: Vec<String> = all.by_ref().take(4).map(cut).collect();
    first.join(", ") + if all.next().is_some() { ", and so on" } else { "" }
}
