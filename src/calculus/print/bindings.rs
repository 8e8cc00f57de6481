//! Draws a line from each binder to its variables, in the rows under a term.
//!
//! ```text
//! (λx. λy. x (λy. x y) y) z
//!  │   │   │  │   │ │  │  ○
//!  │   │   │  ╰───│─╯  │
//!  ╰───│───┴──────╯    │
//!      ╰───────────────╯
//! ```
//!
//! A short line goes above the longer ones that it overlaps. A free variable gets a ring.

use std::ops::RangeInclusive;

use indexmap::IndexMap;

use super::{Piece, Token};
use crate::calculus::term::Position;

pub(crate) const FREE_MARK: char = '○';

/// One character of the picture. It belongs to the line of a binder, or else to a free variable.
#[derive(Clone, Copy)]
pub(crate) struct Stroke {
    pub(crate) symbol: char,
    pub(crate) binder: Option<Position>,
}

/// The binders and the variables of one line of text.
#[derive(Default)]
pub(crate) struct Bindings {
    /// The columns of each binder and of its variables, from the left.
    columns: IndexMap<Position, Vec<usize>>,
    free: Vec<usize>,
    width: usize,
}

impl Bindings {
    /// Takes the tokens of a line that starts in the column `indent`, each with its width.
    pub(crate) fn of<'t>(
        indent: usize,
        tokens: impl IntoIterator<Item = (&'t Token, usize)>,
    ) -> Bindings {
        let mut bindings = Bindings { width: indent, ..Bindings::default() };
        for (token, width) in tokens {
            if let Some(binder) = token.binder() {
                bindings.columns.entry(binder).or_default().push(bindings.width);
            } else if let Piece::Free { .. } = token.piece {
                bindings.free.push(bindings.width);
            }
            bindings.width += width;
        }
        bindings
    }

    /// Leaves out everything but the line of this binder.
    pub(crate) fn only(mut self, binder: Option<Position>) -> Bindings {
        self.columns.retain(|at, _| Some(*at) == binder);
        Bindings { free: Vec::new(), ..self }
    }

    /// The rows of the picture. The line of the `lit` binder is doubled. `runs_on` says whether a
    /// binder's line comes from an earlier line of text, and whether it goes on to a later one.
    pub(crate) fn draw(
        &self,
        lit: Option<Position>,
        runs_on: impl Fn(Position) -> (bool, bool),
    ) -> Vec<Vec<Option<Stroke>>> {
        let mut lines = Vec::new();
        for (binder, columns) in &self.columns {
            let (comes_in, goes_on) = runs_on(*binder);
            let first = if comes_in { 0 } else { columns[0] };
            let last = if goes_on { self.width } else { columns[columns.len() - 1] };
            lines.push(BindingLine { binder: *binder, span: first..=last, comes_in, row: 0 });
        }
        lines.sort_by_key(|line| line.span.end() - line.span.start());
        let first_row = usize::from(!self.free.is_empty());
        for number in 0..lines.len() {
            let above = lines[..number].iter().filter(|other| other.overlaps(&lines[number]));
            lines[number].row = above.map(|other| other.row + 1).max().unwrap_or(first_row);
        }

        let height = lines.iter().map(|line| line.row + 1).max().unwrap_or(first_row);
        let mut rows = vec![vec![None; self.width + 1]; height];
        for column in &self.free {
            rows[0][*column] = Some(Stroke { symbol: FREE_MARK, binder: None });
        }
        // The upper lines come first, so that the uprights of the lower ones pass in front of them.
        lines.sort_by_key(|line| line.row);
        for line in lines {
            line.draw(&self.columns[&line.binder], Some(line.binder) == lit, &mut rows);
        }
        rows
    }
}

struct BindingLine {
    binder: Position,
    span: RangeInclusive<usize>,
    comes_in: bool,
    row: usize,
}

impl BindingLine {
    fn overlaps(&self, other: &BindingLine) -> bool {
        self.span.start() <= other.span.end() && other.span.start() <= self.span.end()
    }

    fn draw(&self, columns: &[usize], is_lit: bool, rows: &mut [Vec<Option<Stroke>>]) {
        let [level, upright, left, middle, right, stub] = if is_lit {
            ['═', '║', '╚', '╩', '╝', '╨']
        } else {
            ['─', '│', '╰', '┴', '╯', '┴']
        };
        let stroke = |symbol| Some(Stroke { symbol, binder: Some(self.binder) });
        rows[self.row][self.span.clone()].fill(stroke(level));
        for column in columns {
            let is_first = column == self.span.start() && !self.comes_in;
            rows[self.row][*column] = stroke(match (is_first, column == self.span.end()) {
                // This binder has no variable.
                (true, true) => stub,
                (true, false) => left,
                (false, true) => right,
                (false, false) => middle,
            });
            for row in &mut rows[..self.row] {
                row[*column] = stroke(upright);
            }
        }
    }
}
