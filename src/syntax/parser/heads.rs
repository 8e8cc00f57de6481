//! The part of an abstraction, a `let` or a definition that names its binders.

use std::ops::Range;

use super::{Construct, Parser};
use crate::syntax::Span;
use crate::syntax::faults::{Fault, MAX_NESTING};
use crate::syntax::lexer::{Symbol, Token};
use crate::syntax::postfix::{Binder, Item};

/// The `Bind` items of one head.
pub(super) struct Binders {
    items: Range<usize>,
    blanks_before: usize,
}

impl Parser<'_> {
    pub(super) fn abstraction_head(&mut self) -> Result<(), Fault> {
        let lambda = self.peek();
        self.next += 1;
        let binders =
            if self.indexed { self.unnamed_binder(lambda)? } else { self.named_binders(lambda)? };
        self.begin(Construct::Body(binders), lambda)
    }

    fn unnamed_binder(&mut self, lambda: Token) -> Result<Binders, Fault> {
        let first = self.items.len();
        match self.take(Symbol::Hint) {
            Some(hint) => self.bind(Binder::Hinted, hint.span),
            None if self.peek().symbol == Symbol::Word && self.peek_at(1).symbol == Symbol::Dot => {
                return Err(Fault::new(self.peek().span, "with indices, a binder has no name")
                    .help("write `λ 0` or `λ{x} 0`, or use names throughout with --syntax words"));
            }
            None => self.bind(Binder::Bare, lambda.span),
        }
        self.take(Symbol::Dot);
        Ok(Binders { items: first..self.items.len(), blanks_before: self.blanks })
    }

    fn named_binders(&mut self, lambda: Token) -> Result<Binders, Fault> {
        let binders = self.words()?;
        let next = self.peek();
        match next.symbol {
            Symbol::Stray => Err(Fault::unexpected(next, self.source)),
            Symbol::Let | Symbol::LocalLet | Symbol::In | Symbol::Then | Symbol::Else
                if self.peek_at(1).symbol == Symbol::Dot =>
            {
                Err(Fault::new(next.span, "this keyword cannot be a binder"))
            }
            _ if binders.items.is_empty() => Err(Fault::no_binder(lambda.span)),
            Symbol::Dot | Symbol::Lambda => {
                self.take(Symbol::Dot);
                Ok(binders)
            }
            _ => Err(Fault::new(lambda.span, "this abstraction has no `.` and so no body")
                .help("put `.` or `->` between the binders and the body, as in `λx. x`")),
        }
    }

    /// Binders or parameters, up to a line that starts another statement.
    fn words(&mut self) -> Result<Binders, Fault> {
        let (first, blanks_before) = (self.items.len(), self.blanks);
        while self.peek().symbol == Symbol::Word && !self.starts_new_line_of_statement() {
            self.blanks += usize::from(self.items.len() > first);
            self.bind(Binder::Word, self.peek().span);
            if self.items.len() - first > MAX_NESTING {
                return Err(Fault::too_deep(self.peek().span));
            }
            self.next += 1;
            self.take(Symbol::Comma);
        }
        Ok(Binders { items: first..self.items.len(), blanks_before })
    }

    fn bind(&mut self, binder: Binder, span: Span) {
        self.items.push(Item::Bind { binder, span, is_spaced: false });
    }

    pub(super) fn unbind(&mut self, binders: &Binders) {
        for item in &mut self.items[binders.items.clone()] {
            if let Item::Bind { is_spaced, .. } = item {
                *is_spaced = self.blanks > binders.blanks_before;
            }
        }
        self.items.extend(binders.items.clone().map(|_| Item::Unbind));
    }

    /// The name, if the statement starts `name parameters =`.
    pub(super) fn definition_head(&mut self) -> Result<Option<Span>, Fault> {
        if self.take(Symbol::Let).is_some() {
            self.take_rec();
        } else if !self.is_at_definition() {
            return Ok(None);
        }
        let name = self.defined_name()?;
        let parameters = self.parameters(name)?;
        self.begin(Construct::Body(parameters), name)?;
        Ok(Some(name.span))
    }

    /// One binding of a local `let`, up to its `=`.
    pub(super) fn let_head(&mut self, start: Token) -> Result<(), Fault> {
        let is_recursive = self.take_rec();
        let name = self.defined_name()?;
        if is_recursive {
            self.bind(Binder::Whole, name.span);
        } else {
            self.items.push(Item::BeginValue(name.span));
        }
        let parameters = self.parameters(name)?;
        self.begin(Construct::LetValue { name, parameters, is_recursive }, start)
    }

    /// Ends the value of the innermost `let`, and brings its name into scope.
    pub(super) fn begin_let_body(&mut self) {
        let Some(top) = self.pending.last_mut() else { return };
        let Construct::LetValue { name, parameters, is_recursive } =
            std::mem::replace(&mut top.construct, Construct::LetBody)
        else {
            return;
        };
        self.awaited -= 1;
        self.has_term = false;
        self.unbind(&parameters);
        if is_recursive {
            self.items.extend([Item::Unbind, Item::Fix]);
        } else {
            self.items.push(Item::EndValue);
        }
        self.bind(Binder::Whole, name.span);
    }

    /// `rec` is a keyword only before a name, so that it can be a name itself.
    fn take_rec(&mut self) -> bool {
        let is_rec =
            self.source.slice(self.peek().span) == "rec" && self.peek_at(1).symbol == Symbol::Word;
        self.next += usize::from(is_rec);
        is_rec
    }

    fn defined_name(&mut self) -> Result<Token, Fault> {
        self.take(Symbol::Word).ok_or_else(|| {
            Fault::new(self.previous().span, "the name to be defined is missing after this")
                .help("write `let a = M`, or `let a = M; b = N in P`")
        })
    }

    fn parameters(&mut self, name: Token) -> Result<Binders, Fault> {
        let parameters = self.words()?;
        match self.take(Symbol::Defines) {
            Some(_) => Ok(parameters),
            None => Err(Fault::new(name.span, "this definition has no `=`")),
        }
    }
}
