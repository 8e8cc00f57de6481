//! One term of a reduction, as the formats take it.

use super::Extent;
use crate::print::{Marks, Notation};
use crate::reduce::{Cause, Redex, Working};
use crate::term::Term;

pub(crate) struct Line<'l> {
    pub(crate) step: u64,
    /// What led to it.
    pub(crate) cause: Option<Cause>,
    pub(crate) term: &'l Term,
    /// What is contracted next.
    pub(crate) redex: Option<Redex>,
    pub(crate) extent: Extent,
    pub(crate) working: Option<&'l Working>,
}

impl Line<'_> {
    pub(crate) fn marks(&self) -> Marks {
        self.redex.map(|redex| redex.marks(self.term)).unwrap_or_default()
    }

    /// The working as lines of prose.
    pub(crate) fn working_lines(&self) -> Vec<String> {
        let Some(working) = self.working else { return Vec::new() };
        let mut lines = vec![format!("next: {}", working.title)];
        lines.extend(working.remark.clone());
        let label_width = working
            .columns
            .iter()
            .flatten()
            .map(|row| row.label.chars().count())
            .max()
            .unwrap_or(0);
        for (notation, rows) in Notation::ALL.iter().zip(&working.columns) {
            let mut title = notation.title();
            let line = |row: &crate::reduce::Row| {
                format!("{:18}{:label_width$}  {}", std::mem::take(&mut title), row.label, row.text)
            };
            lines.extend(rows.iter().map(line));
        }
        lines
    }
}
