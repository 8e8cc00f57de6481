//! A reduction written out as text, Markdown or LaTeX, for `trace` and the screen's `:export`.

use std::io::{self, Write};

use super::{Extent, Line, latex};
use crate::print::{Printer, ascii};
use crate::reduce::Cause;
use crate::syntax::{Choice, count};

/// A redex that is repeated beside its term is cut at this size.
const MOST_QUOTED_NODES: u64 = 10_000;
/// As on the screen, from the 256 colours of a terminal.
const FUNCTION_COLOUR: u8 = 32;
const ARGUMENT_COLOUR: u8 = 166;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Format {
    /// A derivation that `check` reads
    #[default]
    Text,
    /// A document for pdflatex
    Latex,
    /// A table
    Markdown,
}

impl Choice for Format {
    const KIND: &str = "format";
    const CHOICES: &[Format] = &[Format::Text, Format::Latex, Format::Markdown];

    fn names(self) -> &'static [&'static str] {
        match self {
            Format::Text => &["text"],
            Format::Latex => &["latex", "tex"],
            Format::Markdown => &["markdown", "md"],
        }
    }
}

impl Format {
    pub(crate) fn opening(self) -> &'static str {
        if self == Format::Latex { latex::OPENING } else { "" }
    }

    pub(crate) fn closing(self) -> &'static str {
        if self == Format::Latex { latex::CLOSING } else { "" }
    }
}

/// Writes one reduction.
pub(crate) struct Writer<'c> {
    format: Format,
    printer: Printer<'c>,
    has_colour: bool,
}

impl<'c> Writer<'c> {
    pub(crate) fn new(format: Format, printer: Printer<'c>, has_colour: bool) -> Writer<'c> {
        Writer { format, printer, has_colour }
    }

    pub(crate) fn line(&mut self, line: &Line<'_>, output: &mut impl Write) -> io::Result<()> {
        match self.format {
            Format::Text => self.text_line(line, output),
            Format::Markdown => self.markdown_line(line, output),
            Format::Latex => latex::line(line, self.printer, output),
        }
    }

    /// Ends with a summary, and what the result reads back as.
    pub(crate) fn finish(
        &self,
        summary: &str,
        readings: Option<&str>,
        output: &mut impl Write,
    ) -> io::Result<()> {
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
                Some(crate::print::Mark::Function) => Some(FUNCTION_COLOUR),
                Some(_) => Some(ARGUMENT_COLOUR),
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
