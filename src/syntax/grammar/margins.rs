//! Takes away what people write around a derivation, and that is no part of its terms.
//!
//! ```text
//! Name: Student One                 a line that is dropped
//! (a) (λx. x) b = [x := b] = b.     a label, a substitution that only explains, a full stop
//!     →β b    (by β-reduction)      a remark
//! ```

use rustc_hash::FxHashSet;

use super::Rule;
use super::scan::SourceToken;
use crate::syntax::{Diagnostic, Source, Span};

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

const FIRST_MARKS: [&str; 7] = ["a", "b", "c", "d", "e", "i", "1"];
const ROMAN: [&str; 10] = ["i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x"];
/// A heading such as `Extra exercise 2.1 b:` has at most this many symbols.
const LONGEST_HEADING: usize = 8;

/// Labels at the start of a derivation, such as `1.`, `(a)`, `ii)` and `Exercise 2:`.
///
/// The hard one is `(a)`, since that is a term too. The first marks of a series are taken for
/// labels wherever a derivation can start. A later mark, such as `(f)`, is a label only in its
/// turn.
///
/// How many tokens the heading at the start of the line has, with its colon.
fn heading_length(line: &[SourceToken], source: &Source) -> Option<usize> {
    let is_in_heading = |token: &SourceToken| {
        token.is_variable() || token.rule == Rule::subtract || source.slice(token.span) == "."
    };
    let end = line.iter().take(LONGEST_HEADING).position(|token| !is_in_heading(token))?;
    (end > 0 && line[end].rule == Rule::colon).then_some(end + 1)
}

/// How many tokens the number or the letter at the start of the line has, with its punctuation.
fn mark_length(
    line: &[SourceToken],
    line_before: &[SourceToken],
    last_mark: &str,
    source: &Source,
) -> Option<usize> {
    let text = |token: &SourceToken| source.slice(token.span);
    let is_due =
        |mark: &SourceToken| FIRST_MARKS.contains(&text(mark)) || follows(text(mark), last_mark);
    // In a derivation with no arrows, `(a) b` may well be the next term after `(λx. x) a b`.
    let carries_on = |mark: &SourceToken| {
        line_before.last().is_some_and(|last| source.follows_on(last.span, mark.span))
            && line_before.iter().all(|it| !it.is_sign())
            && line_before.iter().any(|it| text(it) == text(mark))
            && !follows(text(mark), last_mark)
    };
    let length = match line {
        [open, mark, close, ..] if open.rule == Rule::open && close.rule == Rule::close => {
            (is_due(mark) && !carries_on(mark)).then_some(3)?
        }
        [mark, end, rest @ ..]
            if mark.touches(*end) && (mark.rule == Rule::number || is_due(mark)) =>
        {
            // Alone on a line, `a.` is a last term with its full stop.
            let counts_on =
                mark.rule == Rule::number && last_mark.ends_with(|it: char| it.is_ascii_digit());
            (text(end) == ")" || text(end) == "." && (!rest.is_empty() || counts_on))
                .then_some(2)?
        }
        _ => return None,
    };
    let stands_apart = |next: &SourceToken| !line[length - 1].touches(*next) && !next.is_sign();
    line.get(length).is_none_or(stands_apart).then_some(length)
}

/// Whether the mark is the letter, the number or the Roman numeral after the last one.
fn follows(mark: &str, last: &str) -> bool {
    let next_number = last.parse::<u32>().ok().and_then(|number| number.checked_add(1));
    matches!((last.as_bytes(), mark.as_bytes()), ([last], [next]) if last + 1 == *next)
        || next_number.is_some_and(|next| mark.parse() == Ok(next))
        || ROMAN.windows(2).any(|pair| pair == [last, mark])
}

/// A note on a label that could be the head of its term, as in `(a) (I b)`. Nobody means it so if
/// the source has other labels, or if a λ comes next.
pub(crate) fn note_on_label(labels: &[Span], source: &Source) -> Option<Diagnostic> {
    let &[only] = labels else { return None };
    let mark = source.slice(only).strip_prefix('(')?.strip_suffix(')')?;
    let rest = source.text()[only.end()..].lines().next()?.trim();
    let has_lambda_next = rest.strip_prefix('(').unwrap_or(rest).starts_with(['λ', '\\']);
    (!rest.is_empty() && !has_lambda_next).then(|| {
        Diagnostic::note(format!("read `({mark})` as a label, and not as the start of the term"))
            .with_help(format!("if it is part of the term, write `{mark}` with no parentheses"))
            .at(source, only)
    })
}

/// A remark starts with one of these, or with a longer word that does.
const FIRST_WORDS: &str = "alpha beta delta def since using unfold expand renam substitut reduc \
    contract normal appl outer inner leftmost step because rule done avoid α β δ η";

/// Remarks in parentheses at the end of a step, such as `(beta)` or `(by β-reduction)`.
///
/// A remark looks like a last argument. So it is known by its first word, and most such words must
/// also be set apart from the term by two blanks.
///
/// The line without its remark. A remark never starts with one of the `names` that the terms use.
fn without_remark<'l>(
    line: &'l [SourceToken],
    names: &FxHashSet<&str>,
    source: &Source,
) -> &'l [SourceToken] {
    let mut depth = 0_i64;
    let open = line.iter().rposition(|token| {
        depth += i64::from(token.rule.is_close()) - i64::from(token.rule.is_open());
        depth <= 0
    });
    let Some((before, [open, first, second, ..])) = open.map(|at| line.split_at(at)) else {
        return line;
    };
    let Some(last) = before.last().filter(|last| !last.is_sign() && last.rule != Rule::dot) else {
        return line;
    };
    let is_name = names.contains(source.slice(first.span));
    let blanks = open.span.start() - last.span.end();
    let [first, second] = [first, second].map(|it| source.slice(it.span).to_lowercase());
    let names_a_rule = second.len() > 2 || second.starts_with(['α', 'β', 'δ', 'η']);
    let is_remark = match first.as_str() {
        "by" => blanks > 1 || blanks > 0 && names_a_rule,
        "alpha" | "beta" | "delta" | "eta" => blanks > 0,
        word => blanks > 1 && FIRST_WORDS.split(' ').any(|it| word.starts_with(it)),
    };
    if is_remark && !is_name { before } else { line }
}

/// The line without its closing full stop or comma, if it has one. In `λx y.` that is the λ's.
fn without_stop<'l>(line: &'l [SourceToken], source: &Source) -> Option<&'l [SourceToken]> {
    let (stop, start) = line.split_last()?;
    let before_names =
        start.iter().rfind(|it| !it.is_variable() && !matches!(it.rule, Rule::comma | Rule::hint));
    let ends_binders = before_names.is_some_and(|it| it.rule == Rule::lambda);
    (matches!(source.slice(stop.span), "." | ",") && !start.is_empty() && !ends_binders)
        .then_some(start)
}

/// Reads `M = [x := a] = N` as `M = N`.
fn without_bare_substitutions(tokens: &[SourceToken], source: &Source) -> Vec<SourceToken> {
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
