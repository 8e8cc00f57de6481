//! The main view: the term, its working below that, and then the steps and the variables.

use ratatui::layout::{Constraint, Rect};
use ratatui::text::Line;

use super::areas::take_top;
use super::canvas::Canvas;
use super::explanation::Explanation;
use super::folding::FoldedView;
use super::highlight::Highlight;
use super::layout::{self, MIN_STEPS_HEIGHT, MIN_WORKING_HEIGHT};
use super::term_view::TermView;
use super::{diagram, inspection, steps, terms, theme, tree, variables, working};
use crate::print::{Abbreviations, Letters};
use crate::tui::action::Picture;
use crate::tui::state::{App, Layout, Mode};

pub(super) fn draw(app: &App, canvas: &mut Canvas<'_>, mut area: Rect) {
    let window = canvas.buffer.area.as_size();
    if let Mode::Typing(prompt) = &app.mode
        && let Some(preview) = prompt.preview.term.as_deref()
    {
        let layout =
            Layout { term_height: area.height, ..layout::for_preview(app, preview, window) };
        let view = TermView::new(app, Some(preview), Highlight::default(), &layout);
        draw_term(app, &view, &layout, canvas, &mut area);
        return;
    }
    let mut layout = layout::for_reduction(app, window);
    if app.look.picture.is_some() {
        layout.term_height = layout.term_height.min((area.height * 2 / 5).max(6));
    }
    let view = TermView::new(app, None, Highlight::of(app), &layout);
    let folded = draw_term(app, &view, &layout, canvas, &mut area);
    let mut last_edge = area.y - 1;

    let explanation = match &app.mode {
        Mode::Inspecting(selection) => Some(inspection::explanation(app, *selection)),
        _ if app.look.picture.is_some() && app.practice.is_none() => None,
        _ => Explanation::of(app, &view, folded.as_ref()),
    };
    if let Some(explanation) = explanation.filter(|_| area.height >= MIN_WORKING_HEIGHT) {
        let height = working_height(app, &explanation, &layout, canvas, area);
        let place = take_top(&mut area, height);
        working::draw(
            app,
            explanation,
            folded.as_ref().map_or(&view, |it| &it.view),
            &layout,
            canvas,
            place,
        );
        last_edge = place.bottom() - 1;
    }
    if area.height >= MIN_STEPS_HEIGHT {
        draw_lower_panes(app, &view, folded.as_ref(), canvas, area);
    }
    let edge = Rect { x: 1, y: last_edge, width: area.width - 2, height: 1 };
    let uses_names = || app.subject.term.has_defined() || app.subject.term.may_have_global("fix");
    if let Some(guess) = app.guess() {
        canvas.line(edge, 0, &Line::styled(format!(" {guess} "), theme::WARNING));
    } else if layout.is_long && uses_names() && app.practice.is_none() && app.shown.ending.is_none()
    {
        canvas.line(edge, 0, &Line::styled(" N takes a whole call at once ", theme::ACCENT));
    }
}

/// Takes the term's rows from the top of the area. Gives the folded term, if it had to be folded.
fn draw_term<'a>(
    app: &'a App,
    view: &TermView<'a>,
    layout: &Layout,
    canvas: &mut Canvas<'_>,
    area: &mut Rect,
) -> Option<FoldedView<'a>> {
    let height = layout.term_height.min(area.height);
    let needed = u16::try_from(view.rows.len() + 2).unwrap_or(u16::MAX);
    let overflows = needed > height || view.is_partial();
    let is_usual = !view.is_preview && app.look.picture.is_none() && height == layout.term_height;
    if let Some(kept) = app.layout.borrow_mut().as_mut().filter(|_| overflows && is_usual) {
        kept.folds_from = kept.folds_from.min(app.step());
    }
    // A result is shown whole if it can be.
    let stays_folded = app.step() >= layout.folds_from && app.shown.ending.is_none();
    // The cells of call-by-need have names already, and letters beside those would confuse.
    let folds = app.look.folds
        && view.copies.is_empty()
        && view.term.size() > Letters::SMALL_TERM
        && (overflows || stays_folded);
    let folded = folds.then(|| FoldedView::new(app, view, height.saturating_sub(2))).flatten();
    match &folded {
        Some(it) => terms::draw(app, &it.view, &it.legend, canvas, take_top(area, height)),
        None => {
            // A term that may not be folded takes rows from the working instead.
            let max_height = area.height.saturating_sub(MIN_WORKING_HEIGHT + MIN_STEPS_HEIGHT);
            let grows = app.look.picture.is_none();
            let height = if grows { height.max(needed.min(max_height)) } else { height };
            terms::draw(app, view, &[], canvas, take_top(area, height));
        }
    }
    folded
}

/// The height of the pane under the term. A step's working keeps to the layout, and sentences take
/// more rows if they need them. Only the inspector and the strategy's reasons may push the Steps
/// pane out.
fn working_height(
    app: &App,
    explanation: &Explanation,
    layout: &Layout,
    canvas: &Canvas<'_>,
    area: Rect,
) -> u16 {
    let needed = if explanation.redex.is_some() {
        0
    } else {
        working::height(app, explanation, layout, canvas)
    };
    let wanted = layout.working_height.max(needed);
    let above_steps = area.height.saturating_sub(MIN_STEPS_HEIGHT);
    let is_asked_for = matches!(app.mode, Mode::Inspecting(_)) || app.look.shows_why;
    if above_steps < MIN_WORKING_HEIGHT || is_asked_for && needed > above_steps {
        return area.height;
    }
    wanted.min(above_steps)
}

fn draw_lower_panes(
    app: &App,
    view: &TermView<'_>,
    folded: Option<&FoldedView<'_>>,
    canvas: &mut Canvas<'_>,
    area: Rect,
) {
    let none = Abbreviations::default();
    let abbreviations = folded.map_or(&none, |it| &it.abbreviations);
    match app.look.picture {
        Some(Picture::Tree) => tree::draw(app, view, abbreviations, canvas, area),
        Some(Picture::Diagram) => diagram::draw(view, canvas, area),
        // One row is too little for the variables, and an outline needs the whole width.
        None if area.height == MIN_STEPS_HEIGHT || app.shown.is_outline_row() => {
            steps::draw(app, abbreviations, canvas, area)
        }
        None => {
            let shares = [Constraint::Fill(5), Constraint::Fill(3)];
            let [left, right] = ratatui::layout::Layout::horizontal(shares).areas(area);
            steps::draw(app, abbreviations, canvas, left);
            variables::draw(app, folded.map_or(view, |it| &it.view), canvas, right);
        }
    }
}
