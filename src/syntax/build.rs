//! Builds a term from the pairs of `grammar.pest`, with a function for each rule.
//!
//! The grammar lets any part of a construct be missing. This is where that is noticed and named.

use pest::iterators::{Pair, Pairs};

use super::faults::Fault;
use super::grammar::{Rule, deeper, with_stack_for};
use super::layout::{Layout, Statement};
use super::operands::Operands;
use super::scope::{Binder, Scope};
use super::words::integer_of;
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

    let mut builder = Builder { scope, layout, offset, leftover };
    let meaning = builder.statement(pairs, statement.span)?;
    leftover.map_or(Ok(meaning), |(rule, span)| Err(builder.unexpected(rule, span)))
}

struct Builder<'b, 's> {
    scope: &'b mut Scope<'s>,
    layout: &'b Layout,
    /// Of the statement in its source.
    offset: usize,
    /// The symbol at which the grammar gave up, if it did.
    leftover: Option<(Rule, Span)>,
}

/// The parts of one construct, which are taken from the left.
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
            lead = Some(if opening == Some(Rule::block) { Lead::Block } else { Lead::Arrow }(
                parts.last,
            ));
        }
        let first = parts.rest.peek().map_or(span, |first| Span::of(&first, self.offset));
        Ok(Meaning::Term { term: self.term(&mut parts)?, span: first.to(span), lead })
    }

    fn definition(&mut self, mut parts: Parts<'_>) -> Result<Meaning, Fault> {
        parts.take(Rule::LET);
        parts.take(Rule::rec);
        let name = parts.take(Rule::name).unwrap_or(parts.last);
        self.scope.define(name);
        Ok(Meaning::Definition { name, body: self.value(name, &mut parts)? })
    }

    /// Atoms and operators, up to the next symbol that belongs to the construct around them.
    fn term(&mut self, parts: &mut Parts<'_>) -> Built {
        let mut operands = Operands::default();
        while let Some(pair) = parts.next_if(|rule| !rule.is_closer()) {
            match pair.as_rule().as_operator() {
                None => deeper(|| self.atom(pair, &mut operands))?,
                Some(operator) if operands.has_term() => operands.operator(operator),
                Some(_) => operands.atom(self.negative(pair.as_rule(), parts)?),
            }
        }
        operands.finish().ok_or_else(|| {
            let missing = format!("a term is missing after `{}`", self.scope.text(parts.last));
            self.lacking(parts.last, Fault::new(parts.last, missing))
        })
    }

    fn atom(&mut self, pair: Pair<'_, Rule>, operands: &mut Operands) -> Result<(), Fault> {
        let span = Span::of(&pair, self.offset);
        operands.atom(match pair.as_rule() {
            Rule::group => self.group(self.parts(pair))?,
            Rule::abstraction => self.abstraction(self.parts(pair), span)?,
            Rule::local => self.local(self.parts(pair))?,
            Rule::conditional => self.conditional(self.parts(pair))?,
            Rule::name => return self.scope.word(span, operands),
            Rule::number => self.scope.number(span)?,
            Rule::literal => Term::integer(integer_of(pair.as_str())),
            other => return Err(self.unexpected(other, span)),
        });
        Ok(())
    }

    fn group(&mut self, mut parts: Parts<'_>) -> Built {
        let open = parts.take(Rule::open).unwrap_or(parts.last);
        if parts.peek() == Some(Rule::close) {
            return Err(Fault::new(open, "these parentheses have no term in them"));
        }
        let term = parts.peek().map(|_| self.term(&mut parts)).transpose()?;
        parts.take(Rule::close).and(term).ok_or_else(|| match self.leftover_after(parts.last) {
            Some((rule, span)) => self.unexpected(rule, span),
            None => Fault::unclosed(open),
        })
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
        let gaps = &self.layout.gaps;
        let next_gap = gaps.get(gaps.partition_point(|gap| (*gap as usize) < parts.last.end()));
        let is_spaced = next_gap.is_some_and(|gap| (*gap as usize) < end);
        let mut written = 0;
        while let Some(word) = parts.take(Rule::name) {
            self.scope.bind(word, Binder::Word { is_spaced })?;
            parts.take(Rule::comma);
            written += 1;
        }
        Ok(written)
    }

    /// `let a = M; b = N in P` is `(λa. (λb. P) N) M`.
    fn local(&mut self, mut parts: Parts<'_>) -> Built {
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
        let apply = |body, (outside, value)| Term::app(self.scope.close(outside, body), value);
        Ok(bindings.into_iter().rev().fold(body, apply))
    }

    /// Gives the value, and leaves the name in scope.
    fn binding(&mut self, mut parts: Parts<'_>) -> Built {
        let is_recursive = parts.take(Rule::rec).is_some();
        let name = parts.take(Rule::name).unwrap_or(parts.last);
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

    /// An operator with nothing on its left can only be the sign of a number.
    fn negative(&mut self, sign: Rule, parts: &mut Parts<'_>) -> Built {
        let span = parts.last;
        let is_number =
            |rule| sign == Rule::subtract && matches!(rule, Rule::number | Rule::literal);
        let number = parts.next_if(is_number).ok_or_else(|| self.unexpected(sign, span))?;
        Ok(Term::integer(-integer_of(&number.as_str().replace('-', ""))))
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
        let intruder =
            self.leftover_after(last).filter(|(rule, _)| starts_statement || !rule.is_closer());
        intruder.map_or(fault, |(rule, span)| self.unexpected(rule, span))
    }

    fn unexpected(&self, rule: Rule, span: Span) -> Fault {
        Fault::unexpected(rule, span, self.scope.text(span))
    }
}
