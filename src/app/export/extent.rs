//! How much of a term is printed.

use std::io::{self, Write};

use crate::calculus::print::Printer;
use crate::calculus::term::Term;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Extent {
    Whole,
    /// Text shows only the start of the term, and JSON has null.
    CutShort,
    Nothing,
}

impl Extent {
    const LARGEST_AT_LIMIT: u64 = 10_000;
    const NODES_WHEN_CUT: u64 = 200;

    pub(crate) fn of(term: &Term, is_at_limit: bool, no_term: bool) -> Extent {
        if no_term {
            Extent::Nothing
        } else if is_at_limit && term.size() > Extent::LARGEST_AT_LIMIT {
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
