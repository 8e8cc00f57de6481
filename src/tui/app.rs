//! The screen's state.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::time::Duration;

use super::shown::Shown;
use super::update::{Comparison, Practice, Prompt, Selection};
use super::view::{Anchor, Geometry, StepRow};
use super::{Recall, Session};
use crate::print::Printer;
use crate::reduce::{History, Limits, Redex};
use crate::syntax::{Diagnostic, EXAMPLES, Program, Written};

/// Makes the text of an export from the history, for a file with this name. The formats belong to
/// the command line, which hands this in.
pub(crate) type Exporter = fn(&History, Printer<'_>, &str) -> Result<String, Diagnostic>;

pub(crate) struct Setup {
    pub(crate) session: Session,
    /// What the command line named. Without terms, the screen opens on an example.
    pub(crate) program: Program,
    pub(crate) title: String,
    pub(crate) compare_limits: Limits,
    pub(crate) colour: bool,
    pub(crate) exporter: Exporter,
}

pub(super) struct App {
    pub(super) session: Session,
    pub(super) recall: Recall,
    pub(super) compare_limits: Limits,
    pub(super) exporter: Exporter,

    /// The terms that `[` and `]` go through.
    pub(super) shelf: Shelf,
    /// The terms of the user's own files.
    pub(super) loaded: Shelf,
    /// The term at step 0.
    pub(super) subject: Written,
    pub(super) history: History,
    pub(super) shown: Shown,
    /// The redex that the user has selected, if any.
    pub(super) choice: Option<Redex>,

    pub(super) mode: Mode,
    pub(super) activity: Activity,
    pub(super) pace: Duration,
    pub(super) practice: Option<Practice>,
    pub(super) message: Option<Message>,

    pub(super) look: Look,
    /// `None` follows the redex.
    pub(super) scroll: Option<Anchor>,
    /// Rows by which the tree is scrolled from the redex.
    pub(super) tree_scroll: isize,
    /// Where the last frame put things.
    pub(super) geometry: Geometry,
    /// Each row costs a replay, so those near the current step are kept.
    pub(super) step_rows: RefCell<BTreeMap<u64, StepRow>>,
}

#[derive(Clone, Default)]
pub(super) struct Shelf {
    pub(super) title: String,
    pub(super) terms: Vec<Written>,
    /// `None` once the user has typed a term of their own.
    pub(super) current: Option<usize>,
}

pub(super) enum Mode {
    Stepping,
    Inspecting(Selection),
    Comparing(Comparison),
    Gallery { selected: usize },
    Typing(Box<Prompt>),
    Reading(Reading),
}

/// A page of text over the whole screen.
pub(super) struct Reading {
    pub(super) topic: Topic,
    pub(super) top: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Topic {
    Keys,
    Commands,
    Definitions,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Activity {
    Idle,
    Playing,
    Running { until: u64 },
}

pub(super) struct Message {
    pub(super) text: String,
    pub(super) is_error: bool,
}

pub(super) struct Look {
    pub(super) colour: bool,
    pub(super) shows_working: bool,
    pub(super) shows_tree: bool,
    /// Whether the panes are arranged the other way than the width suggests.
    pub(super) is_rearranged: bool,
}

impl App {
    pub(super) fn new(setup: Setup, recall: Recall) -> App {
        let Setup { mut session, program, title, compare_limits, colour, exporter } = setup;
        let loaded = Shelf { title, terms: program.terms, current: Some(0) };
        let shelf = if loaded.terms.is_empty() {
            let terms = session.read_example(&EXAMPLES[0]);
            Shelf { title: EXAMPLES[0].name.to_owned(), terms, current: Some(0) }
        } else {
            loaded.clone()
        };
        let subject = shelf.terms[0].clone();
        let history = History::new(&subject.term, session.plan);
        let mut app = App {
            shown: Shown::at(0, &history, &session, &subject),
            session,
            recall,
            compare_limits,
            exporter,
            shelf,
            loaded,
            subject,
            history,
            choice: None,
            mode: Mode::Stepping,
            activity: Activity::Idle,
            pace: Duration::from_millis(640),
            practice: None,
            message: None,
            look: Look { colour, shows_working: true, shows_tree: false, is_rearranged: false },
            scroll: None,
            tree_scroll: 0,
            geometry: Geometry::default(),
            step_rows: RefCell::default(),
        };
        app.introduce();
        app.mention(&program.notes);
        app
    }

    pub(super) fn printer(&self) -> Printer<'_> {
        self.session.printer(&self.subject.context).brief()
    }

    pub(super) fn step(&self) -> u64 {
        self.shown.entry.step
    }

    /// The redex that → would contract. In practice, only what the user has picked.
    pub(super) fn selected_redex(&self) -> Option<Redex> {
        self.choice.or(self.shown.planned.filter(|_| self.practice.is_none()))
    }

    /// How long until the next `Tick` is wanted. While idle, none is.
    pub(super) fn next_tick(&self) -> Option<Duration> {
        match (&self.mode, self.activity) {
            (Mode::Comparing(comparison), _) if comparison.is_running() => Some(Duration::ZERO),
            (_, Activity::Running { .. }) => Some(Duration::ZERO),
            (_, Activity::Playing) => Some(self.pace),
            (_, Activity::Idle) => None,
        }
    }

    pub(super) fn say(&mut self, text: impl Into<String>) {
        self.message = Some(Message { text: text.into(), is_error: false });
    }

    pub(super) fn refuse(&mut self, text: impl Into<String>) {
        self.message = Some(Message { text: text.into(), is_error: true });
    }

    /// Says what the file says above the term.
    pub(super) fn introduce(&mut self) {
        if !self.subject.comment.is_empty() {
            self.say(self.subject.comment.clone());
        }
    }

    pub(super) fn mention(&mut self, notes: &[Diagnostic]) {
        if !notes.is_empty() {
            self.say(notes.iter().map(for_prompt).collect::<Vec<_>>().join(". "));
        }
    }
}

/// A diagnostic that names the prompt's command, where the command line has a flag.
pub(super) fn for_prompt(diagnostic: &Diagnostic) -> String {
    diagnostic.sentence().replace("--syntax", ":syntax")
}
