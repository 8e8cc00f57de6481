//! One term of a reduction, with all that a format may print beside it.

use std::io::{self, Write};

use crate::calculus::{
    Cause, ContextLevel, Notation, Printer, Redex, RedexParts, Shared, Table, Term, Working,
};

/// The room for a working's reasons and terms, beside the name of their notation.
const WORKING_WIDTH: usize = 76;

#[derive(Clone, Copy)]
pub(crate) struct TraceLine<'l> {
    pub(crate) step: u64,
    /// The step that led to this term.
    pub(crate) cause: Option<Cause>,
    pub(crate) term: &'l Term,
    /// The redex that is contracted next.
    pub(crate) redex: Option<Redex>,
    pub(crate) extent: Extent,
    /// The substitution or the shift that the term was written with, worked out.
    pub(crate) operation: Option<&'l Working>,
    pub(crate) working: Option<&'l Working>,
    /// The levels above the redex, each with its reason.
    pub(crate) why: Option<&'l [ContextLevel]>,
    /// The same term with the cells of call-by-need.
    pub(crate) shared: Option<&'l Shared>,
}

/// The term itself, or what one of its cells holds.
pub(super) struct Clause {
    pub(super) cell: Option<Term>,
    pub(super) term: Term,
    /// The parts of the next redex, or `None` if that is written in another clause.
    pub(super) parts: Option<RedexParts>,
}

impl<'l> TraceLine<'l> {
    /// A line with nothing marked and nothing explained.
    pub(crate) fn plain(
        step: u64,
        cause: Option<Cause>,
        term: &'l Term,
        extent: Extent,
    ) -> TraceLine<'l> {
        TraceLine {
            step,
            cause,
            term,
            redex: None,
            extent,
            operation: None,
            working: None,
            why: None,
            shared: None,
        }
    }

    pub(super) fn clauses(&self) -> Vec<Clause> {
        let Some(Shared { main, cells, redex: (holder, at), .. }) = self.shared else {
            let parts = self.redex.map(|redex| redex.parts(self.term));
            return vec![Clause { cell: None, term: self.term.clone(), parts }];
        };
        let clause = |number: Option<usize>, cell: Option<&Term>| {
            let term = cell.map_or_else(|| main.clone(), Term::unfolded);
            let redex =
                if number == *holder { self.redex.map(|it| Redex { at: *at, ..it }) } else { None };
            Clause { cell: cell.cloned(), parts: redex.map(|it| it.parts(&term)), term }
        };
        let cells = cells.iter().enumerate().map(|(number, cell)| clause(Some(number), Some(cell)));
        std::iter::once(clause(None, None)).chain(cells).collect()
    }

    /// The evaluation context with its reasons, and the working, as lines of prose.
    pub(super) fn remarks(&self, printer: Printer<'_>) -> Vec<String> {
        let mut lines = self.operation.map(|it| lines_of(it.title.clone(), it)).unwrap_or_default();
        if let Some((levels, redex)) = self.why.zip(self.redex) {
            if self.extent == Extent::Whole {
                lines.push(format!("context: {}", printer.with_hole(self.term, redex.at)));
            }
            lines.extend(
                levels.iter().map(|level| format!("{}: {}", level.child.key(), level.reason)),
            );
        }
        lines.extend(
            self.working.into_iter().flat_map(|it| lines_of(format!("next: {}", it.title), it)),
        );
        lines
    }
}

fn lines_of(heading: String, working: &Working) -> Vec<String> {
    let mut lines = vec![heading];
    lines.extend(working.remark.clone());
    let table = Table::new(working.columns.iter().flatten(), WORKING_WIDTH);
    for (notation, rows) in Notation::ALL.iter().zip(&working.columns) {
        let mut title = notation.title();
        for line in rows.iter().flat_map(|row| table.lines(row)) {
            lines.push(format!("{:18}{line}", std::mem::take(&mut title)));
        }
    }
    lines
}

impl Clause {
    /// What stands before the clause with this number, which is `where ‹x› = ` or `, ‹y› = `.
    pub(super) fn lead(&self, number: usize, printer: Printer<'_>) -> String {
        let before = if number == 1 { "    where " } else { ", " };
        self.cell
            .as_ref()
            .map_or(String::new(), |cell| format!("{before}{} = ", printer.text(cell)))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Extent {
    Whole,
    /// Text shows only the start of the term, and JSON has null.
    CutShort,
    Nothing,
}

impl Extent {
    pub(crate) const LARGEST_READABLE: u64 = 10_000;
    const NODES_WHEN_CUT: u64 = 30;

    pub(crate) fn of(term: &Term, may_be_cut: bool, no_term: bool) -> Extent {
        if no_term {
            Extent::Nothing
        } else if may_be_cut && term.size() > Extent::LARGEST_READABLE {
            Extent::CutShort
        } else {
            Extent::Whole
        }
    }

    pub(crate) fn write(
        self,
        term: &Term,
        printer: Printer<'_>,
        output: &mut impl Write,
    ) -> io::Result<()> {
        match self {
            Extent::Whole => printer.stream(term, output),
            Extent::CutShort => write!(output, "{}", printer.start(term, Extent::NODES_WHEN_CUT)),
            Extent::Nothing => Ok(()),
        }
    }
}
