//! `betastep compare`, which reduces each term under every strategy.

use std::io::Write;

use super::eval::end_result;
use super::{Failure, Input, Invocation};
use crate::calculus::{Ending, Method, Plan, Quote};
use crate::wording::{Choice, Prose, grouped};

pub(super) fn run(input: &Input, invocation: &mut Invocation) -> Result<(), Failure> {
    let row = |[strategy, outcome, steps, largest]: [&str; 4]| {
        format!("{strategy:18}  {outcome:21}  {steps:>7}  {largest:>10}")
    };
    let Invocation { options, session, .. } = &*invocation;
    let (is_json, no_term, plan) = (options.json, options.no_term, session.plan);
    // Programs rely on seven JSON records for each term. So call-by-need is listed there only on
    // request.
    let lists_need = !is_json || plan.method == Method::Need;
    let mut limits_met = Vec::new();
    for (number, written) in invocation.terms(input)?.iter().enumerate() {
        if !is_json {
            let heading = row(["strategy", "outcome", "steps", "largest"])
                + if no_term { "" } else { "  result" };
            let console = &mut invocation.console;
            writeln!(console, "{}{}", if number > 0 { "\n" } else { "" }, console.quiet(&heading))?;
        }
        for method in Method::all().into_iter().filter(|it| *it != Method::Need || lists_need) {
            let Some(end) = invocation.evaluate(written, Plan { method, ..plan }) else { continue };
            if end.ending.is_limit() && end.proof.is_none() {
                limits_met.push(end.ending == Ending::StepLimit);
            }
            if let Some(object) = invocation.object(&end, written) {
                object.with("largest", end.largest_size).write(&mut invocation.console)?;
                continue;
            }
            let Invocation { session, console, .. } = invocation;
            let [steps, largest] = [end.counts.total(), end.largest_size].map(grouped);
            write!(console, "{}", row([method.key(), &end.headline(), &steps, &largest]))?;
            if no_term {
                writeln!(console)?;
            } else {
                // A term at which a limit stopped the run is cut sooner, since it is no result.
                let nodes = if end.ending.is_limit() { Quote::BRIEF } else { Quote::LINE };
                write!(console, "  {}", session.printer(&written.context).start(&end.term, nodes))?;
                end_result(&session.read_back(&end.term, end.ending, written), console)?;
            }
            console.flush()?;
        }
    }
    for (is_steps, limit) in [(true, plan.limits.on_steps()), (false, plan.limits.on_size())] {
        if limits_met.contains(&is_steps) {
            invocation.console.note(Prose::from("a strategy stopped at ") + limit);
        }
    }
    Ok(())
}
