//! `betastep trace --outline`, which prints one row for each call.

use std::io;

use super::Invocation;
use super::console::Progress;
use crate::app::export::{Extent, Format, Object, TraceLine, Writer};
use crate::app::session::{Session, definition_text};
use crate::calculus::{
    Cause, Ending, Limits, Outline, OutlineRow, Plan, Proof, Reduction, Status, Strategy, Term,
};
use crate::syntax::{Diagnostic, SourceTerm};
use crate::wording::{Prose, count};

/// A loop is shown for this many rows before a proof that it never ends may cut it short.
const ROWS_BEFORE_PROOF: usize = 12;
const EFFORT_FOR_EARLY_PROOF: u64 = 300_000;

/// The strategy is tried for this long, to see whether it ends as the outline does.
const TRIAL_LIMITS: Limits = Limits { steps: 1_000_000, size: 1_000_000 };

/// A whole outline. Its definitions stand above it, so it is finished before it is printed.
struct Rows {
    definitions: Vec<Term>,
    rows: Vec<OutlineRow>,
    ending: Ending,
    proof: Option<Proof>,
}

pub(super) fn print(
    written: &SourceTerm,
    format: Format,
    invocation: &mut Invocation,
) -> io::Result<()> {
    let Invocation { options, session, console } = invocation;
    let Rows { definitions, rows, ending, proof } = find_rows(written, session);
    let (printer, plan) = (session.printer(&written.context).with_lists(true), session.plan);
    let mut writer = Writer::new(format, printer, console.has_colour);
    if !options.json {
        definitions.iter().try_for_each(|defined| writer.definition(defined, console))?;
    }
    let terms = std::iter::once((&written.term, None))
        .chain(rows.iter().map(|it| (&it.term, Some(it.rule))));
    for (number, (term, rule)) in terms.enumerate() {
        let is_last = number == rows.len();
        let extent = Extent::of(term, is_last && ending.is_limit(), options.no_term);
        if !options.json {
            writer.line(
                &TraceLine::plain(number as u64, rule.map(|_| Cause::Outlined), term, extent),
                console,
            )?;
            continue;
        }
        let mut object =
            Object::default().with("step", number).with("rule", rule.map(|it| it.key()));
        object = object.with_term(Some(term), printer, extent);
        if number == 0 {
            let text = |defined| definition_text(defined, |part| printer.text(part));
            object = object.with("definitions", Vec::from_iter(definitions.iter().map(text)));
        }
        if is_last {
            object = object.with("status", ending.status().to_string());
        }
        object.write(console)?;
    }

    let last = rows.last().map_or(&written.term, |row| &row.term);
    let headline = match ending {
        _ if proof.is_some() => "proved endless".to_owned(),
        Ending::Done if !last.is_lam() && !last.is_normal() => "a value".to_owned(),
        _ => ending.headline(last, plan.strategy()),
    };
    if !options.json {
        let readings =
            last.is_lam().then(|| session.read_back(last, ending, written).text()).flatten();
        let summary = format!("{headline} after {}", count(rows.len() as u64, "row"));
        writer.finish(&summary, readings.as_deref(), console)?;
    }
    match (proof, ending) {
        (Some(proof), _) => invocation.report_proof(&proof),
        (None, Ending::Done) => console.report(note_on_strategy(&written.term, plan).as_slice()),
        (None, _) => {
            let why = ending.sentence(plan, written.term.size(), last, rows.len() as u64);
            console.no_result(Prose::from(headline) + ": " + why);
        }
    }
    Ok(())
}

/// An outline skips the arguments that are not needed, so it can end where a strict strategy does not.
fn note_on_strategy(start: &Term, plan: Plan) -> Option<Diagnostic> {
    if !plan.strategy().is_strict() {
        return None;
    }
    let mut reduction = Reduction::planned(start, Plan { limits: TRIAL_LIMITS, ..plan });
    let outcome = match reduction.run() {
        Status::Done => return None,
        Status::Stuck => "gets stuck on this term".to_owned(),
        status if status == Status::Cycle || Proof::search(start, plan.strategy()).is_some() => {
            "never ends on this term".to_owned()
        }
        _ => format!("has not ended after {}", count(reduction.counts().total(), "step")),
    };
    Some(Diagnostic::note(format!(
        "these rows are not the steps of {}, which {outcome}",
        plan.method.phrase()
    )))
}

fn find_rows(written: &SourceTerm, session: &Session) -> Rows {
    let mut outline = Outline::new(&written.term, session.plan, session.vocabulary(written));
    // An outline skips the arguments that a strict strategy would loop on.
    let strategy =
        Some(session.plan.strategy()).filter(|it| !it.is_strict()).unwrap_or(Strategy::Normal);
    let (mut rows, mut progress) = (Vec::new(), Progress::start());
    let (ending, proof) = loop {
        match outline.next_row() {
            Ok(row) => rows.push(row),
            Err(ending) => {
                let seeks = ending.is_limit() && session.seeks_proofs;
                break (ending, seeks.then(|| Proof::search(&written.term, strategy)).flatten());
            }
        }
        if rows.len() == ROWS_BEFORE_PROOF
            && session.seeks_proofs
            && let Some(proof) = Proof::within(&written.term, strategy, EFFORT_FOR_EARLY_PROOF)
        {
            break (Ending::StepLimit, Some(proof));
        }
        if !progress.tell(|| count(rows.len() as u64, "row")) {
            break (Ending::Interrupted, None);
        }
    };
    Rows { definitions: outline.definitions().to_vec(), rows, ending, proof }
}
