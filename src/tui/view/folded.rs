//! Folds the panes and the working until they fit, and says under the panes what the letters are.

use std::collections::VecDeque;

use ratatui::layout::{Margin, Rect};
use ratatui::text::{Line, Span};

use super::canvas::Canvas;
use super::grid::Grid;
use super::sheet::Sheet;
use super::theme;
use super::working::Lesson;
use crate::print::{
    Degree, Focus, Foldable, Folding, Label, Letters, Outline, Part, Piece, Printer, Token,
};
use crate::reduce::{Contraction, Redex, Row, Working, encoding, phrase_of};
use crate::syntax::count;
use crate::term::Term;
use crate::tui::state::{App, Mode};

/// The survey has a node for every so many cells of the window, and this many at least.
const CELLS_FOR_A_NODE: usize = 5;
const LEAST_SURVEYED: usize = 1500;
const MOST_ENCODED: u64 = 60_000;
const LEAD: &str = "where ";
const BETWEEN: &str = "   ";

pub(super) struct Folder<'f, 'a> {
    app: &'a App,
    sheet: &'f Sheet<'a>,
    folding: &'f Folding<'a>,
    letters: &'f mut Letters,
    /// That of the panes. The working folds as much or more, so it has all their letters.
    degree: Degree,
    /// The folded parts on the screen, and entries for letters that are no part of the term yet.
    in_use: Vec<(&'f Part<'a>, Label)>,
    early_entries: Vec<Line<'static>>,
}

impl<'f, 'a> Folder<'f, 'a> {
    pub(super) fn survey(app: &App, sheet: &Sheet<'a>, cells: usize) -> Option<Folding<'a>> {
        let nodes = LEAST_SURVEYED.max(cells / CELLS_FOR_A_NODE);
        survey(app, sheet.term, &sheet.highlight.kept_open(), nodes)
    }

    pub(super) fn new(
        app: &'a App,
        sheet: &'f Sheet<'a>,
        folding: &'f Folding<'a>,
        letters: &'f mut Letters,
    ) -> Self {
        letters.turn_page();
        Folder {
            app,
            sheet,
            folding,
            letters,
            degree: 0,
            in_use: Vec::new(),
            early_entries: Vec::new(),
        }
    }

    /// An outline of the whole term, or of as much of it as `fits`, which has the panes' letters.
    pub(super) fn whole(&mut self, fits: impl Fn(&Outline<'_, 'a>) -> bool) -> Outline<'f, 'a> {
        let outline;
        (outline, self.degree) = self.folding.fit(None, 0, self.letters, fits);
        self.in_use.extend(&outline.folds);
        outline
    }

    pub(super) fn panes(&mut self, height: u16) -> Sheet<'a> {
        let sheet = self.sheet;
        let outline =
            self.whole(|it| sheet.with_tokens(it.tokens_in_place()).rows.len() <= height.into());
        sheet.with_tokens(outline.tokens_in_place())
    }

    pub(super) fn lesson(
        &mut self,
        open: Lesson,
        canvas: &Canvas<'_>,
        grid: Grid,
        height: u16,
    ) -> Lesson {
        let fits = |lesson: &Lesson| lesson.fits(canvas, grid, height);
        let folded = match open.redex {
            Some(redex @ Redex { contraction: Contraction::Unfold | Contraction::Encode, .. }) => {
                self.unfolding(redex, usize::from(grid.width).saturating_sub(4 + LEAD.len()), &fits)
            }
            Some(redex) => self.step(redex, &fits),
            None => return self.with_selection(open, &fits),
        };
        folded.unwrap_or(open)
    }

    fn step(&mut self, redex: Redex, fits: &dyn Fn(&Lesson) -> bool) -> Option<Lesson> {
        let (app, free) = (self.app, Vec::from_iter(self.sheet.term.free_names()));
        let lesson = |outline: &Outline<'_, 'a>| {
            let working =
                Working::of_outline(outline, &free, redex, app.reason_for(redex), app.printer())?;
            Some(Lesson::of_step(app, redex, working))
        };
        let is_enough = |outline: &Outline<'_, 'a>| lesson(outline).is_some_and(|it| fits(&it));
        let (outline, _) = self.folding.fit(Some(redex.at), self.degree, self.letters, is_enough);
        self.in_use.extend(&outline.folds);
        lesson(&outline)
    }

    /// What a name or a literal unfolds to is no part of the term yet, and is folded on its own.
    fn unfolding(
        &mut self,
        redex: Redex,
        width: usize,
        fits: &dyn Fn(&Lesson) -> bool,
    ) -> Option<Lesson> {
        let (app, subterm) = (self.app, self.sheet.term.subterm_at(redex.at).term);
        let leaf = subterm.child(0).unwrap_or(subterm);
        // A free variable's index, and the names of binders beside it, depend on where it lands.
        let result = match redex.contraction {
            Contraction::Encode => encoding(leaf, MOST_ENCODED)?,
            _ => Some(leaf.unfolded()).filter(|it| !it.has_free())?,
        };
        let folding = survey(app, &result, &Focus::default(), LEAST_SURVEYED)?;
        let lesson = |outline: &Outline<'_, '_>| {
            Lesson::of_step(
                app,
                redex,
                Working::of_unfolding(leaf, outline, redex, app.reason_for(redex), app.printer()),
            )
        };
        let (outline, _) = folding.fit(Some(0), 0, self.letters, |it| fits(&lesson(it)));
        let letters =
            outline.folds.iter().filter(|(_, label)| matches!(label, Label::Letter { .. }));
        for (part, label) in letters.take(2) {
            let (entry, _) = self.entry(&folding, part, *label, width);
            self.early_entries.push(entry);
        }
        Some(lesson(&outline))
    }

