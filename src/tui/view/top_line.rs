//! The top line: the strategies, the step, and at the end why it is the end.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::canvas::Canvas;
use super::theme;
use crate::reduce::{Ending, Method};
use crate::tui::action::Action;
use crate::tui::state::{Activity, App, RedexCounts};
use crate::wording::{Choice, IndexBase, count, grouped};

const NAME: &str = " betastep ";

pub(super) fn draw(app: &App, canvas: &mut Canvas<'_>, area: Rect) {
    let current = app.session.plan.method;
    let (step, (remark, style)) = (step(app), remark(app));
    let mut status = Line::from(vec![
        Span::styled(step, theme::STRONG),
        Span::styled(if remark.is_empty() { "" } else { " · " }, theme::QUIET),
        Span::styled(canvas.prose(&remark), style),
        Span::raw(" "),
    ]);
    if app.session.plan.eta {
        status.spans.insert(0, Span::styled(canvas.prose("with η · "), theme::QUIET));
    }
    if app.session.print.index_base == IndexBase::One {
        status.spans.insert(0, Span::styled("indices from 1 · ", theme::QUIET));
    }
    let least = tab(current, current).width() + 1;
    let room = usize::from(area.width).saturating_sub(status.width() + 1).max(least);
    let name = if room >= least + NAME.len() { NAME } else { "" };

    let mut spans = vec![(Span::styled(name, theme::ACCENT), None)];
    spans.extend(tabs(current, room - name.len()));
    canvas.clickable(area, 0, spans);
    let start = (room as u16 + 1).min(area.width);
    canvas.line(Rect { x: area.x + start, width: area.width - start, ..area }, 0, &status);
}

fn tab(strategy: Method, current: Method) -> Span<'static> {
    if strategy == current {
        Span::styled(format!("[{strategy}]"), theme::STRONG)
    } else {
        Span::styled(strategy.key(), theme::QUIET)
    }
}

/// As many strategies around the current one as fit, with `…` for the others.
fn tabs(current: Method, room: usize) -> Vec<(Span<'static>, Option<Action>)> {
    let gap = if room >= 90 { "  " } else { " " };
    let listing = |first: usize, last: usize| {
        let more = |is_more: bool, action| {
            is_more.then(|| (Span::styled("…", theme::QUIET), Some(action)))
        };
        let shown = Method::ALL[first..=last]
            .iter()
            .map(|it| (tab(*it, current), Some(Action::UseStrategy(*it))));
        let before = more(first > 0, Action::PreviousStrategy);
        let all = before
            .into_iter()
            .chain(shown)
            .chain(more(last + 1 < Method::ALL.len(), Action::NextStrategy));
        all.flat_map(|entry| [(Span::raw(gap), None), entry]).collect::<Vec<_>>()
    };
    let place = current.number();
    let from_left = (0..=place)
        .flat_map(|first| (place..Method::ALL.len()).rev().map(move |last| (first, last)));
    from_left
        .map(|(first, last)| listing(first, last))
        .find(|spans| spans.iter().map(|(span, _)| span.width()).sum::<usize>() <= room)
        .unwrap_or_else(|| {
            vec![(Span::raw(" "), None), (tab(current, current), Some(Action::NextStrategy))]
        })
}

fn step(app: &App) -> String {
    format!(
        "step {}",
        grouped(if app.is_running() { app.reduction.history.last_step() } else { app.step() })
    )
}

fn remark(app: &App) -> (String, Style) {
    let shown = &app.reduction.shown;
    if app.is_asking_for_result() {
        return (String::new(), theme::PLAIN);
    }
    if app.proof_on_show().is_some() && app.is_idle() {
        return ("never ends".to_owned(), theme::WARNING);
    }
    let Some(ending) = shown.ending.filter(|_| app.is_idle()) else {
        return match (&app.activity, shown.redex_counts) {
            (Activity::Running { .. }, _) => (
                format!("running, {}", count(app.reduction.history.last_size(), "node")),
                theme::ACCENT,
            ),
            (Activity::SteppingOver(over), _) => {
                let steps = over.reduction.counts().total();
                (format!("stepping over, {}", count(steps, "step")), theme::ACCENT)
            }
            (Activity::Rebuilding, _) => ("stopping".to_owned(), theme::ACCENT),
            (Activity::Playing, _) => ("playing".to_owned(), theme::ACCENT),
            (Activity::Idle, Some(RedexCounts { others, eta })) => {
                let redexes = if app.session.plan.eta { others + eta } else { others };
                (count(redexes, "redex"), theme::PLAIN)
            }
            (Activity::Idle, None) => (count(shown.term.size(), "node"), theme::PLAIN),
        };
    };
    let headline = ending.headline(&shown.term, app.reduction.history.plan().strategy());
    match ending {
        Ending::Done if shown.term.is_normal() => (headline, theme::GOOD),
        Ending::Done => (format!("{headline}, redexes remain"), theme::GOOD),
        Ending::Cycle { steps, .. } => {
            (format!("{headline}: step {} came back", grouped(app.step() - steps)), theme::WARNING)
        }
        _ => (headline, theme::WARNING),
    }
}
