//! Draws the pane under the term: some sentences, and below them the working in columns.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::areas::{side_by_side, take_top};
use super::canvas::{Canvas, FRAME_WIDTH, inside};
use super::column::Column;
use super::explanation::Explanation;
use super::term_view::TermView;
use super::theme;
use crate::explain::{Working, WorkingRow, phrase_of, row};
use crate::print::{Notation, Phrase, Piece, Role, Token};
use crate::reduce::{Redex, Rule};
use crate::tui::action::Action;
use crate::tui::state::{App, Arrangement, Layout};

/// The height that shows all of the explanation, with its frame.
pub(super) fn height(
    app: &App,
    explanation: &Explanation,
    layout: &Layout,
    canvas: &Canvas<'_>,
) -> u16 {
    let width = layout.chosen_for.window.width;
    let columns = Columns::of(app, explanation, layout).height(explanation);
    let across = Column::new(&explanation.across, width - FRAME_WIDTH, usize::MAX).height();
    (sentences(explanation, canvas, width).len() + across + columns + 2).min(u16::MAX.into()) as u16
}

pub(super) fn draw(
    app: &App,
    mut explanation: Explanation,
    view: &TermView<'_>,
    layout: &Layout,
    canvas: &mut Canvas<'_>,
    area: Rect,
) {
    let mut columns = Columns::of(app, &explanation, layout);
    let room = usize::from(area.height - 2)
        .saturating_sub(sentences(&explanation, canvas, area.width).len());
    // The layout was chosen for the strategy's redexes, so one that the user selects may need the
    // full width.
    if columns.height(&explanation) > room || columns.break_a_term(&explanation) {
        columns = Columns::single(app, &explanation, area.width);
    }
    if let Some(redex) = explanation.redex
        && (columns.height(&explanation) > room || explanation.columns[0].is_empty())
    {
        shorten(app, &mut explanation, redex, view);
    }

    let mut room = canvas.styled_pane(area, explanation.title.clone());
    let sentences = sentences(&explanation, canvas, area.width);
    canvas
        .lines(take_top(&mut room, sentences.len() as u16), sentences.into_iter().map(Line::from));
    let paint = view.palette.for_working(view.term, explanation.redex);
    let across = Column::new(&explanation.across, room.width, room.height.into());
    canvas.lines(take_top(&mut room, across.height() as u16), across.lines(&paint));
    if explanation.columns.iter().all(Vec::is_empty) {
        return;
    }
    for (notation, place) in columns.notations.iter().zip(side_by_side(area, &columns.widths)) {
        let mut place = Rect { y: room.y, height: room.height, ..inside(place) };
        if columns.has_headings {
            canvas.line(take_top(&mut place, 1), 0, &Line::styled(notation.title(), theme::STRONG));
        }
        let rows = &explanation.columns[*notation as usize];
        canvas.lines(place, Column::new(rows, place.width, place.height.into()).lines(&paint));
    }
    if columns.notations.len() < app.look.notations.len() {
        offer_next_notation(app, columns.notations[0], canvas, area);
    }
}

fn sentences(explanation: &Explanation, canvas: &Canvas<'_>, width: u16) -> Vec<String> {
    explanation.sentences.iter().flat_map(|it| canvas.wrap(it, width - FRAME_WIDTH)).collect()
}

fn offer_next_notation(app: &App, shown: Notation, canvas: &mut Canvas<'_>, area: Rect) {
    let caption = Line::from(vec![
        Span::styled(format!("{} · ", shown.label()), theme::QUIET),
        Span::styled("Tab", theme::STRONG),
        Span::styled(format!(" for {}", app.look.notation_after(shown).label()), theme::QUIET),
    ]);
    let place = canvas.caption(area, caption);
    canvas.on_click(place, Action::WorkIn(app.look.notation_after(shown)));
    canvas.geometry.working_notation = Some(shown);
}

/// The notations in which the working is shown.
struct Columns {
    notations: Vec<Notation>,
    widths: Vec<u16>,
    has_headings: bool,
}

impl Columns {
    fn of(app: &App, explanation: &Explanation, layout: &Layout) -> Columns {
        let Some(widths) = layout.working_widths.clone() else {
            return Columns::single(app, explanation, layout.chosen_for.window.width);
        };
        let has_headings = layout.arrangement != Arrangement::Panes(widths.clone());
        Columns { notations: app.look.notations.to_vec(), widths, has_headings }
    }

    /// The notation that the user chose, or the next one that has any working.
    fn single(app: &App, explanation: &Explanation, width: u16) -> Columns {
        let chosen = app.look.working_notation();
        let in_turn = std::iter::successors(Some(chosen), |it| Some(app.look.notation_after(*it)));
        let worked = in_turn
            .take(Notation::ALL.len())
            .find(|it| !explanation.columns[*it as usize].is_empty());
        Columns {
            notations: vec![worked.unwrap_or(chosen)],
            widths: vec![width],
            has_headings: false,
        }
    }

    /// Each column's rows, with the room inside it.
    fn rows<'l>(
        &self,
        explanation: &'l Explanation,
    ) -> impl Iterator<Item = (&'l [WorkingRow], u16)> {
        let rows =
            self.notations.iter().map(|notation| &explanation.columns[*notation as usize][..]);
        rows.zip(self.widths.iter().map(|width| width.saturating_sub(FRAME_WIDTH)))
    }

    fn height(&self, explanation: &Explanation) -> usize {
        let heights = self
            .rows(explanation)
            .map(|(rows, width)| Column::new(rows, width, usize::MAX).height());
        heights.max().map_or(0, |tallest| tallest + usize::from(self.has_headings && tallest > 0))
    }

    fn break_a_term(&self, explanation: &Explanation) -> bool {
        self.rows(explanation).any(|(rows, width)| Column::min_width(rows) > width.into())
    }
}

/// Replaces the working by its rule, for a redex that is too large to work out.
fn shorten(app: &App, explanation: &mut Explanation, redex: Redex, view: &TermView<'_>) {
    let subterm = view.term.subterm_at(redex.at);
    let marks = redex.marks(view.term);
    let tokens = &view.page.tokens;
    let variable = tokens.iter().find_map(|token| match token.piece {
        Piece::Binder { name, .. } if Some(token.at) == marks.binder => Some(name.to_string()),
        _ => None,
    });
    let variable = || Phrase::of(variable.as_deref().unwrap_or("x"), Some(Role::Replaced));
    let is_in_argument = |token: &&Token| {
        let is_outermost = matches!(token.piece, Piece::Open | Piece::Close);
        marks.argument.contains(&token.at) && !(is_outermost && token.at == marks.argument.start)
    };
    let argument: Vec<Token> = tokens.iter().filter(is_in_argument).cloned().collect();
    let argument =
        if argument.is_empty() { "…".into() } else { phrase_of(&argument, view.printer) };

    explanation.across = match redex.rule() {
        Rule::Beta => vec![
            row("rule", Phrase::from("(λ") + variable() + ". M) N → M[" + variable() + " := N]"),
            row("substitute", variable() + " := " + argument),
        ],
        Rule::Eta => {
            vec![row("rule", Phrase::from("λ") + variable() + ". M " + variable() + " → M")]
        }
        // What a name unfolds to is worth seeing even in part.
        Rule::Delta
            if subterm.term.definition().is_some() && !explanation.columns[0].is_empty() =>
        {
            return;
        }
        Rule::Delta => Vec::new(),
    };
    let rule = Working::unworked(subterm.term, redex, app.reason_for(redex)).remark;
    explanation.sentences = rule.iter().map(|it| super::explanation::sentence(it)).collect();
    explanation.columns = Default::default();
}
