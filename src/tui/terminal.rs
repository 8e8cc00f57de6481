//! The real terminal: taking it over, the event loop, and giving it back whatever happens.

use std::io::{self, BufWriter, Stdout, stdout};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use crossterm::event::{
    self, DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture,
    Event,
};
use crossterm::terminal::{self, Clear, ClearType, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute};
use ratatui::Terminal;
use ratatui::backend::CrosstermBackend;

use super::action::Action;
use super::state::App;
use super::update::{Request, update};
use super::{Setup, keys, view};
use crate::session::Recall;

/// How often a long run shows its count.
const FRAME_INTERVAL: Duration = Duration::from_millis(80);

enum Input {
    Event(Event),
    /// From outside: Ctrl-Z itself arrives as a key.
    #[cfg_attr(not(unix), expect(dead_code))]
    Suspension,
    Failure(io::Error),
}

/// Runs the screen until the user quits.
pub(crate) fn run(setup: Setup) -> io::Result<()> {
    let mut app = App::new(setup, Recall::stored());
    let report_panic = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        give_back();
        report_panic(panic);
    }));
    let (sender, inputs) = mpsc::channel();
    signals::forward(sender.clone())?;
    let outcome = take_over().and_then(|screen| {
        forward_events(sender);
        event_loop(&mut app, screen, &inputs)
    });
    give_back();
    outcome
}

type Screen = Terminal<CrosstermBackend<BufWriter<Stdout>>>;

fn take_over() -> io::Result<Screen> {
    terminal::enable_raw_mode()?;
    execute!(stdout(), EnterAlternateScreen, Clear(ClearType::All), EnableMouseCapture)?;
    // Old Windows consoles lack it, and pasting works without.
    let _ = execute!(stdout(), EnableBracketedPaste);
    Terminal::new(CrosstermBackend::new(BufWriter::with_capacity(1 << 16, stdout())))
}

/// Each part is tried even if the one before failed, as they all do once the terminal is gone.
fn give_back() {
    let _ = execute!(stdout(), DisableBracketedPaste);
    let _ = execute!(stdout(), DisableMouseCapture, LeaveAlternateScreen, cursor::Show);
    let _ = terminal::disable_raw_mode();
}

/// On its own thread, so that the loop can sleep on keys and signals at once.
fn forward_events(sender: Sender<Input>) {
    std::thread::spawn(move || {
        while sender.send(event::read().map_or_else(Input::Failure, Input::Event)).is_ok() {}
    });
}

fn event_loop(app: &mut App, screen: Screen, inputs: &Receiver<Input>) -> io::Result<()> {
    // ratatui's `Drop` prints when the terminal is gone, and printing then panics.
    let mut screen = std::mem::ManuallyDrop::new(screen);
    let (mut drawn_at, mut ticked_at) = (Instant::now(), Instant::now());
    let mut is_stale = true;
    loop {
        let is_busy = app.next_tick() == Some(Duration::ZERO);
        // Keys that have piled up are all dealt with before the next frame.
        let waiting = inputs.try_recv().ok();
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
            Ok(Input::Event(Event::Resize(..))) => {
                is_stale = true;
                continue;
            }
            Ok(Input::Event(event)) => keys::action_for(app, &event),
            Ok(Input::Suspension) => Some(Action::Suspend),
            Ok(Input::Failure(error)) => return Err(error),
            Err(RecvTimeoutError::Disconnected) => return Ok(()),
            Err(RecvTimeoutError::Timeout) => Some(Action::Tick),
        };
        let Some(action) = action else { continue };
        let is_tick = action == Action::Tick;
        if is_tick || app.next_tick().is_none() {
            ticked_at = Instant::now();
        }
        match update(app, action) {
            Some(Request::Quit) => return Ok(()),
            Some(Request::Suspend) => {
                give_back();
                signals::stop();
                screen = std::mem::ManuallyDrop::new(take_over()?);
            }
            None => {}
        }
        is_stale |= !is_tick || app.next_tick() != Some(Duration::ZERO);
    }
}

#[cfg(unix)]
mod signals {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP};
    use signal_hook::iterator::Signals;
    use signal_hook::low_level::emulate_default_handler;

    use super::{Input, Sender, give_back, io};

    pub(super) fn forward(sender: Sender<Input>) -> io::Result<()> {
        let mut signals = Signals::new([SIGTERM, SIGHUP, SIGINT, SIGQUIT, SIGTSTP])?;
        std::thread::spawn(move || {
            for signal in &mut signals {
                if signal == SIGTSTP {
                    let _ = sender.send(Input::Suspension);
                } else {
                    // Done here, so that it works even in the middle of a long step. The lock
                    // keeps a frame from being drawn after it.
                    let _lock = io::stdout().lock();
                    give_back();
                    let _ = emulate_default_handler(signal);
                }
            }
        });
        Ok(())
    }

    /// Returns when the shell brings the program back.
    pub(super) fn stop() {
        let _ = emulate_default_handler(SIGTSTP);
    }
}

#[cfg(not(unix))]
mod signals {
    pub(super) fn forward(_: super::Sender<super::Input>) -> std::io::Result<()> {
        Ok(())
    }

    pub(super) fn stop() {}
}
