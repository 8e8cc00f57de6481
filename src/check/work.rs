//! A file of derivations, read and ready to be judged.

use rustc_hash::{FxHashMap, FxHashSet};

use super::derivation::{Derivation, derivations};
use super::judge::Standard;
use super::mistake::Mistake;
use super::report::{Outcome, Report};
use crate::syntax::{
    Definitions, Diagnostic, Genre, Prose, ReadOptions, Setting, Source, Span, read,
};
use crate::term::{Context, Name};

pub(crate) struct Work {
    pub(crate) source: Source,
    pub(super) genre: Genre,
    /// Its own, after those that it was given.
    pub(crate) definitions: Definitions,
    pub(crate) notes: Vec<Diagnostic>,
    pub(super) derivations: Vec<Derivation>,
    /// Where each name is defined, in order.
    places: FxHashMap<Name, Vec<Span>>,
    /// The definitions that break one of Elsa's rules.
    faulty: Vec<(String, Outcome)>,
}

impl Work {
    /// A textbook derivation sees the `given` definitions. Elsa's blocks see only their own file's.
    pub(crate) fn read(
        source: Source,
        given: &Definitions,
        options: &ReadOptions,
        is_elsas: bool,
    ) -> Result<Work, Vec<Diagnostic>> {
        let has_arrow_line =
            || source.text().lines().any(|line| line.trim_start().starts_with(['→', '↠']));
        let genre = match source.name().ends_with(".lc") {
            _ if is_elsas => Genre::StrictElsa,
            true if !has_arrow_line() => Genre::Elsa,
            _ => Genre::Derivations.or_elsa(&source),
        };
        let mut definitions = if genre.is_elsa() { Definitions::default() } else { given.clone() };
        let program = read(&source, genre, options, &mut definitions)?;
        let (mut places, mut faulty) = (FxHashMap::<Name, Vec<Span>>::default(), Vec::new());
        for defined in &program.defined {
            let (name, earlier) =
                (defined.name.to_string(), places.entry(defined.name).or_default());
            let fault = match defined.first_free {
                _ if !earlier.is_empty() => {
                    Some((defined.span, Mistake::RepeatedName(name.clone())))
                }
                free => free.map(|(free, span)| (span, Mistake::FreeInDefinition(free))),
            };
            faulty.extend(
                fault
                    .filter(|_| genre.is_elsa())
                    .map(|(span, it)| (name, Outcome::wrong(span, it, None))),
            );
            earlier.push(defined.span);
        }
        let derivations = derivations(program.terms, &source, genre)?;
        Ok(Work { source, genre, definitions, notes: program.notes, derivations, places, faulty })
    }

    /// Whether it is a file of definitions for textbook derivations, and nothing else.
    pub(crate) fn only_defines(&self) -> bool {
        self.derivations.is_empty() && !self.places.is_empty() && !self.genre.is_elsa()
    }

    /// A report on each faulty definition, and then on each derivation.
    pub(crate) fn reports(&self, standard: Standard) -> impl Iterator<Item = Report> {
        let on_definitions = self.faulty.iter().cloned().map(|(name, outcome)| Report {
            name,
            outcome,
            context: Context::default(),
        });
        let (fatal, mut names) = (self.fatal(), FxHashSet::default());
        on_definitions.chain(self.derivations.iter().map(move |derivation| {
            let outcome = match fatal.clone() {
                _ if !names.insert(&derivation.name) => repeated(derivation),
                fatal => fatal.unwrap_or_else(|| self.follow(derivation, standard)),
            };
            Report {
                name: derivation.name.clone(),
                outcome,
                context: derivation.start.context.clone(),
            }
        }))
    }

    /// What makes Elsa itself fail every block.
    pub(super) fn fatal(&self) -> Option<Outcome> {
        let mut names = FxHashSet::default();
        let first_repeated =
            || self.derivations.iter().find(|it| !names.insert(&it.name)).map(repeated);
        let first_faulty = self.faulty.first().map(|(_, outcome)| outcome.clone());
        (self.genre == Genre::StrictElsa).then(|| first_faulty.or_else(first_repeated))?
    }

    /// The definition that the name has at this place.
    pub(super) fn place_of_definition(&self, name: Name, place: Span) -> Option<Span> {
        let all = self.places.get(&name)?;
        let before = all
            .partition_point(|it| self.genre.is_elsa() || it.range().start < place.range().start);
        all[..before].last().copied()
    }

    /// For work that holds: a note if Elsa would not even read it.
    pub(crate) fn note_on_syntax(&self, options: &ReadOptions) -> Option<Diagnostic> {
        let strictly =
            || read(&self.source, Genre::StrictElsa, options, &mut Definitions::default());
        let error = (self.genre == Genre::Elsa).then(strictly)?.err()?.into_iter().next()?;
        Some(self.leniency(error.message, error.location?.span))
    }

    pub(crate) fn note_on_renaming(&self, step: Span) -> Diagnostic {
        self.leniency(Mistake::Renamed.message().into(), step)
    }

    fn leniency(&self, why: Prose, span: Span) -> Diagnostic {
        Diagnostic::note(why)
            .with_help(Prose::from(Setting::Elsa) + " gives that grader's verdict")
            .at(&self.source, span)
    }
}

fn repeated(derivation: &Derivation) -> Outcome {
    Outcome::wrong(derivation.span, Mistake::RepeatedName(derivation.name.clone()), None)
}
