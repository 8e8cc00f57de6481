//! `betastep normalize`.

use std::io::Write;

use super::arguments::{Options, Steps};
use super::console::Console;
use super::eval::end_result;
use super::extent::Extent;
use super::input::Input;
use super::json::Object;
use super::progress::Progress;
use super::{Exit, Failure};
use crate::reduce::{Abandoned, Limits, Status, eta_normal_form, normalize_watched};
use crate::syntax::{Diagnostic, count};
use crate::term::Term;

pub(super) fn run(
    input: &Input,
    options: &Options,
    console: &mut Console,
) -> Result<Exit, Failure> {
    let mut session = options.session(Steps::Normalize);
    let (mut exit, limits) = (Exit::Done, session.plan.limits);
    for written in input.terms(options, &mut session, console)? {
        let outcome = with_progress(&written.term, limits)
            .map(|term| if options.eta { eta_normal_form(&term) } else { term });
        let (term, printer) = (outcome.as_ref().ok(), session.printer(&written.context));
        let readings = term
            .map(|term| session.definitions.read_back(term, written.moment))
            .unwrap_or_default();
        let extent = Extent::of(&written.term, false, options.no_term);
        if options.json {
            let status = outcome.as_ref().map_or_else(|why| why.status(), |_| Status::Done);
            let object = Object::default().with_term(term, printer, extent);
            object.with("status", status.to_string()).with("is", readings).write(console)?;
        } else if let Some(term) = term {
            if options.no_term {
                writeln!(console, "normal form; {}", count(term.size(), "node"))?;
            } else {
                printer.stream(term, console)?;
                end_result(term, &readings, console)?;
            }
        }
        if let Err(why) = outcome {
            console.report(&[Diagnostic::no_result(why.sentence(limits))]);
            exit = Exit::NoResult;
        }
    }
    Ok(exit)
}

pub(super) fn with_progress(term: &Term, limits: Limits) -> Result<Term, Abandoned> {
    let mut progress = Progress::start();
    normalize_watched(term, limits, &mut |steps| progress.tell(|| count(steps, "step")))
}
