//! Reads a whole source: the passes in order.

use rustc_hash::FxHashSet;

use super::build::{Meaning, build};
use super::faults::Fault;
use super::layout::{Layout, Statement, lay_out};
use super::notes::Remarks;
use super::pairing::pair_up;
use super::scan::scan;
use super::scope::{Conventions, Scope};
use super::words::{built_in, name_of};
use super::{
    DefinitionCount, Definitions, Diagnostic, Genre, ReadOptions, Source, Span, Syntax, auto, count,
};
use crate::term::{Context, Name, Term};

const MOST_ERRORS: usize = 100;

#[derive(Default)]
pub(crate) struct Program {
    pub(crate) terms: Vec<Written>,
    pub(crate) defined: Vec<Defined>,
    pub(crate) notes: Vec<Diagnostic>,
}

impl Program {
    pub(crate) fn append(&mut self, later: Program) {
        self.terms.extend(later.terms);
        self.defined.extend(later.defined);
        self.notes.extend(later.notes);
    }

    pub(crate) fn into_only_term(self, source: &Source) -> Result<Written, Vec<Diagnostic>> {
        let mut terms = self.terms.into_iter();
        match (terms.next(), terms.next()) {
            (Some(only), None) => Ok(only),
            (None, _) => {
                Err(vec![Diagnostic::error(format!("there is no term in {}", source.name()))])
            }
            (_, Some(second)) => {
                let error = Diagnostic::error("one term is wanted, and this is a second");
                Err(vec![error.at(source, second.span)])
            }
        }
    }
}

/// A term as a statement of a source.
#[derive(Clone)]
pub(crate) struct Written {
    pub(crate) term: Term,
    pub(crate) context: Context,
    /// Which definitions had been made before it.
    pub(crate) defined_before: DefinitionCount,
    pub(crate) span: Span,
    pub(crate) lead: Option<Lead>,
    /// Whether its variables were written as indices, so that its hints say little.
    pub(crate) is_indexed: bool,
    /// What its writer says about it.
    pub(crate) comment: String,
}

/// What stands before a term of a derivation.
#[derive(Clone, Copy)]
pub(crate) enum Lead {
    Block(Span),
    Arrow(Span),
}

pub(crate) struct Defined {
    pub(crate) name: Name,
    pub(crate) span: Span,
    pub(crate) first_free: Option<(Name, Span)>,
}

/// Reads a source and adds its definitions. After an error, none has been added.
pub(crate) fn read(
    source: &Source,
    genre: Genre,
    options: &ReadOptions,
    definitions: &mut Definitions,
) -> Result<Program, Vec<Diagnostic>> {
    let mut tokens =
        scan(source, genre, options.max_symbols).map_err(|f| vec![f.locate(source)])?;

    let is_known = |name| definitions.get(name).is_some() || built_in(name).is_some();
    let chosen = match options.syntax {
        _ if genre == Genre::Elsa => Some(Syntax::Words),
        Syntax::Auto => auto::declared(source).filter(|declared| *declared != Syntax::Auto),
        forced => Some(forced),
    }
    .or_else(|| auto::indexed(&tokens, source, is_known));
    let is_indexed = chosen.is_some_and(Syntax::has_indices);
    let comment_note = if is_indexed {
        None
    } else {
        auto::drop_numbered_comments(&mut tokens, source, chosen.is_some())
    };
    pair_up(&mut tokens);
    let mut layout = lay_out(&tokens, source, genre, is_indexed);
    drop(tokens);
    if genre == Genre::Elsa {
        // There a block sees every definition, wherever it stands.
        layout.statements.sort_by_key(|statement| statement.defines.is_none());
    }

    let names = layout.statements.iter().filter_map(|statement| statement.defines);
    let defined_in_source =
        &names.map(|span| name_of(source.slice(span))).collect::<FxHashSet<_>>();
    let (syntax, has_gaps) = (chosen.unwrap_or(Syntax::Words), !layout.gaps.is_empty());
    let keeps_free_words = chosen.is_none() && has_gaps;
    let conventions =
        Conventions { source, options, genre, syntax, keeps_free_words, defined_in_source };

    // Names are first read as words. What that comes across shows whether they are letters.
    let before = definitions.count();
    let mut pass = Pass::over(&layout, conventions, definitions, chosen.is_none());
    let mut other_reading = None;
    if let Some(sightings) = pass.remarks.sightings.take() {
        let is_known = |name| {
            definitions.get(name).is_some()
                || built_in(name).is_some()
                || defined_in_source.contains(&name)
        };
        let syntax;
        (syntax, other_reading) = auto::named(&sightings, has_gaps, source, is_known);
        if syntax == Syntax::Letters {
            definitions.truncate(before);
            pass = Pass::over(&layout, Conventions { syntax, ..conventions }, definitions, false);
        }
    }
    let Pass { mut program, remarks, faults, .. } = pass;
    if !faults.is_empty() {
        definitions.truncate(before);
        return Err(located(faults, source));
    }
    program.notes.extend(comment_note.into_iter().chain(other_reading));
    program.notes.extend(remarks.letters_note(source).filter(|_| chosen.is_none()));
    program.notes.extend(remarks.notes(source, defined_in_source, definitions));
    Ok(program)
}

/// One reading of all the statements.
struct Pass<'s> {
    conventions: Conventions<'s>,
    context: Context,
    remarks: Remarks,
    program: Program,
    faults: Vec<Fault>,
}

impl<'s> Pass<'s> {
    fn over(
        layout: &Layout,
        conventions: Conventions<'s>,
        definitions: &mut Definitions,
        is_guessing: bool,
    ) -> Pass<'s> {
        let mut pass = Pass {
            conventions,
            context: conventions.options.context.clone(),
            remarks: Remarks::default(),
            program: Program::default(),
            faults: Vec::new(),
        };
        pass.remarks.sightings = is_guessing.then(Vec::new);
        for statement in &layout.statements {
            let fault = pass.add(*statement, layout, definitions).err();
            pass.faults.extend(fault);
        }
        pass
    }

    fn add(
        &mut self,
        statement: Statement,
        layout: &Layout,
        definitions: &mut Definitions,
    ) -> Result<(), Fault> {
        let source = self.conventions.source;
        self.remarks.first_free = None;
        let mut scope =
            Scope::new(self.conventions, definitions, &mut self.context, &mut self.remarks);
        match build(statement, layout, &mut scope)? {
            Meaning::Definition { name: span, body } => {
                let name = name_of(source.slice(span));
                definitions.add(Term::define(name, body));
                self.program.defined.push(Defined {
                    name,
                    span,
                    first_free: self.remarks.first_free,
                });
            }
            Meaning::Term { term, span, lead } => self.program.terms.push(Written {
                context: self.context_of(&term),
                term: definitions.without_shadowed(&term),
                defined_before: definitions.count(),
                span,
                lead,
                is_indexed: self.conventions.syntax.has_indices(),
                comment: source.comment_above(span),
            }),
        }
        Ok(())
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
