//! The steps that reading takes once the dialect is known: scan, lay out, parse and resolve.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::grammar::Rule;
use super::grammar::layout::lay_out;
use super::grammar::margins::note_on_label;
use super::grammar::pairing::pair_up;
use super::grammar::scan::scan;
use super::grammar::token::SourceToken;
use super::guesses::bracketed;
use super::program::ReadResult;
use super::resolver::Reading;
use super::resolver::notes::Notes;
use super::resolver::pass::Pass;
use super::tree::parse::Parser;
use super::tree::{Forest, Parsed, Statement};
use super::{Genre, ReadOptions, Source, Span, guesses};
use crate::calculus::term::{Definitions, Name};
use crate::wording::Syntax;

/// A source, and how it is to be read.
#[derive(Clone, Copy)]
pub(crate) struct Request<'s> {
    pub(super) source: &'s Source,
    pub(super) genre: Genre,
    pub(super) options: &'s ReadOptions,
    pub(super) in_font: &'s [Range<usize>],
}

impl<'s> Request<'s> {
    /// Reads the source by `grammar.pest`, and not as a dialect.
    pub(super) fn read_plain(self, syntax: Syntax, definitions: &mut Definitions) -> ReadResult {
        let tokens = scan(self.source, self.genre, self.options.max_symbols, false);
        self.read_tokens(tokens.map_err(|fault| fault.locate(self.source))?, syntax, definitions)
    }

    pub(super) fn read_tokens(
        self,
        mut tokens: Vec<SourceToken>,
        chosen: Syntax,
        definitions: &mut Definitions,
    ) -> ReadResult {
        let Request { source, genre, .. } = self;
        let is_guessed = chosen == Syntax::Auto;
        let mut guesses = Vec::new();
        let mut syntax = if is_guessed { Syntax::Words } else { chosen };
        if matches!(chosen, Syntax::Auto | Syntax::Latex)
            && let Some((indexed, note)) =
                guesses::indexed(&tokens, source, chosen == Syntax::Latex, |name| {
                    definitions.knows(name)
                })
        {
            syntax = indexed;
            guesses.extend(note);
        }
        let labels: Vec<Span> =
            tokens.extract_if(.., |token| token.rule == Rule::heading).map(|it| it.span).collect();
        guesses.extend(note_on_label(&labels, source));
        // In LaTeX a comment starts with `%`, so `\#1` is always a number.
        if !syntax.has_indices() && chosen != Syntax::Latex {
            guesses.extend(guesses::drop_numbered_comments(&mut tokens, source, !is_guessed));
        }
        pair_up(&mut tokens);
        let mut layout = lay_out(&tokens, source, genre, syntax.has_indices());
        let (forest, mut notes) = (Forest::default(), Notes::default());
        notes.on_habits(source, &tokens, &layout);
        if is_guessed || syntax == Syntax::Bracketed {
            guesses.extend(guesses::drop_defining_keywords(&mut layout, &tokens, source));
        }
        drop(tokens);

        let mut parser = Parser {
            source,
            layout: &layout,
            forest: &forest,
            notes: &mut notes,
            genre,
            has_indices: syntax.has_indices(),
            is_guessed,
            definitions,
            defined_above: FxHashSet::default(),
            offset: 0,
            end: 0,
            has_step_below: false,
            leftover: None,
        };
        let mut parsed = self.in_order(parser.statements());
        if syntax == Syntax::Bracketed {
            let terms = parsed.iter_mut().flatten().flat_map(Statement::terms_mut);
            terms.for_each(|term| *term = bracketed::regrouped(term, &forest));
        }
        let defined = self.defined_by(&parsed);
        let reading = Reading { is_guessed, gaps: &layout.gaps, ..self.reading(syntax, &defined) };
        let pass = match is_guessed {
            true => guesses::resolve(&parsed, &forest, reading, definitions, &mut guesses),
            false => Pass::over(parsed.iter().enumerate(), reading, definitions),
        };
        guesses.extend(notes.located(source));
        pass.finish(definitions, guesses).map(|program| program.with_labels(&labels, source))
    }

    /// Resolves the statements that a dialect has parsed.
    pub(super) fn resolve(
        self,
        parsed: Parsed<'_>,
        syntax: Syntax,
        definitions: &mut Definitions,
    ) -> ReadResult {
        let parsed = self.in_order(parsed);
        let defined = self.defined_by(&parsed);
        Pass::over(parsed.iter().enumerate(), self.reading(syntax, &defined), definitions)
            .finish(definitions, Vec::new())
    }

    /// Puts the definitions first in one of Elsa's files, since a block there sees all of them.
    fn in_order(self, mut parsed: Parsed<'_>) -> Parsed<'_> {
        if self.genre.is_elsa() {
            parsed.sort_by_key(|it| !matches!(it, Ok(Statement::Definition { .. })));
        }
        parsed
    }

    fn defined_by(self, parsed: &Parsed<'_>) -> FxHashSet<Name> {
        parsed.iter().flatten().filter_map(|it| it.defines(self.source)).collect()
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
