//! The rows of a working, set out as a table of reasons and terms.
//!
//! ```text
//! shift the argument's free indices up by 1    0 1 becomes 1 2
//! put that for 0. Under one λ, 0 is written
//!   1, and the copy shifts by 1 more           λ 2 3 0
//! ```

use crate::calculus::print::Phrase;

const GAP: usize = 3;
/// A reason is wrapped at this width even where there is more room, so that the terms stay near.
const MAX_REASON_WIDTH: usize = 72;
/// Beside a wider term, a reason would be cut into scraps. Such a term goes below its reason.
const MIN_REASON_WIDTH: usize = 34;

/// What is done and why, and the term that it gives.
#[derive(Clone)]
pub(crate) struct WorkingRow {
    pub(crate) reason: Phrase,
    pub(crate) text: Phrase,
}

pub(crate) fn row(reason: impl Into<Phrase>, text: impl Into<Phrase>) -> WorkingRow {
    WorkingRow { reason: reason.into(), text: text.into() }
}

/// The columns that some rows share.
#[derive(Clone, Copy)]
pub(crate) struct Table {
    width: usize,
    reason_width: usize,
}

impl Table {
    pub(crate) fn new<'r>(
        rows: impl Iterator<Item = &'r WorkingRow> + Clone,
        width: usize,
    ) -> Table {
        let longest = rows.clone().map(|row| row.reason.width()).max().unwrap_or(0);
        let room_beside = rows.map(|row| width.saturating_sub(GAP + row.text.width()));
        let room = room_beside.filter(|room| *room >= MIN_REASON_WIDTH.min(longest)).min();
        Table { width, reason_width: longest.min(room.unwrap_or(width)).min(MAX_REASON_WIDTH) }
    }

    /// The lines of one row. The term stands beside the end of its reason, or else below it.
    pub(crate) fn lines(self, row: &WorkingRow) -> Vec<Phrase> {
        let column = self.reason_width + GAP;
        if column + row.text.width() <= self.width {
            let mut lines = row.reason.wrap(self.reason_width, 0);
            let last = lines.pop().unwrap_or_default();
            let gap = " ".repeat(column.saturating_sub(last.width()));
            lines.push(last + gap + row.text.clone());
            return lines;
        }
        if row.reason.width() + GAP + row.text.width() <= self.width {
            return vec![row.reason.clone() + " ".repeat(GAP) + row.text.clone()];
        }
        [row.reason.wrap(self.width, 0), row.text.wrap(self.width, GAP)].concat()
    }
}
