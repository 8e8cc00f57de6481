//! A substitution between two terms, which only explains the step.

use crate::syntax::grammar::Rule;
use crate::syntax::grammar::token::SourceToken;
use crate::syntax::{Source, Span};

/// Reads `M = [x := a] = N` as `M = N`.
pub(super) fn without_bare_substitutions(
    tokens: &[SourceToken],
    source: &Source,
) -> Vec<SourceToken> {
    let (mut kept, mut open) = (Vec::<SourceToken>::with_capacity(tokens.len()), Vec::new());
    for (at, token) in tokens.iter().enumerate() {
        if token.rule == Rule::open_bracket {
            open.push(kept.len());
        }
        kept.push(*token);
        let Some(start) = (token.rule == Rule::close_bracket).then(|| open.pop()).flatten() else {
            continue;
        };
        let next = tokens.get(at + 1);
        let is_between_signs = start > 0
            && kept.get(start - 1).is_some_and(|it| it.is_sign())
            && next.is_some_and(|it| it.is_sign());
        let is_own_line = kept.get(start).is_some_and(|it| it.starts_line)
            && next.is_some_and(|it| it.starts_line);
        let substitutes = || {
            kept[start..]
                .iter()
                .any(|it| it.rule == Rule::slash || Rule::becomes.matches(source.slice(it.span)))
        };
        if open.is_empty() && (is_between_signs || is_own_line) && substitutes() {
            kept.truncate(start);
            // Two signs now follow each other. The loop below keeps the one that claims more.
            kept.extend(is_between_signs.then_some(SourceToken {
                rule: Rule::becomes,
                span: Span::new(0..0),
                ..*token
            }));
        }
    }
    let mut joined: Vec<SourceToken> = Vec::with_capacity(kept.len());
    for token in kept {
        match joined[..] {
            [.., first, gap] if gap.rule == Rule::becomes => {
                joined.truncate(joined.len() - 2);
                let sign = if source.slice(token.span) == "=" { first } else { token };
                joined.push(SourceToken { starts_line: first.starts_line, ..sign });
            }
            _ => joined.push(token),
        }
    }
    joined
}
