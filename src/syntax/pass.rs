//! One reading of a source's statements, which makes its definitions and gathers its terms.

use std::rc::Rc;

use super::build::Meaning;
use super::faults::Fault;
use super::notes::Remarks;
use super::program::Defined;
use super::scope::{Conventions, Scope};
use super::words::name_of;
use super::{
    DefinitionCount, Definitions, Diagnostic, Places, Program, Source, Syntax, Written, count,
};
use crate::term::{Context, Term};

const MOST_ERRORS: usize = 100;

pub(super) struct Pass<'s> {
    conventions: Conventions<'s>,
    /// The definitions before the first statement.
    before: DefinitionCount,
    context: Context,
    pub(super) remarks: Remarks,
    program: Program,
    faults: Vec<Fault>,
}

impl<'s> Pass<'s> {
    pub(super) fn new(conventions: Conventions<'s>, definitions: &Definitions) -> Pass<'s> {
        Pass {
            conventions,
            before: definitions.count(),
            context: conventions.options.context.clone(),
            remarks: Remarks::default(),
            program: Program::default(),
            faults: Vec::new(),
        }
    }

    /// Reads one statement by `build`.
    pub(super) fn add(
        &mut self,
        definitions: &mut Definitions,
        build: impl FnOnce(&mut Scope<'_>) -> Result<Meaning, Fault>,
    ) {
        let source = self.conventions.source;
        (self.remarks.first_free, self.remarks.has_substitution) = (None, false);
        self.remarks.cells.clear();
        self.remarks.places = Places::default();
        match build(&mut Scope::new(
            self.conventions,
            definitions,
            &mut self.context,
            &mut self.remarks,
        )) {
            Err(fault) => self.faults.push(fault),
            Ok(Meaning::Definition { name: span, body }) => {
                let name = name_of(source.slice(span));
                definitions.add(Term::define(name, body));
                self.program.defined.push(Defined {
                    name,
                    span,
                    first_free: self.remarks.first_free,
                });
            }
            Ok(Meaning::Term { term, span, lead, exercise }) => self.program.terms.push(Written {
                context: self.context_of(&term),
                term: definitions.without_shadowed(&term),
                defined_before: definitions.count(),
                follows_on: self
                    .program
                    .terms
                    .last()
                    .is_some_and(|last| source.follows_on(last.span, span)),
                span,
                lead,
                syntax: self.conventions.syntax,
                exercise: exercise.map(Rc::new),
                has_cells: !self.remarks.cells.is_empty(),
                has_substitution: self.remarks.has_substitution,
                places: std::mem::take(&mut self.remarks.places),
                comment: source.comment_above(span),
                provenance: None,
            }),
        }
    }

    /// The program with the `guesses` that were made and its other notes. After an error, the
    /// definitions are taken back.
    pub(super) fn finish(
        self,
        definitions: &mut Definitions,
        guesses: Vec<Diagnostic>,
    ) -> Result<Program, Vec<Diagnostic>> {
        let Pass { mut program, remarks, faults, conventions, before, .. } = self;
        let Conventions { source, options, defined_in_source, .. } = conventions;
        if !faults.is_empty() {
            definitions.truncate(before);
            return Err(located(faults, source));
        }
        let has_guessed_letters = conventions.is_guessed && conventions.syntax == Syntax::Letters;
        program.notes = guesses;
        program.notes.extend(remarks.letters_note(source).filter(|_| has_guessed_letters));
        program.notes.extend(remarks.notes(
            source,
            defined_in_source,
            definitions,
            options.index_base,
        ));
        Ok(program)
    }

    /// A free index keeps the number that it was written with.
    fn context_of(&self, term: &Term) -> Context {
        let mut context = self.conventions.options.context.clone();
        for name in term.free_names() {
            if let Some(slot) = self.context.slot_of(name) {
                context.set(slot as usize, Some(name));
            }
        }
        context.covering(term)
    }
}

fn located(mut faults: Vec<Fault>, source: &Source) -> Vec<Diagnostic> {
    faults.sort_by_key(|fault| fault.span.range().start);
    let unshown = faults.split_off(faults.len().min(MOST_ERRORS)).len() as u64;
    let mut errors: Vec<_> = faults.into_iter().map(|fault| fault.locate(source)).collect();
    if unshown > 0 {
        errors.push(Diagnostic::note(format!("and {}", count(unshown, "more error"))));
    }
    errors
}
