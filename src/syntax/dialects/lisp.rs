//! Scheme and Racket, as far as they are the λ-calculus. Several parameters are curried.

use pest::Parser;
use pest::iterators::Pair;

use super::{Nests, depth_of, symbols};
use crate::syntax::build::Meaning;
use crate::syntax::faults::Fault;
use crate::syntax::grammar::{self, with_stack_for};
use crate::syntax::pass::Pass;
use crate::syntax::read::{Outcome, Request};
use crate::syntax::scan::Token;
use crate::syntax::scope::{Binder, Scope};
use crate::syntax::words::integer_of;
use crate::syntax::{Definitions, Source, Span, Syntax};
use crate::term::{Index, Name, Operator, Term, deeper};

#[derive(pest_derive::Parser)]
#[grammar_inline = r##"
forms = _{ SOI ~ form* }
form  = _{ list | atom }
list  =  { open ~ form* ~ close? }
atom  = _{ boolean | number | name | stray }

open    = @{ "(" | "[" }
close   = @{ ")" | "]" }
boolean = @{ ("#true" | "#false" | "#t" | "#f") ~ !in_name }
number  = @{ "-"? ~ ASCII_DIGIT+ ~ !in_name }
name    = @{ "λ" | !("#" | "'" | "." ~ !in_name | "-"? ~ ASCII_DIGIT+ ~ ("." | "/")) ~ in_name+ }
in_name = _{ ALPHABETIC | NUMBER | MATH_SYMBOL | "!" | "$" | "%" | "&" | "*" | "/" | ":" | "?" | "^" | "_" | "-" | "." | "'" | "#" }
stray   = @{ !close ~ ANY }

WHITESPACE = _{
    WHITE_SPACE | (";" | "#lang" | "-- syntax:") ~ (!"\n" ~ ANY)* | "#|" ~ (!"|#" ~ ANY)* ~ ("|#" | EOI)
}
symbols = _{ SOI ~ (open | close | atom){0, 64} }
"##]
struct Grammar;

type Form<'i> = Pair<'i, Rule>;
type Built = Result<Term, Fault>;

/// Forms of Lisp that mean something else than applying a function.
const UNSUPPORTED: [&str; 12] = [
    "cond", "case", "quote", "begin", "set!", "when", "unless", "do", "match", "require", "<=",
    ">=",
];

/// Where the source shows itself to be Lisp: a `#lang` line, a boolean, or one of its own forms.
pub(in crate::syntax) fn sign(source: &Source, tokens: &[Token]) -> Option<Span> {
    let text = source.text();
    let start = text.len() - text.trim_start().len();
    if text[start..].starts_with("#lang ") {
        return Some(Span::new(start..start + "#lang".len()));
    }
    if !text[start..].starts_with(['(', ';']) && !text[start..].starts_with("#|")
        || !has_forms(text, tokens)
    {
        return None;
    }
    let (mut recent, mut sign) = ([(Rule::stray, ""); 3], None);
    // The names so far, while what follows `(λ (` could still be its parameters.
    let mut parameters: Option<(Span, usize)> = None;
    for (rule, span) in symbols::<Grammar, _>(Rule::symbols, text) {
        let word = source.slice(span);
        if rule == Rule::stray && matches!(word, "\\" | "." | "{")
            || rule == Rule::name && (word.ends_with('.') || word == "->")
        {
            return None;
        }
        recent = [recent[1], recent[2], (rule, word)];
        parameters = match (parameters, recent) {
            (_, [(Rule::open, _), (_, "lambda" | "λ"), (Rule::open, _)]) => Some((span, 0)),
            (Some((open, names)), [.., (Rule::name, name)]) if name != "λ" => {
                Some((open, names + 1))
            }
            (Some((open, 1..)), [_, (Rule::name, _), (Rule::close, _)]) => Some((open, 0)),
            _ => None,
        };
        let shows = match recent {
            [(Rule::open, _), (_, "define"), _]
            | [(Rule::open, _), (_, "let" | "let*" | "letrec"), (Rule::open, _)] => {
                rule != Rule::close
            }
            [(Rule::open, _), (_, "lambda"), (Rule::open, _)] => true,
            [.., (Rule::boolean, _)] => true,
            _ => false,
        };
        let ends_parameters = rule == Rule::close && parameters.is_some();
        sign = sign.or((shows || ends_parameters).then_some(span));
    }
    sign
}

/// Spares most sources a second scan.
fn has_forms(text: &str, tokens: &[Token]) -> bool {
    let has_parameters =
        |two: &[Token]| two[0].rule == grammar::Rule::lambda && two[1].rule.is_open();
    tokens.is_empty()
        || ["define", "let", "#t", "#f"].iter().any(|word| text.contains(word))
        || tokens.windows(2).any(has_parameters)
}

