//! `betastep normalize`.

use std::io::Write;

use super::console::Console;
use super::eval::{end_result, report_proof};
use super::input::Input;
use super::options::{Options, Steps};
use super::progress::counting;
use super::{Exit, Failure};
use crate::analyse::{Lookout, Proof};
use crate::export::{Extent, Object};
use crate::reduce::{Abandoned, Ending, Status, Strategy, eta_normal_form, normalize_watched};
use crate::syntax::{Diagnostic, count};

pub(super) fn run(
    input: &Input,
    options: &Options,
    console: &mut Console,
) -> Result<Exit, Failure> {
    let mut session = options.session(Steps::Normalize);
    let (mut exit, limits) = (Exit::Done, session.plan.limits);
    for written in input.terms(options, &mut session, console)? {
        let (mut lookout, mut go_on, mut proof) = (Lookout::new(), counting(), None);
        let start = session.seeks_proofs.then_some(&written.term);
        let mut watcher = |steps| {
            proof = start.and_then(|start| lookout.look(start, Strategy::Normal, steps, None));
            proof.is_none() && go_on(steps)
        };
        let outcome = normalize_watched(&written.term, limits, &mut watcher)
            .map(|term| if options.eta { eta_normal_form(&term) } else { term });
        // Its line on the terminal goes before anything is printed.
        drop(go_on);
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
            let is_at_limit = matches!(why, Abandoned::StepLimit | Abandoned::SizeLimit);
            match proof.or_else(|| Proof::search(start.filter(|_| is_at_limit)?, Strategy::Normal))
            {
                Some(proof) => _ = report_proof(&proof, &session, console),
                None => console.report(&[Diagnostic::no_result(why.sentence(limits))]),
            }
            exit = Exit::NoResult;
        }
    }
    Ok(exit)
}
