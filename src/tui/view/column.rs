//! One calculus's rows of working, fitted into a narrow column.

use std::ops::Range;

use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::theme;
use crate::explain::WorkingRow;
use crate::print::{Phrase, Role};

const MAX_LINES: usize = 40;
const INDENT: &str = "  ";
/// A sentence may be wrapped, but it needs a column of at least this width.
const MIN_PROSE_WIDTH: usize = 16;

pub(super) struct Column {
    blocks: Vec<WrappedRow>,
}

/// One row: its label and text as one phrase, and the bytes of that which go on each line.
struct WrappedRow {
    phrase: Phrase,
    label_end: usize,
    lines: Vec<Range<usize>>,
}

impl Column {
    /// The least width in which no term of these rows is broken.
    pub(super) fn min_width(rows: &[WorkingRow]) -> usize {
        let need = |row: &WorkingRow| {
            let (is_prose, width) = (row.text.roles.is_empty(), row.text.text.width());
            let text = if is_prose { width.min(MIN_PROSE_WIDTH) } else { width };
            (INDENT.len() + text).max(row.label.width() + 1)
        };
        rows.iter().map(need).max().unwrap_or(0)
    }

    /// Fits the rows into the column. A label stands beside its text, or above it if that keeps the
    /// text on one line. If the rows are too high, the longest ones lose their ends.
    pub(super) fn new(rows: &[WorkingRow], width: u16, height: usize) -> Column {
        let width = usize::from(width.max(4));
        let widest_label = rows.iter().map(|row| row.label.width()).max().unwrap_or(0);
        let lines_up = rows.iter().all(|row| widest_label + 2 + row.text.text.width() <= width);
        let block = |row: &WorkingRow| {
            let gap = " ".repeat(widest_label - row.label.width() + 2);
            let label = row.label.clone() + if lines_up { &gap } else { ": " };
            let (label_end, phrase) = (label.len(), Phrase::from(label) + row.text.clone());
            let is_below =
                phrase.text.width() > width && INDENT.len() + row.text.text.width() <= width;
            let lines = if is_below {
                vec![0..label_end - 1, label_end..phrase.text.len()]
            } else {
                wrap(&phrase.text, width)
            };
            WrappedRow { phrase, label_end, lines }
        };
        let mut column = Column { blocks: rows.iter().map(block).collect() };
        while column.height() > height {
            let blocks = &mut column.blocks;
            match blocks
                .iter_mut()
                .rev()
                .map(|block| &mut block.lines)
                .max_by_key(|lines| lines.len())
            {
                Some(lines) if lines.len() > 1 => drop(lines.pop()),
                // The last row has the result, so it is the last to go.
                _ => drop(blocks.remove(blocks.len().saturating_sub(2))),
            }
        }
        column
    }

    pub(super) fn height(&self) -> usize {
        self.blocks.iter().map(|block| block.lines.len()).sum()
    }

    pub(super) fn lines(&self, paint: &dyn Fn(Role) -> Style) -> Vec<Line<'static>> {
        self.blocks.iter().flat_map(|block| block.styled(paint)).collect()
    }
}

impl WrappedRow {
    fn is_cut(&self) -> bool {
        self.lines.last().is_some_and(|last| last.end < self.phrase.text.len())
    }

    fn styled(&self, paint: &dyn Fn(Role) -> Style) -> Vec<Line<'static>> {
        let Phrase { text, roles } = &self.phrase;
        let end = self.lines.last().map_or(0, |last| last.end);
        let mut styles = vec![theme::PLAIN; text.len()];
        styles[..self.label_end].fill(theme::QUIET);
        for (range, role) in roles.iter().filter(|(range, _)| range.start < end) {
            if *role != Role::Landed || theme::may_underline(&text[range.clone()]) {
                let style = paint(*role);
                styles[range.clone()].iter_mut().for_each(|it| *it = it.patch(style));
            }
        }
        let line = |(number, range): (usize, &Range<usize>)| {
            let mut spans = vec![Span::raw(if number > 0 { INDENT } else { "" })];
            for (at, character) in text[range.clone()].char_indices() {
                let style = styles[range.start + at];
                match spans.last_mut() {
                    Some(last) if last.style == style => last.content.to_mut().push(character),
                    _ => spans.push(Span::styled(character.to_string(), style)),
                }
            }
            if let Some(last) = spans.last_mut().filter(|_| self.is_cut() && range.end == end) {
                last.content.to_mut().pop();
                last.content.to_mut().push('…');
            }
            Line::from(spans)
        };
        self.lines.iter().enumerate().map(line).collect()
    }
}

/// The bytes of each line. A line ends at a blank if it has one.
fn wrap(text: &str, width: usize) -> Vec<Range<usize>> {
    let (mut lines, mut start) = (Vec::new(), 0);
    while start < text.len() && lines.len() < MAX_LINES {
        let (rest, room) = (&text[start..], width - if start == 0 { 0 } else { INDENT.len() });
        let mut used = 0;
        let overflow = rest.char_indices().find(|(at, character)| {
            used += character.width().unwrap_or(0);
            used > room && *at > 0
        });
        let end = overflow.map_or(rest.len(), |(at, character)| {
            rest[..at + character.len_utf8()].rfind(' ').filter(|blank| *blank > 0).unwrap_or(at)
        });
        lines.push(start..start + end);
        start = text.len() - rest[end..].trim_start().len();
    }
    lines
}
