//! Where a wrong term departs from a right one.

use crate::calculus::reduce::Rule;
use crate::calculus::term::{Subterm, Term};
use crate::course::attempt::Attempt;
use crate::course::mistake::{Finding, Mistake};

/// The outermost parts in which the two differ, from the left. A name and what it stands for are
/// alike.
fn departures<'t>(right: &'t Term, written: &'t Term) -> Vec<(&'t Term, Subterm<'t>)> {
    let (mut found, mut pending) = (Vec::new(), vec![(right, written.root())]);
    while let Some((right, written)) = pending.pop() {
        if right == written.term {
            continue;
        }
        if right.has_same_top(written.term) && right.child(0).is_some() {
            pending.extend(right.children().rev().zip(written.children().rev()));
        } else if !right.is_equivalent_to(written.term) {
            found.push((right, written));
        }
    }
    found
}

impl Attempt<'_> {
    /// Pairs the mistake with that one of the `rights` which is most like the written term.
    pub(crate) fn beside_nearest(
        self,
        mistake: Mistake,
        mut rights: impl Iterator<Item = Term>,
    ) -> Finding {
        if self.is_too_large_to_diagnose() {
            return mistake.instead_of(rights.next());
        }
        let measured = rights.map(|right| {
            let departures = departures(&right, self.to);
            let distance = departures.iter().fold(0_u64, |sum, (a, b)| {
                sum.saturating_add(a.size()).saturating_add(b.term.size())
            });
            let at = departures.first().map(|(_, written)| written.at);
            (distance, at, right)
        });
        match measured.min_by_key(|(distance, ..)| *distance) {
            Some((_, at, right)) => Finding { mistake, right: Some(right), at },
            None => mistake.instead_of(None),
        }
    }

    /// Tests whether the two terms differ only where one has a name and the other has something
    /// else.
    pub(super) fn wrong_definition(self) -> Option<Finding> {
        let departures = departures(self.from, self.to);
        let named = |(old, new): &(&Term, Subterm<'_>)| {
            [*old, new.term].into_iter().find(|it| it.definition().is_some()).cloned()
        };
        let names: Vec<Term> = departures.iter().map(named).collect::<Option<_>>()?;
        let (defined, at) = (names.first()?, departures.first()?.1.at);
        let mistake = Mistake::WrongDefinition {
            name: defined.global_name()?,
            body: defined.unfolded(),
            line: None,
        };
        Some(Finding { at: Some(at), ..self.beside_nearest(mistake, self.successors(Rule::Delta)) })
    }
}
