//! Finds the remark at the end of a line, in any language.
//!
//! ```text
//! (λx. λy. x) p q
//! → (λy. p) q     substitute p for x
//! → p (zweiter Schritt)
//! ```
//!
//! A remark looks like more arguments. But no step brings in a new free name. So a word that no
//! earlier term has had, and that nothing defines, is a sign of a remark. One such word alone may
//! be a slip, so it must also be set apart by two blanks, or be the name of a rule.

use rustc_hash::FxHashSet;

use crate::calculus::{Definitions, Name};
use crate::syntax::grammar::{Rule, SourceToken, is_wordlike, letters_of, name_of};
use crate::syntax::{Source, Span};

const RULES: [&str; 9] = ["alpha", "beta", "delta", "eta", "by", "α", "β", "δ", "η"];
/// These can start a remark, although they are keywords or names of the prelude.
const CONNECTIVES: [&str; 11] = ["and", "or", "not", "in", "if", ",", ";", ":", ".", "—", "–"];

/// The names that the terms so far have had.
#[derive(Default)]
pub(crate) struct Lexicon(FxHashSet<Name>);

impl Lexicon {
    pub(super) fn learn(&mut self, tokens: &[SourceToken], source: &Source, known: &Definitions) {
        for token in tokens.iter().filter(|it| it.is_name()) {
            let word = name_of(source.slice(token.span));
            match known.get(word) {
                _ if !self.0.insert(word) => {}
                // Unfolding a definition does bring in its free names.
                Some(defined) if defined.has_free() => self.0.extend(defined.free_names()),
                None if !is_wordlike(word) => self.0.extend(letters_of(word)),
                _ => {}
            }
        }
    }

