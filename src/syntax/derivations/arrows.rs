//! Decides which arrows and equals signs of a derivation are its steps.
//!
//! ```text
//! id = \x -> x       This `=` defines a name, and this arrow closes the binders.
//! id a -> a          This arrow is a step.
//! ```
//!
//! The decision rests on the names just before the sign, and on whether a parenthesis is open.

use super::remarks::closes_binders;
use crate::syntax::grammar::{Rule, SourceToken};
use crate::syntax::{Source, Span};

/// Drops what stands between two terms and only explains the step. Where that leaves two signs
/// together, they become one.
///
/// ```text
/// M = { unfold } N      M = [x := a] = N      M = ⏎ = N      are all      M = N
/// M → … → N             is `M →* N`, and in `M → …` the arrow leads nowhere
/// ```
pub(super) fn without_asides(tokens: &[SourceToken], source: &Source) -> Vec<SourceToken> {
    let (mut kept, mut rest) = (Vec::<SourceToken>::with_capacity(tokens.len()), tokens);
    while let [token, after @ ..] = rest {
        let sign = kept.last().copied().filter(|it| it.is_sign());
        let dots =
            rest.iter().take(3).take_while(|it| matches!(source.slice(it.span), "." | "…" | "⋯"));
        let is_ellipsis = dots.count() == 3 || matches!(source.slice(token.span), "…" | "⋯");
        rest = after;
        if let (Some(sign), true) = (sign, is_ellipsis) {
            let words = rest.iter().take_while(|it| !it.starts_line && !it.is_sign()).count();
            rest = &rest[words..];
            kept.pop();
            if let [next, later @ ..] = rest
                && next.is_sign()
            {
                kept.push(SourceToken { rule: Rule::arrow, span: sign.span.to(next.span), ..sign });
                rest = later;
            }
        } else if let (Some(sign), true) = (sign, token.is_sign()) {
            let is_weaker = source.slice(token.span) == "="
                || token.span.range().len() < sign.span.range().len();
            let end = kept.len() - 1;
            kept[end] = if is_weaker {
                sign
            } else {
                SourceToken { starts_line: sign.starts_line, ..*token }
            };
        } else if let Some(length) = aside_length(*token, after, sign.is_some(), source) {
            rest = &after[length..];
        } else {
            kept.push(*token);
        }
    }
    kept
}

/// If `open` starts an aside, how many of the `rest` of the tokens belong to it.
fn aside_length(
    open: SourceToken,
    rest: &[SourceToken],
    follows_sign: bool,
    source: &Source,
) -> Option<usize> {
    if !follows_sign && !open.starts_line || !matches!(open.rule, Rule::hint | Rule::open_bracket) {
        return None;
    }
    let mut depth = open.rule.depth_after(0);
    let is_inside = |it: &&SourceToken| {
        let was_open = depth > 0 && !it.starts_line;
        depth = it.rule.depth_after(depth);
        was_open
    };
    let (inside, after) = rest.split_at(rest.iter().take_while(is_inside).count());
    let becomes = inside.get(1).map_or("", |it| &source.text()[it.span.start()..]);
    let substitutes = inside.iter().any(|it| it.rule == Rule::slash)
        || Rule::becomes.start_of(&becomes[..becomes.floor_char_boundary(4)]).is_some();
    let is_reason = source.slice(open.span).starts_with('{') && !substitutes;
    let stands_alone = after
        .first()
        .is_some_and(|next| follows_sign && next.is_sign() || open.starts_line && next.starts_line);
    let is_closed = inside.last().is_none_or(|last| last.rule.is_close());
    (is_closed && (is_reason || substitutes && stands_alone)).then_some(inside.len())
}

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

        match line {
            [start @ .., arrow, label]
                if ends_in_label(line)
                    && !closes_binders(line, start.len())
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
