//! `betastep mark`.

use std::io::Write;
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use super::console::Console;
use super::input::{Piece, read_all};
use super::judging::Judging;
use super::options::{Options, Steps, as_flag};
use super::progress::Progress;
use super::{Exit, Failure};
use crate::check::{Claim, Sheet, Standard};
use crate::export::{Marked, Verdict, write_csv, write_table};
use crate::session::{Session, files};
use crate::syntax::{Diagnostic, count, grouped};

/// No homework comes near these, and they keep one submission from holding up the class.
const MOST_NODES: u64 = 1_000_000;
const EFFORT_PER_ALLOWED_STEP: u64 = 300;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The file that the students were given
    template: PathBuf,
    /// Files, or folders to search for files with the template's extension
    #[arg(value_name = "SUBMISSION", required = true)]
    submissions: Vec<PathBuf>,
    /// Give no points to a block with this arrow, unless the template's has it; may be repeated
    #[arg(long, value_name = "ARROW", value_parser = Claim::parse, allow_hyphen_values = true)]
    forbid: Vec<Claim>,
    /// Print the marks as CSV
    #[arg(long, conflicts_with = "gradescope")]
    csv: bool,
    /// Print one submission's marks as Gradescope's results.json
    #[arg(long)]
    gradescope: bool,
    #[command(flatten)]
    judging: Judging,
}

pub(super) fn run(
    arguments: &Arguments,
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
    let mut session = options.session(Steps::Search);
    console.report(&read_all(Vec::new(), options, &mut session)?.notes);
    if options.max_size.is_none() {
        session.plan.limits = session.plan.limits.with_max_size(MOST_NODES);
        session.read.max_symbols = MOST_NODES;
    }
    let template = arguments.judging.read(files::read(&arguments.template)?, &session)?;
    console.report(&template.notes);
    let sheet = Sheet::new(template, &arguments.forbid)?;
    let standard = arguments.judging.standard(options, &session);
    let most_effort =
        standard.limits.steps.max(Steps::Search as u64).saturating_mul(EFFORT_PER_ALLOWED_STEP);
    let marker = Marker {
        sheet,
        session,
        judging: &arguments.judging,
        standard: Standard { most_effort, ..standard },
    };

    let paths = submissions(&arguments.submissions, &arguments.template);
    let none =
        || Diagnostic::error("there is no submission: no file there has the template's extension");
    if arguments.gradescope {
        let marked = match &paths[..] {
            [only] => marker.mark(only),
            [] => marker.unreadable(&arguments.submissions[0], &[none()]),
            _ => {
                return Err(Diagnostic::error(format!(
                    "--gradescope takes one submission, and there are {}",
                    paths.len()
                ))
                .into());
            }
        };
        writeln!(console, "{}", marked.for_gradescope(&marker.sheet, as_flag))?;
        return Ok(Exit::Done);
    }
    if paths.is_empty() {
        return Err(none().into());
    }
    let class = marker.mark_all(&paths);
    if options.json {
        class.iter().try_for_each(|marked| writeln!(console, "{}", marked.json(&marker.sheet)))?;
    } else if arguments.csv {
        write_csv(&class, &marker.sheet, console)?;
    } else {
        write_table(&class, &marker.sheet, as_flag, console)?;
    }
    Ok(if class.iter().all(|marked| marked.has_full_marks(&marker.sheet)) {
        Exit::Done
    } else {
        Exit::Refuted
    })
}

/// In the order of their paths. A search passes over the template, and over hidden files.
fn submissions(named: &[PathBuf], template: &Path) -> Vec<PathBuf> {
    let itself = template.canonicalize().ok();
    let mut paths = Vec::new();
    for path in named {
        if !path.is_dir() {
            paths.push(path.clone());
            continue;
        }
        let is_shown = |entry: &walkdir::DirEntry| {
            entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".")
        };
        let is_wanted = |path: &Path| {
            path.extension().map(|it| it.to_ascii_lowercase())
                == template.extension().map(|it| it.to_ascii_lowercase())
                && !path.is_dir()
                && path.canonicalize().ok() != itself
        };
        // A folder that cannot be read gets a row that says so.
        paths.extend(WalkDir::new(path).into_iter().filter_entry(is_shown).filter_map(|found| {
            match found {
                Ok(entry) => is_wanted(entry.path()).then(|| entry.into_path()),
                Err(error) => error.path().map(Path::to_owned),
            }
        }));
    }
    paths.sort();
    paths.dedup();
    paths
}

struct Marker<'a> {
    sheet: Sheet,
    session: Session,
    judging: &'a Judging,
    standard: Standard,
}

impl Marker<'_> {
    fn mark_all(&self, paths: &[PathBuf]) -> Vec<Marked> {
        let mut progress = Progress::start();
        let mark = |(done, path): (usize, &PathBuf)| {
            progress.tell(|| {
                format!("{} of {}", grouped(done as u64), count(paths.len() as u64, "submission"))
            });
            self.mark(path)
        };
        paths.iter().enumerate().map(mark).collect()
    }

    fn mark(&self, path: &Path) -> Marked {
        // Opening a pipe would wait for ever.
        if path.metadata().is_ok_and(|it| !it.is_file() && !it.is_dir()) {
            return self.unreadable(path, &[Diagnostic::error("it is not an ordinary file")]);
        }
        match files::read(path)
            .map_err(Vec::from)
            .and_then(|source| self.judging.read(source, &self.session))
        {
            Ok(mut work) => {
                let (reports, manner) =
                    (self.sheet.mark(&mut work, self.standard), self.judging.manner(&self.session));
                let verdicts = reports
                    .iter()
                    .map(|report| Verdict::of(report, &work.source, manner))
                    .collect();
                Marked { file: work.source.name().to_owned(), verdicts }
            }
            Err(errors) => self.unreadable(path, &errors),
        }
    }

    fn unreadable(&self, path: &Path, errors: &[Diagnostic]) -> Marked {
        let file = Piece::File(path).name().replace('\n', " ");
        let verdict = Verdict::unreadable(&file, errors, as_flag);
        let verdicts = self
            .sheet
            .names()
            .map(|name| Verdict { name: Some(name.to_owned()), ..verdict.clone() })
            .collect();
        Marked { file, verdicts }
    }
}
