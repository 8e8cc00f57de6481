//! Which mistake would turn a right step into the wrong one that was written.

use super::mistake::{Finding, Mistake};
use super::search::{fewest_steps, is_one_step, steps_along_any};
use crate::reduce::{Contraction, Limits, Redex, Reduction, Rule, Strategy, Zipper, redexes};
use crate::syntax::Written;
use crate::term::{Index, Kind, Name, Position, Term};

/// A diagnosis is a courtesy, so it looks at no more than people write by hand.
const MOST_NODES: u64 = 5000;
const MOST_PLACES: usize = 100;
const MOST_STEPS: u64 = 2000;

/// A step as it was written.
#[derive(Clone, Copy)]
pub(super) struct Attempt<'t> {
    pub(super) from: &'t Term,
    pub(super) to: &'t Term,
    pub(super) is_indexed: bool,
    pub(super) strategy: Option<Strategy>,
    pub(super) limits: Limits,
}

/// What is wrong with an answer to "contract this strategy's `redex`", which it is not.
pub(crate) fn diagnose_answer(
    from: &Term,
    redex: Redex,
    answer: &Written,
    strategy: Strategy,
) -> String {
    let (to, is_indexed) = (&answer.term, answer.syntax.has_indices());
    let attempt =
        Attempt { from, to, is_indexed, strategy: Some(strategy), limits: Limits::default() };
    let mistake = match attempt.diagnose(redex.rule()).mistake {
        _ if is_one_step(from, to, redex.rule(), attempt.limits) == Ok(true) => {
            Mistake::OtherStrategy(strategy)
        }
        Mistake::OtherRule(_) => Mistake::OtherStrategy(strategy),
        mistake => mistake,
    };
    mistake.message()
}

impl Attempt<'_> {
    /// For a term that is not one step of `rule` from the one before.
    pub(super) fn diagnose(self, rule: Rule) -> Finding {
        let right = self.next_by(rule);
        if self.from.size().max(self.to.size()) > MOST_NODES {
            return Mistake::DoesNotFollow.instead_of(right);
        }
        let limits = self.limits.with_max_steps(MOST_STEPS).with_max_size(10 * MOST_NODES);
        let small = Attempt { limits, ..self };
        if self.from == self.to {
            return Mistake::Unchanged.instead_of(right);
        }
        let mut others =
            [Rule::Beta, Rule::Delta, Rule::Eta].into_iter().filter(|other| *other != rule);
        if let Some(other) = others.find(|other| small.is_step(*other) == Ok(true)) {
            return Mistake::OtherRule(other).instead_of(right);
        }
        if let Some(slip) =
            small.redexes(Rule::Beta).find_map(|redex| small.slip_in_substitution(redex))
        {
            return slip;
        }
        let nothing_fits = || match small.redexes(rule).next() {
            Some(_) => Mistake::DoesNotFollow,
            None => Mistake::NoRedex(rule),
        };
        let mistake = small.skipped_steps(rule).or_else(|| small.grouped_right());
        mistake.unwrap_or_else(nothing_fits).instead_of(right)
    }

    pub(super) fn does_not_follow(self) -> Finding {
        Mistake::DoesNotFollow.instead_of(self.next_by_strategy())
    }

    pub(super) fn next_by_strategy(self) -> Option<Term> {
        let mut reduction =
            Reduction::with_eta(self.from, self.strategy.unwrap_or_default(), self.limits);
        reduction.step().map(|_| reduction.term())
    }

    /// The strategy's step, unless the writer was after another kind and there is one.
    fn next_by(self, rule: Rule) -> Option<Term> {
        let wanted = self.redexes(rule).next().filter(|_| rule != Rule::Beta);
        wanted
            .and_then(|redex| redex.contract(self.from, self.limits))
            .or_else(|| self.next_by_strategy())
    }

    fn redexes(self, rule: Rule) -> impl Iterator<Item = Redex> {
        redexes(self.from, 0..MOST_NODES)
            .filter(move |redex| redex.rule() == rule)
            .take(MOST_PLACES)
    }

    /// Fits if every difference from the right result is a slip of one of the three kinds.
    fn slip_in_substitution(self, redex: Redex) -> Option<Finding> {
        let right = redex.contract(self.from, self.limits)?;
        let applied = self.from.subterm_at(redex.at);
        let Kind::Lam(variable, _) = applied.term.child(0)?.kind() else { return None };
        let argument = applied.child(1)?;
        let argument = with_hints_as_names(argument.term, &hints_around(self.from, argument.at));

        let mut first = None;
        for difference in differences(&right, self.to) {
            let (expected, written) = difference.as_named();
            let slip = if let Some(name) = difference.capture() {
                Mistake::Captured(name)
            } else if self.is_indexed {
                Mistake::Captured(difference.capture_by_index(applied.depth)?)
            } else if expected == argument && written.global_name() == Some(*variable) {
                Mistake::Missed(*variable)
            } else if written == argument && difference.expects_inner(*variable, applied.depth) {
                Mistake::ShadowedReplaced(*variable)
            } else {
                return None;
            };
            first.get_or_insert(slip);
        }
        Some(first?.instead_of(Some(right)))
    }

    fn skipped_steps(self, rule: Rule) -> Option<Mistake> {
        let Attempt { from, to, limits, .. } = self;
        if let Ok(Some(steps)) = fewest_steps(from, |term| term == to, &[rule], limits) {
            return Some(Mistake::SeveralSteps(steps));
        }
        let is_goal = |term: &Term| term.is_equivalent_to(to);
        let steps =
            fewest_steps(&from.expanded(), is_goal, &[Rule::Beta, Rule::Delta, Rule::Eta], limits)
                .unwrap_or_else(|_| steps_along_any(from, to, limits))?;
        let applies_literal =
            self.redexes(Rule::Delta).any(|it| it.contraction == Contraction::Encode);
        let hides_steps = from.has_defined() || to.has_defined() || applies_literal || steps < 2;
        Some(if hides_steps && rule != Rule::Delta {
            Mistake::NotUnfolded
        } else if steps < 2 {
            Mistake::OtherRule(Rule::Beta)
        } else {
            Mistake::SeveralSteps(steps)
        })
    }

    fn grouped_right(self) -> Option<Mistake> {
        let places = self.from.subterms().filter(|sub| regroupings(sub.term).next().is_some());
        let mut misreadings = places.take(MOST_PLACES).flat_map(|place| {
            let zipper = Zipper::at(self.from, place.at);
            let regrouped: Vec<Term> = regroupings(zipper.focus()).take(MOST_PLACES).collect();
            regrouped.into_iter().map(move |regrouped| {
                let mut zipper = zipper.clone();
                zipper.replace_focus(regrouped);
                zipper.term()
            })
        });
        let fits = |misread: Term| {
            misread == *self.to
                || is_one_step(&misread, self.to, Rule::Beta, self.limits) == Ok(true)
        };
        misreadings.any(fits).then_some(Mistake::GroupedRight)
    }
}

