//! Reads a whole source: finds its dialect, and then scans, lays out, parses and resolves it.

use rustc_hash::FxHashSet;

use super::derivations::{note_on_label, without_margins};
use super::dialects::{blc, elsa, latex, lisp, tromp};
use super::grammar::{Fault, Rule, SourceToken, lay_out, pair_up, symbols};
use super::guesses::bracketed;
use super::program::ReadResult;
use super::resolver::{Notes, Pass, Reading};
use super::tree::{Forest, Parsed, Parser, Statement};
use super::{Diagnostic, Source, Span, guesses};
use crate::calculus::{Context, Definitions, Name};
use crate::wording::{Choice, IndexBase, Prose, Setting, Syntax};

/// Reads a source and adds its definitions. After an error, none has been added.
pub(crate) fn read(
    source: &Source,
    language: Language,
    options: &ReadOptions,
    definitions: &mut Definitions,
) -> ReadResult {
    let chosen = match options.syntax {
        _ if language.is_elsa() => Syntax::Words,
        Syntax::Auto => guesses::declared(source).unwrap_or(Syntax::Auto),
        forced => forced,
    };
    let reading = Reading::new(source, language, options);
    if language == Language::StrictElsa {
        return elsa::read(reading, definitions);
    }
    if chosen != Syntax::Auto {
        return read_as(reading, chosen, definitions);
    }
    // An error from the scanner waits until the dialect is known. A comment in Lisp or LaTeX may
    // hold a character that it refuses.
    let tokens = reading.scan(true, definitions);
    let known = tokens.as_deref().unwrap_or_default();
    let dialect = [
        (Syntax::Lisp, lisp::sign as fn(&Source, &[SourceToken]) -> Option<Span>),
        (Syntax::Latex, latex::sign),
        (Syntax::Tromp, tromp::sign),
    ]
    .into_iter()
    .find_map(|(dialect, sign)| Some((dialect, sign(source, known)?)));
    let Some((dialect, sign)) = dialect else {
        return reading.read_tokens(
            tokens.map_err(|fault| fault.locate(source))?,
            Syntax::Auto,
            definitions,
        );
    };
    // With a stray symbol, such as the `$` of LaTeX, it could not be plain terms at all.
    let is_certain = known.iter().any(|token| token.rule == Rule::stray);
    drop(tokens);
    let note = Diagnostic::note(format!("read this as {}", dialect.key()))
        .with_help(Prose::from("for plain terms, use ") + Setting::Syntax(Syntax::Words))
        .at(source, sign);
    let mut outcome = read_as(reading, dialect, definitions);
    match &mut outcome {
        Ok(_) if is_certain => {}
        Ok(program) => program.notes.insert(0, note),
        Err(errors) => errors.push(note),
    }
    outcome
}

fn read_as(reading: Reading<'_>, syntax: Syntax, definitions: &mut Definitions) -> ReadResult {
    match syntax {
        Syntax::Latex => latex::read(reading, definitions),
        Syntax::Lisp => lisp::read(reading, definitions),
        Syntax::Tromp => tromp::read(reading, definitions),
        Syntax::Blc => blc::read(reading, definitions),
        _ => reading.read_plain(syntax, definitions),
    }
}

/// What a source holds beside terms and definitions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Language {
    Terms,
    /// Terms with arrows such as `→β` between them.
    Derivations,
    /// Elsa's blocks and steps. Line ends mean nothing, and `let` is the only keyword.
    Elsa,
    /// Elsa's blocks and steps, in exactly the syntax that Elsa itself accepts.
    StrictElsa,
}

impl Language {
    pub(crate) fn is_elsa(self) -> bool {
        matches!(self, Language::Elsa | Language::StrictElsa)
    }
}

#[derive(Clone)]
pub(crate) struct ReadOptions {
    pub(crate) syntax: Syntax,
    /// Whether `auto` takes letters wherever they are possible, as text beside this one has them.
    pub(crate) leans_to_letters: bool,
    /// Whether the input has been read once, and had nothing to answer.
    pub(crate) wants_question: bool,
    pub(crate) index_base: IndexBase,
    pub(crate) context: Context,
    /// The limit on symbols keeps a large file from using up the memory before any other limit is
    /// checked.
    pub(crate) max_symbols: u64,
}

