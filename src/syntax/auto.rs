//! Guesses which syntax a source is written in.

use rustc_hash::{FxHashMap, FxHashSet};

use super::grammar::Rule;
use super::scan::Token;
use super::scope::Binder;
use super::words::{letters_of, name_of};
use super::{Choice, Diagnostic, Prose, Setting, Source, Span, Syntax};
use crate::term::Name;

/// The syntax that a first line such as `-- syntax: words` asks for.
pub(super) fn declared(source: &Source) -> Option<Syntax> {
    let name = source.text().lines().next()?.strip_prefix("-- syntax:")?;
    Syntax::named(name.trim()).ok()
}

/// De Bruijn or locally nameless syntax, if the λs have no binders.
pub(super) fn indexed(
    tokens: &[Token],
    source: &Source,
    is_defined: impl Fn(Name) -> bool,
) -> Option<Syntax> {
    let is_word = |token: &Token| matches!(token.rule, Rule::name | Rule::IF);
    let is_defined = |token: &Token| is_defined(name_of(source.slice(token.span)));
    let has = |rule| tokens.iter().any(|token| token.rule == rule);
    let mut has_bare_lambda = false;
    for (at, _) in tokens.iter().enumerate().filter(|(_, token)| token.rule == Rule::lambda) {
        let rest = &tokens[at + 1..];
        let words = rest.iter().take_while(|token| is_word(token) || token.rule == Rule::comma);
        match (words.clone().count(), rest.get(words.count()).map(|next| next.rule)) {
            (1.., Some(Rule::dot)) => return None,
            (0, _) | (_, Some(Rule::number | Rule::literal)) => has_bare_lambda = true,
            _ => has_bare_lambda |= is_word(&rest[0]) && is_defined(&rest[0]),
        }
    }
    if !has_bare_lambda {
        return None;
    }
    let mut words = tokens.iter().enumerate().filter(|(_, token)| is_word(token));
    let being_defined: FxHashSet<&str> = words
        .clone()
        .filter(|(at, _)| tokens.get(at + 1).is_some_and(|next| next.rule == Rule::defines))
        .map(|(_, token)| source.slice(token.span))
        .collect();
    let has_free_name = words
        .any(|(_, token)| !being_defined.contains(source.slice(token.span)) && !is_defined(token));
    let has_number = has(Rule::number) || has(Rule::literal);
    let has_forgotten_binder = || {
        let mut after_lambdas = tokens.windows(2).filter(|pair| pair[0].rule == Rule::lambda);
        !after_lambdas.any(|pair| matches!(pair[1].rule, Rule::lambda | Rule::name))
    };
    if has(Rule::hint) {
        Some(Syntax::Nameless)
    } else if !has_number && has_forgotten_binder() {
        // `λ. x` is far more often a slip than a nameless term, and the error names the setting.
        None
    } else if has_free_name {
        Some(Syntax::Nameless)
    } else {
        Some(Syntax::Debruijn)
    }
}

/// `#1` is a number among indices, and starts a comment among names. With no λ to tell which this
/// is, it is a comment where it starts a line of words, and a note says so.
pub(super) fn drop_numbered_comments(
    tokens: &mut Vec<Token>,
    source: &Source,
    is_forced: bool,
) -> Option<Diagnostic> {
    let is_certain = is_forced || tokens.iter().any(|token| token.rule == Rule::lambda);
    let (mut kept, mut is_in_comment, mut first) = (0, false, None);
    for at in 0..tokens.len() {
        let token = tokens[at];
        is_in_comment &= !token.starts_line;
        if token.rule == Rule::literal && !is_in_comment {
            let next = tokens.get(at + 1).filter(|next| !next.starts_line);
            let is_prose = next.is_some_and(|it| {
                matches!(it.rule, Rule::name | Rule::IF | Rule::dot | Rule::stray)
            });
            is_in_comment = is_certain || token.starts_line && is_prose;
            first = first.or(is_in_comment.then_some(token.span));
        }
        if !is_in_comment {
            tokens[kept] = token;
            kept += 1;
        }
    }
    tokens.truncate(kept);
    first.filter(|_| !is_certain).map(|span| {
        Diagnostic::note("read this line as a comment")
            .with_help(Prose::from("for a number, use ") + Setting::Syntax(Syntax::Nameless))
            .at(source, span)
    })
}

