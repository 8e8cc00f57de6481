//! Tokens to statements in postfix order, in one pass and without recursion.

mod boundary;
mod heads;

use super::Source;
use super::faults::{Fault, MAX_NESTING};
use super::lexer::{Dialect, Symbol, Token};
use super::postfix::{Item, Leaf, Statement};
use crate::term::Operator;
use heads::Binders;

pub(super) struct Parsed {
    pub(super) statements: Vec<Statement>,
    pub(super) faults: Vec<Fault>,
    /// Whether a blank stands between two names anywhere.
    pub(super) is_spaced: bool,
}

pub(super) fn parse(tokens: &[Token], source: &Source, dialect: Dialect, indexed: bool) -> Parsed {
    let mut parsed = Parsed { statements: Vec::new(), faults: Vec::new(), is_spaced: false };
    let mut next = 0;
    loop {
        let first = tokens[next];
        match first.symbol {
            Symbol::End => return parsed,
            Symbol::Semicolon => next += 1,
            _ => {
                let mut parser = Parser::new(tokens, next, source, dialect, indexed);
                match parser.statement() {
                    Ok(statement) => parsed.statements.push(statement),
                    Err(fault) => {
                        parsed.faults.push(fault);
                        parser.recover(next);
                    }
                }
                parsed.is_spaced |= parser.blanks > 0;
                next = parser.next;
            }
        }
    }
}

/// Reads one statement.
struct Parser<'s> {
    tokens: &'s [Token],
    next: usize,
    source: &'s Source,
    dialect: Dialect,
    /// Whether binders are written without names.
    indexed: bool,
    /// That of the statement's first line.
    indent: u32,
    items: Vec<Item>,
    pending: Vec<Pending>,
    /// Whether a term has just ended, so that another would be its argument.
    has_term: bool,
    /// How many of `pending` wait for a token that is still to come.
    awaited: usize,
    parens: usize,
    blanks: usize,
}

/// A construct that has begun and not yet ended.
struct Pending {
    construct: Construct,
    token: Token,
    is_argument: bool,
}

enum Construct {
    Paren,
    Body(Binders),
    LetValue { name: Token, parameters: Binders, is_recursive: bool },
    LetBody,
    Condition,
    Then,
    Else,
    RightOperand(Operator),
}

impl Pending {
    fn awaits_token(&self) -> bool {
        match self.construct {
            // Waiting for a `)` that never comes would swallow the statements after this one.
            Construct::Paren => self.token.symbol == Symbol::Open,
            Construct::LetValue { .. } | Construct::Condition | Construct::Then => true,
            _ => false,
        }
    }
}

