//! Builds a term from the pairs of `grammar.pest`, with a function for each rule.
//!
//! The grammar lets any part of a construct be missing. This is where that is noticed and named.

mod brackets;
mod exercise;
mod sequence;
mod substitution;

use pest::iterators::{Pair, Pairs};

use super::faults::Fault;
use super::grammar::{Rule, with_stack_for};
use super::layout::{Layout, Statement};
use super::operands::{Operands, Prefix};
use super::scope::{Binder, Exercise, Mark, Scope};
use super::words::name_of;
use super::{Genre, Lead, Span};
use crate::term::Term;

type Built = Result<Term, Fault>;

pub(super) enum Meaning {
    /// In the term, a loose index is the definition itself.
    Definition {
        name: Span,
        body: Term,
    },
    Term {
        term: Term,
        span: Span,
        lead: Option<Lead>,
        exercise: Option<Exercise>,
    },
}

pub(super) fn build(
    statement: Statement,
    layout: &Layout,
    scope: &mut Scope<'_>,
) -> Result<Meaning, Fault> {
    let rule = match scope.genre() {
        Genre::Derivations if statement.has_lead => Rule::derivation_line,
        Genre::Elsa if statement.has_lead => Rule::elsa_line,
        _ => Rule::statement,
    };
    let (text, offset) = (&layout.plain[statement.span.range()], statement.span.start());
    let mut pairs = with_stack_for(statement.depth()?, || rule.parse(text))
        .ok_or_else(|| Fault::new(statement.span, "this statement cannot be read"))?;
    let last = pairs.clone().next_back().filter(|last| last.as_rule() == Rule::leftover);
    let leftover = last.and_then(|last| pairs.next_back().and(last.into_inner().next()));
    let leftover = leftover.map(|symbol| (symbol.as_rule(), Span::of(&symbol, offset)));

    let mut builder =
        Builder { scope, layout, offset, leftover, length: text.len(), exercise: None };
    let meaning = builder.statement(pairs, statement.span)?;
    leftover.map_or(Ok(meaning), |(rule, span)| Err(builder.unexpected(rule, span)))
}

struct Builder<'b, 's> {
    scope: &'b mut Scope<'s>,
    layout: &'b Layout,
    /// Where the statement starts in its source, and its length.
    offset: usize,
    length: usize,
    /// The symbol at which the grammar gave up, if it did.
    leftover: Option<(Rule, Span)>,
    exercise: Option<Exercise>,
}

/// The parts of one construct, which are taken from the left.
#[derive(Clone)]
struct Parts<'i> {
    rest: Pairs<'i, Rule>,
    offset: usize,
    /// The part that was taken last.
    last: Span,
}

impl<'i> Parts<'i> {
    fn peek(&self) -> Option<Rule> {
        self.rest.peek().map(|pair| pair.as_rule())
    }

    fn next_if(&mut self, is_wanted: impl FnOnce(Rule) -> bool) -> Option<Pair<'i, Rule>> {
        let pair = self.peek().is_some_and(is_wanted).then(|| self.rest.next())??;
        self.last = Span::of(&pair, self.offset);
        Some(pair)
    }

    fn take_variable(&mut self) -> Option<Span> {
        self.next_if(|next| matches!(next, Rule::name | Rule::number)).map(|_| self.last)
    }

    fn take(&mut self, rule: Rule) -> Option<Span> {
        self.next_if(|next| next == rule).map(|_| self.last)
    }
}

