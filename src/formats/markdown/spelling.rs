//! Symbols as Markdown and HTML spell them. For example, `&rarr;<sub>&beta;</sub>` is `→β`.

use pulldown_cmark::{Event, Parser};

use crate::syntax::printable;
use crate::syntax::text::excerpt::Excerpt;

/// Markup that can be left out with no change of meaning: a subscript, and the end of a label in
/// bold, such as `**Answer:**`.
const MARKUP: [(&str, &str); 5] =
    [("<sub>", ""), ("</sub>", ""), (":**", ":"), ("**:", ":"), (".**", ".")];
/// No entity of HTML has more bytes than this.
const LONGEST_ENTITY: usize = 33;

/// The text with plain symbols. It starts at the offset `origin` of its source.
pub(super) fn spelt_plainly(text: &str, origin: usize) -> Excerpt {
    let (mut plain, mut at) = (Excerpt::default(), 0);
    while let Some(first) = text[at..].chars().next() {
        let symbol = symbol_at(&text[at..]);
        let (length, spelling) = match &symbol {
            Some((length, spelling)) => (*length, spelling.as_str()),
            None => (first.len_utf8(), &text[at..at + first.len_utf8()]),
        };
        plain.push(spelling, origin + at);
        at += length;
    }
    plain
}

/// The length of the entity or the markup that starts here, and what it stands for.
fn symbol_at(text: &str) -> Option<(usize, String)> {
    if let Some((markup, plain)) = MARKUP.iter().find(|(it, _)| text.starts_with(it)) {
        return Some((markup.len(), plain.to_string()));
    }
    let rest = text.strip_prefix('&')?;
    let (name, _) = rest[..rest.floor_char_boundary(LONGEST_ENTITY)].split_once(';')?;
    let is_name = name.chars().all(|it| it.is_ascii_alphanumeric() || it == '#');
    let entity = is_name.then(|| &text[..name.len() + "&;".len()])?;
    Parser::new(entity).find_map(|event| match event {
        Event::Text(symbol) => Some((entity.len(), printable(&symbol))),
        _ => None,
    })
}
