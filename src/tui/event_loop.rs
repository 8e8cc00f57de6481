//! The event loop: draw, wait for a key or a tick, update.

use std::io;
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use crossterm::event::Event;
use tui_input::InputRequest;

use super::action::Action;
use super::state::App;
use super::terminal::{self, Screen, TerminalEvent};
use super::update::{Effect, update};
use super::{Setup, keys, view};
use crate::session::PromptHistory;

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
    let (mut is_stale, mut held_back) = (true, None);
    loop {
        let is_busy = app.next_tick() == Some(Duration::ZERO);
        // Keys that have piled up are all dealt with before the next frame.
        let waiting = held_back.take().or_else(|| inputs.try_recv().ok());
        let is_due = drawn_at.elapsed() >= FRAME_INTERVAL;
        if is_stale && (waiting.is_none() || is_due) || is_busy && is_due {
            screen.draw(|frame| app.geometry = view::draw(app, frame))?;
            (drawn_at, is_stale) = (Instant::now(), false);
        }
        let input = match (waiting, app.next_tick()) {
            (Some(input), _) => Ok(input),
            (None, Some(pause)) => inputs.recv_timeout(pause.saturating_sub(ticked_at.elapsed())),
            (None, None) => inputs.recv().map_err(RecvTimeoutError::from),
        };
        let action = match input {
            Ok(TerminalEvent::Event(Event::Resize(..))) => {
                is_stale = true;
                continue;
            }
            Ok(TerminalEvent::Event(event)) => keys::action_for(app, &event),
            Ok(TerminalEvent::Suspension) => {
                (screen, is_stale) = (terminal::suspend()?, true);
                continue;
            }
            Ok(TerminalEvent::Failure(error)) => return Err(error),
            Err(RecvTimeoutError::Disconnected) => return Ok(()),
            Err(RecvTimeoutError::Timeout) => Some(Action::Tick),
        };
        let Some(mut action) = action else { continue };
        if let Action::Type(InputRequest::InsertChar(first)) = action {
            let text;
            (text, held_back) = typed_ahead(app, first, inputs);
            action = Action::Insert(text);
        }
        let is_tick = action == Action::Tick;
        if is_tick || app.next_tick().is_none() {
            ticked_at = Instant::now();
        }
        match update(app, action) {
            Some(Effect::Quit) => return Ok(()),
            Some(Effect::Suspend) => {
                screen = terminal::suspend_job(inputs)?;
            }
            None => {}
        }
        is_stale |= !is_tick || app.next_tick() != Some(Duration::ZERO);
    }
}

/// The characters that are waiting after the `first`, and the input that follows them. A paste
/// without brackets arrives as thousands of keys, and a preview after each would take quadratic
/// time.
fn typed_ahead(
    app: &App,
    first: char,
    inputs: &Receiver<TerminalEvent>,
) -> (String, Option<TerminalEvent>) {
    let mut text = String::from(first);
    for input in inputs.try_iter() {
        let action = match &input {
            TerminalEvent::Event(event) => keys::action_for(app, event),
            _ => None,
        };
        match action {
            Some(Action::Type(InputRequest::InsertChar(next))) => text.push(next),
            _ => return (text, Some(input)),
        }
    }
    (text, None)
}
