//! Combinators go by their own rules, such as `S x y z = x z (y z)` and `K x y = x`.
//!
//! ```text
//! S K S K
//! = K K (S K)
//! = K
//! ```

use super::functions::Function;
use crate::calculus::term::{Kind, Position, Term};

/// Whether the term has a combinator, and besides those only variables.
pub(super) fn is_combinatory(term: &Term) -> bool {
    let fits = |node: &Term| {
        matches!(node.kind(), Kind::App(..) | Kind::Free(_)) || rule_of(node).is_some()
    };
    term.has_defined() && term.distinct_nodes().all(fits)
}

/// The leftmost outermost combinator that has all its arguments: the place of its call, and what
/// that becomes.
pub(super) fn next_contraction(term: &Term) -> Option<(Position, Term)> {
    let mut pending = vec![term.root()];
    while let Some(sub) = pending.pop() {
        let (head, arguments) = sub.term.spine();
        if let Some(rule) = rule_of(head).filter(|it| it.parameters <= arguments.len()) {
            let taken: Vec<Term> = arguments[..rule.parameters].iter().copied().cloned().collect();
            let left = (arguments.len() - rule.parameters) as u64;
            return Some((sub.at + left, rule.applied_to(&taken)));
        }
        let applications = std::iter::successors(Some(sub), |it| it.child(0));
        pending
            .extend(applications.filter_map(|it| it.child(1)).filter(|it| it.term.has_defined()));
    }
    None
}

/// A combinator only rearranges its arguments. It is named by one capital letter, as in the books.
/// So `succ` and `pair` are not taken for combinators.
fn rule_of(name: &Term) -> Option<Function> {
    let definition = name.definition()?;
    let mut letters = definition.name.as_str().chars().filter(|it| it.is_alphabetic());
    let is_capital = letters.next().is_some_and(char::is_uppercase) && letters.next().is_none();
    let parameters = definition.body.leading_binders().count();
    let is_proper = || {
        let mut body = definition.body.subterms().skip(parameters);
        body.all(|it| matches!(it.term.kind(), Kind::App(..) | Kind::Bound(_)))
    };
    (is_capital && parameters > 0 && is_proper())
        .then(|| Function::new(definition.body.clone(), false))
}
