//! The step on show, with what is worked out once when the user comes to it.

use std::ops::Range;

use crate::analyse::ReadBack;
use crate::print::Letter;
use crate::reduce::{Arrival, Cause, Ending, Entry, History, Redex, Rule, Shared, redexes};
use crate::session::Session;
use crate::syntax::Written;
use crate::term::{Position, Term};

/// In a larger term the redexes are not counted. They are also looked for only within this many
/// nodes.
const MAX_SEARCHED: u64 = 50_000;

pub(crate) struct ShownStep {
    pub(crate) term: Term,
    pub(crate) entry: Entry,
    /// The user's own move that comes next in the history.
    pub(crate) recorded: Option<Arrival>,
    /// The redex of the history's next step.
    pub(crate) planned: Option<Redex>,
    pub(crate) ending: Option<Ending>,
    pub(crate) redex_counts: Option<RedexCounts>,
    pub(crate) read_back: ReadBack,
    /// The same term with the cells of call-by-need.
    pub(crate) shared: Option<Shared>,
    /// The letters to use if the term has to be folded.
    pub(crate) letters: Vec<Letter>,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct RedexCounts {
    pub(crate) eta: u64,
    /// The β and δ redexes.
    pub(crate) others: u64,
}

impl ShownStep {
    pub(crate) fn at(
        step: u64,
        history: &History,
        session: &Session,
        subject: &Written,
    ) -> ShownStep {
        let (term, entry) = history.at(step);
        let ending = history.ending().filter(|_| entry.step == history.last_step());
        let recorded = history.manual_arrival(entry.step + 1);
        let is_before_row = recorded.is_some_and(|it| it.cause == Cause::Outlined);
        let planned = if is_before_row { entry.redex } else { history.redex_after(&entry, &term) };
        let shared = entry.sharing.as_ref().map(|machine| machine.shared(session.print.ascii));
        let redex_counts = (term.size() <= MAX_SEARCHED).then(|| {
            redexes(&term, 0..MAX_SEARCHED).fold(
                RedexCounts::default(),
                |counts, redex| match redex.rule() {
                    Rule::Eta => RedexCounts { eta: counts.eta + 1, ..counts },
                    _ => RedexCounts { others: counts.others + 1, ..counts },
                },
            )
        });
        let read_back =
            ending.map(|ending| session.read_back(&term, ending, subject)).unwrap_or_default();
        ShownStep {
            term,
            entry,
            recorded,
            planned,
            ending,
            redex_counts,
            read_back,
            shared,
            letters: Vec::new(),
        }
    }

    /// The part of the term in which to look for what is next to `position`.
    pub(crate) fn around(position: Position) -> Range<Position> {
        position.saturating_sub(MAX_SEARCHED)..position.saturating_add(MAX_SEARCHED)
    }

    pub(crate) fn is_outline_row(&self) -> bool {
        self.entry.arrival.is_some_and(|arrival| arrival.cause == Cause::Outlined)
    }

    pub(crate) fn is_before_outline_row(&self) -> bool {
        self.recorded.is_some_and(|arrival| arrival.cause == Cause::Outlined)
    }

    /// The positions of the subterm that the last step made.
    pub(crate) fn made(&self) -> Range<Position> {
        match self.entry.arrival {
            Some(Arrival { cause: Cause::Renaming, at }) => at..at + 1,
            Some(Arrival { at, .. }) => self.term.subterm_at(at).span(),
            None => 0..0,
        }
    }
}
