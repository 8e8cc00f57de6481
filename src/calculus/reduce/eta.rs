//! Finding η-redexes, outermost first.

use super::{Zipper, rules};
use crate::calculus::term::{Kind, Term};

/// Moves to the next η-redex, or to a defined name that hides one. If there is none, it returns
/// false and leaves the zipper at the root.
pub(super) fn seek(zipper: &mut Zipper) -> bool {
    // The last step can only have made a redex of its parent or its grandparent. For example,
    // `λx. f (λy. x y)` steps to the redex `λx. f x`.
    for _ in 0..2 {
        zipper.up();
    }
    loop {
        let focus = zipper.focus();
        let hides_redex = focus.definition().is_some_and(|it| it.has_eta_redex && !it.is_recursive);
        if hides_redex || focus.eta_function().is_some() {
            return true;
        }
        let mut next_child = if focus.may_have_eta_redex() { 0 } else { usize::MAX };
        while zipper.focus().child(next_child).is_none() {
            let Some(left) = zipper.up() else { return false };
            next_child = left + 1;
        }
        zipper.down(next_child);
    }
}

impl Term {
    /// Whether two normal forms are equivalent once all their η steps are taken.
    pub(crate) fn is_eta_equivalent_to(&self, other: &Term) -> bool {
        // Of all the literals, only 1 has an η-redex in its encoding.
        let contracted = |term: &Term| {
            eta_normal_form(&term.rewrite(|node, _| match node.kind() {
                Kind::Integer(number) if number.as_count() == Some(1) => {
                    Some(Term::church_numeral(1))
                }
                _ => None,
            }))
        };
        contracted(self).is_equivalent_to(&contracted(other))
    }
}

/// Contracts every η-redex.
pub(crate) fn eta_normal_form(term: &Term) -> Term {
    let mut zipper = Zipper::new(term.clone());
    while seek(&mut zipper) {
        zipper.open_focus();
        let Some(contracted) = rules::contract(zipper.focus()) else { break };
        zipper.replace_focus(contracted);
    }
    zipper.term()
}
