//! Text that was made from a source, and that remembers where each piece of it came from.
//!
//! LaTeX is translated to plain text, and a derivation is cut out of a document. What is read from
//! such text has to point to places in the user's file.

use crate::syntax::program::ReadResult;
use crate::syntax::{Diagnostic, Source, Span};

#[derive(Clone, Default)]
pub(crate) struct Excerpt {
    pub(crate) text: String,
    /// Pairs of an offset in the text and its offset in the source. A new pair starts wherever the
    /// two stop running in step.
    origins: Vec<(u32, u32)>,
}

impl Excerpt {
    /// Adds text that stands for what starts at `origin` in the source.
    pub(crate) fn push(&mut self, text: &str, origin: usize) {
        let here = (self.text.len() as u32, origin as u32);
        if self.origins.last().is_none_or(|last| last.0 + here.1 != last.1 + here.0) {
            self.origins.push(here);
        }
        self.text.push_str(text);
    }

    pub(crate) fn append(&mut self, later: &Excerpt) {
        let shift = self.text.len() as u32;
        self.origins.extend(later.origins.iter().map(|(here, origin)| (here + shift, *origin)));
        self.text.push_str(&later.text);
    }

    /// Where a span of the text came from.
    pub(crate) fn origin(&self, span: Span, source: &Source) -> Span {
        let place = |offset: usize| {
            let next = self.origins.partition_point(|(here, _)| *here as usize <= offset);
            let (here, origin) = next.checked_sub(1).map_or((0, 0), |last| self.origins[last]);
            let end = self.origins.get(next).map_or(source.text().len(), |(_, it)| *it as usize);
            source.text().floor_char_boundary((origin as usize + offset - here as usize).min(end))
        };
        Span::new(place(span.start())..place(span.end()).max(place(span.start())))
    }

    /// What was read from the text, with the places of the source.
    pub(crate) fn relocated(&self, outcome: ReadResult, source: &Source) -> ReadResult {
        let origin = |span| self.origin(span, source);
        let relocated = |all: Vec<Diagnostic>| -> Vec<Diagnostic> {
            let one = |it: Diagnostic| match it.location.as_ref().map(|at| at.span) {
                Some(span) => it.at(source, origin(span)),
                None => it,
            };
            all.into_iter().map(one).collect()
        };
        let mut program = outcome.map_err(relocated)?;
        program.notes = relocated(program.notes);
        for written in &mut program.terms {
            written.comment = source.comment_above(origin(written.span));
            written.span = origin(written.span);
            written.places.spans_mut().iter_mut().for_each(|span| *span = origin(*span));
            written.sign.iter_mut().for_each(|sign| sign.span = origin(sign.span));
            if let Some(right) = written.right_side.as_mut().and_then(std::rc::Rc::get_mut) {
                right.span = origin(right.span);
            }
        }
        for defined in &mut program.defined {
            defined.span = origin(defined.span);
            defined.first_free.iter_mut().for_each(|(_, span)| *span = origin(*span));
        }
        Ok(program)
    }
}
