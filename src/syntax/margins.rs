//! What people write around a derivation, and that is no part of its terms.
//!
//! ```text
//! Name: Student One                 a line that is dropped
//! (a) (λx. x) b = [x := b] = b.     a label, a substitution that only explains, a full stop
//!     →β b    (by β-reduction)      a remark
//! ```

use super::grammar::Rule;
use super::token::Token;
use super::{Source, Span};

/// A remark starts with one of these, or with a longer word that does.
const REMARKS: [&str; 22] = [
    "alpha",
    "beta",
    "delta",
    "def",
    "since",
    "using",
    "unfold",
    "expand",
    "renam",
    "substitut",
    "reduc",
    "contract",
    "normal",
    "appl",
    "outer",
    "inner",
    "leftmost",
    "step",
    "because",
    "rule",
    "done",
    "avoid",
];
const ROMAN: [&str; 10] = ["i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x"];
/// A heading such as `Extra exercise 2.1 b:` has at most this many symbols.
const LONGEST_HEADING: usize = 8;

/// The tokens without the margins. Each label is left as one `heading`.
pub(super) fn without_margins(tokens: &[Token], source: &Source) -> Vec<Token> {
    let lines: Vec<&[Token]> = tokens.chunk_by(|_, next| !next.starts_line).collect();
    let (mut kept, mut depth, mut last_label) =
        (Vec::<Token>::with_capacity(tokens.len()), 0_usize, "");
    for (number, mut line) in lines.iter().copied().enumerate() {
        let follows_arrow = kept.last().is_some_and(|last| is_sign(last) || last.rule == Rule::dot);
        let (is_step, first) = (follows_arrow || line.iter().any(is_sign), line[0]);
        if is_sign(&first) {
            depth = 0;
        }
        if depth == 0
            && !follows_arrow
            && let Some((length, is_heading)) = label(line, last_label, source)
        {
            let (span, rest) = (first.span.to(line[length - 1].span), &line[length..]);
            let has_step_below = lines.get(number + 1).is_some_and(|next| is_sign(&next[0]));
            let has_term = has_step_below
                || rest.is_empty()
                || rest
                    .iter()
                    .any(|it| is_sign(it) || matches!(it.rule, Rule::lambda | Rule::open));
            if is_heading && !has_term && !line[..length].iter().any(|it| it.rule == Rule::number) {
                continue;
            }
            kept.push(Token { rule: Rule::heading, span, ..first });
            (line, last_label) = (rest, source.slice(span).trim_matches(['(', ')', '.']));
        }
        if is_step {
            line = without_remark(line, source);
        }
        for token in line {
            depth = (depth + usize::from(token.rule.is_open()))
                .saturating_sub(token.rule.is_close().into());
        }
        if depth == 0
            && let Some(start) = without_stop(line, source)
        {
            line = without_remark(start, source);
        }
        let start = kept.len();
        kept.extend(line);
        kept.get_mut(start).into_iter().for_each(|first| first.starts_line = true);
    }
    without_bare_substitutions(&kept, source)
}

fn is_sign(token: &Token) -> bool {
    matches!(token.rule, Rule::arrow | Rule::defines)
}

