//! Objects for JSON output.

use std::io::{self, Write};

use serde_json::Value;

use super::line::Extent;
use crate::calculus::{
    ContextLevel, Counts, Ending, Form, Notation, Printer, ReadBack, Term, Working,
};
use crate::wording::Choice;

#[derive(Default)]
pub(crate) struct Object<'t>(Vec<(&'static str, Field<'t>)>);

enum Field<'t> {
    Ready(Value),
    /// A term is printed only when the object is written, since its text may be enormous.
    Term(&'t Term, Printer<'t>),
}

impl<'t> Object<'t> {
    pub(crate) fn with(mut self, key: &'static str, value: impl Into<Value>) -> Self {
        self.0.push((key, Field::Ready(value.into())));
        self
    }

    /// The keys that every command has. They are null where there is no term.
    pub(crate) fn with_term(
        mut self,
        term: Option<&'t Term>,
        printer: Printer<'t>,
        extent: Extent,
    ) -> Self {
        for notation in Notation::ALL {
            let field = match (term, extent) {
                (_, Extent::Nothing) => continue,
                (Some(term), Extent::Whole) => Field::Term(term, printer.in_notation(notation)),
                _ => Field::Ready(Value::Null),
            };
            self.0.push((notation.key(), field));
        }
        let context =
            printer.context.slots().iter().map(|slot| slot.map_or("_", |name| name.as_str()));
        self.with("free", term.map(Term::free_variables))
            .with("context", context.collect::<Vec<_>>())
            .with("size", term.map(Term::size))
    }

    pub(crate) fn with_forms(self, term: &Term) -> Self {
        self.with("forms", term.forms().map(Form::key).collect::<Vec<_>>())
    }

    pub(crate) fn with_ending(self, ending: Ending, counts: Counts) -> Self {
        let object = (self.with("status", ending.status().to_string()))
            .with("beta", counts.beta)
            .with("delta", counts.delta)
            .with("eta", counts.eta);
        match ending {
            Ending::Cycle { period, .. } => object.with("period", period),
            _ => object,
        }
    }

    pub(crate) fn with_read_back(self, read_back: &ReadBack) -> Self {
        self.with("is", read_back.is.clone()).with("reads", read_back.reads.clone())
    }

    pub(crate) fn with_working(self, key: &'static str, working: &Working) -> Self {
        let mut object = serde_json::json!({ "title": working.title, "remark": working.remark });
        for (notation, rows) in Notation::ALL.iter().zip(&working.columns) {
            object[notation.key()] = rows
                .iter()
                .map(|row| serde_json::json!([row.reason.text, row.text.text]))
                .collect();
        }
        self.with(key, object)
    }

    /// The evaluation context of a redex, and the levels above it.
    pub(crate) fn with_why(self, around: Option<String>, levels: &[ContextLevel]) -> Self {
        self.with("around", around)
            .with("path", Vec::from_iter(levels.iter().map(|level| level.child.key())))
            .with("reasons", Vec::from_iter(levels.iter().map(|level| level.reason.as_str())))
    }

    pub(crate) fn write(self, output: &mut impl Write) -> io::Result<()> {
        write!(output, "{{")?;
        for (number, (key, field)) in self.0.into_iter().enumerate() {
            write!(output, "{}\"{key}\":", if number > 0 { "," } else { "" })?;
            match field {
                Field::Ready(value) => serde_json::to_writer(&mut *output, &value)?,
                Field::Term(term, printer) => write_string(term, printer, output)?,
            }
        }
        writeln!(output, "}}")
    }
}

/// Writes a term as a JSON string. The only character in it that needs an escape is the backslash
/// for λ.
fn write_string(term: &Term, printer: Printer<'_>, output: &mut impl Write) -> io::Result<()> {
    write!(output, "\"")?;
    printer.stream_with(term, output, |token, text| {
        let start = text.len();
        printer.write(&token.piece, text);
        if text[start..].starts_with('\\') {
            text.insert(start, '\\');
        }
    })?;
    write!(output, "\"")
}
