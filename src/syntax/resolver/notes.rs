//! Notes on input that can be read, but perhaps not as its writer meant.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::calculus::{BUILT_IN, Definitions, Name};
use crate::syntax::grammar::{Fault, SourceLayout, SourceToken};
use crate::syntax::{Diagnostic, Language, Source, Span};
use crate::wording::{IndexBase, Prose, Setting};

/// Only this many free names are checked for typos. Each is compared with as many of the latest
/// definitions as the source has bytes, or with the minimum below. So a prompt does not slow down
/// as definitions pile up.
const MAX_CHECKED: usize = 100;
const MIN_COMPARED: usize = 200;
/// There are at most this many notes of each kind.
const MAX_NOTES: usize = 10;
/// A note quotes this many words, each up to this length.
const MAX_QUOTED: usize = 4;
const LONGEST_QUOTE: usize = 60;

const HOW_TO_DEFINE: &str = "a definition is written `name = term`";

/// What the resolver has seen that may deserve a note. Each thing is kept with its first place.
#[derive(Default)]
pub(crate) struct Observations {
    /// The number of the statement that is being resolved.
    pub(crate) statement: usize,
    /// The occurrences of names, which are kept only while the syntax is being guessed.
    pub(crate) occurrences: Vec<Occurrence>,
    pub(crate) free: IndexMap<Name, Span, FxBuildHasher>,
    /// The statement in which each of the free names first occurs, in the same order.
    statements_of_free: Vec<usize>,
    /// The first binding of a `let` that turned out to be recursive without saying so.
    pub(crate) recursive_binding: Option<Span>,
    from_prelude: IndexMap<Name, Span>,
    self_mentions: IndexMap<Name, Span>,
    split_words: IndexMap<Name, (usize, Span, Vec<Name>)>,
    whole_words: IndexMap<Name, Span>,
    letters: u64,
    made_up: Vec<(Name, u32, Span)>,
    pub(crate) has_index_zero: bool,
    /// How many nodes have been built to carry out substitutions.
    pub(crate) extra_work: u64,
    pub(crate) notes: Notes,
}

/// One occurrence of a name that may help to tell one reading from another.
#[derive(Clone, Copy)]
pub(crate) struct Occurrence {
    pub(crate) statement: usize,
    pub(crate) name: Name,
    pub(crate) span: Span,
    pub(crate) role: Use,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Use {
    Free,
    Bound,
    /// The source has a definition of it, above or below.
    Defined,
    /// A binder `is_spaced` if its abstraction has a blank between two names. It `is_alone` if
    /// that abstraction has no other binder.
    Binder {
        is_spaced: bool,
        is_alone: bool,
    },
}

/// A few notes with different messages, each with its place.
#[derive(Default)]
pub(crate) struct Notes(Vec<(Span, Diagnostic)>);

impl Notes {
    pub(crate) fn add(&mut self, span: Span, note: impl FnOnce() -> Diagnostic) {
        if self.0.len() < MAX_NOTES {
            let note = note();
            if self.0.iter().all(|(_, earlier)| earlier.message != note.message) {
                self.0.push((span, note));
            }
        }
    }

    /// Adds notes on what comes from other languages: types on binders, Lisp's comments and C's
    /// `#define`.
    pub(crate) fn on_other_languages(
        &mut self,
        source: &Source,
        tokens: &[SourceToken],
        layout: &SourceLayout,
    ) {
        if let Some(typed) = tokens.iter().find(|token| token.has_types) {
            self.add(typed.span, || {
                Diagnostic::note("passed over the types of binders, since this calculus has none")
            });
        }
        if let Some(semicolon) = layout.leading_semicolon {
            self.add(semicolon, || {
                Diagnostic::note("this `;` ends a statement, and the rest of its line counts")
                    .with_help("a comment starts with `--`")
            });
        }
        if let Some(define) = source.line_starting_with("#define ") {
            self.add(define, || {
                Diagnostic::note("`#` starts a comment, so this defines nothing")
                    .with_help(HOW_TO_DEFINE)
            });
        }
    }

    pub(crate) fn located(&self, source: &Source) -> impl Iterator<Item = Diagnostic> {
        self.0.iter().map(|(span, note)| note.clone().at(source, *span))
    }
}

impl Observations {
    pub(crate) fn kept_whole(&mut self, word: Name, span: Span) {
        self.whole_words.entry(word).or_insert(span);
    }

    pub(crate) fn free(&mut self, name: Name, span: Span) {
        self.free.entry(name).or_insert(span);
        self.statements_of_free.resize(self.free.len(), self.statement);
    }

