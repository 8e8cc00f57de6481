//! The real terminal: taking it over, and giving it back however the program ends.

use std::io::{self, BufWriter, Stdout, stdout};
use std::mem::ManuallyDrop;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver};
use std::sync::{Arc, LazyLock};

use crossterm::event::{
    self, DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture,
    Event,
};
use crossterm::terminal::{self, Clear, ClearType, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute};
use ratatui::Terminal;
use ratatui::backend::CrosstermBackend;

/// The output buffer is large enough for a frame to be written in one piece.
const OUTPUT_BYTES: usize = 1 << 16;

static IS_GIVEN_BACK: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| Arc::new(true.into()));

/// The terminal is never dropped. ratatui's `Drop` prints a message if the terminal is gone, and
/// that would panic.
pub(super) type Screen = ManuallyDrop<Terminal<CrosstermBackend<BufWriter<Stdout>>>>;

pub(super) enum TerminalEvent {
    Event(Event),
    /// The signal to stop. Ctrl-Z itself arrives as a key.
    #[cfg_attr(not(unix), expect(dead_code))]
    Suspension,
    Failure(io::Error),
}

/// Lends the terminal to `user`.
pub(super) fn borrow(
    user: impl FnOnce(Screen, &Receiver<TerminalEvent>) -> io::Result<()>,
) -> io::Result<()> {
    let report_panic = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        give_back();
        report_panic(panic);
    }));
    let (sender, inputs) = mpsc::channel();
    #[cfg(unix)]
    job::watch(sender.clone())?;
    let outcome = take_over().and_then(|screen| {
        // Events are read on a thread of their own, so that the loop can wait for keys and signals
        // at once.
        std::thread::spawn(move || {
            while sender
                .send(event::read().map_or_else(TerminalEvent::Failure, TerminalEvent::Event))
                .is_ok()
            {}
        });
        user(screen, &inputs)
    });
    give_back();
    outcome
}

fn take_over() -> io::Result<Screen> {
    // The lock keeps a signal's `give_back` from running in the middle of this.
    let mut output = stdout().lock();
    IS_GIVEN_BACK.store(false, Ordering::SeqCst);
    terminal::enable_raw_mode()?;
    execute!(output, EnterAlternateScreen, Clear(ClearType::All), EnableMouseCapture)?;
    // Old Windows consoles have no bracketed paste, and pasting works without it.
    let _ = execute!(output, EnableBracketedPaste);
    Terminal::new(CrosstermBackend::new(BufWriter::with_capacity(OUTPUT_BYTES, stdout())))
        .map(ManuallyDrop::new)
}

/// Restores the terminal. Each part is tried even if an earlier one failed, as they do when the
/// terminal is gone.
fn give_back() {
    let mut output = stdout().lock();
    if !IS_GIVEN_BACK.load(Ordering::SeqCst) {
        let _ = execute!(output, DisableBracketedPaste);
        let _ = execute!(output, DisableMouseCapture, LeaveAlternateScreen, cursor::Show);
        let _ = terminal::disable_raw_mode();
        IS_GIVEN_BACK.store(true, Ordering::SeqCst);
    }
}

/// Stops this process, and returns when the shell has brought it back.
pub(super) fn suspend() -> io::Result<Screen> {
    give_back();
    #[cfg(unix)]
    job::stop();
    take_over()
}

/// Stops the whole job, as the terminal would on Ctrl-Z. That includes any script that started this
/// program.
pub(super) fn suspend_job(inputs: &Receiver<TerminalEvent>) -> io::Result<Screen> {
    give_back();
    #[cfg(unix)]
    job::signal_all(inputs)?;
    suspend()
}

#[cfg(unix)]
mod job {
    use std::io::{self, stdout};
    use std::sync::Arc;
    use std::sync::mpsc::{Receiver, Sender};
    use std::time::Duration;

    use rustix::event::{PollFd, PollFlags, poll};
    use rustix::process::{Signal, getpgrp, kill_current_process_group};
    use signal_hook::consts::{
        SIGALRM, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGUSR1, SIGUSR2, SIGXCPU,
    };
    use signal_hook::iterator::Signals;
    use signal_hook::low_level::emulate_default_handler;

