//! Where the parts of a term were written, so that a caret can point at one.

use crate::calculus::term::{Position, Term};
use crate::syntax::{Source, Span};

/// Nobody writes a longer term by hand.
const MAX_PLACES: usize = 2000;

/// The place of each binder and each leaf, from the left.
#[derive(Clone, Default)]
pub(crate) struct Places {
    spans: Vec<Span>,
    /// Whether the term has its parts in another order than the text, as with `let`.
    is_out_of_order: bool,
}

impl Places {
    pub(crate) fn push(&mut self, span: Span) {
        if self.spans.len() < MAX_PLACES {
            self.spans.push(span);
        }
    }

    pub(crate) fn give_up(&mut self) {
        self.is_out_of_order = true;
    }

    pub(crate) fn spans_mut(&mut self) -> &mut [Span] {
        &mut self.spans
    }

    /// The text of the subterm at `position`, if it has text of its own.
    pub(crate) fn of(&self, term: &Term, position: Position, source: &Source) -> Option<Span> {
        let placed =
            term.subterms().filter(|part| part.term.is_lam() || part.term.child(0).is_none());
        let positions: Vec<Position> = placed.map(|part| part.at).take(MAX_PLACES + 1).collect();
        if self.is_out_of_order || positions.len() != self.spans.len() {
            return None;
        }
        let part = term.subterm_at(position).span();
        let [first, end] =
            [part.start, part.end].map(|at| positions.partition_point(|it| *it < at));
        Some(with_its_parentheses(
            self.spans.get(first)?.to(*self.spans.get(end.checked_sub(1)?)?),
            source,
        ))
    }
}

/// Widens a span that runs from one name to another, so that it takes in their λ and their
/// parentheses.
fn with_its_parentheses(span: Span, source: &Source) -> Span {
    let (mut unclosed, mut unopened) = (0_usize, 0);
    for character in source.slice(span).chars() {
        match character {
            '(' => unclosed += 1,
            ')' if unclosed > 0 => unclosed -= 1,
            ')' => unopened += 1,
            _ => {}
        }
    }
    let (before, after) = (&source.text()[..span.start()], &source.text()[span.end()..]);
    let before = before.strip_suffix(['λ', '\\']).unwrap_or(before);
    let before =
        (0..unopened).fold(before, |text, _| text.trim_end().strip_suffix('(').unwrap_or(text));
    let after =
        (0..unclosed).fold(after, |text, _| text.trim_start().strip_prefix(')').unwrap_or(text));
    Span::new(before.len()..source.text().len() - after.len())
}
