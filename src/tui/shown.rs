//! The step on show, with what is worked out once when the user comes to it.

use std::ops::Range;

use super::{Session, reading_comment};
use crate::reduce::{Arrival, Cause, Ending, Entry, History, Redex, Rule, redexes};
use crate::syntax::Written;
use crate::term::{Position, Term};

/// In a larger term the redexes are not counted, and are looked for only this far away.
const MOST_SEARCHED: u64 = 50_000;

pub(super) struct Shown {
    pub(super) term: Term,
    pub(super) entry: Entry,
    /// The user's own move that comes next in the history.
    pub(super) recorded: Option<Arrival>,
    /// The redex of the history's next step.
    pub(super) planned: Option<Redex>,
    pub(super) ending: Option<Ending>,
    /// Of β and δ redexes, and of η-redexes.
    pub(super) redex_counts: Option<(u64, u64)>,
    /// The read-back of a result, such as `-- 4`.
    pub(super) comment: Option<String>,
}

impl Shown {
    pub(super) fn at(step: u64, history: &History, session: &Session, subject: &Written) -> Shown {
        let (term, entry) = history.at(step);
        let ending = history.ending().filter(|_| entry.step == history.last_step());
        let recorded = history.manual_arrival(entry.step + 1);
        let planned = history.redex_after(&entry, &term);
        let redex_counts = (term.size() <= MOST_SEARCHED).then(|| {
            redexes(&term, 0..MOST_SEARCHED).fold((0, 0), |(others, etas), redex| {
                match redex.rule() {
                    Rule::Eta => (others, etas + 1),
                    _ => (others + 1, etas),
                }
            })
        });
        let comment = (ending == Some(Ending::Done))
            .then(|| reading_comment(&term, &session.definitions.read_back(&term, subject.moment)))
            .flatten();
        Shown { term, entry, recorded, planned, ending, redex_counts, comment }
    }

    /// The part of the term in which to look for what is next to `position`.
    pub(super) fn around(position: Position) -> Range<Position> {
        position.saturating_sub(MOST_SEARCHED)..position.saturating_add(MOST_SEARCHED)
    }

    /// What the last step made.
    pub(super) fn made(&self) -> Range<Position> {
        match self.entry.arrival {
            Some(Arrival { cause: Cause::Renaming, at }) => at..at + 1,
            Some(Arrival { at, .. }) => self.term.subterm_at(at).span(),
            None => 0..0,
        }
    }
}
