//! `betastep ends`, which proves that a strategy ends on a term, or that it never does.

use std::io::Write;

use super::console::Console;
use super::eval::summary;
use super::input::Input;
use super::options::{DefaultSteps, Options};
use super::{Exit, Failure, console};
use crate::app::export::Object;
use crate::calculus::analyse::{Proof, Typing, principal_type};
use crate::calculus::reduce::{Ending, Method, Plan, Reduction, SLICE};
use crate::calculus::term::Term;
use crate::wording::Choice;

enum Evidence {
    Ran(Box<Reduction>, Ending),
    Typed(Typing),
    Endless(Proof),
}

pub(super) fn run(
    input: &Input,
    options: &Options,
    console: &mut Console,
) -> Result<Exit, Failure> {
    let mut session = options.session(DefaultSteps::Eval);
    let (mut exit, plan) = (Exit::Done, session.plan);
    for written in input.terms(options, &mut session, console)? {
        let Some(finding) = find(&written.term, plan) else { return Ok(Exit::NoResult) };
        let (ends, why) = match &finding {
            Evidence::Ran(_, Ending::Done | Ending::Stuck(_)) => (Some(true), "result"),
            Evidence::Typed(_) => (Some(true), "type"),
            Evidence::Ran(_, Ending::Cycle { .. }) => (Some(false), "cycle"),
            Evidence::Endless(proof) => {
                (Some(false), if proof.is_cycle() { "cycle" } else { "growth" })
            }
            Evidence::Ran(..) => (None, "limit"),
        };
        let reason = match &finding {
            Evidence::Ran(reduction, ending @ (Ending::Done | Ending::Stuck(_))) => {
                summary(&ending.headline(&reduction.term(), plan.strategy()), reduction.counts())
            }
            Evidence::Ran(reduction, ending) => {
                let (first_size, steps) = (written.term.size(), reduction.counts().total());
                ending
                    .sentence(plan, first_size, &reduction.term(), steps)
                    .worded(crate::wording::as_flag)
            }
            Evidence::Typed(typing) => {
                format!(
                    "every strategy ends on a term with a simple type: {}",
                    typing.sentence(session.printer(&written.context))
                )
            }
            Evidence::Endless(proof) => proof.phrase(session.print).text,
        };
        let (verdict, its_exit) = match ends {
            Some(true) => ("ends", Exit::Done),
            Some(false) => ("never ends", Exit::Refuted),
            None => ("no verdict", Exit::NoResult),
        };
        exit = exit.max(its_exit);
        console.exit_so_far = exit;
        if options.json {
            let object = Object::default().with("ends", ends).with("why", why);
            object.with("strategy", plan.method.key()).with("reason", reason).write(console)?;
        } else {
            writeln!(console, "{verdict}: {}", console.prose(&reason))?;
        }
    }
    Ok(exit)
}

/// Tries the cheapest evidence first: a short run, then a type, and then a long run with a search
/// for a proof.
fn find(term: &Term, plan: Plan) -> Option<Evidence> {
    let mut reduction = Box::new(Reduction::planned(term, plan));
    if let Some(ending) = reduction.advance(SLICE).filter(|it| !it.is_limit()) {
        return Some(Evidence::Ran(reduction, ending));
    }
    let typing = principal_type(term);
    if typing.is_typed() {
        return Some(Evidence::Typed(typing));
    }
    let proof = console::finish(&mut reduction, Some(term));
    let is_at_limit = reduction.ending().is_some_and(Ending::is_limit);
    match proof.or_else(|| is_at_limit.then(|| Proof::search(term, plan.strategy()))?) {
        Some(proof) => Some(Evidence::Endless(proof)),
        // Call-by-name ends on the same terms, and notices cycles that come late.
        None if is_at_limit && plan.method == Method::Need => {
            find(term, Plan { method: plan.strategy().into(), ..plan })
        }
        None => reduction.ending().map(|ending| Evidence::Ran(reduction, ending)),
    }
}
