//! The screen's state.

mod comparison;
mod geometry;
mod layout;
mod practice;
mod prompt;
mod selection;
mod shown;
mod view_options;

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::ops::Range;
use std::time::Duration;

use ratatui::text::Span;

pub(crate) use comparison::{Comparison, Trial};
pub(crate) use geometry::{Anchor, Geometry};
pub(crate) use layout::{Arrangement, Layout, LayoutInputs};
pub(crate) use practice::Practice;
pub(crate) use prompt::{Preview, Prompt, Purpose};
pub(crate) use selection::Selection;
pub(crate) use shown::{RedexCounts, ShownStep};
pub(crate) use view_options::ViewOptions;

use crate::analyse::{OutlineRow, Proof, ProofSchedule};
use crate::explain::Reason;
use crate::print::{Letters, Notation, Printer, Vocabulary};
use crate::reduce::{Cause, History, Limits, Redex, Reduction};
use crate::session::{EXAMPLES, PromptHistory, Session, as_command};
use crate::syntax::{Diagnostic, Exercise, Program, Written};
use crate::term::{Name, Position, Term};
use crate::wording::{Choice, Setting};

/// How long play shows each step, until the user changes it.
const FIRST_PACE: Duration = Duration::from_millis(640);

const MAX_FOLLOWED_DEPTH: usize = 1_000_000;

pub(crate) struct Setup {
    pub(crate) session: Session,
    /// The terms that the command line named. If there are none, the screen opens on an example.
    pub(crate) program: Program,
    pub(crate) title: String,
    pub(crate) compare_limits: Limits,
    pub(crate) colour: bool,
    /// The one pane to open on.
    pub(crate) notation: Option<Notation>,
}

pub(crate) struct App {
    pub(crate) session: Session,
    pub(crate) prompt_history: PromptHistory,
    pub(crate) compare_limits: Limits,

    /// The terms that `[` and `]` go through.
    pub(crate) list: TermList,
    /// The terms of the user's own files.
    pub(crate) loaded: TermList,
    /// The term at step 0.
    pub(crate) subject: Written,
    pub(crate) history: History,
    pub(crate) shown: ShownStep,
    /// The redex that the user has selected, if any.
    pub(crate) choice: Option<Redex>,

    pub(crate) mode: Mode,
    pub(crate) activity: Activity,
    /// The reduction of a subterm, while it runs.
    pub(crate) step_over: Option<StepOver>,
    /// The search for a proof that the run never ends, with the step and the term at which the
    /// search began.
    pub(crate) schedule: Option<(ProofSchedule, u64, Term)>,
    /// The proof that the reduction never ends. It is kept until the history changes.
    pub(crate) proof: Option<Proof>,
    /// A run stops where one of these is about to unfold.
    pub(crate) breakpoints: Vec<Name>,
    /// The rows of the outline by their steps, and the names that it gave to recursive functions.
    pub(crate) outline_rows: BTreeMap<u64, OutlineRow>,
    pub(crate) outline_definitions: Vec<Term>,
    pub(crate) pace: Duration,
    pub(crate) practice: Option<Practice>,
    pub(crate) message: Option<Message>,

    pub(crate) look: ViewOptions,
    /// The row that the user has scrolled to. With `None`, the view follows the redex.
    pub(crate) scroll: Option<Anchor>,
    /// How many rows the user has scrolled the tree away from the redex.
    pub(crate) tree_scroll: isize,
    /// Where the last frame put things.
    pub(crate) geometry: Geometry,
    /// The rows of the Steps pane near the current step. They are kept because each costs a replay.
    pub(crate) step_rows: RefCell<BTreeMap<u64, StepRow>>,
    /// The layout is chosen when the first frame needs it.
    pub(crate) layout: RefCell<Option<Layout>>,
    pub(crate) letters: Letters,
}

pub(crate) struct StepOver {
    pub(crate) at: Position,
    pub(crate) start: Term,
    pub(crate) reduction: Box<Reduction>,
    pub(crate) schedule: ProofSchedule,
}

