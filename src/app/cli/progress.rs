//! Long runs: a count on the terminal after the first second, and Ctrl-C in the repl.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use super::console::is_dumb_terminal;
use crate::calculus::analyse::{Proof, ProofSchedule};
use crate::calculus::reduce::{Reduction, SLICE};
use crate::calculus::term::Term;
use crate::wording::count;

const QUIET_FOR: Duration = Duration::from_secs(1);

/// Ctrl-C sets this flag in the repl. In the other commands it ends the program.
pub(super) static INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

pub(super) fn is_interrupted() -> bool {
    INTERRUPTED.load(Ordering::Relaxed)
}

pub(super) struct Progress {
    started: Instant,
    /// The line with the count, which is drawn only on a terminal.
    line: Option<ProgressBar>,
}

impl Progress {
    pub(super) fn start() -> Progress {
        Progress { started: Instant::now(), line: None }
    }

    /// Shows how far the run is, and says whether to go on.
    pub(super) fn tell(&mut self, so_far: impl FnOnce() -> String) -> bool {
        if self.started.elapsed() >= QUIET_FOR && !is_dumb_terminal() {
            let style = ProgressStyle::with_template("{msg} so far; Ctrl-C stops");
            let new = || {
                ProgressBar::new_spinner()
                    .with_style(style.unwrap_or(ProgressStyle::default_spinner()))
            };
            self.line.get_or_insert_with(new).set_message(so_far());
        }
        !is_interrupted()
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.line.iter().for_each(ProgressBar::finish_and_clear);
    }
}

/// A watcher for the normaliser.
pub(super) fn counting() -> impl FnMut(u64) -> bool {
    let mut progress = Progress::start();
    move |steps| progress.tell(|| count(steps, "step"))
}

/// Reduces until the end or an interruption. Given the term at the `start`, it also stops at a
/// proof that there is no end.
pub(super) fn finish(reduction: &mut Reduction, start: Option<&Term>) -> Option<Proof> {
    let (mut progress, mut schedule, strategy) =
        (Progress::start(), ProofSchedule::new(), reduction.plan().strategy());
    loop {
        let (ending, steps) = (reduction.advance(SLICE), reduction.counts().total());
        let proof = start.and_then(|start| schedule.search_if_due(start, strategy, steps, ending));
        let so_far = || format!("{}, {}", count(steps, "step"), count(reduction.size(), "node"));
        if proof.is_some() || ending.is_some() || !progress.tell(so_far) {
            return proof;
        }
    }
}
