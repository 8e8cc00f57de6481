//! The templates of an assignment, and the marking of one file against one of them.

use std::cell::Cell;
use std::path::{Path, PathBuf};

use super::MarkArguments;
use crate::app::cli::console::Console;
use crate::app::cli::input::InputItem;
use crate::app::session::{Session, files};
use crate::course::class::files_in;
use crate::course::{Criteria, DerivationFile, MarkScheme, Outcome, ScoredBlock, Verdict};
use crate::syntax::Diagnostic;
use crate::wording::as_flag;

/// In a folder of templates, files with the later extensions count only if none has an earlier one.
const EXTENSIONS: [&[&str]; 2] = [&["lc", "lam"], &["txt", "md", "tex"]];

pub(super) struct Marker<'a> {
    /// The mark scheme of each template, with the path of that template within the assignment.
    pub(super) schemes: Vec<(PathBuf, MarkScheme)>,
    session: Session,
    arguments: &'a MarkArguments,
    criteria: Criteria,
    /// Whether Elsa would have marked some file lower, since this flag was last cleared.
    pub(super) was_lenient: Cell<bool>,
}

impl<'a> Marker<'a> {
    pub(super) fn new(
        arguments: &'a MarkArguments,
        session: Session,
        criteria: Criteria,
        console: &mut Console,
    ) -> Result<Marker<'a>, Vec<Diagnostic>> {
        let mut marker = Marker {
            schemes: Vec::new(),
            session,
            arguments,
            criteria,
            was_lenient: Cell::new(false),
        };
        let (root, is_folder) = (&arguments.template, arguments.template.is_dir());
        for path in
            if is_folder { templates_in(root, &arguments.tests) } else { vec![root.clone()] }
        {
            let template = arguments.judging.read(files::read(&path)?, &marker.session)?;
            if is_folder && template.has_no_block() {
                console.report(&[Diagnostic::note(format!(
                    "{} has no block, so it is not marked",
                    template.source.name()
                ))]);
                continue;
            }
            console.report(&template.notes);
            let within = path
                .strip_prefix(root)
                .ok()
                .filter(|_| is_folder)
                .or(path.file_name().map(Path::new));
            marker.schemes.push((
                within.unwrap_or(&path).to_owned(),
                MarkScheme::new(template, &arguments.forbid)?,
            ));
        }
        if marker.schemes.is_empty() {
            return Err(vec![Diagnostic::error(format!(
                "there is no block to mark in {}",
                InputItem::File(root).name()
            ))]);
        }
        arguments.tests.iter().try_for_each(|path| marker.add_tests(path))?;
        Ok(marker)
    }

    /// Adds hidden tests to a template whose definitions they name. A template with the same file
    /// name comes first, and then the one with the most definitions named.
    fn add_tests(&mut self, path: &Path) -> Result<(), Vec<Diagnostic>> {
        let source = files::read(path)?;
        let fits = self.schemes.iter_mut().rev().filter_map(|(name, scheme)| {
            let tested = scheme.tested_by(&source);
            (tested > 0).then(|| ((path.ends_with(name), tested), scheme))
        });
        let Some((_, scheme)) = fits.max_by_key(|(fit, _)| *fit) else {
            return Err(vec![Diagnostic::error(format!(
                "{} tests no definition that the students write",
                source.name()
            ))]);
        };
        Ok(scheme.add_hidden(DerivationFile::read_after(
            source,
            &scheme.template,
            &self.session.read,
        )?)?)
    }

    /// The blocks of all the templates. If two have the same name, every name also gets that of its
    /// file.
    pub(super) fn blocks(&self) -> Vec<ScoredBlock> {
        let all = || {
            self.schemes.iter().flat_map(|(path, scheme)| {
                scheme.names().zip(&scheme.points).map(move |(name, points)| (path, name, *points))
            })
        };
        let mut names = rustc_hash::FxHashSet::default();
        let is_ambiguous = self.schemes.len() > 1 && !all().all(|(_, name, _)| names.insert(name));
        let name = |path: &Path, name: &str| {
            if is_ambiguous {
                format!("{}: {name}", InputItem::File(path).name())
            } else {
                name.to_owned()
            }
        };
        all().map(|(path, block, points)| ScoredBlock { name: name(path, block), points }).collect()
    }

    pub(super) fn read(&self, path: &Path) -> Result<DerivationFile, Vec<Diagnostic>> {
        // Opening a pipe would wait for ever.
        if path.metadata().is_ok_and(|it| !it.is_file() && !it.is_dir()) {
            return Err(vec![Diagnostic::error("it is not an ordinary file")]);
        }
        let Session { definitions, read, .. } = &self.session;
        match self.arguments.judging.read(files::read(path)?, &self.session) {
            Err(errors) if self.arguments.partial => DerivationFile::read_in_part(
                files::read(path)?,
                definitions,
                read,
                self.arguments.judging.elsa,
            )
            .ok_or(errors),
            outcome => outcome,
        }
    }

    pub(super) fn mark(
        &self,
        scheme: &MarkScheme,
        path: &Path,
        work: Result<DerivationFile, Vec<Diagnostic>>,
    ) -> Vec<Verdict> {
        let mut work = match work {
            Ok(work) => work,
            Err(errors) => {
                return all_alike(scheme, Verdict::unreadable(&file_name(path), &errors, as_flag));
            }
        };
        let (reports, verdict_options) = (
            scheme.mark(&mut work, self.criteria),
            self.arguments.judging.verdict_options(&self.session),
        );
        let passed = || {
            reports.iter().filter_map(|it| {
                if let Outcome::Holds { renames, .. } = it.outcome { Some(renames) } else { None }
            })
        };
        let is_lenient = passed().any(|renames| renames.is_some())
            || passed().next().is_some() && work.is_refused_by_elsa();
        self.was_lenient.set(self.was_lenient.get() || is_lenient);
        reports.iter().map(|report| Verdict::of(report, &work.source, verdict_options)).collect()
    }
}

pub(super) fn file_name(path: &Path) -> String {
    InputItem::File(path).name().replace('\n', " ")
}

/// The same verdict for every block.
pub(super) fn all_alike(scheme: &MarkScheme, verdict: Verdict) -> Vec<Verdict> {
    scheme.names().map(|name| Verdict { name: Some(name.to_owned()), ..verdict.clone() }).collect()
}

fn templates_in(folder: &Path, tests: &[PathBuf]) -> Vec<PathBuf> {
    let all = files_in(folder, &|path| {
        tests.iter().any(|it| it.canonicalize().ok() == path.canonicalize().ok())
    });
    let with = |extensions: &[&str]| -> Vec<PathBuf> {
        all.iter()
            .filter(|path| {
                path.extension()
                    .is_some_and(|it| extensions.iter().any(|known| it.eq_ignore_ascii_case(known)))
            })
            .cloned()
            .collect()
    };
    EXTENSIONS.into_iter().map(with).find(|found| !found.is_empty()).unwrap_or_default()
}