    pub(crate) fn used_from_prelude(&mut self, name: Name, span: Span) {
        self.from_prelude.entry(name).or_insert(span);
    }

    pub(crate) fn mentions_itself(&mut self, name: Name, span: Span) {
        self.self_mentions.entry(name).or_insert(span);
    }

    pub(crate) fn made_up(&mut self, name: Name, index: u32, span: Span) {
        self.made_up.push((name, index, span));
    }

    /// Records that a word was split. Its letters count against the limit on symbols, which took it
    /// for one.
    pub(crate) fn split(
        &mut self,
        word: Name,
        letters: &[Name],
        span: Span,
        most: u64,
    ) -> Result<(), Fault> {
        if letters.len() == 1 {
            return Ok(());
        }
        if self.split_words.len() <= MAX_NOTES {
            self.split_words
                .entry(word)
                .or_insert_with(|| (self.statement, span, letters.to_vec()));
        }
        self.letters += letters.len() as u64;
        if self.letters > most { Err(Fault::too_many_symbols(span, most)) } else { Ok(()) }
    }

    /// The statement and the place of the first word that was split, and a phrase for them all.
    pub(crate) fn what_was_split(&self) -> Option<(usize, Span, String)> {
        let (_, (statement, span, _)) = self.split_words.first()?;
        let split = self.split_words.iter();
        let mut phrase = some_of(
            split.map(|(word, (.., letters))| format!("`{word}` as `{}`", spaced(letters))),
        );
        if !self.whole_words.is_empty() {
            let whole = some_of(self.whole_words.keys().map(|word| format!("`{word}`")));
            phrase += &format!(", but kept {whole} whole");
        }
        Some((*statement, *span, phrase))
    }

    pub(crate) fn notes(
        &self,
        source: &Source,
        defined_in_source: &FxHashSet<Name>,
        definitions: &Definitions,
        index_base: IndexBase,
        language: Language,
    ) -> Vec<Diagnostic> {
        let early = self.free.iter().filter(|(name, _)| defined_in_source.contains(*name));
        let early = early.map(|(name, span)| {
            let message = format!("`{name}` is used before its definition, so here it is free");
            (
                message,
                Prose::from(
                    "move the definition up; definitions cannot use each other in a circle",
                ),
                *span,
            )
        });
        let from_prelude = self.from_prelude.iter().map(|(name, span)| {
            let message = format!("`{name}` is used before its definition, so it is the prelude's");
            (message, "to use yours, move the definition up".into(), *span)
        });
        let misspelt = self.on_unknown_names(source, defined_in_source, definitions).into_iter();
        let self_mentions = self.self_mentions.iter().map(|(name, span)| {
            let message = format!("this `{name}` is not the one that its `let` defines");
            (message, format!("for recursion, write `let rec {name} = …`").into(), *span)
        });
        let made_up = self.made_up.first().and_then(|(.., span)| {
            let may_start_at_one = index_base == IndexBase::Zero && !self.has_index_zero;
            let other_base =
                Prose::from("if yours start at 1, use ") + Setting::IndexBase(IndexBase::One);
            // A derivation in indices is answered in indices, so its writer never sees these names.
            if language == Language::Derivations {
                return may_start_at_one
                    .then(|| ("no index here is 0".to_owned(), other_base, *span));
            }
            let names = self.made_up.iter().map(|(name, index, _)| format!("`{name}` for {index}"));
            let message = format!("names were made up for the free indices: {}", some_of(names));
            let mut help = Prose::from(Setting::Context) + " chooses them";
            if may_start_at_one {
                help = help + "; no index is 0, so " + other_base;
            }
            Some((message, help, *span))
        });
        early
            .take(MAX_NOTES)
            .chain(from_prelude.take(MAX_NOTES))
            .chain(misspelt.take(MAX_NOTES))
            .chain(self_mentions.take(MAX_NOTES))
            .chain(made_up)
            .map(|(message, help, span)| Diagnostic::note(message).with_help(help).at(source, span))
            .chain(self.notes.located(source))
            .collect()
    }

