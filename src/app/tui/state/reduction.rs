//! The reduction on show: its first term, its steps so far, and the step that the user is at.

use std::collections::BTreeMap;

use super::ShownStep;
use crate::app::session::Session;
use crate::calculus::analyse::{OutlineRow, Proof};
use crate::calculus::print::Letters;
use crate::calculus::reduce::{Arrival, History, Plan, Redex};
use crate::calculus::term::Term;
use crate::syntax::Written;

pub(crate) struct ShownReduction {
    /// The term at step 0.
    pub(crate) subject: Written,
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
    letters: Letters,
}

impl ShownReduction {
    pub(crate) fn new(subject: Written, session: &Session) -> ShownReduction {
        let (history, mut letters) =
            (History::new(&subject.term, session.plan), Letters::default());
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

    /// Makes the user's own move the next step, in place of whatever came after this one.
    pub(crate) fn branch(&mut self, next: &Term, arrival: Arrival) {
        self.history.branch(self.step(), next, arrival);
        self.proof = None;
    }

    /// Goes on from this step under another plan, in place of whatever came after it.
    pub(crate) fn replan(&mut self, plan: Plan) {
        self.history.replan(&self.shown.entry, &self.shown.term, plan);
        self.proof = None;
    }
}
