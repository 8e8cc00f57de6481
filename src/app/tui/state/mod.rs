//! The screen's state.

mod comparison;
mod reduction;
mod view_options;

use std::time::Duration;

use ratatui::layout::Size;
use tui_input::Input;

use super::scene::Memo;
use crate::app::session::{EXAMPLES, PromptHistory, Session, as_command};
use crate::calculus::{
    Author, Exercise, Limits, LongRun, Name, Notation, OutlineRow, Position, Printer, Proof,
    ProofSchedule, Redex, Term, Vocabulary,
};
use crate::syntax::{Diagnostic, Program, SourceTerm};
use crate::wording::{Choice, Setting};
pub(crate) use comparison::{Comparison, Forecast, Trial};
pub(crate) use reduction::{Equation, ShownReduction, ShownStep};
pub(crate) use view_options::{Anchor, Geometry, Selection, ViewOptions, WorkingChoice};

/// How long play shows each step, until the user changes it.
const FIRST_PACE: Duration = Duration::from_millis(640);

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
    pub(crate) reduction: ShownReduction,

    pub(crate) mode: Mode,
    pub(crate) activity: Activity,
    /// A run stops where one of these is about to unfold.
    pub(crate) breakpoints: Vec<Name>,
    pub(crate) pace: Duration,
    pub(crate) practice: Option<Practice>,
    pub(crate) message: Option<Message>,

    pub(crate) look: ViewOptions,
    /// The row that the user has scrolled to. With `None`, the view follows the redex.
    pub(crate) scroll: Option<Anchor>,
    /// How many rows the user has scrolled the tree away from the redex.
    pub(crate) tree_scroll: isize,
    pub(crate) window: Size,
    pub(crate) memo: Memo,
}

/// A run towards the step `until`. It has looked for breakpoints up to the step `passed`.
pub(crate) struct RunToStep {
    pub(crate) until: u64,
    pub(crate) passed: u64,
    /// The search for a proof that the run never ends. It starts at the history's last restart.
    pub(crate) search: Option<ProofSchedule>,
}

/// The reduction of a subterm, while it runs.
pub(crate) struct StepOver {
    pub(crate) at: Position,
    pub(crate) start: Term,
    pub(crate) run: LongRun,
}

#[derive(Clone, Default)]
pub(crate) struct TermList {
    pub(crate) title: String,
    pub(crate) terms: Vec<SourceTerm>,
    /// The number of the open term. It is `None` once the user has typed a term of their own.
    pub(crate) current: Option<usize>,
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

#[derive(Default)]
pub(crate) enum Activity {
    #[default]
    Idle,
    Playing,
    Running(RunToStep),
    SteppingOver(Box<StepOver>),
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
        session.settle();
        let loaded = TermList { title, terms: program.terms, current: Some(0) };
        let list = if loaded.terms.is_empty() {
            let terms = session.read_example(&EXAMPLES[0]);
            TermList { title: EXAMPLES[0].name.to_owned(), terms, current: Some(0) }
        } else {
            loaded.clone()
        };
        let mut app = App {
            reduction: ShownReduction::new(list.terms[0].clone(), &session),
            session,
            prompt_history,
            compare_limits,
            list,
            loaded,
            mode: Mode::Stepping,
            activity: Activity::Idle,
            breakpoints: Vec::new(),
            pace: FIRST_PACE,
            practice: None,
            message: None,
            look: ViewOptions::new(colour, notation),
            scroll: None,
            tree_scroll: 0,
            window: Size::default(),
            memo: Memo::default(),
        };
        app.look.working = WorkingChoice::for_input(app.input_notation());
        app.introduce();
        app.mention(&program.notes);
        app
    }

