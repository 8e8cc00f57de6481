//! The language of John Tromp's programs: one term in free layout, with no literals.

use pest::Parser;
use pest::iterators::{Pair, Pairs};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Nests, depth_of, symbols};
use crate::syntax::build::Meaning;
use crate::syntax::faults::Fault;
use crate::syntax::grammar::{self, with_stack_for};
use crate::syntax::pass::Pass;
use crate::syntax::read::{Outcome, Request};
use crate::syntax::scan::Token;
use crate::syntax::scope::{Binder, Scope};
use crate::syntax::{Definitions, Source, Span, Syntax};
use crate::term::{Index, Name, Term, deeper};

// As in `grammar.pest`, whatever ends a construct is optional, so that bad input stays linear.
#[derive(pest_derive::Parser)]
#[grammar_inline = r#"
program     = _{ SOI ~ term? ~ symbol? }
term        =  { (group | abstraction | local | name)+ }
group       =  { open ~ term? ~ close? }
abstraction =  { lambda ~ (name ~ dot? ~ term?)? }
local       =  { LET ~ binding? ~ (semicolon ~ binding?)* ~ (IN ~ term?)? }
binding     =  { name ~ (equals ~ term?)? }

name      = @{ !(LET | IN) ~ in_name+ }
in_name   = _{ ASCII_ALPHANUMERIC | "_" | "'" | !lambda ~ LETTER }
LET       = @{ "let" ~ !in_name }
IN        = @{ "in" ~ !in_name }
lambda    = @{ "\\" | "λ" }
dot       = @{ "." }
equals    = @{ "=" }
semicolon = @{ ";" }
open      = @{ "(" }
close     = @{ ")" }
stray     = @{ ANY }

WHITESPACE = _{ WHITE_SPACE | "--" ~ (!"\n" ~ ANY)* }
symbol     = _{ name | lambda | open | close | dot | LET | IN | equals | semicolon | stray }
symbols    = _{ SOI ~ symbol{0, 64} }
"#]
struct Grammar;

/// Where a file in this style shows that it is in no other: a missing dot, a bound name that starts
/// with a digit, or a binding that mentions itself.
pub(in crate::syntax) fn sign(source: &Source, tokens: &[Token]) -> Option<Span> {
    use grammar::Rule as Plain;
    let is_in_style = |token: &Token| match token.rule {
        Plain::lambda | Plain::dot | Plain::defines | Plain::stray => {
            matches!(source.slice(token.span), "\\" | "." | "=" | "'")
        }
        rule => {
            rule.as_operator().is_none()
                && !matches!(rule, Plain::hint | Plain::comma | Plain::open_bracket)
        }
    };
    let has = |rule| tokens.iter().any(|token| token.rule == rule);
    let lacks_dot = |three: &[Token]| {
        three[0].rule == Plain::lambda && !matches!(three[2].rule, Plain::dot | Plain::lambda)
    };
    // `\0 0` is de Bruijn's.
    let has_binder = has(Plain::LET)
        || tokens.windows(2).any(|two| two[0].rule == Plain::lambda && two[1].is_name());
    if !(has(Plain::lambda)
        && has_binder
        && tokens.iter().all(is_in_style)
        && (has(Plain::LET) || tokens.windows(3).any(lacks_dot)))
    {
        return None;
    }
    let survey = Survey::of(parse(source, u64::MAX).ok()?);
    survey.sign.filter(|_| !survey.has_literal && (has(Plain::LET) || !survey.may_lack_dot))
}

pub(in crate::syntax) fn read(request: Request<'_>, definitions: &mut Definitions) -> Outcome {
    let none = FxHashSet::default();
    let mut pass = Pass::new(request.conventions(Syntax::Tromp, &none), definitions);
    match parse(request.source, request.options.max_symbols) {
        Ok(pairs) if pairs.peek().is_none() => {}
        parsed => pass.add(definitions, |scope| {
            let pairs = parsed?;
            let recursive = Survey::of(pairs.clone()).recursive;
            let span = pairs.peek().map_or(Span::new(0..0), |whole| Span::of(&whole, 0));
            let term = Builder { scope, recursive }.part(&mut pairs.clone(), span)?;
            Ok(Meaning::Term { term, span, lead: None, exercise: None })
        }),
    }
    pass.finish(definitions, Vec::new())
}