    /// Notes on the free names that look like slips. The names of one statement share a note.
    fn on_unknown_names(
        &self,
        source: &Source,
        defined_in_source: &FxHashSet<Name>,
        definitions: &Definitions,
    ) -> Vec<(String, Prose, Span)> {
        let (mut notes, mut slips) = (Vec::new(), Vec::new());
        let unknown = (self.free.iter().zip(&self.statements_of_free))
            .filter(|((name, _), _)| !defined_in_source.contains(*name));
        for ((name, span), statement) in unknown.take(MAX_CHECKED) {
            let compared = source.text().len().max(MIN_COMPARED);
            if matches!(name.as_str(), "def" | "define" | "defn" | "defun") {
                let message =
                    format!("with no `=`, this `{name}` is a free variable and defines nothing");
                notes.push((message, HOW_TO_DEFINE.into(), *span));
            } else if let Some(meant) = by_another_name(*name, definitions)
                .or_else(|| one_typo_from(*name, definitions, compared))
            {
                slips.push(Slip { statement: *statement, span: *span, written: *name, meant });
            }
        }
        for slips in slips.chunk_by(|a, b| a.statement == b.statement) {
            let written = some_of(slips.iter().map(|slip| format!("`{}`", slip.written)));
            let meant = some_of(slips.iter().map(|slip| format!("`{}`", slip.meant)));
            let message = match slips.len() {
                1 => format!("{written} is not defined, so it is a free variable"),
                _ => format!("{written} are not defined, so they are free variables"),
            };
            notes.push((message, format!("did you mean {meant}?").into(), slips[0].span));
        }
        notes
    }
}

/// A free name that is nearly a defined one.
struct Slip {
    statement: usize,
    span: Span,
    written: Name,
    meant: &'static str,
}

/// The names that other books give to the prelude's functions, each with the name used here.
const OTHER_NAMES: [(&[&str], &str); 17] = [
    (&["plus"], "add"),
    (&["minus", "subtract", "monus"], "sub"),
    (&["times", "multiply"], "mul"),
    (&["exp", "power", "expt"], "pow"),
    (&["scc", "suc", "inc", "incr", "successor"], "succ"),
    (&["prd", "dec", "decr", "predecessor"], "pred"),
    (&["iszro", "is_zero", "zero?", "isz"], "iszero"),
    (&["equal", "eql"], "eq"),
    (&["tru"], "true"),
    (&["fls", "fal"], "false"),
    (&["first"], "fst"),
    (&["second"], "snd"),
    (&["car", "hd"], "head"),
    (&["cdr", "tl"], "tail"),
    (&["null", "null?", "isempty"], "isnil"),
    (&["foldr"], "fold"),
    (&["compose"], "B"),
];

fn by_another_name(name: Name, definitions: &Definitions) -> Option<&'static str> {
    let fits = |(others, _): &&(&[&str], _)| {
        others.iter().any(|it| it.eq_ignore_ascii_case(name.as_str()))
    };
    let (_, ours) = OTHER_NAMES.iter().find(fits)?;
    (definitions.is_from_prelude(Name::new(ours)) || BUILT_IN.contains(ours)).then_some(ours)
}

/// A defined name that is one typo away from this one. Short names are not checked, since they are
/// all that close to each other.
fn one_typo_from(name: Name, definitions: &Definitions, most: usize) -> Option<&'static str> {
    let written = name.as_str();
    let is_near = |known: &&str| {
        *known != written
            && (known.eq_ignore_ascii_case(written) || is_one_edit_apart(known, written))
    };
    let is_worth_checking = (3..=64).contains(&written.chars().count());
    is_worth_checking
        .then(|| definitions.some_names(most).map(Name::as_str).chain(BUILT_IN).find(is_near))?
}

fn is_one_edit_apart(a: &str, b: &str) -> bool {
    let start = a.bytes().zip(b.bytes()).take_while(|(a, b)| a == b).count();
    let end = a.bytes().rev().zip(b.bytes().rev()).take_while(|(a, b)| a == b).count();
    // Names that are one edit apart have all but two characters in common at their ends. That quick
    // test comes first.
    let most_changed = if a.is_ascii() && b.is_ascii() { 2 } else { 2 * char::MAX_LEN_UTF8 };
    start + end + most_changed >= a.len().max(b.len()) && strsim::osa_distance(a, b) == 1
}

pub(crate) fn spaced(letters: &[Name]) -> String {
    letters.iter().map(|letter| letter.as_str()).collect::<Vec<_>>().join(" ")
}

fn some_of(mut all: impl Iterator<Item = String>) -> String {
    let cut = |text: String| match text.char_indices().nth(LONGEST_QUOTE) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text,
    };
    let first: Vec<String> = all.by_ref().take(MAX_QUOTED).map(cut).collect();
    first.join(", ") + if all.next().is_some() { ", and so on" } else { "" }
}
