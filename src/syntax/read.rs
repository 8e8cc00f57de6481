//! Reads a whole source: finds its syntax, and runs the passes in order.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::build::build;
use super::dialects::{blc, elsa, latex, lisp, tromp};
use super::layout::{Layout, lay_out};
use super::pairing::pair_up;
use super::pass::Pass;
use super::scan::{Token, scan};
use super::scope::Conventions;
use super::words::{built_in, name_of};
use super::{
    Choice, Definitions, Diagnostic, Genre, Program, Prose, ReadOptions, Setting, Source, Span,
    Syntax, auto,
};
use crate::term::Name;

pub(super) type Outcome = Result<Program, Vec<Diagnostic>>;

/// Reads a source and adds its definitions. After an error, none has been added.
pub(crate) fn read(
    source: &Source,
    genre: Genre,
    options: &ReadOptions,
    definitions: &mut Definitions,
) -> Outcome {
    let chosen = match options.syntax {
        _ if genre.is_elsa() => Syntax::Words,
        Syntax::Auto => auto::declared(source).unwrap_or(Syntax::Auto),
        forced => forced,
    };
    let request = Request { source, genre, options, in_font: &[] };
    if genre == Genre::StrictElsa {
        return elsa::read(request, definitions);
    }
    if chosen != Syntax::Auto {
        return request.read_as(chosen, definitions);
    }
    // Lisp's comments and LaTeX's may hold what the scanner refuses.
    let tokens = scan(source, genre, options.max_symbols);
    let known = tokens.as_deref().unwrap_or_default();
    let dialect = [
        (Syntax::Lisp, lisp::sign as fn(&Source, &[Token]) -> Option<Span>),
        (Syntax::Latex, latex::sign),
        (Syntax::Tromp, tromp::sign),
    ]
    .into_iter()
    .find_map(|(dialect, sign)| Some((dialect, sign(source, known)?)));
    let Some((dialect, sign)) = dialect else {
        return request.read_tokens(
            tokens.map_err(|fault| fault.locate(source))?,
            Syntax::Auto,
            definitions,
        );
    };
    drop(tokens);
    let help = Prose::from(Setting::Syntax(dialect))
        + " confirms it, and "
        + Setting::Syntax(Syntax::Words)
        + " reads plain terms";
    let note = Diagnostic::note(format!("read this in the {} dialect", dialect.key()))
        .with_help(help)
        .at(source, sign);
    let mut outcome = request.read_as(dialect, definitions);
    match &mut outcome {
        Ok(program) => program.notes.insert(0, note),
        Err(errors) => errors.push(note),
    }
    outcome
}

/// A source, and how it is to be read.
#[derive(Clone, Copy)]
pub(super) struct Request<'s> {
    pub(super) source: &'s Source,
    pub(super) genre: Genre,
    pub(super) options: &'s ReadOptions,
    pub(super) in_font: &'s [Range<usize>],
}

impl<'s> Request<'s> {
    fn read_as(self, syntax: Syntax, definitions: &mut Definitions) -> Outcome {
        match syntax {
            Syntax::Latex => latex::read(self, definitions),
            Syntax::Lisp => lisp::read(self, definitions),
            Syntax::Tromp => tromp::read(self, definitions),
            Syntax::Blc => blc::read(self, definitions),
            _ => self.read_plain(syntax, definitions),
        }
    }

    /// By `grammar.pest`.
    pub(super) fn read_plain(self, syntax: Syntax, definitions: &mut Definitions) -> Outcome {
        let tokens = scan(self.source, self.genre, self.options.max_symbols);
        self.read_tokens(tokens.map_err(|fault| fault.locate(self.source))?, syntax, definitions)
    }

    fn read_tokens(
        self,
        mut tokens: Vec<Token>,
        chosen: Syntax,
        definitions: &mut Definitions,
    ) -> Outcome {
        let Request { source, genre, .. } = self;
        let is_guessed = chosen == Syntax::Auto;
        let mut guesses = Vec::new();
        let mut syntax = if is_guessed { Syntax::Words } else { chosen };
        if matches!(chosen, Syntax::Auto | Syntax::Latex)
            && let Some((indexed, note)) =
                auto::indexed(&tokens, source, |name| is_known(name, definitions))
        {
            syntax = indexed;
            guesses.extend(note);
        }
        if !syntax.has_indices() {
            guesses.extend(auto::drop_numbered_comments(&mut tokens, source, !is_guessed));
        }
        pair_up(&mut tokens);
        let mut layout = lay_out(&tokens, source, genre, syntax.has_indices());
        if is_guessed {
            guesses.extend(auto::drop_defining_keywords(&mut layout, &tokens, source));
        }
        drop(tokens);
        if genre == Genre::Elsa {
            // There a block sees every definition, wherever it stands.
            layout.statements.sort_by_key(|statement| statement.defines.is_none());
        }

        let defined = self.names_at(layout.statements.iter().filter_map(|it| it.defines));
        let conventions = Conventions {
            is_guessed,
            has_gaps: !layout.gaps.is_empty(),
            ..self.conventions(syntax, &defined)
        };
        // Names are first read as words. What that comes across shows whether they are letters.
        let before = definitions.count();
        let mut pass = pass_over(&layout, conventions, definitions);
        if let Some(sightings) = pass.remarks.sightings.take() {
            let is_defined = |name| is_known(name, definitions) || defined.contains(&name);
            let (syntax, note) = auto::words_or_letters(&sightings, conventions, is_defined);
            guesses.extend(note);
            if syntax == Syntax::Letters {
                drop((pass, sightings));
                definitions.truncate(before);
                pass = pass_over(&layout, Conventions { syntax, ..conventions }, definitions);
            }
        }
        pass.finish(definitions, guesses)
    }

    pub(super) fn names_at(self, spans: impl Iterator<Item = Span>) -> FxHashSet<Name> {
        spans.map(|span| name_of(self.source.slice(span))).collect()
    }

    pub(super) fn conventions(
        self,
        syntax: Syntax,
        defined_in_source: &'s FxHashSet<Name>,
    ) -> Conventions<'s> {
        let Request { source, genre, options, in_font } = self;
        Conventions {
            source,
            options,
            genre,
            syntax,
            is_guessed: false,
            has_gaps: false,
            in_font,
            defined_in_source,
        }
    }
}

fn is_known(name: Name, definitions: &Definitions) -> bool {
    definitions.get(name).is_some() || built_in(name).is_some()
}

fn pass_over<'s>(
    layout: &Layout,
    conventions: Conventions<'s>,
    definitions: &mut Definitions,
) -> Pass<'s> {
    let mut pass = Pass::new(conventions, definitions);
    pass.remarks.sightings =
        (conventions.is_guessed && conventions.syntax == Syntax::Words).then(Vec::new);
    for statement in &layout.statements {
        pass.add(definitions, |scope| build(*statement, layout, scope));
    }
    pass
}
