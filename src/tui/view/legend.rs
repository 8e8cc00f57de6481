//! The lines under a folded term that say what its letters stand for.
//!
//! ```text
//! where ‹A› = λx. (λf. λn. iszero n 1 (mul n (f (pred n)))) (x x)
//!       ‹A› ‹A› is the recursive call   ‹B› = pred (pred 3), which is 1
//! ```

use indexmap::IndexMap;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::canvas::FRAME_WIDTH;
use super::palette::Palette;
use super::term_view::TermView;
use super::theme;
use crate::analyse::{is_half_of_recursion, is_recursive_call, quick_value};
use crate::print::{Abbreviations, Focus, Folded, Folding, Label, Letter, Page, Printer};
use crate::term::Name;

const LEAD: &str = "where ";
const BETWEEN: &str = "   ";
const SURVEYED_NODES: usize = 200;

pub(super) struct Legend {
    /// The entries in alphabetical order.
    entries: IndexMap<Name, LegendEntry>,
    width: usize,
}

struct LegendEntry {
    /// The lines of the entry, in blocks that are never split.
    blocks: Vec<Vec<Line<'static>>>,
    /// The other letters that stand in it.
    uses: Vec<Name>,
}

impl Legend {
    pub(super) fn new(view: &TermView<'_>, abbreviations: &Abbreviations<'_>) -> Legend {
        let width = usize::from(view.width.saturating_sub(FRAME_WIDTH)).saturating_sub(LEAD.len());
        let printer = view.printer.in_notation(view.notations[0]);
        let mut entries: IndexMap<Name, LegendEntry> = (abbreviations.letters.iter())
            .filter_map(|it| Some((it.name, LegendEntry::new(it, abbreviations, printer, width)?)))
            .collect();
        entries.sort_by_key(|name, _| (name.as_str().len(), name.as_str()));
        Legend { entries, width }
    }

    /// These letters, and those that their entries use.
    pub(super) fn needed_for(&self, letters: impl Iterator<Item = Name>) -> Vec<Name> {
        let (mut needed, mut pending) = (Vec::new(), Vec::from_iter(letters));
        while let Some(letter) = pending.pop() {
            if let Some(entry) = self.entries.get(&letter).filter(|_| !needed.contains(&letter)) {
                needed.push(letter);
                pending.extend(&entry.uses);
            }
        }
        needed
    }

    /// The entries of these letters. Short ones share a line.
    pub(super) fn lines(&self, letters: &[Name]) -> Vec<Line<'static>> {
        let entries = self.entries.iter().filter(|(name, _)| letters.contains(name));
        let mut lines: Vec<Line<'static>> = Vec::new();
        for block in entries.flat_map(|(_, entry)| &entry.blocks) {
            let has_room = |line: &&mut Line<'_>| {
                line.width() + BETWEEN.len() + block[0].width() <= self.width
            };
            match lines.iter_mut().find(has_room).filter(|_| block.len() == 1) {
                Some(line) => line.extend([BETWEEN.into()].into_iter().chain(block[0].clone())),
                None => lines.extend(block.iter().cloned()),
            }
        }
        for (number, line) in lines.iter_mut().enumerate() {
            let lead = if number == 0 { LEAD.to_owned() } else { " ".repeat(LEAD.len()) };
            line.spans.insert(0, Span::styled(lead, theme::QUIET));
        }
        lines
    }
}

impl LegendEntry {
    fn new(
        letter: &Letter,
        abbreviations: &Abbreviations<'_>,
        printer: Printer<'_>,
        width: usize,
    ) -> Option<LegendEntry> {
        let (part, options) = (&letter.part, printer.options);
        let name = Label::Letter(letter.name).text(options.ascii);
        let value = abbreviations.vocabulary.and_then(|vocabulary| quick_value(part, vocabulary));
        let remark = match value {
            Some(value) => format!(", which is {value}"),
            None if is_recursive_call(part) => ", a recursive call".to_owned(),
            None => String::new(),
        };
        // A part with no value gets two lines if it needs them, since its text is all that the
        // reader has.
        let max_lines = if remark.is_empty() { 2 } else { 1 };
        let indent = name.width() + " = ".len();
        let room = width.saturating_sub(indent + remark.width());
        let page = |folded: &Folded<'_>| {
            Page::for_rows(printer, &[options.notation], room, folded.tokens.clone())
        };
        let folding =
            Folding::new(part, &Focus::default(), SURVEYED_NODES, options, abbreviations)?;
        let folded = folding.fit(|folded| page(folded).lines.len() <= max_lines);

        let (page, palette) = (page(&folded), Palette::of(&folded.tokens));
        let mut lines = Vec::new();
        for line in page.lines.iter().take(max_lines) {
            let lead = match lines.len() {
                0 => vec![
                    Span::styled(name.clone(), theme::STRONG),
                    Span::styled(" = ", theme::QUIET),
                ],
                _ => vec![" ".repeat(indent + line.indent).into()],
            };
            let words = page.tokens_of(line).iter();
            let words = words.map(|it| Span::styled(printer.spell(&it.piece), palette.style(it)));
            let remark = Span::styled(remark.clone(), theme::GOOD);
            lines.push(lead.into_iter().chain(words).chain([remark]).collect());
        }
        let recursion = is_half_of_recursion(part).then(|| {
            let call = Span::styled(format!("{name} {name}"), theme::STRONG);
            vec![Line::from(vec![call, Span::styled(" is the recursive call", theme::GOOD)])]
        });
        Some(LegendEntry {
            blocks: [lines].into_iter().chain(recursion).collect(),
            uses: folded.letters().collect(),
        })
    }
}