impl Builder<'_, '_> {
    fn statement(&mut self, pairs: Pairs<'_, Rule>, span: Span) -> Result<Meaning, Fault> {
        let mut parts = Parts { rest: pairs, offset: self.offset, last: span.start_only() };
        if let Some(definition) = parts.next_if(|rule| rule == Rule::definition) {
            return self.definition(self.parts(definition));
        }
        let mut lead = None;
        if let Some(step) = parts.next_if(|rule| matches!(rule, Rule::step | Rule::elsa_step)) {
            parts = self.parts(step);
            let opening = parts.next_if(|_| true).map(|pair| pair.as_rule());
            let text = self.scope.text(parts.last).to_owned();
            lead = Some(Lead { span: parts.last, text, is_block: opening == Some(Rule::block) });
        }
        let first = parts.rest.peek().map_or(span, |first| Span::of(&first, self.offset));
        // Each cell uses only those after it.
        for clause in parts.rest.clone().rev().take_while(|it| it.as_rule() == Rule::where_clause) {
            let mut clause = self.parts(clause);
            let name = clause.next_if(|_| true).and_then(|head| head.into_inner().flatten().last());
            let value = self.term(&mut clause)?;
            self.scope.remarks.places.give_up();
            self.scope.remarks.cells.extend(name.map(|it| (name_of(it.as_str()), value)));
        }
        let (term, span) = (self.term(&mut parts)?, first.to(span));
        if !self.scope.remarks.cells.is_empty() && self.scope.genre() == Genre::Terms {
            self.scope.check_size(&term, span)?;
        }
        self.check_size(&term, span)?;
        Ok(Meaning::Term { term, span, lead, exercise: self.exercise.take() })
    }

    fn definition(&mut self, mut parts: Parts<'_>) -> Result<Meaning, Fault> {
        parts.take(Rule::LET);
        parts.take(Rule::rec);
        let name = self.defined_name(&mut parts)?;
        self.scope.define(name);
        let body = self.value(name, &mut parts)?;
        self.check_size(&body, name).map(|()| Meaning::Definition { name, body })
    }

    fn defined_name(&self, parts: &mut Parts<'_>) -> Result<Span, Fault> {
        if self.scope.has_indices()
            && let Some(number) = parts.take(Rule::number)
        {
            return Err(Fault::new(
                number,
                "with indices, a number is an index and cannot be defined",
            ));
        }
        Ok(parts.take_variable().unwrap_or(parts.last))
    }

    fn check_size(&self, term: &Term, span: Span) -> Result<(), Fault> {
        if self.scope.remarks.has_substitution { self.scope.check_size(term, span) } else { Ok(()) }
    }

    fn atom(&mut self, pair: Pair<'_, Rule>, operands: &mut Operands) -> Result<(), Fault> {
        let span = Span::of(&pair, self.offset);
        if matches!(pair.as_rule(), Rule::number | Rule::literal) {
            self.scope.remarks.places.push(span);
        }
        operands.atom(match pair.as_rule() {
            Rule::group | Rule::bracket => self.group(self.parts(pair))?,
            Rule::function | Rule::arrow_function => self.function(self.parts(pair))?,
            Rule::abstraction => self.abstraction(self.parts(pair), span)?,
            Rule::local => self.local(self.parts(pair))?,
            Rule::conditional => self.conditional(self.parts(pair))?,
            Rule::name if !operands.has_term() && self.is_bare_if(span) => {
                operands.begin(Prefix::If(Term::free(self.scope.name_at(span))), span);
                return Ok(());
            }
            Rule::cell => {
                let name = pair.into_inner().next().map(|it| name_of(it.as_str()));
                let value = name.and_then(|name| self.scope.remarks.cells.get(&name).cloned());
                value.ok_or_else(|| {
                    Fault::new(span, "no `where` after this says what it stands for")
                })?
            }
            Rule::name => return self.scope.word(span, operands),
            Rule::number if self.scope.has_indices() => {
                self.scope.index_written(pair.as_str(), span)?
            }
            Rule::number | Rule::literal => self.scope.numeral(pair.as_str(), span)?,
            other => return Err(self.unexpected(other, span)),
        });
        Ok(())
    }

    /// `auto` takes `if c a b` for a conditional, unless that `if` means something else.
    fn is_bare_if(&self, span: Span) -> bool {
        self.scope.is_guessed()
            && self.scope.text(span) == "if"
            && !self.scope.knows(self.scope.name_at(span))
    }

