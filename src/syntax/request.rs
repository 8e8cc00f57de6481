//! The steps that reading takes once the dialect is known: scan, lay out, parse and resolve.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::layout::lay_out;
use super::notes::Notes;
use super::pairing::pair_up;
use super::parse::Parser;
use super::pass::Pass;
use super::resolve::Reading;
use super::scan::{Token, scan};
use super::tree::{Forest, Parsed, Statement};
use super::words::{built_in, name_of};
use super::{Definitions, Diagnostic, Genre, Program, ReadOptions, Source, Syntax, auto};
use crate::term::Name;

pub(super) type Outcome = Result<Program, Vec<Diagnostic>>;

/// A source, and how it is to be read.
#[derive(Clone, Copy)]
pub(super) struct Request<'s> {
    pub(super) source: &'s Source,
    pub(super) genre: Genre,
    pub(super) options: &'s ReadOptions,
    pub(super) in_font: &'s [Range<usize>],
}

impl<'s> Request<'s> {
    /// Reads by `grammar.pest`.
    pub(super) fn read_plain(self, syntax: Syntax, definitions: &mut Definitions) -> Outcome {
        let tokens = scan(self.source, self.genre, self.options.max_symbols);
        self.read_tokens(tokens.map_err(|fault| fault.locate(self.source))?, syntax, definitions)
    }

    pub(super) fn read_tokens(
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

        let (forest, mut notes) = (Forest::default(), Notes::default());
        let mut parser = Parser {
            source,
            layout: &layout,
            forest: &forest,
            notes: &mut notes,
            genre,
            has_indices: syntax.has_indices(),
            is_guessed,
            offset: 0,
            leftover: None,
        };
        let parsed = self.in_order(layout.cuts.iter().map(|cut| parser.statement(*cut)).collect());
        let defined = self.defined_by(&parsed);
        let reading = Reading { is_guessed, gaps: &layout.gaps, ..self.reading(syntax, &defined) };
        let (pass, note) = if is_guessed && syntax == Syntax::Words {
            auto::words_or_letters(&parsed, reading, definitions)
        } else {
            (Pass::over(parsed.iter().enumerate(), reading, definitions), None)
        };
        guesses.extend(note);
        guesses.extend(notes.located(source));
        pass.finish(definitions, guesses)
    }

    /// Resolves the statements that a dialect has parsed.
    pub(super) fn resolve(
        self,
        parsed: Parsed<'_>,
        syntax: Syntax,
        definitions: &mut Definitions,
    ) -> Outcome {
        let parsed = self.in_order(parsed);
        let defined = self.defined_by(&parsed);
        Pass::over(parsed.iter().enumerate(), self.reading(syntax, &defined), definitions)
            .finish(definitions, Vec::new())
    }

    /// In Elsa a block sees every definition, wherever that stands.
    fn in_order(self, mut parsed: Parsed<'_>) -> Parsed<'_> {
        if self.genre.is_elsa() {
            parsed.sort_by_key(|it| !matches!(it, Ok(Statement::Definition { .. })));
        }
        parsed
    }

    fn defined_by(self, parsed: &Parsed<'_>) -> FxHashSet<Name> {
        let name = |statement: &Statement<'_>| match statement {
            Statement::Definition { name, .. } => Some(name_of(self.source.slice(*name))),
            _ => None,
        };
        parsed.iter().flatten().filter_map(name).collect()
    }

    pub(super) fn reading(
        self,
        syntax: Syntax,
        defined_in_source: &'s FxHashSet<Name>,
    ) -> Reading<'s> {
        let Request { source, genre, options, in_font } = self;
        Reading {
            source,
            options,
            genre,
            syntax,
            is_guessed: false,
            gaps: &[],
            in_font,
            defined_in_source,
        }
    }
}

fn is_known(name: Name, definitions: &Definitions) -> bool {
    definitions.get(name).is_some() || built_in(name).is_some()
}