/// For `a b c d`: `a b (c d)`, then `a (b (c d))`.
fn regroupings(term: &Term) -> impl Iterator<Item = Term> {
    let regroup = |term: &Term| {
        let Kind::App(function, last) = term.kind() else { return None };
        let Kind::App(first, middle) = function.kind() else { return None };
        Some(Term::app(first.clone(), Term::app(middle.clone(), last.clone())))
    };
    std::iter::successors(regroup(term), regroup)
}

/// The variable that was captured, if captures are all that tell `written` from `expected`.
pub(super) fn captured(expected: &Term, written: &Term) -> Option<Name> {
    if expected.size() != written.size() || expected.size() > MOST_NODES {
        return None;
    }
    let names: Option<Vec<Name>> = differences(expected, written).map(|it| it.capture()).collect();
    names?.first().copied()
}

/// Two subterms at the same place whose top nodes differ, each with the hints of its binders.
struct Difference<'t> {
    expected: (&'t Term, Vec<Name>),
    written: (&'t Term, Vec<Name>),
}

fn differences<'t>(expected: &'t Term, written: &'t Term) -> impl Iterator<Item = Difference<'t>> {
    let mut pending = vec![(expected.root(), written.root())];
    std::iter::from_fn(move || {
        loop {
            let (a, b) = pending.pop()?;
            if !a.term.has_same_top(b.term) {
                return Some(Difference {
                    expected: (a.term, hints_around(expected, a.at)),
                    written: (b.term, hints_around(written, b.at)),
                });
            }
            pending.extend(a.children().rev().zip(b.children().rev()));
        }
    })
}

impl Difference<'_> {
    fn as_named(&self) -> (Term, Term) {
        let named = |(term, hints): &(&Term, Vec<Name>)| with_hints_as_names(term, hints);
        (named(&self.expected), named(&self.written))
    }

    /// The writer wrote the right name, and a nearer λ of that name took it.
    fn capture(&self) -> Option<Name> {
        let (written, hints) = &self.written;
        let Kind::Bound(index) = written.kind() else { return None };
        let meant = with_hints_as_names(self.expected.0, hints).global_name()?;
        (hint_of(*index, hints) == meant).then_some(meant)
    }

    /// An index that should point out of the redex, which lay under `depth` binders, points inside.
    fn capture_by_index(&self, depth: u32) -> Option<Name> {
        let is_inside = |(term, hints): &(&Term, Vec<Name>)| match term.kind() {
            Kind::Bound(index) => {
                index.level(hints.len() as u32).is_some_and(|level| level.0 >= depth)
            }
            _ => false,
        };
        self.as_named()
            .0
            .global_name()
            .filter(|_| is_inside(&self.written) && !is_inside(&self.expected))
    }

    /// Whether a variable of this name is expected, bound inside a redex under `depth` binders.
    fn expects_inner(&self, name: Name, depth: u32) -> bool {
        let (expected, hints) = &self.expected;
        matches!(expected.kind(), Kind::Bound(index)
            if hint_of(*index, hints) == name && index.0 + depth < hints.len() as u32)
    }
}

fn hints_around(term: &Term, position: Position) -> Vec<Name> {
    let above = term.path_to(position).filter(|above| above.at < position);
    above
        .filter_map(|above| match above.term.kind() {
            Kind::Lam(hint, _) => Some(*hint),
            _ => None,
        })
        .collect()
}

fn hint_of(index: Index, hints: &[Name]) -> Name {
    hints[hints.len() - 1 - index.0 as usize]
}

/// The subterm as its writer saw it, where a variable is only its name.
fn with_hints_as_names(term: &Term, hints: &[Name]) -> Term {
    term.map_loose(|index, _| Term::free(hint_of(index, hints)))
}