impl<'s> Parser<'s> {
    fn new(
        tokens: &'s [Token],
        next: usize,
        source: &'s Source,
        dialect: Dialect,
        indexed: bool,
    ) -> Parser<'s> {
        Parser {
            tokens,
            next,
            source,
            dialect,
            indexed,
            indent: tokens[next].indent,
            items: Vec::new(),
            pending: Vec::new(),
            has_term: false,
            awaited: 0,
            parens: 0,
            blanks: 0,
        }
    }

    fn statement(&mut self) -> Result<Statement, Fault> {
        let lead = self.take(Symbol::Arrow).or_else(|| self.take(Symbol::Block));
        let first = self.peek();
        let defines = if lead.is_none() { self.definition_head()? } else { None };
        loop {
            while !self.is_at_boundary() {
                self.token()?;
            }
            self.end_open_ended()?;
            if !self.pass_to_next_binding()? {
                break;
            }
        }
        if let Some(unfinished) = self.pending.last() {
            return Err(unfinished_fault(unfinished));
        }
        let span = first.span.to(self.previous().span);
        Ok(Statement { defines, lead, span, items: std::mem::take(&mut self.items) })
    }

    fn token(&mut self) -> Result<(), Fault> {
        let token = self.peek();
        self.count_blank();
        match token.symbol {
            Symbol::Word => self.leaf(Leaf::Word),
            Symbol::Number => self.leaf(Leaf::Number),
            Symbol::Literal => self.leaf(Leaf::Literal),
            Symbol::Operator(operator) => self.operator(operator)?,
            Symbol::Lambda => self.abstraction_head()?,
            Symbol::Open | Symbol::Unclosed => self.begin_at_token(Construct::Paren)?,
            Symbol::If => self.begin_at_token(Construct::Condition)?,
            Symbol::LocalLet => {
                self.next += 1;
                self.let_head(token)?;
            }
            Symbol::Close | Symbol::In | Symbol::Then | Symbol::Else => self.closer()?,
            _ => return Err(Fault::unexpected(token, self.source)),
        }
        Ok(())
    }

    fn leaf(&mut self, leaf: Leaf) {
        self.items.push(Item::Leaf { leaf, span: self.peek().span, is_argument: self.has_term });
        self.has_term = true;
        self.next += 1;
    }

    fn operator(&mut self, operator: Operator) -> Result<(), Fault> {
        if !self.has_term {
            let negates = matches!(self.peek_at(1).symbol, Symbol::Number | Symbol::Literal);
            if operator != Operator::Subtract || !negates {
                return Err(Fault::unexpected(self.peek(), self.source));
            }
            self.next += 1;
            self.leaf(Leaf::Negative);
            return Ok(());
        }
        while let Some(Pending { construct: Construct::RightOperand(earlier), .. }) =
            self.pending.last()
            && earlier.precedence() >= operator.precedence()
        {
            self.end();
        }
        self.has_term = false;
        self.begin_at_token(Construct::RightOperand(operator))
    }

    /// A `)`, `in`, `then` or `else`, which ends everything back to its partner.
    fn closer(&mut self) -> Result<(), Fault> {
        let token = self.peek();
        if self.pending.is_empty() {
            return Err(Fault::unexpected(token, self.source));
        }
        self.end_open_ended()?;
        let Some(partner) = self.pending.last_mut() else {
            return Err(Fault::unexpected(token, self.source));
        };
        match (&partner.construct, token.symbol) {
            (Construct::Paren, Symbol::Close) => self.end(),
            (Construct::LetValue { .. }, Symbol::In) => self.begin_let_body(),
            (Construct::Condition, Symbol::Then) => {
                partner.construct = Construct::Then;
                self.has_term = false;
            }
            (Construct::Then, Symbol::Else) => {
                partner.construct = Construct::Else;
                self.awaited -= 1;
                self.has_term = false;
            }
            (Construct::Paren, Symbol::Else) => return Err(Fault::unexpected(token, self.source)),
            _ => return Err(unfinished_fault(partner)),
        }
        self.next += 1;
        Ok(())
    }

    fn begin_at_token(&mut self, construct: Construct) -> Result<(), Fault> {
        let token = self.peek();
        self.next += 1;
        self.begin(construct, token)
    }

    /// Parentheses and the other constructs each get the whole limit, since `(λx. (λx. …))` is
    /// one level for each pair to a reader.
    fn begin(&mut self, construct: Construct, token: Token) -> Result<(), Fault> {
        self.parens += usize::from(matches!(construct, Construct::Paren));
        let pending = Pending { construct, token, is_argument: std::mem::take(&mut self.has_term) };
        self.awaited += usize::from(pending.awaits_token());
        self.pending.push(pending);
        if self.parens.max(self.pending.len() - self.parens) > MAX_NESTING {
            return Err(Fault::too_deep(token.span));
        }
        Ok(())
    }

    /// Ends the constructs that reach as far right as they can.
    fn end_open_ended(&mut self) -> Result<(), Fault> {
        if !self.has_term {
            return Err(self.missing_term());
        }
        while self
            .pending
            .last()
            .is_some_and(|top| !top.awaits_token() && !matches!(top.construct, Construct::Paren))
        {
            self.end();
        }
        Ok(())
    }

    fn end(&mut self) {
        let Some(ended) = self.pending.pop() else { return };
        self.awaited -= usize::from(ended.awaits_token());
        match ended.construct {
            Construct::Paren => self.parens -= 1,
            Construct::Body(binders) => self.unbind(&binders),
            Construct::LetBody => self.items.extend([Item::Unbind, Item::ApplyFlipped]),
            Construct::Else => self.items.push(Item::Choose),
            Construct::RightOperand(operator) => self.items.push(Item::Operate(operator)),
            // These are not ended: each turns into the construct that follows it.
            Construct::LetValue { .. } | Construct::Condition | Construct::Then => {}
        }
        if ended.is_argument {
            self.items.push(Item::Apply);
        }
    }

    fn missing_term(&self) -> Fault {
        let last = self.previous();
        let is_in_body =
            matches!(self.pending.last(), Some(Pending { construct: Construct::Body(_), .. }));
        match last.symbol {
            Symbol::Unclosed => Fault::unclosed(last.span),
            Symbol::Open => Fault::new(last.span, "these parentheses have no term in them"),
            Symbol::Dot | Symbol::Lambda | Symbol::Hint if is_in_body => {
                Fault::new(last.span, "this abstraction has no body")
                    .help("write a term after it, as in `λx. x`")
            }
            Symbol::In => Fault::new(last.span, "this `let` has no body after `in`"),
            _ => {
                let message = format!("a term is missing after `{}`", self.source.slice(last.span));
                Fault::new(last.span, message)
            }
        }
    }

    /// Counts the blank in `f x` or `f (x)`, but not the one in `(f) (x)`, which textbooks write
    /// between terms in letters syntax too.
    fn count_blank(&mut self) {
        let (last, token) = (self.previous(), self.peek());
        let is_name = |token: Token| matches!(token.symbol, Symbol::Word | Symbol::Number);
        let is_between = is_name(last) && token.symbol == Symbol::Open
            || (is_name(last) || last.symbol == Symbol::Close) && is_name(token);
        if self.has_term && is_between && last.span.range().end < token.span.range().start {
            self.blanks += 1;
        }
    }

    fn previous(&self) -> Token {
        self.tokens[self.next.saturating_sub(1)]
    }

    fn peek(&self) -> Token {
        self.peek_at(0)
    }

    fn peek_at(&self, ahead: usize) -> Token {
        self.tokens[(self.next + ahead).min(self.tokens.len() - 1)]
    }

    fn take(&mut self, symbol: Symbol) -> Option<Token> {
        let token = Some(self.peek()).filter(|token| token.symbol == symbol)?;
        self.next += 1;
        Some(token)
    }
}

fn unfinished_fault(pending: &Pending) -> Fault {
    let span = pending.token.span;
    match pending.construct {
        Construct::Paren => Fault::unclosed(span),
        Construct::Condition => Fault::new(span, "this `if` has no `then`"),
        Construct::Then => Fault::new(span, "this `if` has no `else`")
            .help("both branches are needed: `if C then M else N`"),
        _ => Fault::new(span, "this `let` has no `in`"),
    }
}
