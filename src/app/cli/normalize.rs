//! `betastep normalize`, which goes straight to each term's normal form.

use std::io::Write;

use super::console::{Console, counting};
use super::eval::{end_result, report_proof};
use super::input::Input;
use super::options::{DefaultSteps, Options};
use super::{Exit, Failure};
use crate::app::export::{Extent, Object};
use crate::calculus::analyse::{Meter, Normalised, normal_form};
use crate::calculus::reduce::{Ending, Status, eta_normal_form};
use crate::syntax::Diagnostic;
use crate::wording::count;

pub(super) fn run(
    input: &Input,
    options: &Options,
    console: &mut Console,
) -> Result<Exit, Failure> {
    let mut session = options.session(DefaultSteps::Normalize);
    let (mut exit, limits) = (Exit::Done, session.plan.limits);
    for written in input.terms(options, &mut session, console)? {
        let meter = Meter::default();
        let (outcome, proof) = match normal_form(
            &written.term,
            session.seeks_proofs,
            meter.budget(limits),
            &mut counting(),
        ) {
            Normalised::Found(term) => {
                (Ok(if options.eta { eta_normal_form(&term) } else { term }), None)
            }
            Normalised::Endless(why, proof) => (Err(why), Some(proof)),
            Normalised::Abandoned(why) => (Err(why), None),
        };
        let (term, printer) = (outcome.as_ref().ok(), session.printer(&written.context));
        let read_back =
            term.map(|term| session.read_back(term, Ending::Done, &written)).unwrap_or_default();
        let extent = Extent::of(&written.term, false, options.no_term);
        if options.json {
            let status = outcome.as_ref().map_or_else(|why| why.status(), |_| Status::Done);
            let object = Object::default().with_term(term, printer, extent);
            object.with("status", status.to_string()).with_read_back(&read_back).write(console)?;
        } else if let Some(term) = term {
            if options.no_term {
                writeln!(console, "normal form; {}", count(term.size(), "node"))?;
            } else {
                printer.stream(term, console)?;
                end_result(&read_back, console)?;
            }
        }
        if let Err(why) = outcome {
            match proof {
                Some(proof) => _ = report_proof(&proof, &session, console),
                None => console.report(&[Diagnostic::no_result(why.sentence(limits))]),
            }
            exit = Exit::NoResult;
        }
    }
    Ok(exit)
}