    pub(crate) fn printer(&self) -> Printer<'_> {
        self.session.printer(&self.reduction.subject.context).brief()
    }

    /// The notation that the user wrote the term in.
    pub(crate) fn input_notation(&self) -> Notation {
        Notation::of(self.reduction.subject.syntax)
    }

    pub(crate) fn is_asking_for_result(&self) -> bool {
        self.practice.is_some_and(|it| it.asks_for_result) && self.exercise().is_some()
    }

    pub(crate) fn vocabulary(&self) -> Vocabulary<'_> {
        self.session.vocabulary(&self.reduction.subject)
    }

    pub(crate) fn is_idle(&self) -> bool {
        matches!(self.activity, Activity::Idle)
    }

    /// Whether a run is adding steps, or is still putting its last term together.
    pub(crate) fn is_running(&self) -> bool {
        matches!(self.activity, Activity::Running(_) | Activity::Rebuilding)
    }

    pub(crate) fn step(&self) -> u64 {
        self.reduction.step()
    }

    /// The redex that → would contract. In practice mode, it is only one that the user has picked.
    pub(crate) fn selected_redex(&self) -> Option<Redex> {
        let ShownReduction { choice, shown, .. } = &self.reduction;
        if self.practice.is_some() { *choice } else { choice.or(shown.planned) }
    }

    /// Whether the redex lies too deep to be found anew for every frame.
    pub(crate) fn is_redex_out_of_reach(&self) -> bool {
        self.reduction.shown.is_redex_too_deep()
            && self.selected_redex().is_some()
            && self.reduction.choice.is_none()
    }

    /// The proof, if the screen is at its step and the user has selected no redex.
    pub(crate) fn proof_on_show(&self) -> Option<&Proof> {
        self.reduction.proof.as_ref().filter(|proof| {
            proof.step == self.step() && self.reduction.choice.is_none() && self.practice.is_none()
        })
    }

    /// The row of the outline that led to the term on show, until the user selects a redex.
    pub(crate) fn outline_row(&self) -> Option<&OutlineRow> {
        let is_shown = self.reduction.shown.is_outline_row()
            && self.reduction.choice.is_none()
            && self.practice.is_none();
        if is_shown && !self.look.shows_why {
            self.reduction.outline_rows.get(&self.step())
        } else {
            None
        }
    }

    pub(crate) fn author_of(&self, redex: Redex) -> Author {
        let entry = &self.reduction.shown.entry;
        if entry.redex == Some(redex) { Author::Strategy(entry.method) } else { Author::User }
    }

    /// How the term was read, if it could have been read otherwise.
    pub(crate) fn guess(&self) -> Option<String> {
        let provenance = self.reduction.subject.provenance.as_ref()?;
        let (taken, other) = match provenance.other_reading? {
            Setting::Syntax(other) => {
                (self.reduction.subject.syntax.key().to_owned(), other.key().to_owned())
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
        if self.step() == 0 && self.reduction.choice.is_none() {
            self.reduction.subject.exercise.as_deref()
        } else {
            None
        }
    }

    /// How long until the next `Tick` is wanted. While idle, none is.
    pub(crate) fn next_tick(&self) -> Option<Duration> {
        match (&self.mode, &self.activity) {
            (Mode::Comparing(comparison), _) if comparison.is_running() => Some(Duration::ZERO),
            (_, Activity::Running(_) | Activity::SteppingOver(_) | Activity::Rebuilding) => {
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
        if !self.reduction.subject.comment.is_empty() {
            self.say(self.reduction.subject.comment.clone());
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

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Practice {
    pub(crate) right: u32,
    pub(crate) wrong: u32,
    pub(crate) hints: u32,
    /// How many hints this question has had. The second one gives the answer.
    pub(crate) hints_on_this: u32,
    /// Whether the student takes the δ steps too. If not, they are taken automatically.
    pub(crate) asks_for_delta: bool,
    /// Whether the question is the result of the substitution or shift that the term was written with.
    pub(crate) asks_for_result: bool,
}

impl Practice {
    pub(crate) fn tally(self) -> String {
        let hints = crate::wording::count(self.hints.into(), "hint");
        format!("{} right, {} wrong, {hints}", self.right, self.wrong)
    }
}

pub(crate) struct Prompt {
    pub(crate) purpose: Purpose,
    pub(crate) input: Input,
    pub(crate) preview: Preview,
    /// How many lines back in the history the user has gone, and what they had typed before.
    pub(crate) recalled: Option<(usize, String)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Purpose {
    Edit,
    Command,
    Rename(Position),
    Answer,
}

/// What the typed text would give if it were accepted now.
#[derive(Default)]
pub(crate) struct Preview {
    pub(crate) term: Option<Box<SourceTerm>>,
    pub(crate) remark: String,
    pub(crate) is_error: bool,
    /// The number of the character at which the text goes wrong.
    pub(crate) caret: Option<usize>,
}

impl Preview {
    pub(crate) fn remark(remark: impl Into<String>) -> Preview {
        Preview { remark: remark.into(), ..Preview::default() }
    }

    pub(crate) fn error(remark: impl Into<String>) -> Preview {
        Preview { is_error: true, ..Preview::remark(remark) }
    }

    /// The preview for text that has errors.
    pub(crate) fn of_errors(errors: &[Diagnostic], text: &str) -> Preview {
        let first = errors.first();
        let caret = first.and_then(|error| text.get(..error.location.as_ref()?.span.range().start));
        let caret = caret.map(|before| before.chars().count());
        Preview {
            caret,
            ..Preview::error(first.map(|error| error.sentence(as_command)).unwrap_or_default())
        }
    }
}
