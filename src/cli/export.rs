//! A reduction written out as text, Markdown or LaTeX, for `trace` and the screen's `:export`.

use std::io::{self, Write};
use std::path::Path;

use super::extent::Extent;
use super::latex;
use crate::print::{Marks, Notation, Printer, ascii};
use crate::reduce::{Cause, History, Redex, Working};
use crate::syntax::{Diagnostic, count, grouped};
use crate::term::Term;

/// An export is made whole before it is written, and is meant for reading.
const MOST_EXPORTED_STEPS: u64 = 10_000;
const MOST_EXPORTED_NODES: u64 = 1_000_000;
const MOST_EXPORTED_BYTES: usize = 64 << 20;
/// Of a redex that is repeated beside its term.
const MOST_QUOTED_NODES: u64 = 10_000;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum Format {
    /// A derivation that `check` reads
    #[default]
    Text,
    /// A document for pdflatex
    #[value(alias = "tex")]
    Latex,
    /// A table
    #[value(alias = "md")]
    Markdown,
}

impl Format {
    pub(super) fn opening(self) -> &'static str {
        if self == Format::Latex { latex::OPENING } else { "" }
    }

    pub(super) fn closing(self) -> &'static str {
        if self == Format::Latex { latex::CLOSING } else { "" }
    }
}

/// A term of a reduction.
pub(super) struct Line<'l> {
    pub(super) step: u64,
    /// What led to it.
    pub(super) cause: Option<Cause>,
    pub(super) term: &'l Term,
    /// What is contracted next.
    pub(super) redex: Option<Redex>,
    pub(super) extent: Extent,
    pub(super) working: Option<&'l Working>,
}

impl Line<'_> {
    pub(super) fn marks(&self) -> Marks {
        self.redex.map(|redex| redex.marks(self.term)).unwrap_or_default()
    }

    /// The working as lines of prose.
    pub(super) fn working_lines(&self) -> Vec<String> {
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

/// Writes one reduction.
pub(super) struct Writer<'c> {
    format: Format,
    printer: Printer<'c>,
    has_colour: bool,
}

