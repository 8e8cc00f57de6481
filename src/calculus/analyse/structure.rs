//! Recognises the prelude's lists and pairs.

use crate::calculus::term::{Index, Kind, Name, Term};

/// Nobody reads a list that is larger or more deeply nested than this.
const MAX_SEARCHED_NODES: u64 = 200_000;
const MAX_DEPTH: usize = 20;

type Namer<'n> = &'n dyn Fn(&Term) -> Option<Name>;

/// The text of a list or a pair, such as `[2, 3]` or `(2, true)`. Each item must be a literal, a
/// list, a pair, or have a name.
pub(super) fn structure(term: &Term, name_of: Namer<'_>) -> Option<String> {
    (term.size() <= MAX_SEARCHED_NODES).then(|| nested(term, name_of, MAX_DEPTH))?
}

fn nested(term: &Term, name_of: Namer<'_>, depth: usize) -> Option<String> {
    let (open, parts, close) = match (list_items(term), pair_items(term)) {
        (Some(items), _) => ('[', items, ']'),
        (_, items) => ('(', items?, ')'),
    };
    let depth = depth.checked_sub(1)?;
    // `λa b. b` is 0, false and nil at once. It is read as the same kind of thing as the other
    // items.
    let is_boolean = |part: &&Term| {
        matches!(part.kind(), Kind::Boolean(_)) || part.as_church_boolean() == Some(true)
    };
    let nothing = match open {
        '[' if parts.iter().any(|part| list_items(part).is_some()) => "[]",
        '[' if parts.iter().any(is_boolean) => "false",
        '(' if parts.iter().any(|part| part.as_church_boolean() == Some(true)) => "false",
        _ => "0",
    };
    let text = |part: &Term| match (part.kind(), part.as_church_numeral()) {
        _ if part.reach() > 0 => None,
        (Kind::Integer(_) | Kind::Boolean(_), _) => Some(part.to_string()),
        (_, Some(0)) => Some(nothing.to_owned()),
        (_, Some(number)) => Some(number.to_string()),
        _ if part.as_church_boolean().is_some() => Some("true".to_owned()),
        _ => nested(part, name_of, depth).or_else(|| Some(name_of(part)?.to_string())),
    };
    let texts: Option<Vec<String>> = parts.into_iter().map(text).collect();
    Some(format!("{open}{}{close}", texts?.join(", ")))
}

/// The items of `λc n. c A (c B n)`, if there is one at least.
fn list_items(term: &Term) -> Option<Vec<&Term>> {
    let (mut rest, mut items) = (body(body(term)?)?, Vec::new());
    while let Some([item, tail]) = arguments_of(Index(1), rest) {
        items.push(item);
        rest = tail;
    }
    (matches!(rest.kind(), Kind::Bound(Index(0))) && !items.is_empty()).then_some(items)
}

/// The items of `λs. s A B`.
fn pair_items(term: &Term) -> Option<Vec<&Term>> {
    arguments_of(Index(0), body(term)?).map(Vec::from)
}

fn body(term: &Term) -> Option<&Term> {
    term.child(0).filter(|_| term.is_lam())
}

fn arguments_of(head: Index, term: &Term) -> Option<[&Term; 2]> {
    let Kind::App(partial, second) = term.kind() else { return None };
    let Kind::App(function, first) = partial.kind() else { return None };
    matches!(function.kind(), Kind::Bound(index) if *index == head).then_some([first, second])
}
