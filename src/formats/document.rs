//! Derivations inside Markdown and LaTeX documents.
//!
//! `markdown` and `tex` cut a document into pieces that might hold terms: code, mathematics, and
//! lines that are no sentences. Each piece is then read alone, as a small source.
//!
//! | piece | it is |
//! |---|---|
//! | `(λx. x) a →β a` | a derivation |
//! | `two = λf x. f (f x)` | a definition, which counts for what follows |
//! | `(λx. x a →β a` | unreadable, since it has a step and an error |
//! | `x^2`, `n = 0`, `A → B` | prose |

use super::fragment::{Fragment, FragmentKind};
use super::{fragment, markdown, tex};
use crate::calculus::{Definitions, Kind, Term};
use crate::syntax::grammar::Fault;
use crate::syntax::{
    Diagnostic, Language, Program, ReadOptions, Source, SourceTerm, Span, read, starts_block,
};
use crate::wording::Syntax;

/// A long document would otherwise repeat the same notes for every piece.
const MAX_NOTES: usize = 10;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Markup {
    Markdown,
    Latex,
}

/// What a document holds, in its order.
#[derive(Default)]
pub(crate) struct DocumentContents {
    pub(crate) parts: Vec<Content>,
    pub(crate) notes: Vec<Diagnostic>,
    /// How many pieces were passed over.
    pub(crate) prose: u64,
}

pub(crate) enum Content {
    Derivations(Language, Program),
    /// Definitions, and terms that are only mentioned.
    Mention(Program),
    Unreadable(Diagnostic),
}

/// Reads a document and adds its definitions.
pub(crate) fn read_document(
    source: &Source,
    markup: Markup,
    options: &ReadOptions,
    definitions: &mut Definitions,
) -> DocumentContents {
    let pieces = match markup {
        Markup::Markdown => markdown::pieces(source, definitions),
        Markup::Latex => tex::pieces(source),
    };
    let mut reader =
        FragmentReader { source, options, definitions, document: DocumentContents::default() };
    fragment::joined(pieces, source).iter().for_each(|piece| reader.add(piece));
    reader.document
}

struct FragmentReader<'r> {
    source: &'r Source,
    options: &'r ReadOptions,
    definitions: &'r mut Definitions,
    document: DocumentContents,
}

impl FragmentReader<'_> {
    fn add(&mut self, piece: &Fragment) {
        if let Some(fault) = &piece.fault {
            return self
                .document
                .parts
                .push(Content::Unreadable(fault.clone().locate(self.source)));
        }
        if piece.kind == FragmentKind::Sentence && piece.has_step_of_lambda() {
            let note = Diagnostic::note("passed over this sentence, so its step is not checked");
            self.note(
                note.with_help("put the derivation in backquotes")
                    .at(self.source, piece.span(self.source)),
            );
        }
        let is_other_language = piece.kind == FragmentKind::Listing
            && !piece.has_labelled_arrow()
            && !piece.excerpt.text.contains('λ');
        if piece.kind == FragmentKind::Sentence || is_other_language {
            self.document.prose += 1;
            return;
        }
        let (text, before) =
            (Source::new(self.source.name(), &piece.excerpt.text), self.definitions.count());
        let syntax = if piece.kind == FragmentKind::Mathematics {
            Syntax::Latex
        } else {
            self.options.syntax
        };
        let has_block = text.text().lines().any(starts_block);
        let language = if has_block { Language::Elsa } else { Language::Derivations };
        let outcome = read(
            &text,
            language,
            &ReadOptions { syntax, ..self.options.clone() },
            self.definitions,
        );
        match piece.excerpt.relocated(outcome, self.source) {
            Ok(mut program) if is_about_terms(piece, &program, self.definitions) => {
                let counts = !program.defined.is_empty() || program.terms.len() > 1;
                program.notes.drain(..).filter(|_| counts).for_each(|note| self.note(note));
                let has_steps = piece.is_trace
                    || program.terms.iter().any(|it| it.sign.is_some() || it.follows_on);
                self.document.parts.push(if has_steps {
                    Content::Derivations(language, program)
                } else {
                    Content::Mention(program)
                });
            }
            // The piece's λs and arrows may be among the bytes that could not be decoded.
            Err(_)
                if piece.kind != FragmentKind::Listing
                    && self.source.is_undecoded(piece.span(self.source)) =>
            {
                let fault = Fault::not_utf8(piece.span(self.source));
                self.document.parts.push(Content::Unreadable(fault.locate(self.source)));
            }
            Err(_) if let several @ [_, _, ..] = &paragraphs(piece, self.source)[..] => {
                several.iter().for_each(|paragraph| self.add(paragraph));
            }
            Err(errors) if piece.is_trace || piece.looks_like_derivation() => {
                self.document.parts.extend(errors.into_iter().next().map(Content::Unreadable));
            }
            _ => {
                self.definitions.truncate(before);
                self.document.prose += 1;
            }
        }
    }

    fn note(&mut self, note: Diagnostic) {
        self.document.notes.extend((self.document.notes.len() < MAX_NOTES).then_some(note));
    }
}