    /// The grammar has found the whole head, whichever language it is from.
    fn function(&mut self, mut parts: Parts<'_>) -> Built {
        let outside = self.scope.mark();
        let is_last = |rule| matches!(rule, Rule::dot | Rule::colon | Rule::fat_arrow);
        while let Some(part) = parts.next_if(|rule| !is_last(rule)) {
            match part.as_rule() {
                Rule::name | Rule::number if self.scope.has_indices() => {
                    return Err(Fault::named_binder(parts.last));
                }
                // No programming language runs its names together.
                Rule::name | Rule::number => self.scope.bind(parts.last, Binder::Whole)?,
                _ => {}
            }
        }
        parts.next_if(is_last);
        self.body(parts, outside)
    }

    fn abstraction(&mut self, mut parts: Parts<'_>, whole: Span) -> Built {
        let lambda = parts.take(Rule::lambda).unwrap_or(whole);
        let outside = self.scope.mark();
        if self.scope.has_indices() {
            self.unnamed_binder(&mut parts)?;
        } else {
            self.named_binders(&mut parts, lambda, whole)?;
        }
        parts.take(Rule::dot);
        self.body(parts, outside)
    }

    fn body(&mut self, mut parts: Parts<'_>, outside: Mark) -> Built {
        if parts.peek().is_none() {
            return Err(self.lacking(parts.last, Fault::no_body(parts.last)));
        }
        let body = self.term(&mut parts)?;
        Ok(self.scope.close(outside, body))
    }

    /// With indices, what the grammar took for binders is the start of the body.
    fn unnamed_binder(&mut self, parts: &mut Parts<'_>) -> Result<(), Fault> {
        let mut ahead = parts.rest.clone();
        match (ahead.next(), ahead.next().map(|second| second.as_rule())) {
            (Some(first), _) if first.as_rule() == Rule::hint => {
                parts.take(Rule::hint);
                let hint = first.into_inner().next().map(|word| Span::of(&word, self.offset));
                self.scope.bind_unnamed(hint, parts.last)
            }
            (Some(first), Some(Rule::dot)) if first.as_rule() == Rule::name => {
                Err(Fault::named_binder(Span::of(&first, self.offset)))
            }
            _ => self.scope.bind_unnamed(None, parts.last),
        }
    }

    fn named_binders(
        &mut self,
        parts: &mut Parts<'_>,
        lambda: Span,
        whole: Span,
    ) -> Result<(), Fault> {
        let binders = self.binders(parts, whole.end())?;
        // In `\x\y. M`, the next λ does for a dot.
        if binders > 0 && matches!(parts.peek(), Some(Rule::dot | Rule::abstraction)) {
            return Ok(());
        }
        let end = parts.last.end();
        Err(match Rule::keyword_as_binder.start_of(&self.layout.plain[end..]) {
            Some(keyword) => Fault::new(Span::of(&keyword, end), "this keyword cannot be a binder"),
            None if binders == 0 => self.lacking(parts.last, Fault::no_binder(lambda)),
            None => self.lacking(parts.last, Fault::no_dot(lambda)),
        })
    }

    /// Brings binders or parameters into scope until `end`, and says how many were written.
    fn binders(&mut self, parts: &mut Parts<'_>, end: usize) -> Result<usize, Fault> {
        let is_spaced = self.layout.has_gap_in(parts.last.end()..end);
        let mut written = 0;
        while let Some(word) = parts.take_variable() {
            self.scope.bind(word, Binder::Word { is_spaced })?;
            parts.take(Rule::comma);
            written += 1;
        }
        Ok(written)
    }

