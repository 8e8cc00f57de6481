//! The objects of `--json`.

use std::io::{self, Write};

use serde_json::{Map, Value};

use crate::print::{Notation, Printer};
use crate::reduce::{Counts, Ending};
use crate::term::{Form, Term};

/// How much of a term is printed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Extent {
    Whole,
    /// Its start in text, and null in JSON.
    CutShort,
    /// `--no-term`.
    Nothing,
}

impl Extent {
    const LARGEST_AT_LIMIT: u64 = 10_000;
    const NODES_WHEN_CUT: u64 = 200;

    pub(super) fn of(term: &Term, is_at_limit: bool, no_term: bool) -> Extent {
        if no_term {
            Extent::Nothing
        } else if is_at_limit && term.size() > Extent::LARGEST_AT_LIMIT {
            Extent::CutShort
        } else {
            Extent::Whole
        }
    }

    pub(super) fn text(self, term: &Term, printer: Printer<'_>) -> Option<String> {
        match self {
            Extent::Whole => Some(printer.text(term)),
            Extent::CutShort => Some(printer.start(term, Extent::NODES_WHEN_CUT)),
            Extent::Nothing => None,
        }
    }
}

#[derive(Default)]
pub(super) struct Object(Map<String, Value>);

impl Object {
    pub(super) fn with(mut self, key: &str, value: impl Into<Value>) -> Object {
        self.0.insert(key.to_owned(), value.into());
        self
    }

    /// The keys that every command has. They are null where there is no term.
    pub(super) fn with_term(
        mut self,
        term: Option<&Term>,
        printer: Printer<'_>,
        extent: Extent,
    ) -> Object {
        for notation in Notation::ALL.into_iter().filter(|_| extent != Extent::Nothing) {
            let whole = term.filter(|_| extent == Extent::Whole);
            self = self
                .with(notation.key(), whole.map(|term| printer.in_notation(notation).text(term)));
        }
        let context =
            printer.context.slots().iter().map(|slot| slot.map_or("_", |name| name.as_str()));
        self.with("free", term.map(Term::free_variables))
            .with("context", context.collect::<Vec<_>>())
            .with("size", term.map(Term::size))
    }

    pub(super) fn with_forms(self, term: &Term) -> Object {
        self.with("forms", term.forms().map(Form::key).collect::<Vec<_>>())
    }

    pub(super) fn with_ending(self, ending: Ending, counts: Counts) -> Object {
        let object = (self.with("status", ending.status().to_string()))
            .with("beta", counts.beta)
            .with("delta", counts.delta)
            .with("eta", counts.eta);
        match ending {
            Ending::Cycle { period, .. } => object.with("period", period),
            _ => object,
        }
    }

    pub(super) fn write(self, output: &mut impl Write) -> io::Result<()> {
        serde_json::to_writer(&mut *output, &self.0)?;
        writeln!(output)
    }
}
