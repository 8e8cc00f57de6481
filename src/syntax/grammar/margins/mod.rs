//! Takes away what people write around a derivation, and that is no part of its terms.
//!
//! ```text
//! Name: Student One                 a line that is dropped
//! (a) (λx. x) b = [x := b] = b.     a label, a substitution that only explains, a full stop
//!     →β b    (by β-reduction)      a remark
//! ```

mod labels;
mod remarks;
mod substitutions;

use rustc_hash::FxHashSet;

use super::Rule;
use super::token::SourceToken;
use crate::syntax::Source;
pub(crate) use labels::note_on_label;
use labels::{heading_length, mark_length};
use remarks::{without_remark, without_stop};
use substitutions::without_bare_substitutions;

/// The tokens without the margins. Each label is left as one `heading`.
pub(crate) fn without_margins(tokens: &[SourceToken], source: &Source) -> Vec<SourceToken> {
    // If the terms use the name `apply`, then `(apply f)` is no remark. The first round finds the
    // names of the terms, and the second one knows them.
    let terms = without_line_margins(tokens, &FxHashSet::default(), source);
    let names = terms.iter().filter(|it| it.is_name()).map(|it| source.slice(it.span)).collect();
    without_bare_substitutions(&without_line_margins(tokens, &names, source), source)
}

fn without_line_margins(
    tokens: &[SourceToken],
    names: &FxHashSet<&str>,
    source: &Source,
) -> Vec<SourceToken> {
    let lines: Vec<&[SourceToken]> = tokens.chunk_by(|_, next| !next.starts_line).collect();
    let mut kept = Vec::<SourceToken>::with_capacity(tokens.len());
    let (mut depth, mut last_mark, mut line_before) = (0_usize, "", &tokens[..0]);
    for (number, mut line) in lines.iter().copied().enumerate() {
        let follows_arrow = kept.last().is_some_and(|it| it.is_sign() || it.rule == Rule::dot);
        let is_step = follows_arrow || line.iter().any(|it| it.is_sign());
        if line[0].is_sign() {
            depth = 0;
        }
        if depth == 0 && !follows_arrow {
            let heading = heading_length(line, source);
            if heading.is_some_and(|length| is_prose(line, length, lines.get(number + 1))) {
                continue;
            }
            if let Some(length) =
                heading.or_else(|| mark_length(line, line_before, last_mark, source))
            {
                let span = line[0].span.to(line[length - 1].span);
                kept.push(SourceToken { rule: Rule::heading, span, ..line[0] });
                last_mark = source.slice(span).trim_matches(['(', ')', '.']);
                line = &line[length..];
            }
        }
        if is_step {
            line = without_remark(line, names, source);
        }
        for token in line {
            depth = token.rule.depth_after(depth);
        }
        if depth == 0
            && let Some(start) = without_stop(line, source)
        {
            line = without_remark(start, names, source);
        }
        if let [first, rest @ ..] = line {
            kept.push(SourceToken { starts_line: true, ..*first });
            kept.extend(rest);
        }
        line_before = line;
    }
    kept
}

/// Whether a line with a heading of this length is like `Name: Student One`. Such a heading has no
/// number, and only words follow it.
fn is_prose(
    line: &[SourceToken],
    heading_length: usize,
    next_line: Option<&&[SourceToken]>,
) -> bool {
    let (heading, rest) = line.split_at(heading_length);
    let shows_term =
        |it: &SourceToken| it.is_sign() || matches!(it.rule, Rule::lambda | Rule::open);
    !(rest.is_empty()
        || rest.iter().any(shows_term)
        || next_line.is_some_and(|next| next[0].is_sign())
        || heading.iter().any(|it| it.rule == Rule::number))
}
