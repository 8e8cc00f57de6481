//! Names and numbers, from the text of one token.

use num_bigint::{BigInt, BigUint};
use pest::Parser;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::lexer::{Grammar, Rule};
use crate::term::{Name, Term};

pub(crate) const BUILT_IN: [&str; 3] = ["true", "false", "fix"];

pub(super) fn built_in(name: Name) -> Option<Term> {
    match name.as_str() {
        "true" => Some(Term::boolean(true)),
        "false" => Some(Term::boolean(false)),
        "fix" => Some(Term::fix()),
        _ => None,
    }
}

/// Spellings that look like the same name are the same name: `𝑥` is `x`, and `x’` is `x'`.
pub(super) fn name_of(word: &str) -> Name {
    if word.is_ascii() {
        return Name::new(word);
    }
    let mut plain = String::new();
    for character in word.nfc() {
        match character {
            '′' | '’' => plain.push('\''),
            '″' => plain.push_str("''"),
            '‴' => plain.push_str("'''"),
            'ℎ' | '\u{1D400}'..='\u{1D7FF}' => plain.extend(std::iter::once(character).nfkc()),
            _ => plain.push(character),
        }
    }
    Name::new(&plain)
}

/// The name, if the whole of `text` is one.
pub(crate) fn parse_name(text: &str) -> Option<Name> {
    let is_keyword = matches!(text, "let" | "in" | "then" | "else");
    (!is_keyword && Grammar::parse(Rule::whole_name, text).is_ok()).then(|| name_of(text))
}

pub(crate) fn continues_name(character: char) -> bool {
    parse_name(&format!("x{character}")).is_some()
}

/// The word as letters syntax reads it: each letter with its digits, subscripts and primes.
pub(super) fn letters_of(word: Name) -> Vec<Name> {
    let word = word.as_str();
    let starts_letter = |character: char| {
        let is_subscript = matches!(character, 'ₐ'..='ₜ' | 'ᵢ'..='ᵪ' | 'ⱼ');
        character.is_alphabetic() && !is_subscript && !is_combining_mark(character)
    };
    let later_starts = word.match_indices(starts_letter).map(|(at, _)| at).filter(|at| *at > 0);
    let mut start = 0;
    later_starts
        .chain([word.len()])
        .map(|end| Name::new(&word[std::mem::replace(&mut start, end)..end]))
        .collect()
}

/// The value of `12`, `#12`, `#-12` or `- 12`.
pub(super) fn integer_of(digits: &str, is_negative: bool) -> BigInt {
    let magnitude = BigInt::from(decimal(digits.trim_start_matches(['#', '-']).as_bytes()));
    if is_negative || digits.starts_with("#-") { -magnitude } else { magnitude }
}

/// By halves, since `num-bigint` takes quadratic time over a long number.
fn decimal(digits: &[u8]) -> BigUint {
    if digits.len() <= 4096 {
        return BigUint::parse_bytes(digits, 10).unwrap_or_default();
    }
    let (high, low) = digits.split_at(digits.len() / 2);
    decimal(high) * BigUint::from(10_u8).pow(low.len() as u32) + decimal(low)
}
