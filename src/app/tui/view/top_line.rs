//! The top line: the strategy, the step, and at the end why it is the end.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::canvas::Canvas;
use super::theme;
use crate::app::tui::keys::Action;
use crate::app::tui::state::{Activity, App};
use crate::calculus::{Author, Ending};
use crate::wording::{IndexBase, count, grouped};

const NAME: &str = " betastep ";

pub(super) fn draw(app: &App, canvas: &mut Canvas<'_>, area: Rect) {
    let (step, (remark, style)) = (step(app), remark(app));
    let mut status = Line::from(vec![
        Span::styled(step, theme::STRONG),
        Span::styled(if remark.is_empty() { "" } else { " · " }, theme::QUIET),
        Span::styled(canvas.print.prose(&remark), style),
        Span::raw(" "),
    ]);
    if app.session.plan.eta {
        status.spans.insert(0, Span::styled(canvas.print.prose("with η · "), theme::QUIET));
    }
    if app.session.print.index_base == IndexBase::One {
        status.spans.insert(0, Span::styled("indices from 1 · ", theme::QUIET));
    }
    let method = app.session.plan.method;
    let strategy =
        Span::styled(format!(" {} [{}] ", method.phrase(), method.key_digit()), theme::STRONG);
    let available = usize::from(area.width).saturating_sub(status.width()).max(strategy.width());
    let name = if available > strategy.width() + NAME.len() { NAME } else { "" };
    let next_strategy = Action::Change(|app| app.cycle_strategy(1));
    let name = Span::styled(name, theme::ACCENT);
    canvas.clickable(area, 0, [(name, None), (strategy, Some(next_strategy))]);
    let start = (available as u16).min(area.width);
    canvas.line(Rect { x: area.x + start, width: area.width - start, ..area }, 0, &status);
}

/// The strategy's name stands beside the count, so the count says if the steps are not all its own.
fn step(app: &App) -> String {
    let history = &app.reduction.history;
    let step = if app.is_running() { history.last_step() } else { app.step() };
    let credit = match history.run_up_to(step) {
        Some((author, 0)) if author != Author::Strategy(app.session.plan.method) => {
            format!(", by {}", author.phrase())
        }
        Some((_, 1..)) => ", mixed".to_owned(),
        _ => String::new(),
    };
    format!("step {}{credit}", grouped(step))
}

fn remark(app: &App) -> (String, Style) {
    let shown = &app.reduction.shown;
    if app.is_asking_for_result() {
        return (String::new(), theme::PLAIN);
    }
    if app.proof_on_show().is_some() && app.is_idle() {
        return ("never ends".to_owned(), theme::WARNING);
    }
    let (Some(ending), Activity::Idle) = (shown.ending, &app.activity) else {
        return match (&app.activity, shown.redex_counts) {
            (Activity::Running { .. }, _) => (
                format!("running, {}", count(app.reduction.history.last_size(), "node")),
                theme::ACCENT,
            ),
            (Activity::SteppingOver(over), _) => {
                let steps = over.run.reduction.counts().total();
                (format!("stepping over, {}", count(steps, "step")), theme::ACCENT)
            }
            (Activity::Rebuilding, _) => ("stopping".to_owned(), theme::ACCENT),
            (Activity::Playing, _) => ("playing".to_owned(), theme::ACCENT),
            (Activity::Idle, Some(counts)) => {
                let redexes =
                    if app.session.plan.eta { counts.total() } else { counts.beta + counts.delta };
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
