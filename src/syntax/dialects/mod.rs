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

use super::grammar::faults::{Fault, MAX_NESTING};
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

/// What a symbol does to the nesting.
enum Nests {
    Open,
    Close,
    /// The symbol begins a body, which reaches as far as it can.
    Body,
    /// The symbol begins the bindings of a `let`, or ends them and begins its body.
    Let,
    In,
    /// The symbol ends the bodies before it.
    Separator,
    Not,
}

/// Checks the symbols against the limits on input, and returns how deeply they nest.
fn depth_of(
    symbols: impl Iterator<Item = (Nests, Span)>,
    max_symbols: u64,
) -> Result<usize, Fault> {
    let (mut open, mut parens, mut deepest) = (Vec::new(), 0, 0);
    for (number, (nests, span)) in symbols.enumerate() {
        if matches!(nests, Nests::Separator | Nests::In) {
            while open.pop_if(|it| matches!(it, Nests::Body)).is_some() {}
        }
        match nests {
            Nests::Open | Nests::Body | Nests::Let => {
                parens += usize::from(matches!(nests, Nests::Open));
                open.push(nests);
            }
            Nests::Close if parens > 0 => {
                while !matches!(open.pop(), Some(Nests::Open) | None) {}
                parens -= 1;
            }
            Nests::In if open.pop_if(|it| matches!(it, Nests::Let)).is_some() => {
                open.push(Nests::Body)
            }
            _ => {}
        }
        deepest = deepest.max(open.len());
        if parens.max(open.len() - parens) > MAX_NESTING {
            return Err(Fault::too_deep(span));
        } else if number as u64 >= max_symbols {
            return Err(Fault::too_many_symbols(span, max_symbols));
        }
    }
    Ok(deepest)
}
