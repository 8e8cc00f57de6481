//! Cuts a Markdown document into pieces. pulldown-cmark finds its structure.
//!
//! The text of a piece is taken from the source itself, since Markdown would eat the `*` of `→*`
//! and the backslash of `\x`.

mod structure;

use std::ops::Range;

use pulldown_cmark::{CodeBlockKind, Event, Tag, TagEnd};
use rustc_hash::FxHashSet;

use super::fragment::{Fragment, FragmentKind, starts_with_arrow};
use super::macros::Macros;
use crate::calculus::Definitions;
use crate::syntax::grammar::{is_wordlike, name_of};
use crate::syntax::text::Excerpt;
use crate::syntax::{Source, is_arrow};
use structure::spelt_plainly;

const OUR_LANGUAGES: [&str; 10] =
    ["", "text", "txt", "plain", "plaintext", "lam", "lambda", "lc", "elsa", "betastep"];
/// Words of English that are not spelt as `is_wordlike` expects.
const SHORT_WORDS: [&str; 8] = ["as", "an", "at", "by", "has", "can", "was", "thus"];

/// A stretch of a line.
#[derive(Clone)]
enum Stretch {
    Text(Range<usize>),
    /// Inline code, without its backquotes.
    Code(Range<usize>),
}

struct MarkdownCutter<'c> {
    source: &'c Source,
    definitions: &'c Definitions,
    macros: Macros<'c>,
    pieces: Vec<Fragment>,
    /// The words beside inline code that have a step of their own.
    sentences: Vec<Fragment>,
    line: Vec<Stretch>,
    /// Whether the next line of formulas carries on the last piece.
    is_open: bool,
    is_in_code: bool,
    /// The cells of a table's row so far, and the columns that are headed "rule" and "term".
    row: Option<Vec<Vec<Stretch>>>,
    columns: Option<(usize, usize)>,
    /// The words that stand before a `=` or after a λ somewhere, and so are names.
    names: FxHashSet<String>,
}

pub(super) fn pieces(source: &Source, definitions: &Definitions) -> Vec<Fragment> {
    let mut cutter = MarkdownCutter {
        source,
        definitions,
        macros: Macros::new(source),
        pieces: Vec::new(),
        sentences: Vec::new(),
        line: Vec::new(),
        is_open: false,
        is_in_code: false,
        row: None,
        columns: None,
        names: FxHashSet::default(),
    };
    for (event, range) in structure::events(&structure::masked(source.text())) {
        cutter.take(&event, range);
    }
    cutter.sentences.into_iter().chain(cutter.pieces).collect()
}