/// The parts of a piece between its empty lines, so that one broken part does not hide the others.
fn paragraphs(piece: &Fragment, source: &Source) -> Vec<Fragment> {
    let (mut all, mut offset, mut follows_gap) = (Vec::<Fragment>::new(), 0, true);
    for line in
        piece.excerpt.text.split_inclusive('\n').filter(|_| piece.kind != FragmentKind::Mathematics)
    {
        let origin = piece.excerpt.origin(Span::new(offset..offset), source).start();
        let is_empty = line.trim().is_empty();
        if follows_gap && !is_empty {
            all.push(Fragment::new(piece.kind, piece.is_block));
        }
        all.last_mut()
            .filter(|_| !is_empty)
            .into_iter()
            .for_each(|last| last.excerpt.push(line, origin));
        (offset, follows_gap) = (offset + line.len(), is_empty);
    }
    all
}

/// Whether the piece is about particular terms. `n = 0`, `A → B` and the rule `M N →β M' N` can all
/// be read, but they are prose.
fn is_about_terms(piece: &Fragment, program: &Program, definitions: &Definitions) -> bool {
    let terms = || program.terms.iter().map(|written: &SourceTerm| &written.term);
    let is_particular = |term: &Term| {
        term.distinct_nodes().any(|it| it.is_leaf() && !matches!(it.kind(), Kind::Free(_)))
    };
    let is_metavariable = |term: &Term| {
        term.free_names().iter().all(|it| {
            it.as_str().starts_with(|first: char| first.is_uppercase() || "te".contains(first))
        })
    };
    let has_arrow =
        program.terms.iter().any(|it| it.sign.as_ref().is_some_and(|sign| sign.text != "="));
    let uses_definition = terms().any(|term| term.has_defined() && !term.is_leaf());
    let defines_term = program.defined.iter().any(|it| {
        let is_variable =
            it.name.as_str().len() == 1 && it.name.as_str().starts_with(char::is_lowercase);
        let is_call = |body: &Term| matches!(body.kind(), Kind::App(..)) && is_particular(body);
        let body = definitions.get(it.name).and_then(Term::definition).map(|it| &it.body);
        it.first_free.is_none() && !is_variable || body.is_some_and(is_call)
    });
    piece.has_lambda()
        || uses_definition
        || defines_term
        || has_arrow
            && piece.has_labelled_arrow()
            && (terms().any(is_particular) || !terms().all(is_metavariable))
        || piece.is_block
            && program.terms.len() > 1
            && (piece.kind == FragmentKind::Plain && has_arrow || terms().any(is_particular))
        || piece.is_trace
}

impl DocumentContents {
    /// The terms that the screen and `eval` open: the first of each derivation, and those that
    /// stand alone.
    pub(crate) fn into_program(self) -> Program {
        let mut all = Program { notes: self.notes, ..Program::default() };
        for part in self.parts {
            match part {
                Content::Derivations(_, mut program) | Content::Mention(mut program) => {
                    let is_bare = program.terms.iter().all(|it| it.sign.is_none());
                    program.terms.retain(|it| !(it.is_step() || is_bare && it.follows_on));
                    all.append(program);
                }
                Content::Unreadable(error) => {
                    all.notes.push(error.as_note("passed over what cannot be read: "))
                }
            }
        }
        all
    }
}