pub(in crate::syntax) fn read(request: Request<'_>, definitions: &mut Definitions) -> Outcome {
    let source = request.source;
    let depth =
        checked_depth(source, request.options.max_symbols).map_err(|it| it.locate(source))?;
    let forms =
        with_stack_for(depth, || Grammar::parse(Rule::forms, source.text())).into_iter().flatten();
    let defined = request
        .names_at(forms.clone().filter_map(|form| Some(span(defined_by(&form)?.0.first()?))));
    let mut pass = Pass::new(request.conventions(Syntax::Lisp, &defined), definitions);
    forms.for_each(|form| pass.add(definitions, |scope| Builder { scope, source }.statement(form)));
    pass.finish(definitions, Vec::new())
}

/// It also finds any parenthesis that has no partner.
fn checked_depth(source: &Source, most_symbols: u64) -> Result<usize, Fault> {
    let (mut open, mut unopened) = (Vec::new(), None);
    let nests = |(rule, span)| match rule {
        Rule::open => {
            open.push(span);
            (Nests::Open, span)
        }
        Rule::close => {
            unopened = unopened.or(open.pop().is_none().then_some(span));
            (Nests::Close, span)
        }
        _ => (Nests::Not, span),
    };
    let depth =
        depth_of(symbols::<Grammar, _>(Rule::symbols, source.text()).map(nests), most_symbols)?;
    let unopened = unopened.map(|span| Fault::unexpected(grammar::Rule::close, span, ")"));
    unopened.or(open.first().copied().map(Fault::unclosed)).map_or(Ok(depth), Err)
}

fn span(form: &Form<'_>) -> Span {
    Span::of(form, 0)
}

fn items<'i>(list: &Form<'i>) -> Vec<Form<'i>> {
    list.clone()
        .into_inner()
        .filter(|item| !matches!(item.as_rule(), Rule::open | Rule::close))
        .collect()
}

/// The items of a list, or an atom alone.
fn one_or_list<'i>(form: &Form<'i>) -> Vec<Form<'i>> {
    if form.as_rule() == Rule::list { items(form) } else { vec![form.clone()] }
}

/// For `(define (f x y) M)` or `(define f M)`: the name and the parameters, and `M`.
fn defined_by<'i>(form: &Form<'i>) -> Option<(Vec<Form<'i>>, Form<'i>)> {
    match &items(form)[..] {
        [keyword, head, body] if keyword.as_str() == "define" => {
            Some((one_or_list(head), body.clone()))
        }
        _ => None,
    }
}

struct Builder<'b, 's> {
    scope: &'b mut Scope<'s>,
    source: &'b Source,
}

impl Builder<'_, '_> {
    fn statement(&mut self, form: Form<'_>) -> Result<Meaning, Fault> {
        let Some((head, body)) = defined_by(&form) else {
            return Ok(Meaning::Term {
                term: self.term(&form)?,
                span: span(&form),
                lead: None,
                exercise: None,
            });
        };
        let name = name_in(head.first().unwrap_or(&form))?;
        self.scope.define(name);
        Ok(Meaning::Definition { name, body: self.abstraction(&head[1..], &body)? })
    }

    fn term(&mut self, form: &Form<'_>) -> Built {
        let (text, at) = (form.as_str(), span(form));
        match form.as_rule() {
            Rule::list => deeper(|| self.list(form)),
            Rule::boolean => Ok(Term::boolean(text.starts_with("#t"))),
            Rule::number if text.starts_with('-') => Ok(Term::integer(-integer_of(text))),
            Rule::number => self.scope.numeral(text, at),
            Rule::name => match self
                .keyword(form)
                .and_then(operation)
                .map(|it| it(Term::bound(Index(1)), Term::bound(Index(0))))
            {
                Some(applied) => Ok(Term::lam(Name::new("a"), Term::lam(Name::new("b"), applied))),
                None => self.scope.variable(self.scope.name_at(at), at),
            },
            _ if matches!(text, "'" | "`" | "\"" | ",") => {
                Err(Fault::new(at, "the λ-calculus has no quoted data and no strings"))
            }
            _ if text.starts_with(|first: char| first.is_ascii_digit()) => {
                Err(Fault::new(at, "the only numbers are integers"))
            }
            _ => Err(super::stray(at, self.source)),
        }
    }