impl Default for ReadOptions {
    fn default() -> ReadOptions {
        ReadOptions {
            syntax: Syntax::Auto,
            leans_to_letters: false,
            wants_question: false,
            index_base: IndexBase::Zero,
            context: Context::default(),
            max_symbols: 10_000_000,
        }
    }
}

impl Reading<'_> {
    fn scan(self, is_guessed: bool, known: &Definitions) -> Result<Vec<SourceToken>, Fault> {
        let Reading { source, language, options, .. } = self;
        let takes_capitals =
            is_guessed && ["IF", "THEN", "ELSE"].iter().all(|it| !known.knows(Name::new(it)));
        let tokens = symbols(source, language, options.max_symbols, takes_capitals)?;
        let has_margins = is_guessed || language == Language::Derivations;
        Ok(if has_margins { without_margins(&tokens, source, language, known) } else { tokens })
    }

    /// Reads the source by `grammar.pest`, and not as a dialect.
    pub(super) fn read_plain(self, syntax: Syntax, definitions: &mut Definitions) -> ReadResult {
        let tokens = self.scan(false, definitions);
        self.read_tokens(tokens.map_err(|fault| fault.locate(self.source))?, syntax, definitions)
    }

    pub(super) fn read_tokens(
        self,
        mut tokens: Vec<SourceToken>,
        chosen: Syntax,
        definitions: &mut Definitions,
    ) -> ReadResult {
        let Reading { source, language, .. } = self;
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
        let mut layout = lay_out(&tokens, source, language, syntax.has_indices());
        let (forest, mut notes) = (Forest::default(), Notes::default());
        notes.on_other_languages(source, &tokens, &layout);
        if is_guessed || syntax == Syntax::Bracketed {
            guesses::drop_defining_keywords(&mut layout, &tokens, source, &mut notes);
        }
        drop(tokens);

        let reading = Reading { syntax, is_guessed, ..self };
        let mut parser = Parser {
            source,
            reading,
            layout: &layout,
            forest: &forest,
            notes: &mut notes,
            is_dotless_chain: false,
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
        let reading = Reading { gaps: &layout.gaps, defined_in_source: &defined, ..reading };
        let pass = if is_guessed {
            guesses::resolve(&parsed, &forest, reading, definitions, &mut guesses)
        } else {
            Pass::over(parsed.iter().enumerate(), reading, definitions)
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
        Pass::over(
            parsed.iter().enumerate(),
            Reading { syntax, defined_in_source: &defined, ..self },
            definitions,
        )
        .finish(definitions, Vec::new())
    }

    /// Puts the definitions first in one of Elsa's files, since a block there sees all of them.
    fn in_order(self, mut parsed: Parsed<'_>) -> Parsed<'_> {
        if self.language.is_elsa() {
            parsed.sort_by_key(|it| !matches!(it, Ok(Statement::Definition { .. })));
        }
        parsed
    }

    fn defined_by(self, parsed: &Parsed<'_>) -> FxHashSet<Name> {
        parsed.iter().flatten().filter_map(|it| it.defines(self.source)).collect()
    }
}

impl Definitions {
    pub(crate) fn prelude() -> Definitions {
        thread_local!(static READ_ONCE: Definitions = read_prelude());
        READ_ONCE.try_with(Definitions::clone).unwrap_or_else(|_| read_prelude())
    }
}

fn read_prelude() -> Definitions {
    let mut definitions = Definitions::default();
    let options = ReadOptions { syntax: Syntax::Words, ..ReadOptions::default() };
    let source = Source::new("prelude", include_str!("prelude.lam"));
    let outcome = read(&source, Language::Terms, &options, &mut definitions);
    debug_assert!(outcome.is_ok(), "the prelude is well formed");
    definitions.end_prelude();
    definitions
}
