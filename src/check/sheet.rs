//! Marks a submission against the template that the students were given.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::claim::{Claim, Relation};
use super::derivation::Derivation;
use super::judge::Standard;
use super::mistake::{Mistake, quoted};
use super::report::{Outcome, Report};
use super::work::Work;
use crate::syntax::{Diagnostic, Span};
use crate::term::{Context, Name, Term};

/// What stands in a template for the student's part.
const PLACEHOLDER: &str = "TODO";

pub(crate) struct Sheet {
    template: Work,
    /// For each of its blocks.
    pub(crate) points: Vec<f64>,
    forbidden: Vec<Relation>,
}

/// The template's definitions as they are once the student's are put in for the placeholders.
struct Givens {
    by_address: FxHashMap<usize, Term>,
    fixed: FxHashMap<Name, Term>,
}

impl Sheet {
    pub(crate) fn new(template: Work, forbidden: &[Claim]) -> Result<Sheet, Diagnostic> {
        let source = &template.source;
        if template.derivations.is_empty() {
            return Err(Diagnostic::error(format!(
                "there is no block to mark in {}",
                source.name()
            )));
        }
        let points_of = |block: &Derivation| {
            let mut comments = source
                .lines_above(block.span)
                .map(str::trim)
                .take_while(|it| it.is_empty() || it.starts_with(['-', '%']));
            let text = comments.find_map(|it| {
                it.trim_start_matches(['-', '%', ' '])
                    .to_lowercase()
                    .strip_prefix("points:")
                    .map(str::to_owned)
            });
            let points =
                text.map_or(Some(1.0), |text| text.split_whitespace().next()?.parse().ok());
            points.filter(|it: &f64| it.is_finite() && *it >= 0.0).ok_or_else(|| {
                Diagnostic::error("the points above this block are no number")
                    .with_help("write `-- points: 3`")
                    .at(source, block.span)
            })
        };
        let mut names = FxHashSet::default();
        if let Some(second) = template.derivations.iter().find(|block| !names.insert(&block.name)) {
            return Err(Diagnostic::error(Mistake::RepeatedName(second.name.clone()).message())
                .at(source, second.span));
        }
        let points = template.derivations.iter().map(points_of).collect::<Result<_, _>>()?;
        Ok(Sheet {
            template,
            points,
            forbidden: forbidden.iter().map(|claim| claim.relation).collect(),
        })
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        self.template.derivations.iter().map(|block| block.name.as_str())
    }

    /// A report for each block of the template.
    pub(crate) fn mark(&self, work: &mut Work, standard: Standard) -> Vec<Report> {
        // Where many steps at once are forbidden, leaving the arrows out is no way round that.
        if self.forbidden.contains(&Relation::Many { eta: true }) {
            let claims = work
                .derivations
                .iter_mut()
                .flat_map(|it| &mut it.steps)
                .map(|step| &mut step.claim);
            claims
                .filter(|claim| claim.relation == Relation::Follows)
                .for_each(|claim| claim.relation = Relation::Any);
        }
        let (givens, fatal) = (self.givens(work), work.fatal());
        let reports = self.template.derivations.iter().zip(self.answers(work, &givens)).map(
            |(block, answer)| {
                let outcome = match answer {
                    Some(answer) => fatal
                        .clone()
                        .unwrap_or_else(|| self.judge(block, answer, work, &givens, standard)),
                    None => Outcome::wrong(Span::new(0..0), Mistake::BlockMissing, None),
                };
                let context = answer.map_or_else(Context::default, |it| it.start.context.clone());
                Report { name: block.name.clone(), outcome, context }
            },
        );
        reports.collect()
    }

