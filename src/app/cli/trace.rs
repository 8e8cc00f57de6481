//! `betastep trace`, which prints every step.

use std::io::{self, Write};

use super::console::is_interrupted;
use super::eval::summary;
use super::options::choice;
use super::{DefaultSteps, Failure, Input, Invocation, outline};
use crate::app::export::{Abbreviator, Extent, Format, Object, TraceLine, Writer};
use crate::calculus::{
    Author, Cause, Ending, Evaluation, Method, Plan, Proof, Redex, Reduction, Rule, Term, Working,
    why,
};
use crate::syntax::{Diagnostic, SourceTerm};

#[derive(clap::Args)]
pub(super) struct TraceArguments {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    style: Style,
}

#[derive(Clone, Copy, Default, clap::Args)]
pub(super) struct Style {
    /// Work each step out in the three notations
    #[arg(long)]
    explain: bool,
    /// Give each step's evaluation context, and the strategy's reasons for it
    #[arg(long)]
    why: bool,
    /// Print one row for each call, in your own names, as a lecturer would
    #[arg(long, conflicts_with_all = ["explain", "why", "expand", "fold"])]
    outline: bool,
    /// Unfold all definitions before the first step
    #[arg(long)]
    expand: bool,
    /// Keep the lines short, by defining names for large parts
    #[arg(long, conflicts_with_all = ["format", "json"])]
    fold: bool,
    /// The format of the output
    #[arg(long, default_value = "text", value_parser = choice::<Format>())]
    format: Format,
}

pub(super) fn run(arguments: &TraceArguments, invocation: &mut Invocation) -> Result<(), Failure> {
    let (style, options) = (arguments.style, &invocation.options);
    let conflicts = [
        (
            options.json && style.format != Format::Text,
            "--json and --format each choose a format; give one",
        ),
        (style.outline && options.eta, "an outline takes no η step; leave out --eta or --outline"),
        (
            style.fold && options.method() == Some(Method::Need),
            "call-by-need names its shared parts itself; leave out --fold",
        ),
    ];
    if let Some((_, message)) = conflicts.into_iter().find(|(is_met, _)| *is_met) {
        return Err(Diagnostic::error(message).into());
    }
    let terms = invocation.terms(&arguments.input)?;
    invocation.console.write_all(style.format.opening().as_bytes())?;
    for (number, written) in terms.iter().enumerate() {
        if number > 0 && !invocation.options.json {
            writeln!(invocation.console)?;
        }
        if style.outline {
            outline::print(written, style.format, invocation)?;
        } else {
            print(written, style, invocation)?;
        }
    }
    Ok(invocation.console.write_all(style.format.closing().as_bytes())?)
}

pub(super) fn print(
    written: &SourceTerm,
    style: Style,
    invocation: &mut Invocation,
) -> io::Result<()> {
    let Invocation { options, session, console } = invocation;
    let plan = Plan { limits: options.limits(DefaultSteps::Trace), ..session.plan };
    let printer = session.printer(&written.context);
    let start = if style.expand { written.term.expanded() } else { written.term.clone() };
    let mut reduction = Reduction::planned(&start, plan);
    let mut writer = Writer::new(style.format, printer, console.has_colour);
    let mut abbreviator =
        style.fold.then(|| Abbreviator::new(&start, session.loader.definitions.names(), printer));
    if let Some(fresh) = &abbreviator {
        for leaf in fresh.clone().definitions_for(Reduction::planned(&start, plan)) {
            writer.definition(&leaf, console)?;
        }
    }
    let exercise = if style.explain { written.exercise.as_deref() } else { None };
    let mut operation = exercise.map(|it| Working::of_exercise(it, &written.term, printer));
    let (mut rule, mut copies) = (None, None);
    while !is_interrupted() {
        let (term, counts, redex) = (reduction.term(), reduction.counts(), reduction.redex());
        let shared = reduction.sharing().map(|machine| machine.shared(writer.is_ascii()));
        let machine = if style.explain { reduction.sharing().cloned() } else { None };
        // Only trying a step shows that it is too large to take.
        let next_rule = reduction.step();
        let step = counts.total();
        let ending = if next_rule.is_none() { reduction.ending() } else { None };
        // Under call-by-need, a term that is within the limit can pass it once its cells are
        // written out.
        let is_at_limit =
            ending.is_some_and(Ending::is_limit) || options.json && term.size() > plan.limits.size;
        let extent = Extent::of(&term, is_at_limit, options.no_term);
        let explain = |term: &Term, redex: Option<Redex>| {
            let Some(redex) = redex else { return (None, None) };
            let working = style.explain.then(|| match &machine {
                Some(machine) => Working::by_need(term, redex, machine, printer),
                None => Working::of(term, redex, Author::Strategy(plan.method), printer),
            });
            (working, style.why.then(|| Vec::from_iter(why(term, redex, plan.method))))
        };
        if options.json {
            let mut object = Object::default().with("step", step).with("rule", rule.map(Rule::key));
            object = object.with_term(Some(&term), printer, extent);
            if shared.is_some() {
                object = object.with("copies", copies);
            }
            let (working, levels) = explain(&term, redex);
            if let Some(operation) = operation.take() {
                object = object.with_working("operation", &operation);
            }
            if let Some(working) = &working {
                object = object.with_working("working", working);
            }
            if let Some((levels, redex)) = levels.zip(redex) {
                let around = (extent == Extent::Whole).then(|| printer.with_hole(&term, redex.at));
                object = object.with_why(around, &levels);
            }
            if let Some(ending) = ending {
                object = object.with_ending(ending, counts);
            }
            object.write(console)?;
        } else {
            let lines = match &mut abbreviator {
                Some(it) if extent == Extent::Whole => it.lines(&term, next_rule.and(redex)),
                _ => vec![(term.clone(), redex)],
            };
            for ((term, redex), rule) in lines.iter().zip([rule, Some(Rule::Delta)]) {
                let (working, levels) = explain(term, *redex);
                let operation = operation.take();
                let line = TraceLine {
                    operation: operation.as_ref(),
                    redex: *redex,
                    working: working.as_ref(),
                    // With its cells written out, the context may be far too long to print.
                    why: if term.size() <= plan.limits.size { levels.as_deref() } else { None },
                    shared: shared.as_ref(),
                    ..TraceLine::plain(
                        step,
                        rule.map(|it| Cause::Strategy(it, plan.method)),
                        term,
                        extent,
                    )
                };
                writer.line(&line, console)?;
            }
        }
        if let Some(ending) = ending {
            let proof = (ending.is_limit() && session.seeks_proofs)
                .then(|| Proof::search(&start, plan.strategy()))
                .flatten();
            if !options.json {
                let mut summary = summary(&ending.headline(&term, plan.strategy()), counts);
                if let Some(proof) = proof {
                    summary +=
                        &format!("; it never ends: {}", proof.phrase(plan.method, session.print));
                }
                let readings = session.read_back(&term, ending, written).text();
                writer.finish(&summary, readings.as_deref(), console)?;
            }
            let end = Evaluation { term, ending, counts, largest_size: 0, proof: None, plan };
            invocation.report_ending(start.size(), &end);
            return Ok(());
        }
        (rule, copies) = (next_rule, shared.map(|shared| shared.copies));
    }
    console.no_result("interrupted");
    Ok(())
}