    /// The name, unless the user has given it a meaning.
    fn keyword<'i>(&self, form: &Form<'i>) -> Option<&'i str> {
        (form.as_rule() == Rule::name && !self.scope.knows(self.scope.name_at(span(form))))
            .then(|| form.as_str())
    }

    fn list(&mut self, list: &Form<'_>) -> Built {
        let all = items(list);
        if let Some(stray) = all.iter().find(|item| item.as_rule() == Rule::stray) {
            return self.term(stray);
        }
        let [head, rest @ ..] = &all[..] else { return Err(Fault::empty_parentheses(span(list))) };
        let written_as = |shape: &str| {
            Err(Fault::new(
                span(head),
                format!("`{}` is written `({} {shape})`", head.as_str(), head.as_str()),
            ))
        };
        match (self.keyword(head).unwrap_or_default(), rest) {
            ("lambda" | "λ", [parameters, body]) if !one_or_list(parameters).is_empty() => {
                self.abstraction(&one_or_list(parameters), body)
            }
            ("lambda" | "λ", _) => written_as("(x y) body"),
            (keyword @ ("let" | "let*" | "letrec"), [bindings, body])
                if bindings.as_rule() == Rule::list =>
            {
                self.local(keyword, &items(bindings), body)
            }
            ("let" | "let*" | "letrec", _) => written_as("((x M) (y N)) body"),
            ("if", [condition, then, otherwise]) => Ok(Term::conditional(
                self.term(condition)?,
                self.term(then)?,
                self.term(otherwise)?,
            )),
            ("if", _) => written_as("C M N"),
            ("define", _) => {
                Err(Fault::new(span(head), "`define` stands outside every term, with one body")
                    .help("write `(define f M)` or `(define (f x) M)`"))
            }
            (word, _) if UNSUPPORTED.contains(&word) => {
                Err(Fault::new(span(head), format!("Lisp's `{word}` is not part of this dialect"))
                    .help("it has lambda, define, let, let*, letrec, if, + - * = < and >"))
            }
            ("-", [only]) => {
                Ok(Term::operation(Operator::Subtract, Term::integer(0), self.term(only)?))
            }
            ("=" | "<" | ">", [_, _, _, ..]) | ("=" | "<" | ">" | "+" | "*", [_]) => {
                written_as("a b")
            }
            (_, []) => Err(Fault::new(span(list), "this calls a function with no argument")
                .help("in Lisp, parentheses never only group")),
            (word, [first, others @ ..]) if let Some(operation) = operation(word) => {
                let first = self.term(first)?;
                others.iter().try_fold(first, |left, right| Ok(operation(left, self.term(right)?)))
            }
            _ => {
                let function = self.term(head)?;
                rest.iter().try_fold(function, |function, argument| {
                    Ok(Term::app(function, self.term(argument)?))
                })
            }
        }
    }

    fn abstraction(&mut self, parameters: &[Form<'_>], body: &Form<'_>) -> Built {
        let outside = self.scope.mark();
        parameters.iter().try_for_each(|name| self.scope.bind(name_in(name)?, Binder::Whole))?;
        let body = self.term(body)?;
        Ok(self.scope.close(outside, body))
    }

    fn local(&mut self, keyword: &str, bindings: &[Form<'_>], body: &Form<'_>) -> Built {
        let pair = |binding| {
            <[Form<'_>; 2]>::try_from(items(binding))
                .map_err(|_| Fault::new(span(binding), "a binding is written `(name value)`"))
        };
        let pairs = bindings.iter().map(pair).collect::<Result<Vec<_>, _>>()?;
        if keyword == "let" {
            // Its values see none of its names.
            let function = self.abstraction(
                &pairs.iter().map(|[name, _]| name.clone()).collect::<Vec<_>>(),
                body,
            )?;
            return pairs.iter().try_fold(function, |function, [_, value]| {
                Ok(Term::app(function, self.term(value)?))
            });
        }
        if let ("letrec", [_, [second, _], ..]) = (keyword, &pairs[..]) {
            return Err(Fault::new(span(second), "`letrec` can bind only one name here")
                .help("nest one in another"));
        }
        let mut values = Vec::new();
        for [name, value] in &pairs {
            let value = match keyword {
                "letrec" => {
                    Term::app(Term::fix(), self.abstraction(std::slice::from_ref(name), value)?)
                }
                _ => self.term(value)?,
            };
            values.push((self.scope.mark(), value));
            self.scope.bind(name_in(name)?, Binder::Whole)?;
        }
        let body = self.term(body)?;
        Ok(self.scope.close_lets(values, body))
    }
}

fn name_in(form: &Form<'_>) -> Result<Span, Fault> {
    match form.as_rule() {
        Rule::name => Ok(span(form)),
        _ => Err(Fault::new(span(form), "a name is wanted here")),
    }
}

/// What makes a term of an operator's two operands.
fn operation(word: &str) -> Option<impl Fn(Term, Term) -> Term> {
    let operator = match word {
        "+" => Operator::Add,
        "-" => Operator::Subtract,
        "*" => Operator::Multiply,
        "=" => Operator::Equal,
        "<" | ">" => Operator::Less,
        _ => return None,
    };
    Some(move |a, b| {
        if word == ">" { Term::operation(operator, b, a) } else { Term::operation(operator, a, b) }
    })
}
