//! Parentheses and brackets, and what is said when they hold something from another language.

use super::{Built, Parser, Parts};
use crate::syntax::grammar::Rule;
use crate::syntax::grammar::faults::Fault;
use crate::syntax::tree::{Construct, Tree};
use crate::syntax::{Diagnostic, Span};

/// A longer call is not written out in its curried form.
const LONGEST_QUOTED_CALL: usize = 120;

impl<'t> Parser<'_, 't> {
    pub(super) fn group(&mut self, mut parts: Parts<'_>) -> Built<'t> {
        parts.next_if(Rule::is_open);
        let open = parts.last;
        match (self.source.slice(open), parts.peek()) {
            ("{", _) => {
                return Err(Fault::new(
                    open,
                    "braces hold a hint or a substitution, such as `M{N/x}`",
                )
                .help("terms are grouped with `(` and `)`"));
            }
            ("[", Some(Rule::close_bracket)) => {
                return self.close(open, &mut parts).map(|()| Tree::leaf(Construct::List, open));
            }
            (_, Some(Rule::close)) => return Err(Fault::empty_parentheses(open)),
            (_, None) => return Err(self.unclosed(open, open)),
            _ => {}
        }
        let mut term = self.term(&mut parts)?;
        if parts.peek() == Some(Rule::next_item) {
            let mut items = vec![term];
            while let Some(item) = parts.next_if(|rule| rule == Rule::next_item) {
                let mut item = self.parts(item);
                item.take(Rule::comma);
                items.push(self.term(&mut item)?);
            }
            term = self.forest.over(Construct::List, &items);
        } else if self.source.slice(open) == "[" && term.as_variable().is_some() {
            self.notes.add(open, || {
                Diagnostic::note("brackets around one term only group it")
                    .with_help("a list of one item is `cons a nil`")
            });
        }
        self.close(open, &mut parts).map(|()| term)
    }

    /// Takes what closes the parenthesis or the bracket `open`.
    pub(super) fn close(&self, open: Span, parts: &mut Parts<'_>) -> Result<(), Fault> {
        let close = parts.next_if(Rule::is_close).ok_or_else(|| self.unclosed(open, parts.last))?;
        match (self.source.slice(open), close.as_str()) {
            ("[", "}") | ("{", "]") => Err(self.mismatch(open, parts.last)),
            _ => Ok(()),
        }
    }

    fn unclosed(&self, open: Span, last: Span) -> Fault {
        match self.leftover_after(last) {
            Some((Rule::comma, comma)) => self.comma_after(open, comma),
            Some((rule, close)) if rule.is_close() => self.mismatch(open, close),
            Some((rule, span)) => self.unexpected(rule, span),
            None if self.source.slice(open) == "(" => Fault::unclosed(open),
            None => Fault::new(open, "this bracket is never closed"),
        }
    }

    fn mismatch(&self, open: Span, close: Span) -> Fault {
        let (opening, closing) = (self.source.slice(open), self.source.slice(close));
        Fault::new(close, format!("this `{closing}` does not match the `{opening}` before it"))
    }

    fn comma_after(&self, open: Span, comma: Span) -> Fault {
        let before = &self.layout.plain[self.offset..open.start()];
        let function = &before
            [before.trim_end_matches(|it: char| it.is_alphanumeric() || "_'".contains(it)).len()..];
        if self.source.slice(open) != "(" {
            return Fault::new(comma, "brackets hold one substitution at most")
                .help("`M[x := A][y := B]` substitutes twice, in turn");
        }
        let curried = curried(&self.layout.plain[open.start()..]);
        let fault = Fault::new(comma, "a function takes its arguments one at a time");
        match curried {
            Some(arguments) if !function.is_empty() => {
                fault.help(format!("write `{function}{arguments}`"))
            }
            _ => fault.help("write `f(a)(b)` or `f a b`; a pair is `pair a b`"),
        }
    }
}

/// Rewrites the `(a, b)` at the start of the text as `(a)(b)`.
fn curried(text: &str) -> Option<String> {
    let (mut call, mut depth) = (String::new(), 0);
    for character in text.chars().take(LONGEST_QUOTED_CALL) {
        match character {
            ',' => call.push_str(")("),
            ' ' if call.ends_with(['(', ' ']) => {}
            _ => call.push(character),
        }
        depth += i32::from(character == '(') - i32::from(character == ')');
        if depth == 0 {
            return Some(call);
        }
    }
    None
}