impl<'c> Writer<'c> {
    pub(super) fn new(format: Format, printer: Printer<'c>, has_colour: bool) -> Writer<'c> {
        Writer { format, printer, has_colour }
    }

    pub(super) fn line(&mut self, line: &Line<'_>, output: &mut impl Write) -> io::Result<()> {
        match self.format {
            Format::Text => self.text_line(line, output),
            Format::Markdown => self.markdown_line(line, output),
            Format::Latex => latex::line(line, self.printer, output),
        }
    }

    /// Ends with a summary, and the read-back `comment` if there is one.
    pub(super) fn finish(
        &self,
        summary: &str,
        comment: Option<&str>,
        output: &mut impl Write,
    ) -> io::Result<()> {
        let readings = comment.map(|comment| comment.trim_start_matches("-- "));
        let with = |quote: &str| {
            readings.map_or(String::new(), |it| format!("; it reads back as {quote}{it}{quote}"))
        };
        match self.format {
            Format::Text => writeln!(output, "-- {}{}", self.prose(summary), with("")),
            Format::Markdown => {
                writeln!(output, "\nThe end: {}{}.", self.prose(summary), with("`"))
            }
            Format::Latex => latex::finish(&format!("The end: {summary}{}.", with("")), output),
        }
    }

    fn prose(&self, text: &str) -> String {
        if self.printer.options.ascii { ascii(text) } else { text.to_owned() }
    }

    fn text_line(&self, line: &Line<'_>, output: &mut impl Write) -> io::Result<()> {
        let arrow = line.cause.map_or(String::new(), |cause| self.prose(&cause.arrow()) + " ");
        let manual = if line.cause.is_some_and(Cause::is_manual) { " -- manual" } else { "" };
        match line.extent {
            Extent::Whole if self.has_colour => {
                write!(output, "{arrow}")?;
                self.write_styled(line, output)?;
                write!(output, "{manual}")?;
            }
            Extent::Whole => {
                write!(output, "{arrow}")?;
                self.printer.stream(line.term, output)?;
                write!(output, "{manual}")?;
                if line.redex.is_some() {
                    write!(output, "\n{}", " ".repeat(arrow.chars().count()))?;
                    self.printer.underline(line.term, &line.marks(), output)?;
                }
            }
            // As a comment, so that the lines before it are still a derivation.
            Extent::CutShort => {
                write!(output, "-- {arrow}")?;
                line.extent.write(line.term, self.printer, output)?;
            }
            Extent::Nothing => write!(output, "-- {arrow}{}", count(line.term.size(), "node"))?,
        }
        writeln!(output)?;
        line.working_lines()
            .iter()
            .try_for_each(|working| writeln!(output, "   -- {}", self.prose(working)))
    }

    /// The terminal's own underline, unlike a second line, follows a term that wraps.
    fn write_styled(&self, line: &Line<'_>, output: &mut impl Write) -> io::Result<()> {
        let marks = line.marks();
        let mut current = anstyle::Style::new();
        self.printer.stream_with(line.term, output, |token, text| {
            let colour = match marks.of(token) {
                None => None,
                Some(crate::print::Mark::Function) => Some(32),
                Some(_) => Some(166),
            };
            let style = colour.map_or(anstyle::Style::new(), |colour| {
                anstyle::Ansi256Color(colour).on_default().underline()
            });
            if style != current {
                *text += &format!("{current:#}{style}");
                current = style;
            }
            self.printer.write(&token.piece, text);
        })?;
        write!(output, "{current:#}")
    }

    /// In code spans, where `_`, `#`, `*` and `\` are only text.
    fn markdown_line(&self, line: &Line<'_>, output: &mut impl Write) -> io::Result<()> {
        if line.cause.is_none() {
            let (heading, rule) =
                if line.working.is_some() { (" working |", "---|") } else { ("", "") };
            writeln!(
                output,
                "| step | rule | term | next redex |{heading}\n|--:|---|---|---|{rule}"
            )?;
        }
        let mut rule = line.cause.map_or(String::new(), |cause| self.prose(&cause.arrow()));
        rule += if line.cause.is_some_and(Cause::is_manual) { " (manual)" } else { "" };
        let quote = if line.extent == Extent::Nothing { "" } else { "`" };
        write!(output, "| {} | {rule} | {quote}", line.step)?;
        line.extent.write(line.term, self.printer, output)?;
        let shown = line.redex.filter(|_| line.extent == Extent::Whole);
        let redex = shown.map(|redex| self.printer.part(line.term, redex.at, MOST_QUOTED_NODES));
        write!(output, "{quote} | {} |", redex.map_or(String::new(), |it| format!("`{it}`")))?;
        if line.working.is_some() {
            let lines: Vec<String> = line
                .working_lines()
                .iter()
                .map(|it| format!("`{}`", self.prose(it.trim())))
                .collect();
            write!(output, " {} |", lines.join("<br>"))?;
        }
        writeln!(output)
    }
}

/// The screen's whole history, in the format that the file's name suggests.
pub(crate) fn history(
    history: &History,
    printer: Printer<'_>,
    file_name: &str,
) -> Result<String, Diagnostic> {
    let format = match Path::new(file_name)
        .extension()
        .and_then(|it| it.to_str())
        .map(str::to_lowercase)
        .as_deref()
    {
        Some("tex" | "latex") => Format::Latex,
        Some("md" | "markdown") => Format::Markdown,
        _ => Format::Text,
    };
    let last = history.last_step();
    let nodes =
        || history.entries(0..=last, 0).map(|entry| entry.size).fold(0, u64::saturating_add);
    let too_large = || {
        let (steps, nodes) = (grouped(MOST_EXPORTED_STEPS), grouped(MOST_EXPORTED_NODES));
        let mebibytes = MOST_EXPORTED_BYTES >> 20;
        Diagnostic::error(format!(
            "an export has at most {steps} steps, {nodes} nodes and {mebibytes} MiB"
        ))
        .with_help("`betastep trace` has no such limit")
    };
    if last > MOST_EXPORTED_STEPS || nodes() > MOST_EXPORTED_NODES {
        return Err(too_large());
    }
    // Unlike a vector, a slice refuses to grow.
    let mut output = io::Cursor::new(vec![0; MOST_EXPORTED_BYTES].into_boxed_slice());
    write_history(history, Writer::new(format, printer, false), &mut output)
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
    let mut summary = format!("after {}", count(last, "step"));
    for entry in history.entries(0..=last, u64::MAX) {
        let Some(term) = &entry.term else { continue };
        let redex = history.redex_after(&entry, term).filter(|_| entry.step < last);
        let cause = entry.arrival.map(|arrival| arrival.cause);
        writer.line(
            &Line { step: entry.step, cause, term, redex, extent: Extent::Whole, working: None },
            output,
        )?;
        if entry.step == last {
            let headline = history.ending().map(|ending| ending.headline(term, entry.strategy));
            summary = format!("{} {summary}", headline.as_deref().unwrap_or("stopped"));
        }
    }
    writer.finish(&summary, None, output)
}
