//! Remarks in parentheses at the end of a step, such as `(beta)` or `(by β-reduction)`.
//!
//! A remark looks like a last argument. So it is known by its first word, and most such words must
//! also be set apart from the term by two blanks.

use rustc_hash::FxHashSet;

use crate::syntax::Source;
use crate::syntax::grammar::Rule;
use crate::syntax::grammar::token::SourceToken;

/// A remark starts with one of these, or with a longer word that does.
const FIRST_WORDS: &str = "alpha beta delta def since using unfold expand renam substitut reduc \
    contract normal appl outer inner leftmost step because rule done avoid α β δ η";

/// The line without its remark. A remark never starts with one of the `names` that the terms use.
pub(super) fn without_remark<'l>(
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
pub(super) fn without_stop<'l>(
    line: &'l [SourceToken],
    source: &Source,
) -> Option<&'l [SourceToken]> {
    let (stop, start) = line.split_last()?;
    let before_names =
        start.iter().rfind(|it| !it.is_variable() && !matches!(it.rule, Rule::comma | Rule::hint));
    let ends_binders = before_names.is_some_and(|it| it.rule == Rule::lambda);
    (matches!(source.slice(stop.span), "." | ",") && !start.is_empty() && !ends_binders)
        .then_some(start)
}
