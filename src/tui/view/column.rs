//! One calculus's rows of working, fitted into a narrow column.

use ratatui::text::{Line, Span};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::canvas::{Canvas, clip};
use super::theme;
use crate::reduce::Row;

const MOST_LINES: usize = 40;

/// The clearest of three layouts that fits: labels beside their texts, labels above the texts that
/// are too long for that, or all run together. Short of room even so, the longest lose their ends.
pub(super) fn column(
    rows: &[Row],
    canvas: &Canvas<'_>,
    width: u16,
    height: usize,
) -> Vec<Line<'static>> {
    let width = usize::from(width.max(4));
    let widest_label = rows.iter().map(|row| row.label.width()).max().unwrap_or(0);
    let lines_up = rows.iter().all(|row| widest_label + 2 + row.text.width() <= width);
    let lay_out = |has_room: bool| -> Vec<Block> {
        let block = |row: &Row| {
            let label = if lines_up {
                format!("{}{}", row.label, " ".repeat(widest_label - row.label.width() + 2))
            } else {
                format!("{}: ", clip(&row.label, width - 2))
            };
            let text = if canvas.ascii { row.text.replace('…', "...") } else { row.text.clone() };
            let is_above = has_room && label.width() + text.width() > width;
            let first = if is_above { "  " } else { &label };
            let lines = wrap_term(&text, first, width);
            Block {
                lines: is_above.then(|| label.clone()).into_iter().chain(lines).collect(),
                label,
            }
        };
        rows.iter().map(block).collect()
    };
    let length = |blocks: &[Block]| blocks.iter().map(|block| block.lines.len()).sum::<usize>();
    let mut blocks =
        Some(lay_out(true)).filter(|it| length(it) <= height).unwrap_or_else(|| lay_out(false));
    while length(&blocks) > height {
        match blocks.iter_mut().rev().map(|block| &mut block.lines).max_by_key(|lines| lines.len())
        {
            Some(lines) if lines.len() > 1 => {
                let rest = lines.split_off(lines.len() - 2);
                lines.push(clip(
                    &format!("{} {}…", rest[0].trim_end(), rest[1].trim_start()),
                    width,
                ));
            }
            // The result is kept to the last.
            _ => drop(blocks.remove(blocks.len().saturating_sub(2))),
        }
    }
    blocks.into_iter().flat_map(Block::styled).collect()
}

/// The lines of one row, of which the first starts with the label.
struct Block {
    label: String,
    lines: Vec<String>,
}

impl Block {
    fn styled(self) -> impl Iterator<Item = Line<'static>> {
        self.lines.into_iter().enumerate().map(move |(number, line)| {
            let label = self.label.trim_end();
            match line.strip_prefix(label).filter(|_| number == 0) {
                Some(text) => Line::from(vec![
                    Span::styled(label.to_owned(), theme::QUIET),
                    text.to_owned().into(),
                ]),
                None => Line::from(line),
            }
        })
    }
}

/// Lines that start with `first` and then with an indent. Each ends where the fewest parentheses
/// are open, so that subterms stay in one piece where they can.
fn wrap_term(mut text: &str, first: &str, width: usize) -> Vec<String> {
    let mut lines = Vec::new();
    while !text.is_empty() && lines.len() < MOST_LINES {
        let indent = if lines.is_empty() { first } else { "  " };
        let room = width.saturating_sub(indent.width());
        let (mut used, mut depth, mut best) = (0, 0, None);
        let mut end = text.len();
        for (at, character) in text.char_indices() {
            let is_break = character == ' ' || character == '[' && at > 0;
            // A break early in the line wastes it, and is taken only for want of another.
            let cost = if used * 3 < room { isize::MAX } else { depth };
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
        lines.push(format!("{indent}{}", &text[..end]));
        text = text[end..].trim_start();
    }
    lines
}
