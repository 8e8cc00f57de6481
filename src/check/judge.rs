//! Whether one claim holds.

use super::claim::{Claim, Relation};
use super::diagnose::{Attempt, captured};
use super::mistake::{Finding, Mistake};
use super::reach::reaches;
use super::search::{Exhausted, fewest_steps, is_one_step, normal_form, steps_along};
use crate::reduce::{Limits, Plan, Reduction, Rule, Strategy};
use crate::syntax::Written;
use crate::term::Term;

/// What a derivation is held to.
#[derive(Clone, Copy)]
pub(crate) struct Standard {
    /// If given, every β step must be this strategy's.
    pub(crate) strategy: Option<Strategy>,
    /// Whether the last term must be where the strategy ends.
    pub(crate) must_finish: bool,
    /// For each step.
    pub(crate) limits: Limits,
}

/// `Ok(None)` means that it holds.
pub(super) type Judgement = Result<Option<Finding>, Exhausted>;

pub(super) fn judge(claim: Claim, old: &Written, new: &Written, standard: Standard) -> Judgement {
    let (from, to) = if claim.is_backward { (new, old) } else { (old, new) };
    let strategy = standard.strategy.filter(|_| !claim.is_backward);
    let limits = standard.limits;
    let attempt = Attempt {
        from: &from.term,
        to: &to.term,
        is_indexed: to.syntax.has_indices(),
        strategy,
        limits,
    };
    let finding = attempt.judge(claim.relation)?;
    // What would have been right is a later term, which is no help with an earlier one.
    Ok(finding.map(|it| Finding { right: it.right.filter(|_| !claim.is_backward), ..it }))
}

impl Attempt<'_> {
    fn judge(self, relation: Relation) -> Judgement {
        let Attempt { from, to, limits, .. } = self;
        let unless = |holds: bool, finding: &dyn Fn() -> Finding| Ok((!holds).then(finding));
        let does_not_follow = || self.does_not_follow();
        match relation {
            Relation::Alpha => unless(from == to, &|| {
                let capture = captured(from, to).map(Mistake::Captured);
                capture.unwrap_or(Mistake::NotAlphaEqual).instead_of(None)
            }),
            Relation::One(rule) if self.is_step(rule)? => self.hold_to_strategy(rule),
            Relation::One(rule) => Ok(Some(self.diagnose(rule))),
            Relation::Any => self.judge_any_step(),
            Relation::Only(rule) => {
                let is_goal = |term: &Term| term.is_equivalent_to(to);
                unless(fewest_steps(from, is_goal, &[rule], limits)?.is_some(), &does_not_follow)
            }
            Relation::Many { eta } => match self.strategy {
                Some(strategy) => self.judge_path(Plan { strategy, eta, limits }),
                None => unless(reaches(from, to, eta, limits)?, &does_not_follow),
            },
            Relation::SameExpansion => {
                unless(from.is_equivalent_to(to), &|| self.diagnose(Rule::Delta))
            }
            Relation::ExpandedEta => self.judge_expanded(Rule::Eta, None),
            Relation::OneBy(strategy) => self.judge_expanded(Rule::Beta, Some(strategy)),
            Relation::ManyBy(strategy) => self.judge_path(Plan { strategy, eta: false, limits }),
            Relation::Normalises => Ok(match normal_form(from, limits)? {
                Some(normal) if normal.is_equivalent_to(to) => None,
                Some(normal) => Some(Mistake::NotNormalForm.instead_of(Some(normal))),
                None => Some(Mistake::NoNormalForm.instead_of(None)),
            }),
        }
    }

    /// A δ step may also unfold or fold several definitions at once, as people do on paper.
    pub(super) fn is_step(self, rule: Rule) -> Result<bool, Exhausted> {
        let only_folds =
            rule == Rule::Delta && self.from != self.to && self.from.is_equivalent_to(self.to);
        Ok(only_folds || is_one_step(self.from, self.to, rule, self.limits)?)
    }

    fn judge_any_step(self) -> Judgement {
        for rule in [Rule::Beta, Rule::Delta, Rule::Eta] {
            if self.is_step(rule)? {
                return self.hold_to_strategy(rule);
            }
        }
        let is_renaming = self.from == self.to && self.from.to_string() != self.to.to_string();
        Ok((!is_renaming).then(|| self.diagnose(Rule::Beta)))
    }

    fn judge_expanded(self, rule: Rule, strategy: Option<Strategy>) -> Judgement {
        let (from, to) = (&self.from.expanded(), &self.to.expanded());
        Attempt { from, to, strategy, ..self }.judge(Relation::One(rule))
    }

    /// For a step that is right in itself. The strategy may unfold names on its way to the same β.
    fn hold_to_strategy(self, rule: Rule) -> Judgement {
        let Some(strategy) = self.strategy.filter(|_| rule == Rule::Beta) else { return Ok(None) };
        let mut reduction = Reduction::new(self.from, strategy, self.limits);
        while reduction.step() == Some(Rule::Delta) {}
        if reduction.counts().beta == 0 && reduction.ending().is_some_and(|it| it.is_limit()) {
            return Err(Exhausted);
        }
        let agrees = reduction.counts().beta == 1 && reduction.term().is_equivalent_to(self.to);
        Ok((!agrees).then(|| Mistake::OtherStrategy(strategy).instead_of(self.next_by_strategy())))
    }

    fn judge_path(self, plan: Plan) -> Judgement {
        if steps_along(self.from, self.to, plan)?.is_some() {
            return Ok(None);
        }
        let is_reachable = reaches(self.from, self.to, plan.eta, plan.limits) == Ok(true);
        let mistake = if is_reachable {
            Mistake::OtherStrategy(plan.strategy)
        } else {
            Mistake::DoesNotFollow
        };
        let by_plan = Attempt { strategy: Some(plan.strategy), ..self };
        Ok(Some(mistake.instead_of(by_plan.next_by_strategy())))
    }
}
