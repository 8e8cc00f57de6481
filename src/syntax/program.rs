//! Reads a whole source: the passes in order.

use rustc_hash::FxHashSet;

use super::faults::Fault;
use super::lexer::{Symbol, lex};
use super::notes::Remarks;
use super::pairing::pair_up;
use super::parser::parse;
use super::postfix::Statement;
use super::resolve::{Reading, Resolver};
use super::words::{built_in, name_of};
use super::{
    Definitions, Diagnostic, Dialect, Moment, ReadOptions, Source, Span, Syntax, auto, count,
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
    pub(crate) moment: Moment,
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
    dialect: Dialect,
    options: &ReadOptions,
    definitions: &mut Definitions,
) -> Result<Program, Vec<Diagnostic>> {
    let mut tokens =
        lex(source, dialect, options.max_symbols).map_err(|f| vec![f.locate(source)])?;

    let is_known = |name| definitions.get(name).is_some() || built_in(name).is_some();
    let chosen = match options.syntax {
        _ if dialect == Dialect::Elsa => Some(Syntax::Words),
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
    pair_up(&mut tokens, source);
    let mut parsed = parse(&tokens, source, dialect, is_indexed);
    drop(tokens);

    let names = parsed.statements.iter().filter_map(|statement| statement.defines);
    let defined_in_source: FxHashSet<Name> =
        names.map(|span| name_of(source.slice(span))).collect();
    let (syntax, other_reading) = match chosen {
        Some(syntax) => (syntax, None),
        None => {
            auto::named(&parsed, source, |name| is_known(name) || defined_in_source.contains(&name))
        }
    };
    let keeps_free_words = chosen.is_none() && parsed.is_spaced;
    let defined_in_source = &defined_in_source;
    let reading = Reading { source, options, dialect, syntax, keeps_free_words, defined_in_source };

    if dialect == Dialect::Elsa {
        // There a block sees every definition, wherever it stands.
        parsed.statements.sort_by_key(|statement| statement.defines.is_none());
    }
    // A lone statement fails before it defines anything, which spares a prompt this copy.
    let before = (parsed.statements.len() + parsed.faults.len() > 1).then(|| definitions.clone());
    let mut builder = Builder::new(&reading, definitions);
    parsed.faults.extend(parsed.statements.iter().filter_map(|one| builder.add(one).err()));
    if !parsed.faults.is_empty() {
        if let Some(before) = before {
            *definitions = before;
        }
        return Err(located(parsed.faults, source));
    }
    let Builder { mut program, remarks, .. } = builder;
    program.notes.extend(comment_note.into_iter().chain(other_reading));
    program.notes.extend(remarks.letters_note(source).filter(|_| chosen.is_none()));
    program.notes.extend(remarks.notes(source, defined_in_source, definitions));
    Ok(program)
}

struct Builder<'s> {
    reading: &'s Reading<'s>,
    definitions: &'s mut Definitions,
    context: Context,
    remarks: Remarks,
    program: Program,
}

impl<'s> Builder<'s> {
    fn new(reading: &'s Reading<'s>, definitions: &'s mut Definitions) -> Builder<'s> {
        let context = reading.options.context.clone();
        Builder {
            reading,
            definitions,
            context,
            remarks: Remarks::default(),
            program: Program::default(),
        }
    }

    fn add(&mut self, statement: &Statement) -> Result<(), Fault> {
        if statement.defines.is_none() {
            self.definitions.write_out_shadowed();
        }
        self.remarks.first_free = None;
        let resolver =
            Resolver::new(self.reading, self.definitions, &mut self.context, &mut self.remarks);
        let term = resolver.resolve(statement)?;
        if let Some(span) = statement.defines {
            let name = name_of(self.reading.source.slice(span));
            self.definitions.add(name, Term::define(name, term));
            self.program.defined.push(Defined { name, span, first_free: self.remarks.first_free });
            return Ok(());
        }
        let lead = statement.lead.map(|token| match token.symbol {
            Symbol::Block => Lead::Block(token.span),
            _ => Lead::Arrow(token.span),
        });
        let (context, moment) = (self.context_of(&term), self.definitions.now());
        let (span, is_indexed) = (statement.span, self.reading.syntax.has_indices());
        let comment = self.reading.source.comment_above(span);
        self.program.terms.push(Written { term, context, moment, span, lead, is_indexed, comment });
        Ok(())
    }

    /// A free index keeps the number that it was written with.
    fn context_of(&self, term: &Term) -> Context {
        let mut context = self.reading.options.context.clone();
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
