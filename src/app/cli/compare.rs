//! `betastep compare`, which reduces each term under every strategy.

use std::io::Write;

use super::console::Console;
use super::eval::{Evaluation, end_result};
use super::input::Input;
use super::options::{DefaultSteps, Options};
use super::{Exit, Failure};
use crate::calculus::reduce::{Ending, Method, Plan};
use crate::syntax::Diagnostic;
use crate::wording::{Choice, Prose, grouped};

/// A result is cut at this size, so that its row stays readable. `eval` and `--json` give the whole
/// term.
const NODES_OF_RESULT: u64 = 120;
/// A term at which a limit stopped the run is cut sooner, since it is no result.
const NODES_OF_UNFINISHED: u64 = 30;

pub(super) fn run(
    input: &Input,
    options: &Options,
    console: &mut Console,
) -> Result<Exit, Failure> {
    let mut session = options.session(DefaultSteps::Search);
    let row = |[strategy, outcome, steps, largest]: [&str; 4]| {
        format!("{strategy:18}  {outcome:21}  {steps:>7}  {largest:>10}")
    };
    // Programs rely on seven JSON records for each term. So call-by-need is listed there only on
    // request.
    let is_listed = |method: &Method| {
        *method != Method::Need || !options.json || options.method() == Some(Method::Need)
    };
    let mut limits_met = Vec::new();
    for (number, written) in input.terms(options, &mut session, console)?.iter().enumerate() {
        if !options.json {
            let heading = row(["strategy", "outcome", "steps", "largest"])
                + if options.no_term { "" } else { "  result" };
            writeln!(console, "{}{}", if number > 0 { "\n" } else { "" }, console.quiet(&heading))?;
        }
        for method in Method::ALL.into_iter().filter(is_listed) {
            let plan = Plan { method, ..session.plan };
            let Some(outcome) = Evaluation::of(written, plan, &session, options.no_term) else {
                continue;
            };
            let Evaluation { term, ending, counts, largest_size, .. } = &outcome;
            limits_met.extend(
                (ending.is_limit() && outcome.proof.is_none())
                    .then_some(*ending == Ending::StepLimit),
            );
            if options.json {
                outcome.object(written, &session).with("largest", *largest_size).write(console)?;
                continue;
            }
            let printer = session.printer(&written.context);
            let nodes = if ending.is_limit() { NODES_OF_UNFINISHED } else { NODES_OF_RESULT };
            let result = (!options.no_term).then(|| printer.start(term, nodes));
            let cells = row([
                method.key(),
                &outcome.headline(),
                &grouped(counts.total()),
                &grouped(*largest_size),
            ]);
            match result {
                Some(result) => {
                    write!(console, "{cells}  {result}")?;
                    end_result(&outcome.read_back, console)?;
                }
                None => writeln!(console, "{cells}")?,
            }
            console.flush()?;
        }
    }
    let limits = session.plan.limits;
    for (is_steps, limit) in [(true, limits.on_steps()), (false, limits.on_size())] {
        if limits_met.contains(&is_steps) {
            console.report(&[Diagnostic::note(Prose::from("a strategy stopped at ") + limit)]);
        }
    }
    Ok(Exit::Done)
}