/// The one term, or none in an empty file.
fn parse(source: &Source, most_symbols: u64) -> Result<Pairs<'_, Rule>, Fault> {
    let symbols = symbols::<Grammar, _>(Rule::symbols, source.text());
    let depth = depth_of(symbols.map(|(rule, span)| (nests(rule), span)), most_symbols)?;
    let pairs = with_stack_for(depth, || Grammar::parse(Rule::program, source.text()))
        .map_err(|_| Fault::new(Span::new(0..0), "this cannot be read"))?;
    let Some(leftover) = pairs.clone().find(|pair| pair.as_rule() != Rule::term) else {
        return Ok(pairs);
    };
    let span = Span::of(&leftover, 0);
    Err(match leftover.as_rule() {
        Rule::stray => super::stray(span, source),
        Rule::close => Fault::unexpected(grammar::Rule::close, span, ")"),
        Rule::dot => Fault::new(span, "this `.` follows no binder")
            .help("each `\\` takes one binder: `\\x\\y. M`"),
        _ => Fault::new(span, format!("`{}` cannot stand here", leftover.as_str()))
            .help("a file is one term, such as `let a = M; b = N in P`"),
    })
}

fn nests(rule: Rule) -> Nests {
    match rule {
        Rule::open => Nests::Open,
        Rule::close => Nests::Close,
        Rule::lambda => Nests::Body,
        Rule::LET => Nests::Let,
        Rule::IN => Nests::In,
        Rule::semicolon => Nests::Separator,
        _ => Nests::Not,
    }
}

/// A first walk, which finds the recursive bindings and the signs of the dialect.
#[derive(Default)]
struct Survey<'i> {
    /// For each name in scope, the start of its binding while its own value is being read.
    scope: FxHashMap<&'i str, Vec<Option<usize>>>,
    recursive: FxHashSet<usize>,
    sign: Option<Span>,
    /// Whether a free name looks like a literal, and whether one looks like a second binder.
    has_literal: bool,
    may_lack_dot: bool,
}

