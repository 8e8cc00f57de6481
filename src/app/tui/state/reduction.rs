//! The reduction on show: its first term, its steps so far, and the step that the user is at.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::app::session::Session;
use crate::calculus::{
    Cause, Counts, Ending, Entry, History, Letter, Limits, OutlineRow, PartLetters, Plan, Position,
    Proof, ReadBack, Redex, Shared, Strategy, Term, Transition, is_recursive_call, quick_value,
    redexes,
};
use crate::syntax::SourceTerm;

pub(crate) struct ShownReduction {
    /// The term at step 0.
    pub(crate) subject: SourceTerm,
    /// The plan under which the term was opened. The layout goes by it, so that a change of
    /// strategy moves no pane.
    pub(crate) first_plan: Plan,
    pub(crate) history: History,
    pub(crate) shown: ShownStep,
    /// The redex that the user has selected, if any.
    pub(crate) choice: Option<Redex>,
    /// The proof that the reduction never ends. It is kept until the history changes.
    pub(crate) proof: Option<Proof>,
    /// The rows of the outline by their steps, and the names that it gave to recursive functions.
    pub(crate) outline_rows: BTreeMap<u64, OutlineRow>,
    pub(crate) outline_definitions: Vec<Term>,
    letters: PartLetters,
}

impl ShownReduction {
    pub(crate) fn new(subject: SourceTerm, session: &Session) -> ShownReduction {
        let (history, mut letters) =
            (History::new(&subject.term, session.plan), PartLetters::default());
        ShownReduction {
            shown: ShownStep::at(0, &history, session, &subject, &mut letters),
            subject,
            first_plan: session.plan,
            history,
            choice: None,
            proof: None,
            outline_rows: BTreeMap::new(),
            outline_definitions: Vec::new(),
            letters,
        }
    }

    pub(crate) fn step(&self) -> u64 {
        self.shown.entry.step
    }

    pub(crate) fn go_to(&mut self, step: u64, session: &Session) {
        // The old term is dropped first, so that its memory can hold the new one.
        self.shown.term = Term::placeholder();
        self.shown = ShownStep::at(step, &self.history, session, &self.subject, &mut self.letters);
        self.choice = None;
    }
}

/// In a larger term the redexes are not counted. They are also looked for only within this many
/// nodes.
const MAX_SEARCHED: u64 = 50_000;
/// A deeper redex takes too long to find anew for every frame.
const MAX_FOLLOWED_DEPTH: usize = 1_000_000;
/// Comparing the sides of an equation must not hold up a key.
const BRIEF_TRY: Limits = Limits { steps: 20_000, size: 20_000 };

pub(crate) struct ShownStep {
    pub(crate) term: Term,
    pub(crate) entry: Entry,
    /// The user's own move that comes next in the history.
    pub(crate) recorded: Option<Transition>,
    /// The redex of the history's next step.
    pub(crate) planned: Option<Redex>,
    pub(crate) ending: Option<Ending>,
    /// At the end, a redex that the strategy leaves, or the one with which its cycle goes on.
    pub(crate) left: Option<Redex>,
    pub(crate) redex_counts: Option<Counts>,
    pub(crate) read_back: ReadBack,
    /// The same term with the cells of call-by-need.
    pub(crate) shared: Option<Shared>,
    /// The letters of the term's folded parts, each with what is known of its part.
    pub(crate) letters: Vec<(Letter, Option<String>)>,
    /// For the left side of an equation, this is known once it meets the right side or ends.
    pub(crate) equation: Option<Equation>,
}

#[derive(Clone, Copy)]
pub(crate) struct Equation {
    /// Whether the term on show is the right side.
    pub(crate) is_met: bool,
    pub(crate) holds: Option<bool>,
}

impl ShownStep {
    pub(crate) fn at(
        step: u64,
        history: &History,
        session: &Session,
        subject: &SourceTerm,
        letters: &mut PartLetters,
    ) -> ShownStep {
        let (term, entry) = history.at(step);
        let ending = if entry.step == history.last_step() { history.ending() } else { None };
        let recorded = history.manual_transition(entry.step + 1);
        let planned = history.redex_after(&entry, &term);
        let left = match ending {
            Some(Ending::Cycle { .. }) => entry.redex,
            Some(Ending::Done) if term.size() <= MAX_SEARCHED => {
                Strategy::Normal.calls(&term).last().and_then(|call| Redex::of(call.sub))
            }
            _ => None,
        };
        let shared = entry.sharing.as_ref().map(|machine| machine.shared(session.print.ascii));
        let redex_counts = (term.size() <= MAX_SEARCHED).then(|| {
            let mut counts = Counts::default();
            redexes(&term, 0..MAX_SEARCHED).for_each(|redex| counts.add(redex.rule()));
            counts
        });
        let read_back =
            ending.map(|ending| session.read_back(&term, ending, subject)).unwrap_or_default();
        let vocabulary = session.vocabulary(subject);
        // A result is shown whole. The cells of call-by-need have names already, and letters beside
        // those would confuse.
        let has_cells = shared.as_ref().is_some_and(|it| !it.cells.is_empty());
        let letters =
            if ending == Some(Ending::Done) || has_cells || entry.depth > MAX_FOLLOWED_DEPTH {
                Vec::new()
            } else {
                let focus = planned.map(|redex| redex.focus(&term)).unwrap_or_default();
                letters.for_step(entry.step, &term, &focus, vocabulary)
            };
        let with_remark = |letter: Letter| {
            let value = quick_value(&letter.part, vocabulary).map(|it| format!("which is {it}"));
            let call = is_recursive_call(&letter.part).then(|| "a recursive call".to_owned());
            (letter, value.or(call))
        };
        ShownStep {
            equation: Equation::at(&term, ending, history, subject),
            letters: letters.into_iter().map(with_remark).collect(),
            term,
            entry,
            recorded,
            planned,
            left,
            ending,
            redex_counts,
            read_back,
            shared,
        }
    }

    pub(crate) fn is_redex_too_deep(&self) -> bool {
        self.entry.depth > MAX_FOLLOWED_DEPTH
    }

    /// The part of the term in which to look for what is next to `position`.
    pub(crate) fn around(position: Position) -> Range<Position> {
        position.saturating_sub(MAX_SEARCHED)..position.saturating_add(MAX_SEARCHED)
    }

    pub(crate) fn is_outline_row(&self) -> bool {
        self.entry.transition.is_some_and(|transition| transition.cause == Cause::Outlined)
    }

    pub(crate) fn is_before_outline_row(&self) -> bool {
        self.recorded.is_some_and(|transition| transition.cause == Cause::Outlined)
    }
}

impl Equation {
    fn at(
        term: &Term,
        ending: Option<Ending>,
        history: &History,
        subject: &SourceTerm,
    ) -> Option<Equation> {
        let right = subject.right_side.as_ref()?;
        let is_met = term.is_equivalent_to(&right.term);
        if !is_met && ending.is_none() {
            return None;
        }
        // Meeting the right side is no proof yet, since `=α` allows no step and `=` allows no η step.
        let by = right.equality().with_eta(history.plan().eta);
        let verdict = subject.term.is_equal_to(&right.term, by, BRIEF_TRY);
        // The judge always settles `=α`. For the other signs, the strategy's own steps are a proof.
        let is_proved_by_steps = is_met && history.last_restart() == 0;
        Some(Equation { is_met, holds: verdict.ok().or(is_proved_by_steps.then_some(true)) })
    }
}