    /// The inspector names a selection that has a letter, and spells it in every notation.
    fn with_selection(&mut self, mut lesson: Lesson, fits: &dyn Fn(&Lesson) -> bool) -> Lesson {
        let Mode::Inspecting(selection) = self.app.mode else { return lesson };
        let label =
            selection.enclosing.and_then(|at| Some((at, self.folding.label_at(at, self.letters)?)));
        let Some((at, label)) = label else { return lesson };
        let printer = self.sheet.printer;
        let letter = |printer: Printer<'_>| printer.spell(&Piece::Folded(label));
        lesson.title.content =
            format!("{}: {}", letter(self.legend_printer()), lesson.title.content).into();
        lesson.sentences.pop();
        let spelt = |outline: &Outline<'_, 'a>| Lesson {
            columns: crate::print::Notation::ALL.map(|it| printer.in_notation(it)).map(|printer| {
                vec![Row { label: letter(printer), text: phrase_of(&outline.tokens(), printer) }]
            }),
            ..Lesson::told(
                lesson.title.content.clone(),
                lesson.title.style,
                lesson.sentences.clone(),
            )
        };
        let (outline, _) = self.folding.fit(Some(at), 0, self.letters, |it| fits(&spelt(it)));
        self.in_use.extend(&outline.folds);
        spelt(&outline)
    }

    /// The nearest letters first, and then those that their entries bring up.
    pub(super) fn draw_legend(mut self, canvas: &mut Canvas<'_>, area: Rect) {
        let room = area.inner(Margin::new(2, 0));
        let width = usize::from(room.width).saturating_sub(LEAD.len());
        self.in_use.sort_by_key(|(part, _)| part.distance);
        let (mut waiting, mut spelt) =
            (VecDeque::from(std::mem::take(&mut self.in_use)), Vec::new());
        let mut lines = vec![Line::default(); room.height.into()];
        let mut place = |entry: Line<'static>| {
            let has_room =
                |line: &&mut Line<'_>| line.width() == 0 || line.width() + entry.width() <= width;
            lines
                .iter_mut()
                .find(has_room)
                .map(|line| line.extend(entry.spans.into_iter().chain([BETWEEN.into()])))
        };
        std::mem::take(&mut self.early_entries).into_iter().for_each(|entry| _ = place(entry));
        let mut misses = 0;
        while let Some((part, label)) = waiting.pop_front().filter(|_| misses <= room.height) {
            if matches!(label, Label::Letter { .. }) && !spelt.contains(&label.bare()) {
                spelt.push(label.bare());
                let (entry, inner) = self.entry(self.folding, part, label, width);
                match place(entry) {
                    Some(()) => waiting.extend(inner),
                    None => misses += 1,
                }
            }
        }
        for (row, mut line) in lines.into_iter().enumerate().filter(|(_, line)| line.width() > 0) {
            line.spans.insert(
                0,
                Span::styled(
                    format!("{:1$}", if row == 0 { LEAD } else { "" }, LEAD.len()),
                    theme::QUIET,
                ),
            );
            canvas.line(room, row, &line);
        }
    }

    /// `‹A› = …` in one line, and the parts that are folded in it.
    fn entry<'g, 't>(
        &mut self,
        folding: &'g Folding<'t>,
        part: &Part<'t>,
        label: Label,
        width: usize,
    ) -> (Line<'static>, Vec<(&'g Part<'t>, Label)>) {
        let (printer, palette, at) = (self.legend_printer(), &self.sheet.palette, part.sub.at);
        let span = |token: &Token| Span::styled(printer.spell(&token.piece), palette.style(token));
        let entry = |outline: &Outline<'_, 't>| {
            let lead = [
                span(&Token { piece: Piece::Folded(label), at }),
                Span::styled(" = ", theme::QUIET),
            ];
            let text: Vec<_> = match outline.folds.first() {
                Some((first, _)) if first.sub.at == at => {
                    vec![Span::styled(
                        format!("a part of {}", count(part.sub.term.size(), "node")),
                        theme::QUIET,
                    )]
                }
                _ => outline.tokens().iter().map(span).collect(),
            };
            lead.into_iter().chain(text).collect::<Line<'static>>()
        };
        let least = folding.without_repetition();
        let (outline, _) =
            folding.fit(Some(at), least, self.letters, |it| entry(it).width() <= width);
        (entry(&outline), outline.folds)
    }

    fn legend_printer(&self) -> Printer<'a> {
        self.sheet.printer.in_notation(self.sheet.notations[0])
    }
}

fn survey<'t>(app: &App, term: &'t Term, focus: &Focus, nodes: usize) -> Option<Folding<'t>> {
    let foldable = Foldable::Anything(&app.session.definitions, app.subject.defined_before);
    Folding::new(term, focus, nodes, app.session.print, foldable)
}