    /// The line without its remark, and the new words that are left in it. It `is_later` if it
    /// starts with a later term of a derivation, and not with the first.
    pub(super) fn without_remark<'l>(
        &self,
        line: &'l [SourceToken],
        mut is_later: bool,
        source: &Source,
        definitions: &Definitions,
    ) -> (&'l [SourceToken], Vec<Span>) {
        let text = |at: usize| source.slice(line[at].span);
        let new = self.new_words(line, source, definitions);
        let is_definition = line.iter().find(|it| !it.is_variable() && it.rule != Rule::LET);
        let mut is_in_definition =
            is_definition.is_some_and(|it| it.rule == Rule::defines && it.span != line[0].span);
        // These are where the term starts, and where its last wide gap and its open bracket are.
        let (mut start, mut gap, mut bracket, mut depth) = (0, None, 0, 0);
        let (mut words, mut is_in_binders) = (Vec::new(), false);
        for (at, token) in line.iter().enumerate() {
            let follows_atom =
                at > start && (line[at - 1].is_variable() || line[at - 1].rule.is_close());
            if depth == 0 && token.is_sign() && !is_in_binders {
                // The sign of a definition, and a backward arrow, can lead to any names.
                is_later =
                    !std::mem::take(&mut is_in_definition) && !text(at).starts_with(['←', '<']);
                (start, gap) = (at + 1, None);
            } else if depth == 0 {
                let between = &source.text()[line[at.max(1) - 1].span.start()..token.span.start()];
                if follows_atom && (between.ends_with("  ") || between.ends_with('\t')) {
                    gap = Some(at);
                }
                bracket = at;
            }
            is_in_binders = token.rule == Rule::lambda || is_in_binders && token.is_variable();
            let is_symbol = token.rule == Rule::stray && gap == Some(at) && is_later;
            if new[at] || is_symbol {
                let mut from = gap.unwrap_or(bracket);
                while from > start
                    && CONNECTIVES.contains(&text(from - 1))
                    && !closes_binders(line, from - 1)
                {
                    from -= 1;
                }
                let is_apart = gap.is_some() || matches!(text(from), ":" | "," | "—" | "–");
                let is_rule = RULES.iter().any(|it| text(at).split('-').next() == Some(it));
                let is_phrase = new[at + 1..].contains(&true) || is_caseless(text(at));
                let is_remark = if is_later {
                    is_phrase
                        || is_rule
                        || is_apart && (depth > 0 || !name_of(text(at)).is_in_capitals())
                } else {
                    is_apart && (is_phrase || is_rule) && !line[at..].iter().any(|it| it.is_sign())
                };
                let follows_term = from > start && line[from - 1].rule != Rule::dot;
                if is_remark && follows_term && !has_derivation(&line[from..]) {
                    words.retain(|it: &Span| it.start() < line[from].span.start());
                    return (&line[..from], words);
                }
                words.push(token.span);
            }
            depth = token.rule.depth_after(depth);
        }
        (line, words)
    }

    /// For each token, whether it is a word that neither the terms so far nor this line explain.
    fn new_words(&self, line: &[SourceToken], source: &Source, known: &Definitions) -> Vec<bool> {
        let (mut here, mut is_in_binders) = (FxHashSet::<Name>::default(), false);
        let mut new = Vec::with_capacity(line.len());
        for (at, token) in line.iter().enumerate() {
            let text = source.slice(token.span).trim_matches(['{', '}', ' ']);
            let is_hint = at > 0 && line[at - 1].rule == Rule::lambda;
            if token.rule != Rule::name && (token.rule != Rule::hint || is_hint) {
                is_in_binders = matches!(token.rule, Rule::lambda | Rule::LET)
                    || is_in_binders && matches!(token.rule, Rule::comma | Rule::number);
                new.push(false);
                continue;
            }
            let (word, next) = (name_of(text), line.get(at + 1).map(|it| source.slice(it.span)));
            // In "the function that returns it", no arrow follows, so there are no binders.
            let has_arrow = || line[at..].iter().any(|it| it.rule == Rule::arrow);
            is_in_binders |= Rule::fun.matches(text) && has_arrow();
            let is_known = |it: &Name| self.0.contains(it) || here.contains(it) || known.knows(*it);
            let is_explained = |part: &str| {
                let (part, letters) = (name_of(part), letters_of(name_of(part)));
                let is_letter = letters.len() == 1 && !RULES.contains(&part.as_str());
                is_letter || is_known(&part) || letters.iter().all(is_known)
            };
            let is_binder = is_in_binders || next == Some("=>");
            let is_new = !is_binder && !is_known(&word) && !text.split('-').all(is_explained);
            // The article of "a function" is a word, unless the terms have an `a`.
            if is_new && at > 0 && source.slice(line[at - 1].span) == "a" {
                new[at - 1] = !self.0.contains(&Name::new("a"))
                    && line[..at - 1].iter().all(|it| source.slice(it.span) != "a");
            }
            new.push(is_new);
            // A new word counts only once, so that `f foo foo` is no phrase.
            here.insert(word);
            let is_glued = at > 0 && !line[at - 1].is_variable() && line[at - 1].touches(*token);
            if is_binder || !is_wordlike(word) && (!is_new || is_glued) {
                here.extend(letters_of(word));
            }
        }
        new
    }
}

/// Whether the token at this place is the dot of a λ.
pub(super) fn closes_binders(line: &[SourceToken], at: usize) -> bool {
    line[..at].iter().rfind(|it| !it.is_variable()).is_some_and(|it| it.rule == Rule::lambda)
}

/// Whether the tokens have a λ and later an arrow. To drop them would hide a step.
fn has_derivation(tokens: &[SourceToken]) -> bool {
    let after_lambda = tokens.iter().enumerate().skip_while(|(_, it)| it.rule != Rule::lambda);
    after_lambda.into_iter().any(|(at, it)| it.rule == Rule::arrow && !closes_binders(tokens, at))
}

/// A script with no capitals, such as Chinese, may write a whole phrase as one word.
fn is_caseless(word: &str) -> bool {
    word.chars().filter(|it| it.is_alphabetic() && !it.is_lowercase() && !it.is_uppercase()).count()
        > 2
}
