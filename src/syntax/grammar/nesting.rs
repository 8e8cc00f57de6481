//! The constructs that have begun and not yet ended.

use super::Rule;
use super::faults::MAX_NESTING;
use super::token::SourceToken;

#[derive(Default)]
pub(super) struct Nesting {
    open: Vec<Open>,
    parens: usize,
    awaited: usize,
}

#[derive(Clone, Copy)]
struct Open {
    /// The symbol that ends the construct. A body has none, since it reaches as far right as it
    /// can.
    closer: Option<Rule>,
    /// Whether that symbol really comes. To wait for one that never does would swallow later
    /// statements.
    is_awaited: bool,
}

impl Nesting {
    pub(super) fn pass(&mut self, token: SourceToken) {
        let awaiting = |closer, is_awaited| Open { closer: Some(closer), is_awaited };
        match token.rule {
            rule if rule.is_open() => self.begin(awaiting(Rule::close, token.has_partner)),
            Rule::LET => self.begin(awaiting(Rule::IN, token.has_partner)),
            Rule::IF => self.begin(awaiting(Rule::THEN, true)),
            Rule::lambda => self.begin_body(),
            Rule::THEN if self.end(token.rule) => self.begin(awaiting(Rule::ELSE, true)),
            Rule::IN | Rule::ELSE if self.end(token.rule) => self.begin_body(),
            // A closing parenthesis also ends any `if` inside it that lacks its `else`.
            rule if rule.is_close() => while self.parens > 0 && self.pop() != Some(Rule::close) {},
            _ => {}
        }
    }

    pub(super) fn begin_body(&mut self) {
        self.begin(Open { closer: None, is_awaited: false });
    }

    pub(super) fn depth(&self) -> u32 {
        self.open.len() as u32
    }

    fn begin(&mut self, open: Open) {
        self.parens += usize::from(open.closer == Some(Rule::close));
        self.awaited += usize::from(open.is_awaited);
        self.open.push(open);
    }

    fn pop(&mut self) -> Option<Rule> {
        let open = self.open.pop()?;
        self.parens -= usize::from(open.closer == Some(Rule::close));
        self.awaited -= usize::from(open.is_awaited);
        open.closer
    }

    /// Ends the open bodies, and returns the construct that they were in.
    fn end_bodies(&mut self) -> Option<Open> {
        while self.open.pop_if(|open| open.closer.is_none()).is_some() {}
        self.open.last().copied()
    }

    fn end(&mut self, closer: Rule) -> bool {
        self.end_bodies().is_some_and(|open| open.closer == Some(closer)) && self.pop().is_some()
    }

    /// Whether a `;`, or a line that defines a name, only ends a binding of a local `let`.
    pub(super) fn ends_binding(&mut self) -> bool {
        self.end_bodies().is_some_and(|open| open.closer == Some(Rule::IN) && open.is_awaited)
    }

    pub(super) fn awaits_token(&self) -> bool {
        self.awaited > 0
    }

    pub(super) fn is_empty(&self) -> bool {
        self.open.is_empty()
    }

    /// Whether the nesting has passed the limit. Parentheses are counted apart from other
    /// constructs, since a reader sees each `(λx.` as one level.
    pub(super) fn is_too_deep(&self) -> bool {
        self.parens.max(self.open.len() - self.parens) > MAX_NESTING
    }
}
