//! Equations such as `succ 2 = 3`, which ask a question and define nothing.
//!
//! The grammar takes any names before a `=` for the head of a definition. This file takes that back
//! where the names are a call of something that is defined already.

use pest::iterators::Pair;

use super::{Parser, Parts};
use crate::syntax::grammar::{Fault, Rule, name_of};
use crate::syntax::tree::{Construct, Statement, Tree};
use crate::syntax::{Diagnostic, Sign, Span};

impl<'t> Parser<'_, 't> {
    /// The left side, if what the grammar took for a definition is an equation. `parts` then stands
    /// at the `=`.
    pub(super) fn left_side(&mut self, parts: &mut Parts<'_>) -> Option<Tree<'t>> {
        let mut ahead = parts.clone();
        let words: Vec<Span> = std::iter::from_fn(|| ahead.take_variable()).collect();
        let sign = self
            .sign_at(ahead.clone().take(Rule::defines)?)
            .filter(|_| !self.language.is_elsa())?;
        let (head, parameters) = words.split_first()?;
        let is_numeral = |word: &Span| name_of(self.source.slice(*word)).is_numeral();
        let is_value = |word: &Span| {
            is_numeral(word)
                || matches!(self.source.slice(*word), "true" | "false")
                || self.is_users(*word)
        };
        let is_call = !parameters.is_empty() && (self.is_defined(*head) || is_numeral(head));
        let has_number = parameters.iter().any(is_numeral);
        // A number is never a parameter, so `succ 2 = 3` asks a question in every syntax.
        let calls_on_number =
            has_number && parameters.iter().all(|it| is_value(it) || self.is_defined(*it));
        let calls_on_values = self.is_guessed && parameters.iter().all(is_value);
        let has_label = self.is_guessed && self.source.slice(sign).chars().count() > 1;
        let asks =
            has_label || is_call && (calls_on_number || calls_on_values || self.has_step_below);
        if !asks {
            if self.is_guessed && is_call && parameters.iter().all(|it| self.is_defined(*it)) {
                let name = self.source.slice(*head);
                self.notes.add(sign, || {
                    Diagnostic::note(format!("this defines `{name}` anew"))
                        .with_help("to ask whether the two sides are equal, write `=β`")
                });
            }
            return None;
        }
        *parts = ahead;
        let leaf = |word: &Span| {
            Tree::leaf(if is_numeral(word) { Construct::Number } else { Construct::Word }, *word)
        };
        Some(self.forest.over(Construct::Sequence, &words.iter().map(leaf).collect::<Vec<_>>()))
    }

    /// Parses the rest of an equation. `parts` must stand at the `=`.
    pub(super) fn equation(
        &mut self,
        left: Tree<'t>,
        mut parts: Parts<'_>,
    ) -> Result<Statement<'t>, Fault> {
        let equals = parts.take(Rule::defines).unwrap_or(left.span);
        let sign = self.sign_at(equals).filter(|sign| {
            *sign != equals || self.has_step_below || !self.is_head_of_definition(&left)
        });
        let sign = sign.ok_or_else(|| self.unexpected(Rule::defines, equals))?;
        if sign != equals {
            parts.take(Rule::name);
        }
        let sign = Sign { span: sign, text: self.source.slice(sign).to_owned(), is_block: false };
        Ok(Statement::Equation { left, sign: sign, right: self.term(&mut parts)? })
    }

    /// The span of the `=` with its label, as in `=β`. A sign that can only define, such as `:=`,
    /// has none.
    fn sign_at(&self, equals: Span) -> Option<Span> {
        let rest = &self.layout.plain[equals.start()..self.end];
        let has_label =
            rest[equals.range().len()..].starts_with(|next: char| !next.is_whitespace());
        let labelled = has_label.then(|| Rule::labelled_equals.parse(rest)?.next()).flatten();
        let labelled = labelled.map(|it: Pair<'_, Rule>| Span::of(&it, equals.start()));
        let sign = self.source.slice(equals);
        labelled.or((sign == "=" || sign == "≡" && self.has_step_below).then_some(equals))
    }

    /// Whether the left side is like `f(x)`. That is meant to define `f`, so it gets the error that
    /// says how.
    fn is_head_of_definition(&self, left: &Tree<'_>) -> bool {
        let [Tree { kind: Construct::Word, span, .. }, arguments @ ..] = left.children else {
            return false;
        };
        let is_parameter = |it: &Tree<'_>| {
            let word = it.as_variable().or(matches!(it.kind, Construct::Word).then_some(it.span));
            word.is_some_and(|word| {
                !self.is_defined(word) && !name_of(self.source.slice(word)).is_numeral()
            })
        };
        let is_combinators = self.source.slice(*span).chars().all(char::is_uppercase);
        !self.is_defined(*span) && !is_combinators || arguments.iter().all(is_parameter)
    }

    fn is_users(&self, word: Span) -> bool {
        let name = name_of(self.source.slice(word));
        self.defined_above.contains(&name)
            || self.definitions.get(name).is_some() && !self.definitions.is_from_prelude(name)
    }

    fn is_defined(&self, word: Span) -> bool {
        let name = name_of(self.source.slice(word));
        self.defined_above.contains(&name) || self.definitions.knows(name)
    }
}