#[derive(Clone, Default)]
pub(crate) struct TermList {
    pub(crate) title: String,
    pub(crate) terms: Vec<Written>,
    /// The number of the open term. It is `None` once the user has typed a term of their own.
    pub(crate) current: Option<usize>,
}

/// A step as the list of steps shows it.
pub(crate) struct StepRow {
    pub(crate) cause: Option<Cause>,
    /// The letters of the frame that the words were made for, if that frame was folded.
    pub(crate) letters: Option<Vec<Name>>,
    pub(crate) words: Vec<Span<'static>>,
    /// The words that the next step changes.
    pub(crate) redex: Range<usize>,
}

pub(crate) enum Mode {
    Stepping,
    Inspecting(Selection),
    Comparing(Comparison),
    Gallery { selected: usize },
    Typing(Box<Prompt>),
    TextPage(TextPage),
}

/// A page of text over the whole screen.
pub(crate) struct TextPage {
    pub(crate) topic: Topic,
    pub(crate) top: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Topic {
    Keys,
    Commands,
    /// All the definitions, or one of them in full.
    Definitions(Option<Name>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Activity {
    Idle,
    Playing,
    /// A run towards the step `until`. It has looked for breakpoints up to the step `passed`.
    Running {
        until: u64,
        passed: u64,
    },
    SteppingOver,
    /// A run is over, and its last term is being put together.
    Rebuilding,
}

pub(crate) struct Message {
    pub(crate) text: String,
    pub(crate) is_error: bool,
}

impl App {
    pub(crate) fn new(setup: Setup, prompt_history: PromptHistory) -> App {
        let Setup { mut session, program, title, compare_limits, colour, notation } = setup;
        session.begin_prompt();
        let loaded = TermList { title, terms: program.terms, current: Some(0) };
        let list = if loaded.terms.is_empty() {
            let terms = session.read_example(&EXAMPLES[0]);
            TermList { title: EXAMPLES[0].name.to_owned(), terms, current: Some(0) }
        } else {
            loaded.clone()
        };
        let subject = list.terms[0].clone();
        let history = History::new(&subject.term, session.plan);
        let mut app = App {
            shown: ShownStep::at(0, &history, &session, &subject),
            session,
            prompt_history,
            compare_limits,
            list,
            loaded,
            subject,
            history,
            choice: None,
            mode: Mode::Stepping,
            activity: Activity::Idle,
            step_over: None,
            schedule: None,
            proof: None,
            breakpoints: Vec::new(),
            outline_rows: BTreeMap::new(),
            outline_definitions: Vec::new(),
            pace: FIRST_PACE,
            practice: None,
            message: None,
            look: ViewOptions::new(colour, notation),
            scroll: None,
            tree_scroll: 0,
            geometry: Geometry::default(),
            step_rows: RefCell::default(),
            layout: RefCell::default(),
            letters: Letters::default(),
        };
        app.give_letters();
        app.introduce();
        app.mention(&program.notes);
        app
    }

    pub(crate) fn printer(&self) -> Printer<'_> {
        self.session.printer(&self.subject.context).brief()
    }

    pub(crate) fn vocabulary(&self) -> Vocabulary<'_> {
        Vocabulary { definitions: &self.session.definitions, count: self.subject.defined_before }
    }

    /// Finds the letters for the term on show. It does so whether or not this window needs them,
    /// so that they are the same in every window.
    pub(crate) fn give_letters(&mut self) {
        let ShownStep { term, entry, planned, .. } = &self.shown;
        if entry.depth <= MAX_FOLLOWED_DEPTH {
            let focus = planned.map(|redex| redex.focus(term));
            let mut letters = std::mem::take(&mut self.letters);
            self.shown.letters =
                letters.for_step(entry.step, term, &focus.unwrap_or_default(), self.vocabulary());
            self.letters = letters;
        }
    }

    /// Call this when the steps have changed, or the way in which they are printed.
    pub(crate) fn clear_caches(&mut self) {
        self.step_rows.get_mut().clear();
        self.layout.take();
    }

    /// Whether a run is adding steps, or is still putting its last term together.
    pub(crate) fn is_running(&self) -> bool {
        matches!(self.activity, Activity::Running { .. } | Activity::Rebuilding)
    }

    pub(crate) fn step(&self) -> u64 {
        self.shown.entry.step
    }

    /// The redex that → would contract. In practice mode, it is only one that the user has picked.
    pub(crate) fn selected_redex(&self) -> Option<Redex> {
        self.choice.or(self.shown.planned.filter(|_| self.practice.is_none()))
    }

    /// Whether the redex lies too deep to be found anew for every frame.
    pub(crate) fn is_redex_out_of_reach(&self) -> bool {
        self.shown.entry.depth > MAX_FOLLOWED_DEPTH
            && self.selected_redex().is_some()
            && self.choice.is_none()
    }

    /// The proof, if the screen is at its step and the user has selected no redex.
    pub(crate) fn proof_on_show(&self) -> Option<&Proof> {
        self.proof.as_ref().filter(|proof| {
            proof.step == self.step() && self.choice.is_none() && self.practice.is_none()
        })
    }

    /// The row of the outline that led to the term on show, until the user selects a redex.
    pub(crate) fn outline_row(&self) -> Option<&OutlineRow> {
        let is_shown =
            self.shown.is_outline_row() && self.choice.is_none() && self.practice.is_none();
        self.outline_rows.get(&self.step()).filter(|_| is_shown && !self.look.shows_why)
    }

    pub(crate) fn reason_for(&self, redex: Redex) -> Reason {
        let entry = &self.shown.entry;
        if entry.redex == Some(redex) { Reason::Strategy(entry.method) } else { Reason::User }
    }

    /// How the term was read, if it could have been read otherwise.
    pub(crate) fn guess(&self) -> Option<String> {
        let provenance = self.subject.provenance.as_ref()?;
        let (taken, other) = match provenance.other_reading? {
            Setting::Syntax(other) => {
                (self.subject.syntax.key().to_owned(), other.key().to_owned())
            }
            Setting::IndexBase(other) => {
                (format!("indices from {}", other.other().first()), other.key().to_owned())
            }
            _ => return None,
        };
        Some(format!("read as {taken} · press a for {other}"))
    }

    /// The substitution that the term was written with, until the user moves on from it.
    pub(crate) fn exercise(&self) -> Option<&Exercise> {
        self.subject.exercise.as_deref().filter(|_| self.step() == 0 && self.choice.is_none())
    }

    /// How long until the next `Tick` is wanted. While idle, none is.
    pub(crate) fn next_tick(&self) -> Option<Duration> {
        match (&self.mode, self.activity) {
            (Mode::Comparing(comparison), _) if comparison.is_running() => Some(Duration::ZERO),
            (_, Activity::Running { .. } | Activity::SteppingOver | Activity::Rebuilding) => {
                Some(Duration::ZERO)
            }
            (_, Activity::Playing) => Some(self.pace),
            (_, Activity::Idle) => None,
        }
    }

    /// The loaded terms come first in the gallery, and then the examples.
    pub(crate) fn gallery_length(&self) -> usize {
        self.loaded.terms.len() + EXAMPLES.len()
    }

    pub(crate) fn say(&mut self, text: impl Into<String>) {
        self.message = Some(Message { text: text.into(), is_error: false });
    }

    pub(crate) fn refuse(&mut self, text: impl Into<String>) {
        self.message = Some(Message { text: text.into(), is_error: true });
    }

    /// Shows the comment that the file has above the term.
    pub(crate) fn introduce(&mut self) {
        if !self.subject.comment.is_empty() {
            self.say(self.subject.comment.clone());
        }
    }

    pub(crate) fn mention(&mut self, notes: &[Diagnostic]) {
        if !notes.is_empty() {
            self.say(
                notes.iter().map(|note| note.sentence(as_command)).collect::<Vec<_>>().join(". "),
            );
        }
    }
}
