//! Hands a term to the `lambda_calculus` crate, the independent reference.

use betastep::{Notation, Term};
use lambda_calculus::{Var, abs, app};

/// For a pure λ-term. The crate's indices start at 1.
pub fn to_reference(term: &Term) -> lambda_calculus::Term {
    let text = term.to_notation(Notation::DeBruijn).replace('(', "( ").replace(')', " )");
    read(&mut text.split_whitespace())
}

/// Reads to the end, or to the `)` that ends the term.
fn read<'t>(words: &mut impl Iterator<Item = &'t str>) -> lambda_calculus::Term {
    let mut term = None;
    while let Some(word) = words.next() {
        let next = match word {
            ")" => break,
            // The printer puts parentheses around a λ that is not alone.
            "λ" => return abs(read(words)),
            "(" => read(words),
            index => Var(index.parse::<usize>().expect("a pure term") + 1),
        };
        term = Some(term.into_iter().fold(next, |argument, function| app(function, argument)));
    }
    term.expect("a term")
}
