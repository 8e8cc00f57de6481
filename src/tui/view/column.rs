//! One calculus's rows of working, fitted into a narrow column.

use std::ops::Range;

use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::theme;
use crate::print::{Phrase, Role};
use crate::reduce::Row;

const MOST_LINES: usize = 40;
const INDENT: &str = "  ";

pub(super) struct Column {
    blocks: Vec<Block>,
    pub(super) is_cut: bool,
}

/// One row: its label and text as one phrase, and the bytes of that which go on each line.
struct Block {
    phrase: Phrase,
    label_end: usize,
    lines: Vec<Range<usize>>,
}

impl Column {
    /// The clearest of three layouts that fits: labels beside their texts, labels above the texts
    /// that are too long for that, or all run together. Short of room even so, the longest lose
    /// their ends.
    pub(super) fn new(rows: &[Row], width: u16, height: usize) -> Column {
        let width = usize::from(width.max(4));
        let widest_label = rows.iter().map(|row| row.label.width()).max().unwrap_or(0);
        let lines_up = rows.iter().all(|row| widest_label + 2 + row.text.text.width() <= width);
        let lay_out = |has_room: bool| {
            let block = |row: &Row| {
                let gap = if lines_up {
                    " ".repeat(widest_label - row.label.width() + 2)
                } else {
                    ": ".to_owned()
                };
                let label = row.label.clone() + &gap;
                let (label_end, phrase) = (label.len(), Phrase::from(label) + row.text.clone());
                let mut lines = Vec::new();
                if has_room && phrase.text.width() > width {
                    wrap(&phrase.text[..label_end - 1], 0, width, &mut lines);
                }
                wrap(&phrase.text, if lines.is_empty() { 0 } else { label_end }, width, &mut lines);
                Block { phrase, label_end, lines }
            };
            Column { blocks: rows.iter().map(block).collect(), is_cut: false }
        };
        let mut column = Some(lay_out(true))
            .filter(|it| it.height() <= height)
            .unwrap_or_else(|| lay_out(false));
        while column.height() > height {
            let blocks = &mut column.blocks;
            match blocks
                .iter_mut()
                .rev()
                .map(|block| &mut block.lines)
                .max_by_key(|lines| lines.len())
            {
                Some(lines) if lines.len() > 1 => drop(lines.pop()),
                // The result is kept to the last.
                _ => drop(blocks.remove(blocks.len().saturating_sub(2))),
            }
        }
        column.is_cut = column.blocks.len() < rows.len() || column.blocks.iter().any(Block::is_cut);
        column
    }

    pub(super) fn height(&self) -> usize {
        self.blocks.iter().map(|block| block.lines.len()).sum()
    }

    pub(super) fn lines(&self, paint: &dyn Fn(Role) -> Style) -> Vec<Line<'static>> {
        self.blocks.iter().flat_map(|block| block.styled(paint)).collect()
    }
}

impl Block {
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

/// Adds lines for the text from `start` on. Each ends where the fewest parentheses are open, so
/// that subterms stay in one piece where they can.
fn wrap(whole: &str, mut start: usize, width: usize, lines: &mut Vec<Range<usize>>) {
    while start < whole.len() && lines.len() < MOST_LINES {
        let (text, room) =
            (&whole[start..], width - if lines.is_empty() { 0 } else { INDENT.len() });
        let (mut used, mut depth, mut best) = (0, 0, None);
        let mut end = text.len();
        for (at, character) in text.char_indices() {
            let is_break = character == ' ' || character == '[' && at > 0;
            // A break early in the line wastes it, and is taken only for want of another.
            let cost = if used * 2 < room { isize::MAX } else { depth };
            if is_break && best.is_none_or(|(least, _)| cost <= least) {
                best = Some((cost, at));
            }
            depth += isize::from("([".contains(character)) - isize::from(")]".contains(character));
            used += character.width().unwrap_or(0);
            if used > room && at > 0 {
                end = best.map_or(at, |(_, at)| at);
                break;
            }
        }
        lines.push(start..start + end);
        start = whole.len() - text[end..].trim_start().len();
    }
}
