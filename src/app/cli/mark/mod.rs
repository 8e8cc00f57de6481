//! `betastep mark`, which marks a class against a template.

mod marker;
mod rows;

use std::io::Write;
use std::path::{Path, PathBuf};

use super::check::Judging;
use super::console::Console;
use super::input::read_all;
use super::options::{DefaultSteps, Options};
use super::{Exit, Failure};
use crate::course::{Claim, Criteria, write_csv, write_feedback, write_table};
use crate::syntax::Diagnostic;
use crate::wording::{Prose, Setting, as_flag, count};
use marker::{Marker, file_name};
use rows::Gradebook;

/// No homework comes near these limits. They keep one submission from holding up the class.
const MAX_SUBMISSION_NODES: u64 = 1_000_000;
const EFFORT_PER_ALLOWED_STEP: u64 = 300;

pub(super) fn run(
    arguments: &MarkArguments,
    options: &Options,
    console: &mut Console,
) -> Result<Exit, Failure> {
    if options.json && (arguments.csv || arguments.gradescope) {
        return Err(Diagnostic::error(
            "--json, --csv and --gradescope each choose a format; give one",
        )
        .into());
    }
    console.go_on_if_closed();
    let mut session = options.session(DefaultSteps::Search);
    console.report(&read_all(Vec::new(), options, &mut session)?.notes);
    if options.max_size.is_none() {
        session.plan.limits = session.plan.limits.with_max_size(MAX_SUBMISSION_NODES);
        session.read.max_symbols = MAX_SUBMISSION_NODES;
    }
    let criteria = arguments.judging.criteria(options, &session);
    let max_effort = criteria
        .limits
        .steps
        .max(DefaultSteps::Search as u64)
        .saturating_mul(EFFORT_PER_ALLOWED_STEP);
    let marker = Marker::new(arguments, session, Criteria { max_effort, ..criteria }, console)?;
    let mut rows = Gradebook::new(
        &marker,
        arguments.tests.iter().chain([&arguments.template]).chain(&arguments.feedback),
    );
    match &arguments.submissions {
        named if arguments.gradescope => rows.add_only_student(named),
        named if arguments.template.is_dir() => {
            named.iter().for_each(|class| rows.add_class(class))
        }
        named => named.iter().for_each(|path| rows.add_files(path)),
    }
    let (mut class, notes, lenient) = rows.finish();
    class.sort_by(|a, b| Path::new(&a.file).cmp(Path::new(&b.file)));
    // A file may be named twice. Two students may have one name, and both keep their rows.
    class.dedup_by(|a, b| {
        a.file == b.file
            && a.verdicts.iter().map(|it| &it.file).eq(b.verdicts.iter().map(|it| &it.file))
    });
    console.report(&notes);
    if class.is_empty() {
        return Err(Diagnostic::error(
            "there is no submission: no file there has the template's extension",
        )
        .into());
    }

    let blocks = marker.blocks();
    if arguments.gradescope {
        class
            .iter()
            .try_for_each(|only| writeln!(console, "{}", only.for_gradescope(&blocks, as_flag)))?;
    } else if options.json {
        class.iter().try_for_each(|marked| writeln!(console, "{}", marked.json(&blocks)))?;
    } else if arguments.csv {
        write_csv(&class, &blocks, console)?;
    } else {
        write_table(&class, &blocks, console)?;
    }
    if lenient > 0 {
        let note =
            Diagnostic::note(format!("Elsa would mark {} lower", count(lenient, "submission")));
        console
            .report(&[note.with_help(Prose::from(Setting::Elsa) + " gives that grader's marks")]);
    }
    if let Some(folder) = &arguments.feedback {
        let failure = |error| {
            Diagnostic::error(format!(
                "cannot write the feedback to {}: {error}",
                file_name(folder)
            ))
        };
        write_feedback(folder, &class, &blocks, as_flag).map_err(failure)?;
    }
    let is_done = arguments.gradescope || class.iter().all(|marked| marked.has_full_marks(&blocks));
    Ok(if is_done { Exit::Done } else { Exit::Refuted })
}

#[derive(clap::Args)]
pub(crate) struct MarkArguments {
    /// The file that the students were given, or a folder of such files
    template: PathBuf,
    /// The folder of the class, or single files
    #[arg(value_name = "SUBMISSION", required = true)]
    submissions: Vec<PathBuf>,
    /// Give no points to a block that uses this arrow, unless the template uses it there too; may
    /// be repeated
    #[arg(long, value_name = "ARROW", value_parser = Claim::parse, allow_hyphen_values = true)]
    forbid: Vec<Claim>,
    /// Also run these blocks on each student's definitions, without showing them; may be repeated
    #[arg(long, value_name = "FILE")]
    tests: Vec<PathBuf>,
    /// Write a page of Markdown for each student into this folder
    #[arg(long, value_name = "FOLDER")]
    feedback: Option<PathBuf>,
    /// Mark the rest of a file that has a syntax error in some of its blocks
    #[arg(long)]
    partial: bool,
    /// Print the marks as CSV
    #[arg(long, conflicts_with = "gradescope")]
    csv: bool,
    /// Print one submission's marks as Gradescope's results.json
    #[arg(long)]
    gradescope: bool,
    #[command(flatten)]
    judging: Judging,
}
