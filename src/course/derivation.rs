//! Groups the terms of a source into derivations.

use super::claim::Claim;
use crate::syntax::{Diagnostic, Genre, Lead, Source, Span, Written};

pub(super) struct Derivation {
    pub(super) name: String,
    /// The place of the derivation's heading, or of its first term if it has no heading.
    pub(super) span: Span,
    /// Whether the last term must be in normal form, as in Elsa's `eval` blocks.
    pub(super) must_end_normal: bool,
    pub(super) start: Written,
    pub(super) steps: Vec<Step>,
}

impl Derivation {
    pub(super) fn terms(&self) -> impl Iterator<Item = &Written> {
        std::iter::once(&self.start).chain(self.steps.iter().map(|step| &step.written))
    }

    pub(super) fn last(&self) -> &Written {
        self.steps.last().map_or(&self.start, |step| &step.written)
    }
}

pub(super) struct Step {
    pub(super) claim: Claim,
    /// The place of the term. It starts at the arrow, if that is on the same line.
    pub(super) span: Span,
    pub(super) written: Written,
}

/// Adds the derivations of one source, or of one piece of a document, to those `found`.
pub(super) fn add_derivations(
    found: &mut Vec<Derivation>,
    terms: Vec<Written>,
    source: &Source,
    genre: Genre,
) -> Result<(), Diagnostic> {
    let earlier = found.len();
    // A paragraph with no arrow in it is a derivation too, with one term on each line.
    let paragraphs = terms.chunk_by(|_, next| next.follows_on || next.lead.is_some());
    let is_bare = |lines: &[Written]| {
        vec![!genre.is_elsa() && lines.iter().all(|it| it.lead.is_none()); lines.len()]
    };
    let are_bare: Vec<bool> = paragraphs.flat_map(is_bare).collect();
    for (written, is_bare) in terms.into_iter().zip(are_bare) {
        if is_bare
            && written.follows_on
            && let Some(last) = found.last_mut()
        {
            last.steps.push(Step { claim: Claim::OF_BARE_LINE, span: written.span, written });
            continue;
        }
        let (name, span, must_end_normal) = match written.lead.clone() {
            Some(Lead { span: arrow, text, is_block: false }) => {
                let claim = claim_of(&text, arrow, source, genre)?;
                let is_on_its_line =
                    genre.is_elsa() || source.line_of(arrow) == source.line_of(written.span);
                let span = if is_on_its_line { arrow.to(written.span) } else { written.span };
                let no_start =
                    || Diagnostic::error("this step has no term before it").at(source, arrow);
                found[earlier..].last_mut().ok_or_else(no_start)?.steps.push(Step {
                    claim,
                    span,
                    written,
                });
                continue;
            }
            Some(Lead { span: heading, text, .. }) => {
                let (keyword, name) = text.split_at("eval".len());
                (name.trim_end_matches(':').trim().to_owned(), heading, keyword == "eval")
            }
            None if genre.is_elsa() => {
                return Err(Diagnostic::error("this term is in no block")
                    .with_help("a block starts with `eval name :` or `conf name :`")
                    .at(source, written.span));
            }
            None => {
                let name = written
                    .label
                    .clone()
                    .unwrap_or_else(|| format!("derivation {}", found.len() + 1));
                (name, written.span, false)
            }
        };
        found.push(Derivation { name, span, must_end_normal, start: written, steps: Vec::new() });
    }
    Ok(())
}

fn claim_of(text: &str, arrow: Span, source: &Source, genre: Genre) -> Result<Claim, Diagnostic> {
    if !genre.is_elsa() {
        return Ok(Claim::of_textbook(text));
    }
    Claim::of_elsa(text).ok_or_else(|| {
        Diagnostic::error(format!("there is no step `{text}`"))
            .with_help("the steps are =a> =b> =e> =d> =n> =p> =*> =n*> =p*> =~>, with :s, :w or :h")
            .at(source, arrow)
    })
}
