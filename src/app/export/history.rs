//! The screen's history as a file.

use std::io::{self, Write};
use std::path::Path;

use super::{Extent, Format, TraceLine, Writer};
use crate::calculus::print::Printer;
use crate::calculus::reduce::History;
use crate::calculus::term::Term;
use crate::syntax::Diagnostic;
use crate::wording::{Choice, count, grouped};

/// An export is built in memory and is meant for reading, so it has these limits.
const MAX_EXPORTED_STEPS: u64 = 10_000;
const MAX_EXPORTED_NODES: u64 = 1_000_000;
const MAX_EXPORTED_BYTES: usize = 64 << 20;

/// The screen's whole history, in the format that the file's name suggests. The `definitions` stand
/// above it.
pub(crate) fn history(
    history: &History,
    definitions: &[Term],
    printer: Printer<'_>,
    file_name: &str,
) -> Result<String, Diagnostic> {
    let extension = Path::new(file_name).extension().and_then(|it| it.to_str());
    let format = extension.and_then(|it| Format::named(it).ok()).unwrap_or_default();
    let last = history.last_step();
    let nodes =
        || history.entries(0..=last, 0).map(|entry| entry.size).fold(0, u64::saturating_add);
    let too_large = || {
        let (steps, nodes) = (grouped(MAX_EXPORTED_STEPS), grouped(MAX_EXPORTED_NODES));
        let mebibytes = MAX_EXPORTED_BYTES >> 20;
        Diagnostic::error(format!(
            "an export has at most {steps} steps, {nodes} nodes and {mebibytes} MiB"
        ))
        .with_help("`betastep trace` has no such limit")
    };
    if last > MAX_EXPORTED_STEPS || nodes() > MAX_EXPORTED_NODES {
        return Err(too_large());
    }
    // A slice cannot grow, so writing past the limit is an error.
    let mut output = io::Cursor::new(vec![0; MAX_EXPORTED_BYTES].into_boxed_slice());
    let writer = Writer::new(format, printer, false);
    (definitions.iter().try_for_each(|defined| writer.definition(defined, &mut output)))
        .and_then(|()| write_history(history, writer, &mut output))
        .map_err(|_| too_large())?;
    let text = String::from_utf8_lossy(&output.get_ref()[..output.position() as usize]);
    Ok([format.opening(), &text, format.closing()].concat())
}

fn write_history(
    history: &History,
    mut writer: Writer<'_>,
    output: &mut impl Write,
) -> io::Result<()> {
    let last = history.last_step();
    let mut summary = format!("after {}", count(history.steps_taken(last), "step"));
    for entry in history.entries(0..=last, u64::MAX) {
        let Some(term) = &entry.term else { continue };
        let redex = history.redex_after(&entry, term).filter(|_| entry.step < last);
        let cause = entry.arrival.map(|arrival| arrival.cause);
        let shared = entry.sharing.as_ref().map(|machine| machine.shared(writer.is_ascii()));
        // The cells know only where the strategy's own redex is written.
        let shared = shared.as_ref().filter(|_| redex.is_none() || redex == entry.redex);
        writer.line(
            &TraceLine {
                redex,
                shared,
                ..TraceLine::plain(entry.step, cause, term, Extent::Whole)
            },
            output,
        )?;
        if entry.step == last {
            let headline =
                history.ending().map(|ending| ending.headline(term, entry.method.strategy()));
            summary = format!("{} {summary}", headline.as_deref().unwrap_or("stopped"));
        }
    }
    writer.finish(&summary, None, output)
}
