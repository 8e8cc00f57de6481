//! `betastep equal`.

use std::io::Write;

use super::arguments::{Options, Steps};
use super::console::Console;
use super::input::read_all;
use super::json::Object;
use super::normalize::with_progress;
use super::{Exit, Failure};
use crate::reduce::{Abandoned, Limits};
use crate::syntax::{Diagnostic, Source};
use crate::term::Term;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A term
    #[arg(allow_negative_numbers = true)]
    a: String,
    /// Another term
    #[arg(allow_negative_numbers = true)]
    b: String,
    /// What counts as equal
    #[arg(long, default_value = "beta")]
    by: Equality,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Equality {
    /// The same but for the names of binders
    Alpha,
    /// The same normal form
    Beta,
    /// The same normal form after η steps
    BetaEta,
}

pub(super) fn run(
    arguments: &Arguments,
    options: &Options,
    console: &mut Console,
) -> Result<Exit, Failure> {
    let mut session = options.session(Steps::Normalize);
    console.report(&read_all(Vec::new(), options, &mut session)?.notes);
    let mut read = |name, text| -> Result<Term, Vec<Diagnostic>> {
        let source = Source::new(name, text);
        let program = session.peek(&source, &session.read)?;
        console.report(&program.notes);
        Ok(program.into_only_term(&source)?.term)
    };
    let (a, b) = (read("<first term>", &arguments.a)?, read("<second term>", &arguments.b)?);
    let by = if options.eta && arguments.by == Equality::Beta {
        Equality::BetaEta
    } else {
        arguments.by
    };
    let limits = session.plan.limits;
    let verdict = are_equal(&a, &b, by, limits);

    let (words, exit) = match verdict {
        Ok(true) => ("equal", Exit::Done),
        Ok(false) => ("not equal", Exit::Refuted),
        Err(_) => ("no verdict", Exit::NoResult),
    };
    if options.json {
        let status = verdict.map_or_else(|why| why.status().to_string(), |_| "done".to_owned());
        Object::default().with("equal", verdict.ok()).with("status", status).write(console)?;
    } else {
        writeln!(console, "{words}")?;
    }
    if let Err(why) = verdict {
        console.report(&[Diagnostic::no_result(format!(
            "no verdict without both normal forms: {}",
            why.sentence(limits)
        ))]);
    }
    Ok(exit)
}

fn are_equal(a: &Term, b: &Term, by: Equality, limits: Limits) -> Result<bool, Abandoned> {
    let are_alike = a.is_equivalent_to(b);
    if are_alike || by == Equality::Alpha {
        return Ok(are_alike);
    }
    let (a, b) = (with_progress(a, limits)?, with_progress(b, limits)?);
    Ok(a.is_equivalent_to(&b) || by == Equality::BetaEta && a.is_eta_equivalent_to(&b))
}
