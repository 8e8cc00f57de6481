//! `betastep eval`, which reduces each term and prints the result.

use std::io::{self, Write};

use super::console::Console;
use super::input::Input;
use super::options::{DefaultSteps, Options};
use super::{Exit, Failure, console, equal};
use crate::app::export::{Extent, Object};
use crate::app::session::Session;
use crate::calculus::analyse::{Proof, ReadBack};
use crate::calculus::print::Notation;
use crate::calculus::reduce::{Counts, Ending, Plan, Reduction};
use crate::calculus::term::Term;
use crate::syntax::{Diagnostic, Written};
use crate::wording::{Choice, Prose, Syntax, count, grouped};

const MAX_QUOTED_NODES: u64 = 200;

pub(super) fn run(
    input: &Input,
    options: &Options,
    console: &mut Console,
) -> Result<Exit, Failure> {
    let mut session = options.session(DefaultSteps::Eval);
    let mut exit = Exit::Done;
    for written in input.program(options, &mut session, console)?.terms {
        exit = exit.max(print(&written, &session, options, console)?);
    }
    Ok(exit)
}

pub(super) fn print(
    written: &Written,
    session: &Session,
    options: &Options,
    console: &mut Console,
) -> io::Result<Exit> {
    if let Some(right) = &written.right_side {
        let by = right.equality();
        return equal::answer(
            &written.term,
            &right.term,
            by,
            options.limits(DefaultSteps::Normalize),
            options,
            console,
        );
    }
    let Some(outcome) = Evaluation::of(written, session.plan, session, options.no_term) else {
        return Ok(Exit::NoResult);
    };
    let Evaluation { term, ending, counts, .. } = &outcome;
    let printer = session.printer(&written.context);
    if written.has_substitution && counts.total() > 0 {
        let notation = match written.syntax {
            Syntax::Debruijn => Notation::DeBruijn,
            Syntax::Nameless => Notation::LocallyNameless,
            _ => Notation::Named,
        };
        let given = printer.in_notation(notation).start(&written.term, MAX_QUOTED_NODES);
        let note = Diagnostic::note(format!(
            "substituting and shifting alone gave `{given}`, which was then reduced"
        ));
        console.report(&[note.with_help("`betastep show` does not reduce")]);
    }
    if options.json {
        outcome.object(written, session).write(console)?;
    } else if outcome.extent != Extent::Nothing {
        outcome.extent.write(term, printer, console)?;
        end_result(&outcome.read_back, console)?;
    } else {
        let headline =
            if outcome.proof.is_some() { "proved endless".to_owned() } else { outcome.headline() };
        let summary = summary(&headline, *counts);
        writeln!(
            console,
            "{}",
            console.prose(&format!("{summary}; {}", count(term.size(), "node")))
        )?;
    }
    Ok(match &outcome.proof {
        Some(proof) => report_proof(proof, session, console),
        None => report_ending(*ending, written, term, session.plan, *counts, console),
    })
}

pub(super) fn report_proof(proof: &Proof, session: &Session, console: &mut Console) -> Exit {
    console
        .report(&[Diagnostic::no_result(format!("never ends: {}", proof.phrase(session.print)))]);
    Exit::NoResult
}

/// Ends the line of a result, with its read-back as a trailing comment.
pub(super) fn end_result(read_back: &ReadBack, console: &mut Console) -> io::Result<()> {
    match read_back.comment() {
        Some(comment) => writeln!(console, " {}", console.quiet(&comment)),
        None => writeln!(console),
    }
}

/// A summary such as `normal form after 6 steps (4 β, 2 δ)`.
pub(super) fn summary(headline: &str, counts: Counts) -> String {
    let kinds = [(counts.beta, "β"), (counts.delta, "δ"), (counts.eta, "η")];
    let taken: Vec<_> = kinds.iter().filter(|(steps, _)| *steps > 0).collect();
    let steps = match taken.as_slice() {
        [] => "0 steps".to_owned(),
        [(steps, kind)] => count(*steps, &format!("{kind} step")),
        _ => {
            let parts: Vec<_> =
                taken.iter().map(|(steps, kind)| format!("{} {kind}", grouped(*steps))).collect();
            format!("{} ({})", count(counts.total(), "step"), parts.join(", "))
        }
    };
    format!("{headline} after {steps}")
}

/// Says on standard error why there is no result, if there is none.
pub(super) fn report_ending(
    ending: Ending,
    written: &Written,
    last: &Term,
    plan: Plan,
    counts: Counts,
    console: &mut Console,
) -> Exit {
    if ending == Ending::Done {
        return Exit::Done;
    }
    let why = ending.sentence(plan, written.term.size(), last, counts.total());
    console.report(&[Diagnostic::no_result(
        Prose::from(ending.headline(last, plan.strategy())) + ": " + why,
    )]);
    Exit::NoResult
}

/// The end of a reduction, with all that `eval` prints about it.
pub(super) struct Evaluation {
    /// The last term, with its definitions expanded.
    pub(super) term: Term,
    pub(super) ending: Ending,
    pub(super) counts: Counts,
    pub(super) largest_size: u64,
    pub(super) extent: Extent,
    pub(super) read_back: ReadBack,
    /// A proof that the reduction never ends. The run was stopped at the step of this proof.
    pub(super) proof: Option<Proof>,
    plan: Plan,
}

impl Evaluation {
    /// Runs the reduction. It returns `None` if the user interrupts it.
    pub(super) fn of(
        written: &Written,
        plan: Plan,
        session: &Session,
        no_term: bool,
    ) -> Option<Evaluation> {
        let mut reduction = Reduction::planned(&written.term, plan);
        let proof = console::finish(&mut reduction, session.seeks_proofs.then_some(&written.term));
        if let Some(proof) = &proof {
            reduction = Reduction::planned(
                &written.term,
                Plan { limits: plan.limits.with_max_steps(proof.step), ..plan },
            );
            reduction.run();
        }
        let (counts, largest_size) = (reduction.counts(), reduction.largest_size());
        if reduction.ending().is_none() {
            Console::say(&format!("interrupted after {}", count(counts.total(), "step")));
            return None;
        }
        let (term, ending) = reduction.into_result();
        let ending = ending?;
        let extent =
            Extent::of(&term, ending.is_limit() || term.size() > plan.limits.size, no_term);
        let read_back = session.read_back(&term, ending, written);
        Some(Evaluation { term, ending, counts, largest_size, extent, read_back, proof, plan })
    }

    pub(super) fn headline(&self) -> String {
        match self.proof {
            Some(_) => "never ends".to_owned(),
            None => self.ending.headline(&self.term, self.plan.strategy()),
        }
    }

    pub(super) fn object<'t>(&'t self, written: &'t Written, session: &Session) -> Object<'t> {
        Object::default()
            .with_term(Some(&self.term), session.printer(&written.context), self.extent)
            .with_forms(&self.term)
            .with("strategy", self.plan.method.key())
            .with_ending(self.ending, self.counts)
            .with_read_back(&self.read_back)
    }
}
