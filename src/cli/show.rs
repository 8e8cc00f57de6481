//! `betastep show`.

use std::io::Write;

use indexmap::IndexSet;

use super::console::Console;
use super::input::Input;
use super::options::{Options, Steps};
use super::{Exit, Failure};
use crate::analyse::{Typing, principal_type};
use crate::export::{Extent, Object};
use crate::print::{Notation, ascii, binders_within};
use crate::syntax::count;
use crate::term::{Form, Position};

pub(super) fn run(
    input: &Input,
    options: &Options,
    console: &mut Console,
) -> Result<Exit, Failure> {
    let mut session = options.session(Steps::Eval);
    for (number, written) in input.terms(options, &mut session, console)?.iter().enumerate() {
        let (term, printer) = (&written.term, session.printer(&written.context));
        let extent = Extent::of(term, false, options.no_term);
        let binders: IndexSet<_> =
            binders_within(term, 0..Position::MAX).into_iter().map(|(_, name)| name).collect();
        let bound: Vec<String> = binders.iter().map(ToString::to_string).collect();
        let typing = principal_type(term);
        if options.json {
            let (of_term, of_free) = match &typing {
                Typing::Typed { of_term, of_free } => {
                    let entries = of_free.iter().map(|(name, its)| (name.as_str(), ascii(its)));
                    (Some(ascii(of_term)), Some(serde_json::Value::from_iter(entries)))
                }
                _ => (None, None),
            };
            Object::default()
                .with_term(Some(term), printer, extent)
                .with("bound", bound)
                .with_forms(term)
                .with("type", of_term)
                .with("free_types", of_free)
                .write(console)?;
            continue;
        }
        let listed = |items: Vec<String>| {
            if items.is_empty() { "none".to_owned() } else { items.join(", ") }
        };
        let notations = Notation::ALL.into_iter().zip(["named", "de Bruijn", "locally nameless"]);
        let facts = [
            ("context", listed(printer.context_entries().collect())),
            ("free", listed(term.free_variables().into_iter().map(str::to_owned).collect())),
            ("bound", listed(bound)),
            ("size", count(term.size(), "node")),
            ("forms", listed(term.forms().map(Form::phrase).collect())),
            ("type", console.prose(&typing.sentence(printer))),
        ];
        if number > 0 {
            writeln!(console)?;
        }
        for (notation, label) in notations.filter(|_| !options.no_term) {
            write!(console, "{}", console.quiet(&format!("{label:18}")))?;
            printer.in_notation(notation).stream(term, console)?;
            writeln!(console)?;
        }
        for (label, text) in facts {
            writeln!(console, "{}{text}", console.quiet(&format!("{label:18}")))?;
        }
    }
    Ok(Exit::Done)
}
