//! Groups the terms of a source into derivations.

use super::claim::Claim;
use crate::syntax::{Diagnostic, Genre, Lead, Source, Span, Written};

pub(super) struct Derivation {
    pub(super) name: String,
    /// Its heading, or else its first term.
    pub(super) span: Span,
    /// Elsa's `eval` blocks must.
    pub(super) must_end_normal: bool,
    pub(super) start: Written,
    pub(super) steps: Vec<Step>,
}

pub(super) struct Step {
    pub(super) claim: Claim,
    pub(super) arrow: Span,
    pub(super) written: Written,
}

pub(super) fn derivations(
    terms: Vec<Written>,
    source: &Source,
    genre: Genre,
) -> Result<Vec<Derivation>, Diagnostic> {
    let mut found: Vec<Derivation> = Vec::new();
    for written in terms {
        let (name, span, must_end_normal) = match written.lead.clone() {
            Some(Lead { span: arrow, text, is_block: false }) => {
                let claim = claim_of(&text, arrow, source, genre)?;
                let no_start =
                    || Diagnostic::error("this step has no term before it").at(source, arrow);
                found.last_mut().ok_or_else(no_start)?.steps.push(Step { claim, arrow, written });
                continue;
            }
            Some(Lead { span: heading, text, .. }) => {
                let (keyword, name) = text.split_at("eval".len());
                (name.trim_end_matches(':').trim().to_owned(), heading, keyword == "eval")
            }
            None if genre == Genre::Elsa => {
                return Err(Diagnostic::error("this term is in no block")
                    .with_help("a block starts with `eval name :` or `conf name :`")
                    .at(source, written.span));
            }
            None => (format!("derivation {}", found.len() + 1), written.span, false),
        };
        found.push(Derivation { name, span, must_end_normal, start: written, steps: Vec::new() });
    }
    Ok(found)
}

fn claim_of(text: &str, arrow: Span, source: &Source, genre: Genre) -> Result<Claim, Diagnostic> {
    if genre != Genre::Elsa {
        return Ok(Claim::of_textbook(text));
    }
    Claim::of_elsa(text).ok_or_else(|| {
        Diagnostic::error(format!("there is no step `{text}`"))
            .with_help("the steps are =a> =b> =e> =d> =n> =p> =*> =n*> =p*> =~>, with :s, :w or :h")
            .at(source, arrow)
    })
}