    /// The student's derivation for each block. One with no name is known by its first term, or
    /// else by its place.
    fn answers<'w>(&self, work: &'w Work, givens: &Givens) -> Vec<Option<&'w Derivation>> {
        let (blocks, mut left): (_, VecDeque<_>) =
            (&self.template.derivations, work.derivations.iter().collect());
        let mut take = |fits: &dyn Fn(&Derivation) -> bool| {
            left.remove(left.iter().position(|derivation| fits(derivation))?)
        };
        let has_names = self.template.genre.is_elsa() && work.genre.is_elsa();
        let by_start = |block: &Derivation| {
            let start = (!has_names).then(|| givens.put_into(&block.start.term))?;
            take(&|it| it.start.term.is_equivalent_to(&start))
        };
        let found: Vec<_> = blocks.iter().map(by_start).collect();
        found
            .into_iter()
            .zip(blocks)
            .map(|(found, block)| found.or_else(|| take(&|it| it.name == block.name)))
            .collect()
    }

    fn givens(&self, work: &Work) -> Givens {
        let mut givens = Givens { by_address: FxHashMap::default(), fixed: FxHashMap::default() };
        for defined in self.template.definitions.users() {
            let Some(definition) = defined.definition() else { continue };
            let name = definition.name;
            let meaning = if has_placeholder(&definition.body) {
                work.definitions.get(name).cloned().unwrap_or_else(|| Term::free(name))
            } else {
                let given =
                    Term::defined(name, givens.put_into(&definition.body), definition.is_recursive);
                givens.fixed.insert(name, given.clone());
                given
            };
            givens.by_address.insert(defined.address(), meaning);
        }
        givens
    }

    fn judge(
        &self,
        block: &Derivation,
        answer: &Derivation,
        work: &Work,
        givens: &Givens,
        standard: Standard,
    ) -> Outcome {
        let differs = |set: &Term, written: &Term| {
            !has_placeholder(set) && !givens.put_into(set).is_equivalent_to(written)
        };
        if let Some(name) = givens.first_changed(answer) {
            let span = work.place_of_definition(name, answer.span).unwrap_or(answer.span);
            return Outcome::wrong(span, Mistake::ChangedDefinition(name), None);
        }
        if differs(&block.start.term, &answer.start.term) {
            return Outcome::wrong(
                answer.start.span,
                Mistake::OtherStart(quoted(&block.start.term)),
                None,
            );
        }
        let is_allowed = |relation| {
            !self.forbidden.contains(&relation)
                || block.steps.iter().any(|it| it.claim.relation == relation)
        };
        if let Some(step) = answer.steps.iter().find(|step| !is_allowed(step.claim.relation)) {
            let arrow =
                step.written.lead.as_ref().map_or("a line with no arrow", |lead| &lead.text);
            return Outcome::wrong(step.span, Mistake::ForbiddenArrow(arrow.to_owned()), None);
        }

        // With no term to reach, the task is to reduce to the end, whatever the student calls the block.
        let target = Some(&block.last().term)
            .filter(|last| !block.steps.is_empty() && !has_placeholder(last));
        let outcome = work.follow(
            answer,
            Standard { must_finish: standard.must_finish || target.is_none(), ..standard },
        );
        let is_test = block.steps.iter().any(|step| step.claim.relation == Relation::Normalises);
        match (outcome, target) {
            (Outcome::Wrong { .. }, _) if !is_test && is_untouched(block, answer, givens) => {
                Outcome::wrong(answer.span, Mistake::StepsMissing, None)
            }
            (Outcome::Holds { .. }, Some(target)) if differs(target, &answer.last().term) => {
                Outcome::wrong(answer.last().span, Mistake::OtherEnd(quoted(target)), None)
            }
            (outcome, _) => outcome,
        }
    }
}

impl Givens {
    fn put_into(&self, term: &Term) -> Term {
        term.map_defined(|leaf| self.by_address.get(&leaf.address()).unwrap_or(leaf).clone())
    }

    /// A given name that the derivation uses, by way of other definitions too, with another meaning.
    fn first_changed(&self, derivation: &Derivation) -> Option<Name> {
        let (mut seen, mut changed) = (FxHashSet::default(), None);
        let mut pending: Vec<&Term> = derivation.terms().map(|written| &written.term).collect();
        while let Some(term) = pending.pop() {
            for leaf in term.distinct_nodes() {
                let Some(definition) = leaf.definition().filter(|_| seen.insert(leaf.address()))
                else {
                    continue;
                };
                // The one found last is furthest in, and is the cause of those that use it.
                if self
                    .fixed
                    .get(&definition.name)
                    .is_some_and(|given| !given.is_equivalent_to(leaf))
                {
                    changed = Some(definition.name);
                }
                pending.push(&definition.body);
            }
        }
        changed
    }
}

fn has_placeholder(term: &Term) -> bool {
    term.distinct_nodes()
        .any(|node| node.global_name().is_some_and(|name| name.as_str() == PLACEHOLDER))
}

fn is_untouched(block: &Derivation, answer: &Derivation, givens: &Givens) -> bool {
    let claims = |derivation: &Derivation| {
        derivation.steps.iter().map(|step| step.claim).collect::<Vec<_>>()
    };
    claims(block) == claims(answer)
        && block
            .terms()
            .zip(answer.terms())
            .all(|(set, written)| givens.put_into(&set.term).is_equivalent_to(&written.term))
}