/// What a reading as words came across, in order.
#[derive(Clone, Copy)]
pub(super) enum Sighting {
    Binder(Name, Span, Binder),
    EndOfScope,
    Variable(Name, Span),
}

/// Words or letters, with a note if the other reading makes sense too. Taking letters gets its
/// note later, when it is known which words were split.
pub(super) fn named(
    sightings: &[Sighting],
    has_gaps: bool,
    source: &Source,
    is_defined: impl Fn(Name) -> bool,
) -> (Syntax, Option<Diagnostic>) {
    let mut survey = Survey::default();
    for sighting in sightings {
        match *sighting {
            Sighting::Binder(word, span, binder) => {
                let splits = binder != Binder::Whole && !is_defined(word);
                survey.bind(word, span, splits, binder != Binder::Word { is_spaced: false });
            }
            Sighting::EndOfScope => survey.unbind(),
            Sighting::Variable(word, span) => survey.mention(word, span, &is_defined, has_gaps),
        }
        if survey.rules_out_letters {
            return (Syntax::Words, None);
        }
    }
    if survey.calls_for_letters {
        return (Syntax::Letters, None);
    }
    let note = survey.could_be_letters.map(|(word, span)| {
        Diagnostic::note(format!("read `{word}` as one name"))
            .with_help(
                Prose::from(format!("to read it as `{}`, use ", spaced(word)))
                    + Setting::Syntax(Syntax::Letters),
            )
            .at(source, span)
    });
    (Syntax::Words, note)
}

pub(super) fn spaced(word: Name) -> String {
    letters_of(word).iter().map(|letter| letter.as_str()).collect::<Vec<_>>().join(" ")
}

/// Follows the scopes of both readings at once.
#[derive(Default)]
struct Survey {
    binders: Vec<Surveyed>,
    /// For each name in scope, the places in `binders` that bind it.
    as_words: FxHashMap<Name, Vec<usize>>,
    as_letters: FxHashMap<Name, Vec<usize>>,
    calls_for_letters: bool,
    rules_out_letters: bool,
    could_be_letters: Option<(Name, Span)>,
}

struct Surveyed {
    word: Name,
    letters: Vec<Name>,
    is_spaced: bool,
}

impl Survey {
    fn bind(&mut self, word: Name, span: Span, splits: bool, is_spaced: bool) {
        let letters = if splits { letters_of(word) } else { vec![word] };
        // Nobody writes `λacc.` to bind `c` twice.
        let are_distinct = || letters.iter().collect::<FxHashSet<_>>().len() == letters.len();
        if letters.len() > 1 && !is_spaced && are_distinct() {
            self.could_be_letters.get_or_insert((word, span));
        }
        self.as_words.entry(word).or_default().push(self.binders.len());
        for letter in &letters {
            self.as_letters.entry(*letter).or_default().push(self.binders.len());
        }
        self.binders.push(Surveyed { word, letters, is_spaced });
    }

    fn unbind(&mut self) {
        let Some(binder) = self.binders.pop() else { return };
        self.as_words.entry(binder.word).or_default().pop();
        for letter in binder.letters {
            self.as_letters.entry(letter).or_default().pop();
        }
    }

    fn mention(&mut self, word: Name, span: Span, is_defined: impl Fn(Name) -> bool, spaced: bool) {
        let innermost = |scope: &FxHashMap<Name, Vec<usize>>, name: Name| {
            scope.get(&name).and_then(|places| places.last()).map(|place| &self.binders[*place])
        };
        if let Some(binder) = innermost(&self.as_words, word) {
            self.rules_out_letters |= binder.letters.len() > 1 && binder.is_spaced;
            return;
        }
        if is_defined(word) {
            return;
        }
        let letters = letters_of(word);
        let binder_of = |letter: &Name| innermost(&self.as_letters, *letter);
        let all_known =
            letters.iter().all(|letter| binder_of(letter).is_some() || is_defined(*letter));
        let one_tightly_bound =
            letters.iter().filter_map(binder_of).any(|binder| !binder.is_spaced);
        self.calls_for_letters |= all_known || one_tightly_bound;
        if !spaced && is_defined(letters[0]) {
            self.could_be_letters.get_or_insert((word, span));
        }
    }
}
