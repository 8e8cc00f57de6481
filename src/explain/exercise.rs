//! A substitution or a shift that the user wrote, worked out in each calculus that has it.

use super::de_bruijn::without_names;
use super::isolated::Names;
use super::{IsolatedRedex, MAX_WORKED_NODES, Working, WorkingPrinter, WorkingRow, named, row};
use crate::print::{Notation, Phrase, Printer};
use crate::reduce::{shift, substitute};
use crate::syntax::{Exercise, Operation};
use crate::term::{Kind, Term};

impl Working {
    pub(crate) fn of_exercise(exercise: &Exercise, printer: Printer<'_>) -> Working {
        let (options, context) = (printer.options, exercise.context_beside(printer.context));
        let isolated = IsolatedRedex { redex: exercise.body.clone(), names: Names::default() };
        let printer = Printer::new(options, &context).brief();
        let [by_name, by_index, by_atom] = Notation::ALL
            .map(|notation| WorkingPrinter::new(printer.in_notation(notation), &isolated));
        let has_shift = exercise.operations.iter().any(|it| matches!(it, Operation::Shift { .. }));
        let title = format!(
            "{}, carried out as it was read",
            if has_shift { "Shifting" } else { "Substitution" }
        );
        let too_large = Working {
            title: title.clone(),
            remark: Some("it is too large to work out here".to_owned()),
            columns: Default::default(),
        };
        // A free variable inside a definition is replaced too.
        let opened = |term: &Term| {
            term.map_defined(|leaf| if leaf.has_free() { leaf.expansion() } else { leaf }.clone())
        };
        let as_indices = |term: &Term| without_names(term, &context, 0);

        let mut body = opened(&exercise.body);
        if body.size() > MAX_WORKED_NODES {
            return too_large;
        }
        let (mut indexed, mut columns) = (as_indices(&body), <[Vec<WorkingRow>; 3]>::default());
        let first = options.index_base.first();
        for operation in &exercise.operations {
            match operation {
                Operation::Shift { by, cutoff } => {
                    let (from, before) = (cutoff + first, by_index.atom(&indexed));
                    indexed = shift(&indexed, *by as i32, *cutoff);
                    columns[1].push(row("shift", Phrase::from(format!("↑{by},{from} ")) + before));
                    columns[1].push(row(
                        "add",
                        format!(
                            "{by} to each index from {from} up; each λ raises that cutoff by 1"
                        ),
                    ));
                }
                Operation::Substitute(variable, value) => {
                    let value = opened(value);
                    if value.size().max(indexed.size()) > MAX_WORKED_NODES {
                        return too_large;
                    }
                    let (slot, put) = (context.slot_of(*variable).unwrap_or(0), as_indices(&value));
                    let sign = |slot: u32, put: &Term| {
                        Phrase::from(format!("[{} ↦ ", slot + first)) + by_index.show(put) + "]"
                    };
                    columns[1]
                        .push(row("substitute", sign(slot, &put) + " " + by_index.atom(&indexed)));
                    if indexed.subterms().any(|part| matches!(part.term.kind(), Kind::Lam(..))) {
                        columns[1].push(row("under a λ", sign(slot + 1, &shift(&put, 1, 0))));
                    }
                    indexed = substitute(&indexed, slot, &put);

                    columns[0].extend(named::substitute(&body, *variable, &value, by_name));
                    let written = by_atom.atom(&body)
                        + format!("[{variable} := ")
                        + by_atom.show(&value)
                        + "]";
                    body = body.map_free(|name, _| (name == *variable).then(|| value.clone()));
                    columns[2]
                        .extend([row("substitute", written), row("result", by_atom.show(&body))]);
                }
            }
            if indexed.size() > MAX_WORKED_NODES {
                return too_large;
            }
            columns[1].push(row("result", by_index.show(&indexed)));
        }
        if has_shift {
            (columns[0], columns[2]) = (Vec::new(), Vec::new());
        }
        let remark = has_shift.then(|| {
            "only indices are shifted: the other notations show the names of the new ones"
                .to_owned()
        });
        Working { title, remark, columns }
    }
}
