//! `betastep check`.

use std::io::{self, Write};

use super::console::Console;
use super::input::{Input, Piece, read_all};
use super::options::{Options, Steps, as_flag};
use super::{Exit, Failure};
use crate::check::{Outcome, Report, Standard, check};
use crate::export::Object;
use crate::session::Session;
use crate::syntax::{Definitions, Diagnostic, Genre, Source, count, read};

const NODES_OF_HINT: u64 = 400;

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    input: Input,
    /// Do not show a right next term after a wrong one
    #[arg(long)]
    no_hints: bool,
    /// Require the last term to be where the strategy ends
    #[arg(long)]
    finished: bool,
}

struct Checker<'a> {
    arguments: &'a Arguments,
    options: &'a Options,
    session: Session,
    console: &'a mut Console,
    has_met_derivation: bool,
}

pub(super) fn run(
    arguments: &Arguments,
    options: &Options,
    console: &mut Console,
) -> Result<Exit, Failure> {
    let mut session = options.session(Steps::Search);
    console.report(&read_all(Vec::new(), options, &mut session)?.notes);
    let mut checker = Checker { arguments, options, session, console, has_met_derivation: false };
    let mut exit = Exit::Done;
    for piece in arguments.input.pieces(true) {
        exit = exit.max(match checker.check(&piece) {
            Ok(exit) => exit,
            Err(Failure::Input(errors)) => {
                checker.console.report(&errors);
                Exit::BadInput
            }
            Err(failure) => return Err(failure),
        });
    }
    if !checker.has_met_derivation && exit == Exit::Done {
        return Err(no_derivation("the input").into());
    }
    Ok(exit)
}

fn no_derivation(place: &str) -> Diagnostic {
    Diagnostic::error(format!("there is no derivation in {place}"))
        .with_help("write a term, and below it lines that start with →β or ->β")
}

impl Checker<'_> {
    fn check(&mut self, piece: &Piece<'_>) -> Result<Exit, Failure> {
        let source = piece.source()?;
        let is_lc =
            matches!(piece, Piece::File(path) if path.extension().is_some_and(|it| it == "lc"));
        let has_arrow_line =
            || source.text().lines().any(|line| line.trim_start().starts_with(['→', '↠']));
        let genre = if is_lc && !has_arrow_line() {
            Genre::Elsa
        } else {
            Genre::Derivations.or_elsa(&source)
        };

        let mut definitions = if genre == Genre::Elsa {
            Definitions::default()
        } else {
            self.session.definitions.clone()
        };
        let program = read(&source, genre, &self.session.read, &mut definitions)?;
        self.console.report(&program.notes);
        // One student's definitions must not reach the next one's file, so only a file that has
        // nothing else passes them on.
        if program.terms.is_empty() && !program.defined.is_empty() && genre != Genre::Elsa {
            self.session.definitions = definitions;
            return Ok(Exit::Done);
        }
        let (strategy, must_finish) = (self.options.strategy, self.arguments.finished);
        let standard = Standard { strategy, must_finish, limits: self.session.plan.limits };
        let reports = check(program, &source, genre, standard)?;
        if reports.is_empty() {
            return Err(no_derivation(source.name()).into());
        }
        self.has_met_derivation = true;
        let mut exit = Exit::Done;
        for report in reports {
            exit = exit.max(self.print(&report, &source)?);
        }
        Ok(exit)
    }

    fn print(&mut self, report: &Report, source: &Source) -> io::Result<Exit> {
        let object =
            Object::default().with("file", source.name()).with("name", report.name.as_str());
        let place = format!("{}: {}", source.name(), report.name);
        let (span, mut diagnostic, key, right, exit) = match &report.outcome {
            Outcome::Holds { steps, ends_normal } => {
                let end =
                    if *ends_normal { "ends in normal form" } else { "ends with a redex left" };
                let line = format!("{place}: ok ({}, {end})", count(*steps as u64, "step"));
                return self.write(object.with("ok", true), &line).map(|()| Exit::Done);
            }
            Outcome::Wrong(span, finding) => {
                let right = finding.right.as_ref().filter(|_| !self.arguments.no_hints);
                (
                    *span,
                    Diagnostic::error(finding.mistake.message()),
                    finding.mistake.key(),
                    right,
                    Exit::Refuted,
                )
            }
            Outcome::NoVerdict(span) => {
                let limits = self.session.plan.limits;
                let (steps, nodes) = (count(limits.steps, "step"), count(limits.size, "node"));
                let message = format!("no verdict: the search met its limit of {steps} or {nodes}");
                let diagnostic = Diagnostic::no_result(message)
                    .with_help("--max-steps and --max-size raise them");
                (*span, diagnostic, "no-verdict", None, Exit::NoResult)
            }
        };
        let line = source.line_of(span);
        let hint =
            right.map(|right| self.session.printer(&report.context).start(right, NODES_OF_HINT));
        let mut object = object
            .with("ok", false)
            .with("line", line)
            .with("reason", diagnostic.message.worded(as_flag))
            .with("mistake", key);
        if let Some(hint) = hint {
            diagnostic = diagnostic.with_help(format!("a right next term is {hint}"));
            object = object.with("hint", hint);
        }
        let verdict = if exit == Exit::Refuted { "wrong" } else { "no verdict" };
        self.write(object, &format!("{place}: {verdict} at line {line}"))?;
        self.console.report(&[diagnostic.at(source, span)]);
        Ok(exit)
    }

    fn write(&mut self, object: Object<'_>, line: &str) -> io::Result<()> {
        if self.options.json {
            object.write(self.console)
        } else {
            writeln!(self.console, "{line}")
        }
    }
}
