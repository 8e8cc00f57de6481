//! `betastep check`, which judges written derivations.

use std::io::{self, Write};

use super::console::Console;
use super::input::{Input, InputItem, read_all};
use super::options::{DefaultSteps, Options};
use super::{Exit, Failure};
use crate::app::session::Session;
use crate::course::{
    Criteria, DerivationFile, NO_STEP, Outcome, UNREADABLE, Verdict, VerdictOptions,
};
use crate::syntax::{Diagnostic, Source};
use crate::wording::{as_flag, count};

#[derive(clap::Args)]
pub(super) struct CheckArguments {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    judging: Judging,
}

struct Checker<'a> {
    arguments: &'a CheckArguments,
    options: &'a Options,
    session: Session,
    console: &'a mut Console,
    has_met_derivation: bool,
}

pub(super) fn run(
    arguments: &CheckArguments,
    options: &Options,
    console: &mut Console,
) -> Result<Exit, Failure> {
    console.go_on_if_closed();
    let mut session = options.session(DefaultSteps::Search);
    console.report(&read_all(Vec::new(), options, &mut session)?.notes);
    let mut checker = Checker { arguments, options, session, console, has_met_derivation: false };
    let mut exit = Exit::Done;
    for piece in arguments.input.pieces(true) {
        exit = exit.max(match checker.check(&piece) {
            Ok(exit) => exit,
            Err(Failure::Input(errors)) => {
                if options.json {
                    writeln!(
                        checker.console,
                        "{}",
                        Verdict::unreadable(&piece.name(), &errors, as_flag).json()
                    )?;
                }
                checker.console.report(&errors);
                Exit::BadInput
            }
            Err(failure) => return Err(failure),
        });
    }
    if !checker.has_met_derivation && !arguments.judging.elsa && exit == Exit::Done {
        return Err(no_derivation("the input").into());
    }
    Ok(exit)
}

fn no_derivation(place: &str) -> Diagnostic {
    Diagnostic::error(format!("there is no derivation in {place}"))
        .with_help("write a term, and below it lines that start with →β or ->β")
}

/// What was checked in a document, and what was not.
fn tally(exits: &[Exit], prose: u64) -> String {
    let [right, open, wrong, unreadable] =
        [Exit::Done, Exit::NoResult, Exit::Refuted, Exit::BadInput]
            .map(|exit| exits.iter().filter(|it| **it == exit).count() as u64);
    format!(
        "checked {}: {right} ok, {wrong} wrong, {open} with no verdict; not checked: {unreadable} unreadable, {} of prose",
        count(right + wrong + open, "derivation"),
        count(prose, "piece")
    )
}

impl Checker<'_> {
    fn check(&mut self, piece: &InputItem<'_>) -> Result<Exit, Failure> {
        let judging = &self.arguments.judging;
        let work = judging.read(piece.source()?, &self.session)?;
        self.console.report(&work.notes);
        // One student's definitions must not reach the next student's file. So only a file with
        // nothing but definitions passes them on.
        if work.only_defines() {
            self.session.definitions = work.definitions;
            return Ok(Exit::Done);
        }
        let (mut exit, mut exits) = (None, Vec::new());
        for report in work.reports(judging.criteria(self.options, &self.session)) {
            let verdict =
                Verdict::of(&report, &work.source, judging.verdict_options(&self.session));
            let its_exit = self.print(&verdict)?;
            exit = exit.max(Some(its_exit));
            exits.extend(
                (!matches!(report.outcome, Outcome::Holds { steps: 0, .. })).then_some(its_exit),
            );
            match report.outcome {
                Outcome::Holds { renames: Some(step), .. } => {
                    self.console.report(&[work.note_on_renaming(step)])
                }
                Outcome::Holds { steps: 0, .. } => {
                    self.console.report(&[Diagnostic::note(format!(
                        "{}: {}: {NO_STEP}",
                        verdict.file, report.name
                    ))]);
                }
                _ => {}
            }
        }
        if exit == Some(Exit::Done) {
            self.console.report(work.note_on_syntax().as_slice());
        }
        if let Some(prose) = work.prose {
            let tally = format!("{}: {}", work.source.name(), tally(&exits, prose));
            if self.options.json {
                self.console.report(&[Diagnostic::note(tally)])
            } else {
                writeln!(self.console, "{tally}")?
            }
        }
        self.has_met_derivation |= exit.is_some();
        exit.or(judging.elsa.then_some(Exit::Done))
            .ok_or_else(|| no_derivation(work.source.name()).into())
    }

    fn print(&mut self, verdict: &Verdict) -> io::Result<Exit> {
        if self.options.json {
            writeln!(self.console, "{}", verdict.json())?;
        } else {
            writeln!(
                self.console,
                "{}: {}: {}",
                verdict.file,
                verdict.name.as_deref().unwrap_or_default(),
                verdict.summary
            )?;
        }
        let Some(failure) = &verdict.failure else { return Ok(Exit::Done) };
        self.console.report(std::slice::from_ref(&failure.diagnostic));
        Ok(match failure.mistake {
            UNREADABLE => Exit::BadInput,
            _ if verdict.is_open() => Exit::NoResult,
            _ => Exit::Refuted,
        })
    }
}

#[derive(clap::Args)]
pub(super) struct Judging {
    /// Do not show a right next term after a wrong one
    #[arg(long)]
    no_hints: bool,
    /// Require that the strategy has no step left after the last term
    #[arg(long)]
    finished: bool,
    /// Take names and literals as mere abbreviations, so that I a →β a holds
    #[arg(long, conflicts_with = "elsa")]
    abbreviations: bool,
    /// Allow at most one step for each arrow, even for = and ->*
    #[arg(long)]
    single_steps: bool,
    /// Give the verdict of the Elsa grader, which has one syntax and compares names exactly
    #[arg(long)]
    pub(super) elsa: bool,
}

impl Judging {
    pub(super) fn read(
        &self,
        source: Source,
        session: &Session,
    ) -> Result<DerivationFile, Vec<Diagnostic>> {
        DerivationFile::read(source, &session.definitions, &session.read, self.elsa)
    }

    pub(super) fn criteria(&self, options: &Options, session: &Session) -> Criteria {
        let (method, limits) = (options.method(), session.plan.limits);
        Criteria {
            method,
            must_finish: self.finished,
            is_strict_elsa: self.elsa,
            abbreviates: self.abbreviations,
            has_single_steps: self.single_steps,
            max_effort: u64::MAX,
            limits,
        }
    }

    pub(super) fn verdict_options(&self, session: &Session) -> VerdictOptions {
        VerdictOptions {
            print: session.print,
            has_hints: !self.no_hints,
            limits: session.plan.limits,
            wording: as_flag,
        }
    }
}
