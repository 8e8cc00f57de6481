//! Decides which arrows and equals signs of a derivation are its steps.
//!
//! ```text
//! id = \x -> x       This `=` defines a name, and this arrow closes the binders.
//! id a -> a          This arrow is a step.
//! ```
//!
//! The decision rests on the names just before the sign, and on whether a parenthesis is open.

use super::Rule;
use super::scan::SourceToken;
use crate::syntax::{Source, Span};

/// Marks the steps. Afterwards, a token is an `arrow` only if it is a step.
pub(crate) fn find_steps(tokens: Vec<SourceToken>, source: &Source) -> Vec<SourceToken> {
    let is_other_arrow = |token: &SourceToken| {
        token.rule == Rule::arrow && token.starts_line && !source.slice(token.span).starts_with('=')
    };
    let mut finder = Finder {
        source,
        has_other_arrows: tokens.iter().any(is_other_arrow),
        done: Vec::with_capacity(tokens.len()),
        run: NamesBefore::Other,
        depth: 0,
        is_in_definition: false,
        indent: 0,
    };
    with_labels_at_line_ends(tokens, source).into_iter().for_each(|token| finder.take(token));
    finder.done
}

/// Joins a label to the arrow that ends its line.
///
/// At the end of a line, `->b` could also be an arrow and the term `b`. It is a labelled arrow if
/// the next line has only a term, to which it can lead.
fn with_labels_at_line_ends(tokens: Vec<SourceToken>, source: &Source) -> Vec<SourceToken> {
    let ends_in_label = |line: &[SourceToken]| {
        let [.., arrow, label] = line else { return false };
        let is_label = matches!(source.slice(label.span), "a" | "b" | "d" | "e");
        arrow.rule == Rule::arrow && arrow.touches(*label) && is_label
    };
    let is_only_term = |line: &[SourceToken]| {
        let term = &line[..line.len()
            - if ends_in_label(line) {
                2
            } else {
                usize::from(line[line.len() - 1].rule == Rule::arrow)
            }];
        let mut is_in_binders = false;
        let is_step = |token: &SourceToken| {
            let was_in_binders = is_in_binders;
            is_in_binders = token.rule == Rule::lambda || is_in_binders && token.is_variable();
            matches!(token.rule, Rule::arrow | Rule::defines | Rule::heading) && !was_in_binders
        };
        !term.is_empty() && !term.iter().any(is_step)
    };
    let (mut joined, mut lines) =
        (Vec::with_capacity(tokens.len()), tokens.chunk_by(|_, next| !next.starts_line).peekable());
    while let Some(line) = lines.next() {
        let leads_on = |next: &&[SourceToken]| {
            source.follows_on(line[line.len() - 1].span, next[0].span) && is_only_term(next)
        };
        let closes_binders = || {
            line.iter()
                .rev()
                .skip(2)
                .find(|it| !it.is_variable())
                .is_some_and(|it| it.rule == Rule::lambda)
        };
        match line {
            [start @ .., arrow, label]
                if ends_in_label(line)
                    && !closes_binders()
                    && lines.peek().is_some_and(leads_on) =>
            {
                joined.extend(
                    start
                        .iter()
                        .chain([&SourceToken { span: arrow.span.to(label.span), ..*arrow }]),
                );
            }
            _ => joined.extend(line),
        }
    }
    joined
}

/// What the names just before a sign are.
#[derive(Clone, Copy, PartialEq, Eq)]
enum NamesBefore {
    /// They start a line or follow a `;`, so a `=` on that line makes them a definition.
    Head,
    /// They follow `let`, so a `=` makes them a definition even on the next line.
    LetHead,
    Binders,
    /// They start with `fun`, which may be either.
    HeadOrBinders,
    Other,
}

struct Finder<'s> {
    source: &'s Source,
    /// Whether some line starts with another arrow than `=>`. A `=>` within a line then belongs to
    /// a JavaScript function.
    has_other_arrows: bool,
    done: Vec<SourceToken>,
    run: NamesBefore,
    /// How many parentheses are open.
    depth: usize,
    is_in_definition: bool,
    /// The indentation of the line on which the definition began.
    indent: u32,
}