    fn local(&mut self, mut parts: Parts<'_>) -> Built {
        self.scope.remarks.places.give_up();
        let keyword = parts.take(Rule::LET).unwrap_or(parts.last);
        let mut bindings = Vec::new();
        while bindings.is_empty()
            || parts.take(Rule::semicolon).is_some() && parts.peek() != Some(Rule::IN)
        {
            let Some(binding) = parts.next_if(|rule| rule == Rule::binding) else {
                return Err(Fault::no_name(parts.last));
            };
            bindings.push((self.scope.mark(), self.binding(self.parts(binding))?));
        }
        if parts.take(Rule::IN).is_none() {
            return Err(self.lacking(parts.last, Fault::unexpected(Rule::LET, keyword, "")));
        }
        if parts.peek().is_none() {
            let no_body = Fault::new(parts.last, "this `let` has no body after `in`");
            return Err(self.lacking(parts.last, no_body));
        }
        let body = self.term(&mut parts)?;
        Ok(self.scope.close_lets(bindings, body))
    }

    /// Gives the value, and leaves the name in scope.
    fn binding(&mut self, mut parts: Parts<'_>) -> Built {
        let is_recursive = parts.take(Rule::rec).is_some();
        let name = self.defined_name(&mut parts)?;
        let value = if is_recursive {
            let outside = self.scope.mark();
            self.scope.bind(name, Binder::Whole)?;
            let value = self.value(name, &mut parts)?;
            Term::app(Term::fix(), self.scope.close(outside, value))
        } else {
            self.scope.begin_value(name);
            let value = self.value(name, &mut parts)?;
            self.scope.end_value(name);
            value
        };
        self.scope.bind(name, Binder::Whole)?;
        Ok(value)
    }

    /// What follows a defined name: `x y = M` is `λx y. M`.
    fn value(&mut self, name: Span, parts: &mut Parts<'_>) -> Built {
        let outside = self.scope.mark();
        let mut head = parts.rest.clone().take_while(|part| part.as_rule() != Rule::defines);
        if let Some(number) = head.find(|part| part.as_rule() == Rule::number) {
            return Err(Fault::new(
                Span::of(&number, self.offset),
                "a definition cannot match on a number",
            )
            .help("name the parameter and test it, as in `f n = if n == 0 then … else …`"));
        }
        let last = parts.rest.clone().next_back();
        self.binders(parts, last.map_or(0, |last| Span::of(&last, self.offset).end()))?;
        if parts.take(Rule::defines).is_none() {
            return Err(Fault::new(name, "this definition has no `=`"));
        }
        let body = self.term(parts)?;
        Ok(self.scope.close(outside, body))
    }

    fn conditional(&mut self, mut parts: Parts<'_>) -> Built {
        let keyword = parts.take(Rule::IF).unwrap_or(parts.last);
        let condition = self.term(&mut parts)?;
        if parts.take(Rule::THEN).is_none() {
            return Err(self.lacking(parts.last, Fault::new(keyword, "this `if` has no `then`")));
        }
        let then = self.term(&mut parts)?;
        if parts.take(Rule::ELSE).is_none() {
            return Err(self.lacking(parts.last, Fault::no_else(keyword)));
        }
        Ok(Term::conditional(condition, then, self.term(&mut parts)?))
    }

    fn parts<'i>(&self, pair: Pair<'i, Rule>) -> Parts<'i> {
        let last = Span::of(&pair, self.offset).start_only();
        Parts { rest: pair.into_inner(), offset: self.offset, last }
    }

    /// The symbol at which the grammar gave up, if it comes directly after `span`.
    fn leftover_after(&self, span: Span) -> Option<(Rule, Span)> {
        let between =
            |(_, leftover): &(Rule, Span)| self.layout.plain.get(span.end()..leftover.start());
        self.leftover.filter(|it| between(it).is_some_and(|text| text.trim_start().is_empty()))
    }

    /// For a part that is missing after `last`. A symbol that stands in its place is the cause.
    fn lacking(&self, last: Span, fault: Fault) -> Fault {
        let starts_statement = last.range().is_empty();
        let intruder = self
            .leftover_after(last)
            .filter(|(rule, _)| starts_statement || *rule == Rule::slash || !rule.is_closer());
        intruder.map_or(fault, |(rule, span)| self.unexpected(rule, span))
    }

    fn unexpected(&self, rule: Rule, span: Span) -> Fault {
        Fault::unexpected(rule, span, self.scope.text(span))
    }
}
