//! The screen.
//!
//! The key `→` takes this way through the folder:
//!
//! 1. `event_loop` receives the key, and `keys` turns it into `Action::Forward`.
//! 2. `update` changes the `App`, which is the `state`. Here it adds a step to the history.
//! 3. `scene` gathers what there is to show of that state, such as the working of the next step.
//! 4. `view` fits the scene into the window, and draws it.
//!
//! A frame depends on the state and the window alone, and leaves the state as it was. So the same
//! keys give the same frame, whether or not any frame was drawn between them.

mod keys;
mod scene;
mod state;
mod terminal;
mod update;
mod view;

use std::collections::VecDeque;
use std::io;
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use crossterm::event::Event;
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use tui_input::InputRequest;

use super::session::PromptHistory;
use keys::Action;
pub(crate) use state::Setup;
use state::{App, Geometry};
use terminal::{Screen, TerminalEvent};
use update::{Effect, update};

impl App {
    fn draw(&mut self, buffer: &mut Buffer) -> Geometry {
        scene::Memo::refresh(self, buffer.area.as_size());
        view::draw(self, buffer)
    }

    /// Where a frame would put things now, for the mouse and for the keys that scroll.
    fn geometry(&mut self) -> Geometry {
        self.draw(&mut Buffer::empty(Rect::new(0, 0, self.window.width, self.window.height)))
    }
}

/// A long run redraws its count this often.
const FRAME_INTERVAL: Duration = Duration::from_millis(80);

/// Runs the screen until the user quits.
pub(crate) fn run(setup: Setup) -> io::Result<()> {
    // The command line has already chosen between `NO_COLOR` and `--color`.
    crossterm::style::force_color_output(true);
    let mut app = App::new(setup, PromptHistory::stored());
    terminal::borrow(|screen, inputs| event_loop(&mut app, screen, inputs))
}

fn event_loop(
    app: &mut App,
    mut screen: Screen,
    inputs: &Receiver<TerminalEvent>,
) -> io::Result<()> {
    let (mut drawn_at, mut ticked_at) = (Instant::now(), Instant::now());
    let (mut is_stale, mut waiting) = (true, VecDeque::new());
    loop {
        let is_busy = app.next_tick() == Some(Duration::ZERO);
        let is_due = drawn_at.elapsed() >= FRAME_INTERVAL;
        // Keys that have piled up are all dealt with before the next frame.
        if is_stale && (waiting.is_empty() || is_due) || is_busy && is_due {
            update(app, Action::Resize(screen.size()?));
            screen.draw(|frame| {
                if let Some(cursor) = app.draw(frame.buffer_mut()).cursor {
                    frame.set_cursor_position(cursor);
                }
            })?;
            (drawn_at, is_stale) = (Instant::now(), false);
        }
        let first = match app.next_tick() {
            _ if !waiting.is_empty() => inputs.recv_timeout(Duration::ZERO),
            Some(pause) => inputs.recv_timeout(pause.saturating_sub(ticked_at.elapsed())),
            None => inputs.recv().map_err(RecvTimeoutError::from),
        };
        if matches!(first, Err(RecvTimeoutError::Disconnected)) {
            return Ok(());
        }
        let is_tick = first.is_err() && waiting.is_empty();
        for input in first.into_iter().chain(inputs.try_iter()) {
            match input {
                TerminalEvent::Event(event) => waiting.push_back(event),
                TerminalEvent::Suspension => (screen, is_stale) = (terminal::suspend()?, true),
                TerminalEvent::Failure(error) => return Err(error),
            }
        }
        let action = if is_tick { Some(Action::Tick) } else { next_action(app, &mut waiting) };
        let Some(action) = action else { continue };
        if is_tick || app.next_tick().is_none() {
            ticked_at = Instant::now();
        }
        match update(app, action) {
            Some(Effect::Quit) => return Ok(()),
            Some(Effect::Suspend) => screen = terminal::suspend_job(inputs)?,
            None => {}
        }
        is_stale |= !is_tick || app.next_tick() != Some(Duration::ZERO);
    }
}

/// Takes the first of the waiting events, and gives its action. A run of typed characters is taken
/// as one. A paste without brackets arrives as thousands of keys, and a preview after each would
/// take quadratic time.
fn next_action(app: &mut App, waiting: &mut VecDeque<Event>) -> Option<Action> {
    let action = keys::action_for(app, &waiting.pop_front()?)?;
    let Action::Type(InputRequest::InsertChar(first)) = action else { return Some(action) };
    let mut text = String::from(first);
    while let Some(event) = waiting.front() {
        match keys::action_for(app, event) {
            Some(Action::Type(InputRequest::InsertChar(next))) => text.push(next),
            _ => break,
        }
        waiting.pop_front();
    }
    Some(Action::Insert(text))
}

#[cfg(test)]
mod tests;