/// How many tokens the line's label has, and whether that is a heading with a colon.
fn label(line: &[Token], last_label: &str, source: &Source) -> Option<(usize, bool)> {
    let text = |token: &Token| source.slice(token.span);
    let colon = line
        .iter()
        .take(LONGEST_HEADING)
        .position(|it| !(it.is_variable() || text(it) == "." || it.rule == Rule::subtract));
    if let Some(colon) = colon.filter(|at| *at > 0 && line[*at].rule == Rule::colon) {
        return Some((colon + 1, true));
    }
    // `(f) (g x)` is a term, so a later letter is a label only in its turn.
    let is_due = |mark: &Token| {
        let (mark, last) = (text(mark), last_label.as_bytes());
        let is_next_letter =
            matches!((last, mark.as_bytes()), ([last], [next]) if last + 1 == *next);
        let is_next_number = last_label
            .parse::<u32>()
            .ok()
            .and_then(|it| it.checked_add(1))
            .is_some_and(|next| mark.parse() == Ok(next));
        let is_next_roman = ROMAN.windows(2).any(|pair| pair == [last_label, mark]);
        matches!(mark, "a" | "b" | "c" | "d" | "e" | "i" | "1")
            || is_next_letter
            || is_next_number
            || is_next_roman
    };
    let length = match line {
        [open, mark, close, ..]
            if open.rule == Rule::open && close.rule == Rule::close && is_due(mark) =>
        {
            3
        }
        [mark, end, ..] if mark.touches(*end) && (mark.rule == Rule::number || is_due(mark)) => {
            match text(end) {
                ")" => 2,
                // Alone on a line, `a.` is a last term with its full stop.
                "." if line.len() > 2
                    || mark.rule == Rule::number
                        && last_label.ends_with(|it: char| it.is_ascii_digit()) =>
                {
                    2
                }
                _ => return None,
            }
        }
        _ => return None,
    };
    line.get(length)
        .is_none_or(|next| !line[length - 1].touches(*next) && !is_sign(next))
        .then_some((length, false))
}

fn without_remark<'l>(line: &'l [Token], source: &Source) -> &'l [Token] {
    let mut depth = 0_i64;
    let open = line.iter().rposition(|token| {
        depth += i64::from(token.rule.is_close()) - i64::from(token.rule.is_open());
        depth <= 0
    });
    let Some((before, [open, first, second, ..])) = open.map(|at| line.split_at(at)) else {
        return line;
    };
    let Some(last) = before.last().filter(|last| !is_sign(last) && last.rule != Rule::dot) else {
        return line;
    };
    let blanks = open.span.start() - last.span.end();
    let [first, second] = [first, second].map(|it| source.slice(it.span).to_lowercase());
    let is_greek = |word: &str| word.starts_with(['α', 'β', 'δ', 'η']);
    let is_remark = match first.as_str() {
        "by" => blanks > 1 || blanks > 0 && (second.len() > 2 || is_greek(&second)),
        "alpha" | "beta" | "delta" | "eta" => blanks > 0,
        // A variable may be called so too, but it would not be set apart.
        word => blanks > 1 && (is_greek(word) || REMARKS.iter().any(|it| word.starts_with(it))),
    };
    if is_remark { before } else { line }
}

/// The line without its closing full stop or comma, if it has one. In `λx y.` that is the λ's.
fn without_stop<'l>(line: &'l [Token], source: &Source) -> Option<&'l [Token]> {
    let (stop, start) = line.split_last()?;
    let before_names =
        start.iter().rfind(|it| !it.is_variable() && !matches!(it.rule, Rule::comma | Rule::hint));
    let ends_binders = before_names.is_some_and(|it| it.rule == Rule::lambda);
    (matches!(source.slice(stop.span), "." | ",") && !start.is_empty() && !ends_binders)
        .then_some(start)
}

/// `M = [x := a] = N` is `M = N`.
fn without_bare_substitutions(tokens: &[Token], source: &Source) -> Vec<Token> {
    let (mut kept, mut open) = (Vec::<Token>::with_capacity(tokens.len()), Vec::new());
    for (at, token) in tokens.iter().enumerate() {
        if token.rule == Rule::open_bracket {
            open.push(kept.len());
        }
        kept.push(*token);
        let Some(start) = (token.rule == Rule::close_bracket).then(|| open.pop()).flatten() else {
            continue;
        };
        let next = tokens.get(at + 1);
        let is_between_signs =
            start > 0 && kept.get(start - 1).is_some_and(is_sign) && next.is_some_and(is_sign);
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
            kept.extend(is_between_signs.then_some(Token {
                rule: Rule::becomes,
                span: Span::new(0..0),
                ..*token
            }));
        }
    }
    let mut joined: Vec<Token> = Vec::with_capacity(kept.len());
    for token in kept {
        match joined[..] {
            [.., first, gap] if gap.rule == Rule::becomes => {
                joined.truncate(joined.len() - 2);
                let sign = if source.slice(token.span) == "=" { first } else { token };
                joined.push(Token { starts_line: first.starts_line, ..sign });
            }
            _ => joined.push(token),
        }
    }
    joined
}