    use super::{IS_GIVEN_BACK, TerminalEvent, give_back};

    const ENDING_SIGNALS: [i32; 8] =
        [SIGTERM, SIGHUP, SIGINT, SIGQUIT, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU];
    /// How long a signal that is on its way is waited for.
    const MOMENT: Duration = Duration::from_millis(200);

    pub(super) fn watch(sender: Sender<TerminalEvent>) -> io::Result<()> {
        for signal in ENDING_SIGNALS {
            signal_hook::flag::register_conditional_default(signal, Arc::clone(&IS_GIVEN_BACK))?;
        }
        let mut signals = Signals::new(ENDING_SIGNALS.into_iter().chain([SIGTSTP]))?;
        std::thread::spawn(move || {
            for signal in &mut signals {
                if signal == SIGTSTP {
                    drop(sender.send(TerminalEvent::Suspension))
                } else {
                    end_by(signal)
                }
            }
        });
        // A closed terminal sends no signal if the shell ignores it, and crossterm then spins.
        std::thread::spawn(|| {
            let output = stdout();
            let mut watched = [PollFd::new(&output, PollFlags::empty())];
            while poll(&mut watched, None) == Err(rustix::io::Errno::INTR) {}
            if watched[0].revents().contains(PollFlags::HUP) {
                end_by(SIGHUP);
            }
        });
        Ok(())
    }

    /// Ends the process by the signal. This runs on another thread, so it works even during a long
    /// step. The lock keeps a frame from being drawn afterwards.
    fn end_by(signal: i32) {
        let _lock = stdout().lock();
        give_back();
        let _ = emulate_default_handler(signal);
    }

    /// Sends the stop signal to the whole job, and returns when it has reached this process too.
    pub(super) fn signal_all(inputs: &Receiver<TerminalEvent>) -> io::Result<()> {
        kill_current_process_group(Signal::TSTP)?;
        while inputs
            .recv_timeout(MOMENT)
            .is_ok_and(|input| !matches!(input, TerminalEvent::Suspension))
        {}
        Ok(())
    }

    /// Stops the process until it is in the foreground again. `kill` wakes it in the background so
    /// that it can end, and it must not touch the terminal then.
    pub(super) fn stop() {
        let _ = emulate_default_handler(SIGTSTP);
        while rustix::termios::tcgetpgrp(stdout()).is_ok_and(|owner| owner != getpgrp()) {
            std::thread::sleep(MOMENT);
        }
    }
}

#[cfg(all(test, unix))]
mod tests {
    use std::io::Read;

    use portable_pty::{CommandBuilder, PtySize, native_pty_system};

    /// The test runs itself on a pseudo-terminal, since no input makes the program panic.
    #[test]
    fn a_panic_gives_the_terminal_back() {
        if std::env::var_os("IS_TO_PANIC").is_some() {
            drop(super::borrow(|_, _| panic!("on purpose")));
        }
        let script = "before=$(stty -g); IS_TO_PANIC=1 \"$0\" --nocapture a_panic_gives; \
                      [ \"$before\" = \"$(stty -g)\" ] && echo same";
        let mut shell = CommandBuilder::new("sh");
        shell.args(["-c", script]);
        shell.arg(std::env::current_exe().unwrap());
        shell.env("RUST_BACKTRACE", "0");
        let pair = native_pty_system().openpty(PtySize::default()).unwrap();
        let _child = pair.slave.spawn_command(shell).unwrap();
        drop(pair.slave);
        let mut output = Vec::new();
        // The end of a pseudo-terminal may come as an error.
        let _ = pair.master.try_clone_reader().unwrap().read_to_end(&mut output);
        let mut parser = vt100::Parser::default();
        parser.process(&output);
        let (screen, text) = (parser.screen(), parser.screen().contents());
        assert!(text.contains("on purpose") && text.contains("same"), "{text}");
        assert!(!screen.alternate_screen() && !screen.hide_cursor() && !screen.bracketed_paste());
    }
}