impl<'i> Survey<'i> {
    fn of(pairs: Pairs<'i, Rule>) -> Survey<'i> {
        let mut survey = Survey::default();
        pairs.for_each(|pair| survey.visit(pair));
        survey
    }

    fn visit(&mut self, pair: Pair<'i, Rule>) {
        let mut bound = Vec::new();
        let mut parts = pair.clone().into_inner();
        match pair.as_rule() {
            Rule::name => self.mention(&pair),
            Rule::abstraction => {
                bound.extend(parts.nth(1).map(|name| self.bind(&name, None)));
                let first = parts.peek().and_then(|body| body.into_inner().next());
                if let Some(first) = first.filter(|first| first.as_rule() != Rule::abstraction) {
                    self.sign.get_or_insert(Span::of(&pair, 0));
                    self.may_lack_dot |=
                        first.as_rule() == Rule::name && !self.is_bound(first.as_str());
                }
            }
            _ => {}
        }
        for part in parts {
            if part.as_rule() != Rule::binding {
                deeper(|| self.visit(part));
            } else if let Some(name) = part.clone().into_inner().next() {
                bound.push(self.bind(&name, Some(name.as_span().start())));
                part.into_inner().skip(1).for_each(|value| deeper(|| self.visit(value)));
                self.scope.get_mut(name.as_str()).and_then(|all| all.last_mut()?.take());
            }
        }
        bound.into_iter().for_each(|name| _ = self.scope.entry(name).or_default().pop());
    }

    fn bind(&mut self, name: &Pair<'i, Rule>, binding: Option<usize>) -> &'i str {
        if name.as_str().starts_with(|first: char| first.is_ascii_digit()) {
            self.sign.get_or_insert(Span::of(name, 0));
        }
        self.scope.entry(name.as_str()).or_default().push(binding);
        name.as_str()
    }

    fn mention(&mut self, name: &Pair<'i, Rule>) {
        match self.scope.get(name.as_str()).and_then(|all| all.last()) {
            Some(Some(binding)) => {
                self.recursive.insert(*binding);
                self.sign.get_or_insert(Span::of(name, 0));
            }
            Some(None) => {}
            None => {
                let is_literal = matches!(name.as_str(), "true" | "false" | "if" | "then");
                self.has_literal |=
                    is_literal || name.as_str().starts_with(|first: char| first.is_ascii_digit());
            }
        }
    }

    fn is_bound(&self, name: &str) -> bool {
        self.scope.get(name).is_some_and(|all| !all.is_empty())
    }
}

struct Builder<'b, 's> {
    scope: &'b mut Scope<'s>,
    recursive: FxHashSet<usize>,
}

impl Builder<'_, '_> {
    /// The term among the `parts` of the construct at `whole`.
    fn part(&mut self, parts: &mut Pairs<'_, Rule>, whole: Span) -> Result<Term, Fault> {
        let missing = || Fault::new(whole, "a term is missing in this");
        let term = parts.find(|part| part.as_rule() == Rule::term).ok_or_else(missing)?;
        let mut atoms = term.into_inner().map(|atom| deeper(|| self.atom(atom)));
        let head = atoms.next().ok_or_else(missing)??;
        atoms.try_fold(head, |function, argument| Ok(Term::app(function, argument?)))
    }

    fn atom(&mut self, pair: Pair<'_, Rule>) -> Result<Term, Fault> {
        let (rule, whole, outside) = (pair.as_rule(), Span::of(&pair, 0), self.scope.mark());
        let mut parts = pair.into_inner();
        let first = parts.next().map_or(whole, |first| Span::of(&first, 0));
        match rule {
            Rule::group => {
                let term = self.part(&mut parts, first)?;
                parts.next().map(|_| term).ok_or_else(|| Fault::unclosed(first))
            }
            Rule::abstraction => {
                let name = parts.next().ok_or_else(|| Fault::new(first, "this λ has no binder"))?;
                self.scope.bind(Span::of(&name, 0), Binder::Whole)?;
                if parts.clone().all(|part| part.as_rule() != Rule::term) {
                    return Err(Fault::no_body(first));
                }
                let body = self.part(&mut parts, first)?;
                Ok(self.scope.close(outside, body))
            }
            Rule::local => self.local(parts, first),
            _ => self.scope.variable(self.scope.name_at(whole), whole),
        }
    }

    fn local(&mut self, mut parts: Pairs<'_, Rule>, keyword: Span) -> Result<Term, Fault> {
        let mut values = Vec::new();
        loop {
            let part =
                parts.next().ok_or_else(|| Fault::unexpected(grammar::Rule::LET, keyword, ""))?;
            match part.as_rule() {
                Rule::IN => break,
                Rule::binding => values.push((self.scope.mark(), self.binding(part)?)),
                _ => {}
            }
        }
        let body = self.part(&mut parts, keyword)?;
        Ok(self.scope.close_lets(values, body))
    }

    /// Gives the value, and leaves the name in scope.
    fn binding(&mut self, binding: Pair<'_, Rule>) -> Result<Term, Fault> {
        let (whole, outside) = (Span::of(&binding, 0), self.scope.mark());
        let mut parts = binding.into_inner();
        let name = parts.next().map_or(whole, |name| Span::of(&name, 0));
        if parts.peek().is_none() {
            return Err(Fault::new(name, "this binding has no `=`")
                .help("it takes no parameters: write `f = \\x. M`"));
        }
        let value = if self.recursive.contains(&name.start()) {
            self.scope.bind(name, Binder::Whole)?;
            let value = self.part(&mut parts, name)?;
            Term::app(fixed_point_combinator(), self.scope.close(outside, value))
        } else {
            self.part(&mut parts, name)?
        };
        self.scope.bind(name, Binder::Whole).map(|()| value)
    }
}

/// `λf. (λx. x x) (λx. f (x x))`.
fn fixed_point_combinator() -> Term {
    let (f, x) = (Term::bound(Index(1)), Term::bound(Index(0)));
    let self_applied = Term::app(x.clone(), x);
    let over_x = |body| Term::lam(Name::new("x"), body);
    Term::lam(
        Name::new("f"),
        Term::app(over_x(self_applied.clone()), over_x(Term::app(f, self_applied))),
    )
}
