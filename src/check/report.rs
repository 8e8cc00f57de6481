//! Checks all the derivations of a source, and says for each where it first goes wrong.

use rustc_hash::FxHashSet;

use super::derivation::{Derivation, derivations};
use super::judge::{Standard, judge};
use super::mistake::{Finding, Mistake};
use super::search::Exhausted;
use crate::print::Printer;
use crate::reduce::{Contraction, Limits, Reduction, Strategy};
use crate::syntax::{Diagnostic, Genre, Program, Source, Span, Written};
use crate::term::{Context, Form, Term};

const QUOTED_NODES: u64 = 60;

pub(crate) struct Report {
    pub(crate) name: String,
    pub(crate) outcome: Outcome,
    /// For printing the term that would have been right.
    pub(crate) context: Context,
}

pub(crate) enum Outcome {
    Holds { steps: usize, ends_normal: bool },
    Wrong(Span, Finding),
    NoVerdict(Span),
}

pub(crate) fn check(
    program: Program,
    source: &Source,
    genre: Genre,
    standard: Standard,
) -> Result<Vec<Report>, Diagnostic> {
    let mut reports = if genre == Genre::Elsa { faulty_definitions(&program) } else { Vec::new() };
    let mut names = FxHashSet::default();
    for derivation in derivations(program.terms, source, genre)? {
        let outcome = if names.insert(derivation.name.clone()) {
            follow(&derivation, standard)
        } else {
            Outcome::Wrong(
                derivation.span,
                Mistake::RepeatedName(derivation.name.clone()).instead_of(None),
            )
        };
        reports.push(Report { name: derivation.name, outcome, context: derivation.start.context });
    }
    Ok(reports)
}

fn faulty_definitions(program: &Program) -> Vec<Report> {
    let mut names = FxHashSet::default();
    let faults = program.defined.iter().filter_map(|defined| {
        let name = defined.name.to_string();
        let (span, mistake) = if names.insert(defined.name) {
            defined.first_free.map(|(free, span)| (span, Mistake::FreeInDefinition(free)))?
        } else {
            (defined.span, Mistake::RepeatedName(name.clone()))
        };
        let outcome = Outcome::Wrong(span, mistake.instead_of(None));
        Some(Report { name, outcome, context: Context::default() })
    });
    faults.collect()
}

fn follow(derivation: &Derivation, standard: Standard) -> Outcome {
    let mut last = &derivation.start;
    for step in &derivation.steps {
        let span = step.arrow.to(step.written.span);
        match judge(step.claim, last, &step.written, standard) {
            Ok(None) => last = &step.written,
            Ok(Some(finding)) => return Outcome::Wrong(span, finding),
            Err(Exhausted) => return Outcome::NoVerdict(span),
        }
        if let Some(form) = step.claim.form
            && let Some((redex, next)) = redex_left(last, strategy_for(form), standard.limits)
        {
            return Outcome::Wrong(span, Mistake::NotInForm(form, redex).instead_of(next));
        }
    }
    let must_satisfy = match standard.strategy {
        _ if derivation.must_end_normal => Some(Strategy::Normal),
        strategy => standard.must_finish.then(|| strategy.unwrap_or_default()),
    };
    match must_satisfy.and_then(|strategy| redex_left(last, strategy, standard.limits)) {
        Some((redex, next)) => {
            Outcome::Wrong(last.span, Mistake::RedexLeft(redex).instead_of(next))
        }
        None => {
            Outcome::Holds { steps: derivation.steps.len(), ends_normal: last.term.is_normal() }
        }
    }
}

fn strategy_for(form: Form) -> Strategy {
    Strategy::ALL.into_iter().find(|strategy| strategy.goal() == form).unwrap_or_default()
}

/// Where the strategy would go on, as text, and the term that it would come to.
fn redex_left(
    written: &Written,
    strategy: Strategy,
    limits: Limits,
) -> Option<(String, Option<Term>)> {
    let term = &written.term;
    let mut reduction = Reduction::new(term, strategy, limits);
    if reduction.status() == Some(crate::reduce::Status::Done) {
        return None;
    }
    // A name that is about to be unfolded is shown with what it is applied to.
    let mut at = reduction.position();
    if reduction.redex().is_some_and(|redex| redex.contraction == Contraction::Unfold) {
        let parent = term.path_to(at).find(|above| above.at + 1 == at && !above.term.is_lam());
        at = parent.map_or(at, |parent| parent.at);
    }
    let redex = Printer::new(Default::default(), &written.context).part(term, at, QUOTED_NODES);
    Some((format!("`{redex}`"), reduction.step().map(|_| reduction.term())))
}
