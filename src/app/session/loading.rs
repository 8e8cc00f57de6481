//! Loads files, and makes the definitions again when a file has changed.
//!
//! Suppose that the user loads `a.lam`, and then types `g = f f`, where the file defines `f`. If
//! `f` is edited there, `:reload` has to change `g` too. So the session records the origin of each
//! definition, and replays them all in order.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::{Session, files};
use crate::calculus::term::Term;
use crate::syntax::{Diagnostic, Program, ReadOptions, ReadResult, Source, Written};
use crate::wording::{Setting, Syntax};

impl Session {
    /// Reads a source and keeps its definitions, unless it has an error.
    pub(crate) fn read(&mut self, source: Rc<Source>) -> ReadResult {
        let (program, made) = self.read_with_definitions(&source, &self.read.clone())?;
        if !made.is_empty() {
            self.origins.push(Origin::Text(source, self.read.clone()));
            self.typed.extend(made);
        }
        Ok(program)
    }

    /// Loads a file. One that is loaded already keeps its place in the order, since later ones may
    /// use it.
    pub(crate) fn load(&mut self, path: &Path) -> ReadResult {
        self.load_file(path)
            .inspect_err(|_| self.unloadable.extend(path.exists().then(|| files::identity(path))))
    }

    fn load_file(&mut self, path: &Path) -> ReadResult {
        let (source, options) = (Rc::new(files::read(path)?), self.read.clone());
        let file = LoadedFile {
            path: path.to_owned(),
            identity: files::identity(path),
            source,
            options,
            made: Vec::new(),
        };
        let Some((place, _)) = self.loaded(path) else {
            let (program, made) = self.read_with_definitions(&file.source, &file.options)?;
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
    pub(super) fn reload(&mut self) -> ReadResult {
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
        let Some(mut programs) = programs else { return Err(errors) };
        let mut all = Program { notes: errors, ..Program::default() };
        files.iter().for_each(|(place, _)| all.append(std::mem::take(&mut programs[*place])));
        Ok(all)
    }

    /// Reads the source of a term again with one setting changed, its definitions too.
    pub(crate) fn reread(&mut self, written: &Written, setting: Setting) -> ReadResult {
        let Some(old) = &written.provenance else { return Ok(Program::default()) };
        let syntax = if let Setting::Syntax(syntax) = setting { syntax } else { old.syntax };
        let (options, mut origins) =
            (ReadOptions { syntax, ..self.read.clone() }, self.origins.clone());
        let place = origins.iter_mut().position(|origin| match origin {
            Origin::File(LoadedFile { source, options: its, .. }) | Origin::Text(source, its)
                if Rc::ptr_eq(source, &old.source) =>
            {
                its.clone_from(&options);
                true
            }
            _ => false,
        });
        let mut program = match place {
            Some(place) => self.replay(origins)?.swap_remove(place),
            None => self.peek(&old.source, &options)?,
        };
        // If a guess was overruled, the other reading is now the one that was guessed.
        let back = match (setting, old.other_reading) {
            (Setting::Syntax(new), Some(_)) if new != written.syntax && new != Syntax::Auto => {
                Some(Setting::Syntax(written.syntax))
            }
            (Setting::IndexBase(new), Some(Setting::IndexBase(_))) => {
                Some(Setting::IndexBase(new.other()))
            }
            _ => None,
        };
        program.set_provenance(&old.source, syntax, back);
        Ok(program)
    }

    /// Records that the file now holds all that was typed. It becomes the origin of those
    /// definitions.
    pub(super) fn hand_over_to(&mut self, path: &Path, source: Source) {
        self.typed_and_settled = self.typed.len();
        let (source, mut origins) = (Rc::new(source), self.origins.clone());
        let file = LoadedFile {
            path: path.to_owned(),
            identity: files::identity(path),
            source,
            options: ReadOptions { syntax: Syntax::Auto, ..self.read.clone() },
            made: Vec::new(),
        };
        match self.loaded(path) {
            Some((place, old)) => {
                origins[place] = Origin::File(LoadedFile { options: old.options.clone(), ..file });
                // The typed texts are replaced and not removed, since `Again` refers to places in
                // the list.
                let typed = origins.iter_mut().filter(|origin| matches!(origin, Origin::Text(..)));
                typed.for_each(|origin| *origin = Origin::Again(place));
            }
            // The saved file has copies of other files' definitions. Those must not hide later
            // changes to their own files.
            None if self.files().next().is_some() => return,
            None => origins = vec![Origin::File(file)],
        }
        // If the replay fails, the session stays as it was, and that still has the same
        // definitions.
        drop(self.replay(origins));
    }

    /// Starts afresh from these origins, and gives the program of each. After an error the session
    /// is as it was.
    fn replay(&mut self, mut origins: Vec<Origin>) -> Result<Vec<Program>, Vec<Diagnostic>> {
        let mut fresh =
            Session::new(self.read.clone(), self.print, self.plan, (*self.base).clone());
        let mut programs = Vec::new();
        for place in 0..origins.len() {
            programs.push(Program::default());
            match &mut origins[place] {
                Origin::File(file) => {
                    (programs[place], file.made) =
                        fresh.read_with_definitions(&file.source, &file.options)?
                }
                Origin::Text(source, options) => {
                    let (program, made) = fresh.read_with_definitions(source, options)?;
                    programs[place] = program;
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
        let Session { is_tracing, seeks_proofs, .. } = *self;
        let unloadable = std::mem::take(&mut self.unloadable);
        *self =
            Session { origins, unloadable, typed_and_settled, is_tracing, seeks_proofs, ..fresh };
        Ok(programs)
    }

    /// Reads a source, and also returns the definitions that it made.
    pub(super) fn read_with_definitions(
        &mut self,
        source: &Rc<Source>,
        options: &ReadOptions,
    ) -> Result<(Program, Vec<Term>), Vec<Diagnostic>> {
        let before = self.definitions.count();
        let program = self.read_as(source, options)?;
        Ok((program, self.definitions.since(before).cloned().collect()))
    }
}

#[derive(Clone)]
pub(super) enum Origin {
    File(LoadedFile),
    /// The file at this place in the list was loaded again, which restores any of its names that
    /// were shadowed.
    Again(usize),
    /// Typed text, with the settings under which it was typed. Those keep its meaning when the
    /// settings change.
    Text(Rc<Source>, ReadOptions),
    Adopted(Term),
}

#[derive(Clone)]
pub(super) struct LoadedFile {
    pub(super) path: PathBuf,
    /// The real path, which is the same for every way to name the file.
    pub(super) identity: PathBuf,
    /// The text of the file when it was last read without an error.
    pub(super) source: Rc<Source>,
    pub(super) options: ReadOptions,
    pub(super) made: Vec<Term>,
}
