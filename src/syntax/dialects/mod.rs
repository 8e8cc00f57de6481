//! Other languages of terms.
//!
//! Each has a function `read`. One that `auto` can recognise also has a function `sign`, which
//! finds the place that gives it away.

pub(super) mod blc;
pub(super) mod elsa;
pub(crate) mod latex;
pub(super) mod lisp;
pub(super) mod tromp;

use pest::{Parser, RuleType};

use super::grammar::Fault;
use super::{Source, Span};

/// The symbols of a text. The rule `batch` reads a few symbols at a time, and never fails.
fn symbols<G: Parser<R>, R: RuleType>(batch: R, text: &str) -> impl Iterator<Item = (R, Span)> {
    let mut offset = 0;
    let batches = std::iter::from_fn(move || {
        let pairs = G::parse(batch, &text[offset..]).ok()?;
        let symbols: Vec<_> = pairs.map(|pair| (pair.as_rule(), Span::of(&pair, offset))).collect();
        offset = symbols.last()?.1.end();
        Some(symbols)
    });
    batches.flatten()
}

/// The error for a character that a dialect has no use for.
fn stray(span: Span, source: &Source) -> Fault {
    match source.slice(span).chars().next() {
        _ if source.is_undecoded(span) => Fault::not_utf8(span),
        first => Fault::stray(span, first.unwrap_or_default()),
    }
}
