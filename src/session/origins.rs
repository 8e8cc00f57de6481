//! Where the definitions came from, so that they can be made again when a file has changed.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::{Outcome, Session, files};
use crate::syntax::{Diagnostic, Program, Source, Syntax};
use crate::term::Term;

#[derive(Clone)]
pub(super) enum Origin {
    File(LoadedFile),
    /// The file at this place was loaded again, so its names are its own once more.
    Again(usize),
    Text(Rc<Source>, Syntax),
    Adopted(Term),
}

#[derive(Clone)]
pub(super) struct LoadedFile {
    path: PathBuf,
    /// The same for every way to name the file.
    identity: PathBuf,
    /// As it was when it was last read without an error.
    source: Rc<Source>,
    pub(super) syntax: Syntax,
    pub(super) made: Vec<Term>,
}

impl Session {
    /// Reads a source and keeps its definitions, unless it has an error.
    pub(crate) fn read(&mut self, source: Rc<Source>) -> Outcome {
        let (program, made) = self.read_noting(&source, self.read.syntax)?;
        if !made.is_empty() {
            self.origins.push(Origin::Text(source, self.read.syntax));
            self.typed.extend(made);
        }
        Ok(program)
    }

    /// A file that is loaded already keeps its place among the others, which may use it.
    pub(crate) fn load(&mut self, path: &Path) -> Outcome {
        let (source, syntax) = (Rc::new(files::read(path)?), self.read.syntax);
        let file = LoadedFile {
            path: path.to_owned(),
            identity: files::identity(path),
            source,
            syntax,
            made: Vec::new(),
        };
        let Some((place, _)) = self.loaded(path) else {
            let (program, made) = self.read_noting(&file.source, syntax)?;
            self.origins.push(Origin::File(LoadedFile { made, ..file }));
            return Ok(program);
        };
        let mut origins = self.origins.clone();
        origins[place] = Origin::File(file);
        origins.push(Origin::Again(place));
        Ok(self.replay(origins)?.swap_remove(place))
    }

    pub(super) fn loaded(&self, path: &Path) -> Option<(usize, &LoadedFile)> {
        let identity = files::identity(path);
        self.files().find(|(_, file)| file.identity == identity)
    }

    fn files(&self) -> impl Iterator<Item = (usize, &LoadedFile)> {
        self.origins.iter().enumerate().filter_map(|(place, origin)| match origin {
            Origin::File(file) => Some((place, file)),
            _ => None,
        })
    }

    /// Makes all the definitions again with the files as they are now, and gives the files' terms.
    /// A file that is missing or broken stays as it was, and its errors are among the notes.
    pub(super) fn reload(&mut self) -> Outcome {
        let files: Vec<_> = self.files().map(|(place, file)| (place, file.clone())).collect();
        let (mut programs, mut errors) = (None, Vec::new());
        for (place, file) in &files {
            let mut origins = self.origins.clone();
            let outcome = files::read(&file.path).map_err(Vec::from).and_then(|source| {
                origins[*place] =
                    Origin::File(LoadedFile { source: Rc::new(source), ..file.clone() });
                self.replay(origins)
            });
            match outcome {
                Ok(all) => programs = Some(all),
                Err(more) => errors.extend(more),
            }
        }
        if files.is_empty() {
            errors.push(Diagnostic::error("no file is loaded").with_help(":load FILE reads one"));
        }
        let Some(programs) = programs else { return Err(errors) };
        let mut all = Program { notes: errors, ..Program::default() };
        programs.into_iter().for_each(|program| all.append(program));
        Ok(all)
    }

    /// The file now holds all that was typed, and takes its place.
    pub(super) fn hand_over_to(&mut self, path: &Path, source: Source) {
        self.typed_and_settled = self.typed.len();
        let (source, mut origins) = (Rc::new(source), self.origins.clone());
        let file = LoadedFile {
            path: path.to_owned(),
            identity: files::identity(path),
            source,
            syntax: Syntax::Auto,
            made: Vec::new(),
        };
        match self.loaded(path) {
            Some((place, old)) => {
                origins[place] = Origin::File(LoadedFile { syntax: old.syntax, ..file });
                // They become empty, so that the places of the files stay.
                let typed = origins.iter_mut().filter(|origin| matches!(origin, Origin::Text(..)));
                typed.for_each(|origin| *origin = Origin::Again(place));
            }
            // Copies of other files' definitions must not hide later changes to those files.
            None if self.files().next().is_some() => return,
            None => origins = vec![Origin::File(file)],
        }
        // Should that fail, the session is as it was, which is as good.
        drop(self.replay(origins));
    }

    /// Starts afresh from these origins, and gives each file's program. After an error the session
    /// is as it was.
    fn replay(&mut self, mut origins: Vec<Origin>) -> Result<Vec<Program>, Vec<Diagnostic>> {
        let mut fresh =
            Session::new(self.read.clone(), self.print, self.plan, (*self.base).clone());
        let mut programs = Vec::new();
        for place in 0..origins.len() {
            programs.push(Program::default());
            match &mut origins[place] {
                Origin::File(file) => {
                    (programs[place], file.made) = fresh.read_noting(&file.source, file.syntax)?
                }
                Origin::Text(source, syntax) => {
                    let (_, made) = fresh.read_noting(source, *syntax)?;
                    fresh.typed.extend(made);
                }
                Origin::Adopted(defined) => fresh.definitions.adopt(defined),
                &mut Origin::Again(file) => {
                    if let Origin::File(file) = &origins[file] {
                        fresh.definitions.restore(&file.made);
                    }
                }
            }
        }
        let typed_and_settled = self.typed_and_settled.min(fresh.typed.len());
        *self = Session { origins, typed_and_settled, is_tracing: self.is_tracing, ..fresh };
        Ok(programs)
    }

    /// Also gives the definitions that it made.
    pub(super) fn read_noting(
        &mut self,
        source: &Source,
        syntax: Syntax,
    ) -> Result<(Program, Vec<Term>), Vec<Diagnostic>> {
        let before = self.definitions.count();
        let program = self.read_as(source, syntax)?;
        Ok((program, self.definitions.since(before).cloned().collect()))
    }
}
