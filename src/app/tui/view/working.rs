//! Draws the pane under the term: some sentences, and below them as much of the working as fits.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::canvas::Canvas;
use super::redex_and_result::RedexAndResult;
use super::term_rows::TermView;
use super::{cells, theme};
use crate::app::tui::keys::Action;
use crate::app::tui::scene::{Arrangement, Commentary, Tone};
use crate::app::tui::state::{App, WorkingChoice};
use crate::calculus::{Notation, Phrase};

pub(super) struct WorkingPane<'a> {
    commentary: Commentary,
    view: &'a TermView<'a>,
    /// The notations on show, and those of them that have a working.
    notations: &'static [Notation],
    worked: Vec<Notation>,
    choice: WorkingChoice,
    width: usize,
}

impl<'a> WorkingPane<'a> {
    pub(super) fn new(
        app: &App,
        mut commentary: Commentary,
        view: &'a TermView<'a>,
        canvas: &Canvas<'_>,
        width: usize,
    ) -> WorkingPane<'a> {
        commentary.sentences.iter_mut().for_each(|it| *it = canvas.print.prose(it));
        let (notations, mut worked) = (app.look.notations, app.look.notations.to_vec());
        worked.retain(|it| !commentary.columns[*it as usize].is_empty());
        WorkingPane { commentary, view, notations, worked, choice: app.look.working, width }
    }

    /// The rows that the pane takes if it may have at most this many.
    pub(super) fn height(&self, most: usize) -> usize {
        let height = match self.redex_and_result() {
            Some(it) => it.rows(self.width, most).len(),
            None => self.commentary.height(self.shown_notations(most), self.width),
        };
        height.min(most)
    }

    /// The fewest rows in which nothing that the pane shows is cut.
    pub(super) fn least_height(&self) -> usize {
        match self.redex_and_result() {
            Some(_) => self.notations.len() + 1,
            None => self.commentary.height(self.shown_notations(0), self.width),
        }
    }

    /// Whether the redex and its result come before the workings.
    fn starts_with_result(&self) -> bool {
        self.commentary.step.is_some()
            && (self.view.arrangement == Arrangement::Alone || self.worked.is_empty())
    }

    fn redex_and_result(&self) -> Option<RedexAndResult<'_>> {
        if !self.starts_with_result()
            || self.choice != WorkingChoice::First && !self.worked.is_empty()
        {
            return None;
        }
        let TermView { scene, brush, .. } = self.view;
        Some(RedexAndResult {
            scene,
            brush,
            step: self.commentary.step.as_ref()?,
            notations: self.notations,
        })
    }

    /// All the workings if they fit the height, and otherwise the one that the user chose.
    fn shown_notations(&self, height: usize) -> &[Notation] {
        if self.worked.len() <= 1 || self.commentary.height(&self.worked, self.width) <= height {
            return &self.worked;
        }
        let place = self.worked.iter().position(|it| self.choice == WorkingChoice::In(*it));
        std::slice::from_ref(&self.worked[place.unwrap_or(0)])
    }

    pub(super) fn draw(&self, canvas: &mut Canvas<'_>, area: Rect) {
        let style = match self.commentary.tone {
            Tone::Plain => theme::STRONG,
            Tone::Aside => theme::ACCENT,
            Tone::Good => theme::GOOD,
            Tone::Warning => theme::WARNING,
        };
        let inner = canvas.styled_pane(area, Span::styled(self.commentary.title.as_str(), style));
        let height = usize::from(inner.height);
        if let Some(redex_and_result) = self.redex_and_result() {
            for (row, panes) in redex_and_result.rows(self.width, height).iter().enumerate() {
                cells::draw(&panes[0], canvas, inner, row);
            }
            if let Some(first) = self.worked.first() {
                offer(canvas, "", "the working", WorkingChoice::In(*first));
            }
            return;
        }
        let shown = self.shown_notations(height);
        let lines = cut_to(self.commentary.paragraphs(shown, self.width), height);
        canvas.lines(inner, lines.iter().map(|line| self.view.brush.palette.paint(line)));

        let is_all = shown.len() == self.worked.len();
        let lead = if is_all { String::new() } else { format!("{} · ", shown[0].label()) };
        let next = self.worked.iter().skip_while(|it| Some(*it) != shown.last()).nth(1);
        match next {
            Some(next) => offer(canvas, &lead, next.label(), WorkingChoice::In(*next)),
            None if self.starts_with_result() => {
                offer(canvas, &lead, "the result", WorkingChoice::First)
            }
            None if !is_all => offer(canvas, &lead, self.worked[0].label(), WorkingChoice::First),
            None => {}
        }
    }
}

/// Says on the pane's edge what `Tab` shows next.
fn offer(canvas: &mut Canvas<'_>, lead: &str, name: &str, next: WorkingChoice) {
    let place = canvas.caption(Line::from(vec![
        Span::styled(lead, theme::QUIET),
        Span::styled("Tab", theme::STRONG),
        Span::styled(format!(" for {name}"), theme::QUIET),
    ]));
    canvas.on_click(place, Action::Change(App::next_working));
    canvas.geometry.next_working = Some(next);
}

/// The lines of the paragraphs. If they are too many, the longest paragraphs lose their ends.
fn cut_to(mut paragraphs: Vec<Vec<Phrase>>, height: usize) -> Vec<Phrase> {
    let mut is_cut = vec![false; paragraphs.len()];
    for _ in height..paragraphs.iter().map(Vec::len).sum() {
        // The last row has the result, so among equals it is the last to lose a line.
        let longest =
            (0..paragraphs.len()).rev().max_by_key(|it| paragraphs[*it].len()).unwrap_or(0);
        paragraphs[longest].pop();
        is_cut[longest] = true;
    }
    for (lines, _) in paragraphs.iter_mut().zip(is_cut).filter(|(_, is_cut)| *is_cut) {
        let last = lines.pop();
        lines.extend(last.map(Phrase::cut_short));
    }
    paragraphs.concat()
}
