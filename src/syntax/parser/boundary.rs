//! Where a statement ends, and where to carry on after an error.

use super::{Construct, Parser, Pending};
use crate::syntax::faults::Fault;
use crate::syntax::lexer::{Dialect, Symbol};

impl Parser<'_> {
    /// Whether the statement, or a binding of a local `let`, ends before the next token.
    pub(super) fn is_at_boundary(&self) -> bool {
        let token = self.peek();
        match token.symbol {
            Symbol::End | Symbol::Arrow | Symbol::Block | Symbol::Semicolon => true,
            Symbol::Let => token.starts_line || self.dialect == Dialect::Elsa,
            Symbol::Word if token.starts_line && self.is_at_definition() => true,
            _ => self.has_term && self.awaited == 0 && self.starts_new_line_of_statement(),
        }
    }

    /// Passes a boundary if it only separates two bindings of a local `let`.
    pub(super) fn pass_to_next_binding(&mut self) -> Result<bool, Fault> {
        let Some(&Pending { construct: Construct::LetValue { .. }, token, .. }) =
            self.pending.last()
        else {
            return Ok(false);
        };
        if self.take(Symbol::Semicolon).is_none() && self.peek().symbol != Symbol::Word {
            return Ok(false);
        }
        if self.peek().symbol != Symbol::In {
            self.begin_let_body();
            self.let_head(token)?;
        }
        Ok(true)
    }

    /// Whether the next token starts a line that does not carry on from the one before.
    pub(super) fn starts_new_line_of_statement(&self) -> bool {
        let token = self.peek();
        token.starts_line
            && self.dialect != Dialect::Elsa
            && token.indent <= self.indent
            && !matches!(token.symbol, Symbol::In | Symbol::Then | Symbol::Else)
    }

    /// Whether words and then `=` come next. It looks no further than the line, to stay linear.
    pub(super) fn is_at_definition(&self) -> bool {
        let words = self.tokens[self.next..]
            .iter()
            .enumerate()
            .take_while(|(at, token)| {
                token.symbol == Symbol::Word && (*at == 0 || !token.starts_line)
            })
            .count();
        words > 0 && self.peek_at(words).symbol == Symbol::Defines
    }

    /// Skips the rest of the broken statement that began at token `first`.
    pub(super) fn recover(&mut self, first: usize) {
        let is_let = |pending: &&Pending| matches!(pending.construct, Construct::LetValue { .. });
        let mut open_lets = self.pending.iter().filter(is_let).count();
        self.next = self.next.max(first + 1);
        loop {
            match self.peek().symbol {
                Symbol::End | Symbol::Arrow | Symbol::Block => return,
                Symbol::Let if self.is_at_boundary() => return,
                Symbol::Semicolon if open_lets == 0 => return,
                Symbol::Close => {}
                _ if open_lets == 0 && self.starts_new_line_of_statement() => return,
                Symbol::LocalLet => open_lets += 1,
                Symbol::In => open_lets = open_lets.saturating_sub(1),
                _ => {}
            }
            self.next += 1;
        }
    }
}
