//! The one place where the state changes. Each thing that the user can do has a file.

mod inspect;
mod open;
mod practise;
mod prompt;
mod run;
mod step;
mod step_over;
mod switch;

use super::keys::{Action, Direction, Picture};
use super::state::{Activity, App, Mode, Purpose, TextPage, Topic};

/// Something that the update asks of the terminal, since it cannot do that itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Effect {
    Quit,
    Suspend,
}

pub(super) fn update(app: &mut App, action: Action) -> Option<Effect> {
    let was_busy = app.next_tick().is_some();
    if !matches!(action, Action::Tick | Action::Resize(_)) {
        app.message = None;
    }
    match action {
        Action::Cancel | Action::Interrupt if matches!(app.activity, Activity::Rebuilding) => {}
        Action::Cancel | Action::Interrupt => app.stop(),
        Action::Adjust(_) | Action::Tick | Action::Resize(_) | Action::Suspend | Action::Quit => {}
        _ => app.stop_fully(),
    }
    match action {
        Action::Change(change) | Action::Adjust(change) => change(app),
        Action::Goto(step) => app.run_to(step),
        Action::UseStrategy(strategy) => app.use_strategy(strategy),
        Action::Tick => app.tick(),
        Action::Resize(window) => app.window = window,

        Action::Type(request) => app.type_in(request),
        Action::Paste(text) => app.paste(&text),
        Action::Insert(text) => app.insert(&text),

        Action::Move(direction) => move_within(app, direction),
        Action::Confirm => return confirm(app),
        Action::Cancel if was_busy && !matches!(app.mode, Mode::Comparing(_)) => {}
        Action::Cancel => cancel(app),

        Action::ClickTerm(position) => app.click_term(position),
        Action::ClickVariable(position) => app.inspect(position),
        Action::ClickRow(row) => return click_row(app, row),

        Action::Interrupt if matches!(app.mode, Mode::Typing(_)) => cancel(app),
        Action::Interrupt if was_busy => app.mode = Mode::Stepping,
        Action::Interrupt | Action::Quit => return app.quit(),
        Action::Suspend => return Some(Effect::Suspend),
    }
    None
}

fn move_within(app: &mut App, direction: Direction) {
    let by = if direction == Direction::Up { -1 } else { 1 };
    match app.mode {
        Mode::Inspecting(selection) => app.move_selection(selection, direction),
        Mode::Comparing(ref mut comparison) => comparison.move_selection(by),
        Mode::Typing(_) => app.recall_line(direction),
        _ => app.scroll_by(|_| by),
    }
}

fn confirm(app: &mut App) -> Option<Effect> {
    match std::mem::replace(&mut app.mode, Mode::Stepping) {
        Mode::Typing(prompt) => return app.submit(prompt),
        Mode::Comparing(comparison) => app.adopt(&comparison),
        Mode::Gallery { selected } => app.open_from_gallery(selected),
        Mode::Stepping => app.answer_with_redex(),
        Mode::Inspecting(_) | Mode::TextPage(_) => {}
    }
    None
}

fn cancel(app: &mut App) {
    match std::mem::replace(&mut app.mode, Mode::Stepping) {
        Mode::Typing(prompt) => {
            if let Purpose::Rename(binder) = prompt.purpose {
                app.inspect(binder);
            }
        }
        Mode::Stepping if app.practice.is_some() => app.toggle_practice(),
        Mode::Stepping => {
            (app.reduction.choice, app.scroll) = (None, None);
            (app.look.picture, app.look.shows_why) = (None, false);
        }
        _ => {}
    }
}

/// The first click on a row selects it, and a second click confirms it.
fn click_row(app: &mut App, row: usize) -> Option<Effect> {
    let before = match &mut app.mode {
        Mode::Gallery { selected } => Some(std::mem::replace(selected, row)),
        Mode::Comparing(comparison) => comparison.chosen.replace(row),
        _ => None,
    };
    if before == Some(row) { confirm(app) } else { None }
}

impl App {
    fn quit(&mut self) -> Option<Effect> {
        let Some(warning) = self.session.warn_of_unsaved() else { return Some(Effect::Quit) };
        self.refuse(warning);
        None
    }

    pub(crate) fn toggle_help(&mut self) {
        self.mode = match self.mode {
            Mode::TextPage(_) => Mode::Stepping,
            _ => Mode::TextPage(TextPage { topic: Topic::Keys, top: 0 }),
        };
    }

    pub(crate) fn next_working(&mut self) {
        match self.geometry().next_working {
            Some(next) => self.look.working = next,
            None => self.say("Tab changes the notation of a working that shows only one."),
        }
    }

    pub(crate) fn toggle_folding(&mut self) {
        self.look.folds ^= true;
        self.scroll = None;
        self.say(if self.look.folds { "A long term is folded." } else { "Nothing is folded." });
    }

    fn tick(&mut self) {
        if let Mode::Comparing(comparison) = &mut self.mode {
            return comparison.advance(&self.session, &self.reduction.subject);
        }
        match std::mem::take(&mut self.activity) {
            Activity::Running(run) => self.run_slice(run),
            Activity::SteppingOver(over) => self.step_over_slice(over),
            Activity::Rebuilding => self.rebuild_slice(),
            Activity::Playing => self.play_step(),
            Activity::Idle => {}
        }
    }

    /// Scrolls whatever is in front. `rows` is given the height of a page, and says how far.
    pub(crate) fn scroll_by(&mut self, rows: impl FnOnce(isize) -> isize) {
        let (geometry, gallery_length) = (self.geometry(), self.gallery_length());
        let rows = rows(geometry.page);
        let moved = |place: usize, last: usize| place.saturating_add_signed(rows).min(last);
        match &mut self.mode {
            Mode::Gallery { selected } => *selected = moved(*selected, gallery_length - 1),
            Mode::Comparing(comparison) => {
                comparison.top = Some(moved(geometry.top, geometry.last_top))
            }
            Mode::TextPage(page) => page.top = moved(page.top, geometry.last_top),
            _ if self.look.picture == Some(Picture::Tree) => {
                let range = geometry.tree_scroll;
                self.tree_scroll = (self.tree_scroll + rows).clamp(range.start, range.end);
            }
            _ => self.scroll = geometry.rows.get(moved(geometry.top, geometry.last_top)).copied(),
        }
    }
}