impl Finder<'_> {
    fn take(&mut self, token: SourceToken) {
        let last = self.done.last().map(|last| last.rule);
        let awaits_term = last.is_some_and(|last| {
            matches!(
                last,
                Rule::arrow
                    | Rule::cell_head
                    | Rule::dot
                    | Rule::defines
                    | Rule::LET
                    | Rule::IN
                    | Rule::lambda
            ) || last.as_operator().is_some()
        });
        let starts_statement = last.is_none()
            || matches!(last, Some(Rule::semicolon | Rule::heading))
            || token.starts_line && !awaits_term && self.depth == 0;
        if starts_statement
            && token.indent <= self.indent
            && (token.is_variable() || token.rule.is_open() || token.rule == Rule::lambda)
        {
            self.is_in_definition = false;
        }
        match token.rule {
            Rule::arrow | Rule::defines if self.is_step(token) => {
                self.done.push(SourceToken { rule: Rule::arrow, ..token });
                (self.run, self.depth, self.is_in_definition) = (NamesBefore::Other, 0, false);
                return;
            }
            Rule::arrow | Rule::defines => return self.take_other(token),
            Rule::LET => (self.run, self.indent) = (NamesBefore::LetHead, token.indent),
            Rule::IN => (self.run, self.is_in_definition) = (NamesBefore::Other, false),
            Rule::lambda => self.run = NamesBefore::Binders,
            Rule::hint | Rule::comma => {}
            _ if token.is_variable() || token.rule == Rule::IF => {
                let follows_fun =
                    self.done.last().is_some_and(|it| it.is_name() && self.is_fun(*it));
                let is_indexed = token.rule == Rule::number || last == Some(Rule::hint);
                self.run = match self.run {
                    NamesBefore::LetHead => NamesBefore::LetHead,
                    NamesBefore::Binders
                        if !(is_indexed || starts_statement && token.indent <= self.indent) =>
                    {
                        NamesBefore::Binders
                    }
                    _ if starts_statement => NamesBefore::Head,
                    NamesBefore::Head | NamesBefore::HeadOrBinders if follows_fun => {
                        NamesBefore::HeadOrBinders
                    }
                    NamesBefore::Head | NamesBefore::HeadOrBinders => self.run,
                    _ if follows_fun => NamesBefore::Binders,
                    _ => NamesBefore::Other,
                };
                self.indent =
                    if self.run == NamesBefore::Head { token.indent } else { self.indent };
            }
            rule => {
                self.depth = rule.depth_after(self.depth);
                self.run = NamesBefore::Other;
            }
        }
        self.done.push(token);
    }

    fn is_fun(&self, token: SourceToken) -> bool {
        let text = self.source.slice(token.span);
        text.starts_with('f') && Rule::fun.matches(text)
    }

    fn is_step(&self, token: SourceToken) -> bool {
        let text = self.source.slice(token.span);
        if is_equals(text) {
            // A labelled `=` never defines.
            let is_labelled = token.rule == Rule::arrow;
            let is_in_head = matches!(self.run, NamesBefore::Head | NamesBefore::HeadOrBinders)
                && !token.starts_line;
            let may_define = self.run == NamesBefore::LetHead || is_in_head && !is_labelled;
            return (is_labelled || matches!(text, "=" | "≡"))
                && !may_define
                && (token.starts_line || self.depth == 0);
        }
        let closes_binders = matches!(self.run, NamesBefore::Binders | NamesBefore::HeadOrBinders)
            && ["->", "→", "=>"].iter().any(|dot| text.starts_with(dot));
        if token.starts_line {
            return !(closes_binders && text == "=>");
        }
        let is_javascripts = text == "=>" && (self.has_other_arrows || self.is_in_definition);
        !(closes_binders || is_javascripts || self.depth > 0)
    }

    fn take_other(&mut self, token: SourceToken) {
        let text = self.source.slice(token.span);
        let rule = if is_equals(text) { Rule::defines } else { Rule::dot };
        self.is_in_definition |=
            rule == Rule::defines && !matches!(self.run, NamesBefore::Binders | NamesBefore::Other);
        self.run = NamesBefore::Other;
        // What looked like the sign's label is the start of the next term.
        let split = token.span.start()
            + text.find(|it: char| it.is_alphabetic() || it == '_').unwrap_or(text.len());
        self.done.push(SourceToken { rule, span: Span::new(token.span.start()..split), ..token });
        let label = SourceToken {
            rule: Rule::name,
            span: Span::new(split..token.span.end()),
            starts_line: false,
            ..token
        };
        self.done.extend((split < token.span.end()).then_some(label));
    }
}

fn is_equals(text: &str) -> bool {
    text.starts_with(['=', '≡', ':', '≔']) && !text.contains('>')
}