impl MarkdownCutter<'_> {
    fn take(&mut self, event: &Event<'_>, range: Range<usize>) {
        let text = &self.source.text()[range.clone()];
        match event {
            Event::Start(Tag::CodeBlock(kind)) => {
                self.end_block();
                let language = if let CodeBlockKind::Fenced(it) = kind {
                    it.split_whitespace().next()
                } else {
                    None
                };
                let kind = match language.unwrap_or_default().to_lowercase().as_str() {
                    "math" | "latex" | "tex" => FragmentKind::Mathematics,
                    language if OUR_LANGUAGES.contains(&language) => FragmentKind::Plain,
                    _ => FragmentKind::Listing,
                };
                self.pieces.push(Fragment::new(kind, true));
                self.is_in_code = true;
            }
            Event::End(TagEnd::CodeBlock) => self.is_in_code = false,
            Event::Text(_) if self.is_in_code => {
                let code = spelt_plainly(text, range.start);
                self.pieces.last_mut().into_iter().for_each(|it| it.excerpt.append(&code));
            }
            Event::Html(_) => {
                self.line.push(Stretch::Text(range.start..range.start + text.trim_end().len()));
                self.end_line();
            }
            Event::Text(_) => match self.line.last_mut() {
                Some(Stretch::Text(before)) => before.end = range.end,
                // The backslash of an escape belongs to no event, so it is added here.
                _ => self.line.push(Stretch::Text(
                    range.start - usize::from(self.source.text()[..range.start].ends_with('\\'))
                        ..range.end,
                )),
            },
            Event::Code(_) => {
                let quotes = text.len() - text.trim_start_matches('`').len();
                self.line.push(Stretch::Code(range.start + quotes..range.end - quotes));
            }
            Event::InlineMath(_) | Event::DisplayMath(_) => {
                let is_alone = self.line.is_empty()
                    && self.source.text()[range.end..]
                        .split('\n')
                        .next()
                        .is_some_and(|it| it.trim().is_empty());
                self.end_block();
                self.pieces.push(
                    self.macros.piece(range, is_alone || matches!(event, Event::DisplayMath(_))),
                );
            }
            Event::SoftBreak | Event::HardBreak => self.end_line(),
            Event::InlineHtml(_) if text.starts_with("<br") && self.row.is_none() => {
                self.end_line()
            }
            Event::Start(Tag::TableHead | Tag::TableRow) => self.row = Some(Vec::new()),
            Event::End(TagEnd::TableCell) => {
                self.row.get_or_insert_default().push(std::mem::take(&mut self.line))
            }
            Event::End(TagEnd::TableHead) => self.begin_table(),
            Event::End(TagEnd::TableRow) => self.end_row(),
            Event::End(TagEnd::Heading(_)) if self.has_step(&self.line) => self.end_block(),
            Event::End(TagEnd::Heading(_) | TagEnd::MetadataBlock(_)) => self.line.clear(),
            Event::Start(
                Tag::Paragraph
                | Tag::Item
                | Tag::List(_)
                | Tag::Table(_)
                | Tag::Heading { .. }
                | Tag::HtmlBlock
                | Tag::BlockQuote(_),
            )
            | Event::End(TagEnd::Paragraph | TagEnd::Item | TagEnd::Table) => self.end_block(),
            _ => {}
        }
    }

    fn excerpt(&self, stretch: &Stretch) -> Excerpt {
        let (Stretch::Text(range) | Stretch::Code(range)) = stretch;
        spelt_plainly(&self.source.text()[range.clone()], range.start)
    }

    fn text(&self, stretch: &Stretch) -> String {
        self.excerpt(stretch).text
    }

    /// The stretches as one line of a piece.
    fn piece(&self, stretches: &[Stretch], kind: FragmentKind, is_block: bool) -> Fragment {
        let (mut piece, mut end) = (Fragment::new(kind, is_block), 0);
        for stretch @ (Stretch::Text(range) | Stretch::Code(range)) in stretches {
            piece.excerpt.append(&self.excerpt(stretch));
            piece.excerpt.push(" ", range.end);
            end = range.end;
        }
        piece.excerpt.push("\n", end);
        piece
    }

    fn has_step(&self, stretches: &[Stretch]) -> bool {
        let piece = self.piece(stretches, FragmentKind::Plain, false);
        piece.looks_like_derivation() || self.is_open && piece.starts_with_step()
    }

    /// Whether the stretch is outside code, and has more than arrows.
    fn is_words(&self, stretch: &Stretch) -> bool {
        matches!(stretch, Stretch::Text(_)) && !self.text(stretch).split_whitespace().all(is_arrow)
    }

    /// Whether an arrow has inline code on one side only, as in `` `I a` → a ``.
    fn is_half_quoted_step(&self, pair: &[Stretch]) -> bool {
        match pair {
            [Stretch::Code(_), after] if self.is_words(after) => {
                self.text(after).split_whitespace().next().is_some_and(is_arrow)
            }
            [before, Stretch::Code(_)] if self.is_words(before) => {
                self.text(before).split_whitespace().next_back().is_some_and(is_arrow)
            }
            _ => false,
        }
    }

    /// The line with `_` for each span of code, whose names must not be taken for English.
    fn outside_code(&self, line: &[Stretch]) -> String {
        let shown = |it: &Stretch| match it {
            Stretch::Text(_) => self.text(it),
            Stretch::Code(_) => "_".to_owned(),
        };
        line.iter().map(shown).collect()
    }

    fn end_block(&mut self) {
        self.end_line();
        self.is_open = false;
    }

    /// Turns the finished line into pieces. Code spans with only arrows between them are one
    /// formula. So is a line that is no sentence.
    fn end_line(&mut self) {
        let mut line = std::mem::take(&mut self.line);
        line.retain(|it| !self.text(it).trim().is_empty());
        if let [only @ Stretch::Text(_)] = &line[..] {
            let kind = if self.is_sentence(&self.text(only)) {
                FragmentKind::Sentence
            } else {
                FragmentKind::Plain
            };
            if kind == FragmentKind::Plain || self.text(only).contains('λ') || self.has_step(&line)
            {
                self.add(&line, kind, kind == FragmentKind::Plain);
            }
            self.is_open = kind == FragmentKind::Plain;
            return;
        }
        let is_half_quoted = line.windows(2).any(|pair| self.is_half_quoted_step(pair));
        if is_half_quoted && !self.is_sentence(&self.outside_code(&line)) {
            self.add(&line, FragmentKind::Plain, true);
            self.is_open = true;
            return;
        }
        let is_words = |it: &Stretch| self.is_words(it);
        let sentence = (line.chunks(1).filter(|it| is_words(&it[0])))
            .chain(line.windows(2).filter(|pair| self.is_half_quoted_step(pair)))
            .map(|words| self.piece(words, FragmentKind::Sentence, false))
            .find(Fragment::has_step_of_lambda);
        let formulas: Vec<&[Stretch]> = line
            .split(is_words)
            .filter(|it| it.iter().any(|it| matches!(it, Stretch::Code(_))))
            .collect();
        let is_aside = |it: &Stretch| {
            !is_words(it)
                || self.text(it).trim_start().starts_with('(')
                || !self.text(it).contains(char::is_alphabetic)
        };
        let starts_with_step =
            line.first().is_some_and(|first| starts_with_arrow(&self.text(first)));
        let is_block = formulas.len() == 1 && (starts_with_step || line.iter().all(is_aside));
        for formula in formulas {
            self.add(formula, FragmentKind::Plain, is_block);
        }
        self.sentences.extend(sentence);
        self.is_open = is_block;
    }

    fn add(&mut self, stretches: &[Stretch], kind: FragmentKind, is_block: bool) {
        let carries_on = is_block
            && (self.is_open
                || stretches.first().is_some_and(|it| starts_with_arrow(&self.text(it)))
                    && self.pieces.last().is_some_and(|last| last.kind == kind));
        let piece = self.piece(stretches, kind, is_block);
        match self.pieces.last_mut().filter(|_| carries_on) {
            Some(last) => {
                last.excerpt.append(&piece.excerpt);
                last.is_block = true;
            }
            None => self.pieces.push(piece),
        }
    }

    /// Whether the line has words of English, apart from a label before it and a remark after it.
    fn is_sentence(&mut self, line: &str) -> bool {
        fn words(text: &str) -> impl Iterator<Item = &str> {
            text.split(|it: char| !it.is_ascii_alphabetic()).filter(|it| it.len() > 1)
        }
        let heads = line
            .split(['λ', '\\'])
            .skip(1)
            .filter_map(|rest| Some(rest.split_once(['.', '-', '→'])?.0));
        let defined =
            line.split_once(" = ").map(|(head, _)| head).filter(|head| !head.contains(' '));
        let names = heads.filter(|head| head.len() < 40).chain(defined).flat_map(words);
        self.names.extend(names.map(str::to_owned));
        let formula = line
            .split_once(": ")
            .map_or(line, |(_, rest)| rest)
            .split("  (")
            .next()
            .unwrap_or_default();
        let is_english = |word: &&str| {
            let is_name = self.names.contains(*word) || self.definitions.knows(name_of(word));
            let is_ours =
                ["if", "then", "else", "let", "in", "lambda", "beta", "alpha", "eta", "delta"]
                    .contains(word);
            !is_name
                && !is_ours
                && (is_wordlike(name_of(&word.to_lowercase())) || SHORT_WORDS.contains(word))
        };
        !starts_with_arrow(line)
            && words(formula).filter(is_english).count() >= if line.contains('λ') { 2 } else { 1 }
    }

    /// Finds the columns of a table such as `trace --format markdown` writes: one for the arrows,
    /// and one for the terms.
    fn begin_table(&mut self) {
        let head = self.row.take().unwrap_or_default();
        let column = |title: &str| {
            head.iter().position(|cell| {
                cell.first().is_some_and(|it| self.text(it).trim().eq_ignore_ascii_case(title))
            })
        };
        self.columns = column("rule").zip(column("term"));
    }

    fn end_row(&mut self) {
        let row = self.row.take().unwrap_or_default();
        let cells = self.columns.and_then(|(rule, term)| Some((row.get(rule)?, row.get(term)?)));
        let Some((rule, term)) = cells else {
            for cell in row {
                self.line = cell;
                self.end_block();
            }
            return;
        };
        // A term that was too large to print is cut short, or given by its size.
        let is_whole = match &term[..] {
            [code @ Stretch::Code(_)] => {
                !self.text(code).contains('…') && !self.text(code).contains("...")
            }
            cell => !cell.is_empty() && !cell.iter().any(|it| self.text(it).contains(" node")),
        };
        if is_whole {
            let arrow = rule.first().filter(|_| self.is_open).map(
                |(Stretch::Text(range) | Stretch::Code(range))| {
                    let written = self.source.text()[range.start..]
                        .split([' ', '|', '`'])
                        .next()
                        .unwrap_or_default();
                    Stretch::Text(range.start..range.start + written.len())
                },
            );
            let arrow = arrow.filter(|it| is_arrow(&self.text(it)));
            self.add(&[Vec::from_iter(arrow), term.clone()].concat(), FragmentKind::Plain, true);
            self.pieces.last_mut().into_iter().for_each(|it| it.is_trace = true);
        }
        self.is_open = is_whole;
    }
}
