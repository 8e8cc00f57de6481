//! Running all seven strategies from the term on show, in turns, so that none holds up the others.

use crate::print::Notation;
use crate::reduce::{Ending, Plan, Reduction, SLICE, Strategy};
use crate::syntax::Written;
use crate::term::{Term, effort};
use crate::tui::app::{App, Mode};
use crate::tui::{Session, reading_comment};

const MOST_SAMPLES: usize = 512;
/// A term of this size gets every turn until it ends, so that seven are never held at once.
const LARGE: u64 = 1_000_000;

pub(in crate::tui) struct Comparison {
    pub(in crate::tui) trials: Vec<Trial>,
    pub(in crate::tui) selected: usize,
    turn: usize,
}

pub(in crate::tui) struct Trial {
    pub(in crate::tui) strategy: Strategy,
    stage: Stage,
    pub(in crate::tui) outcome: String,
    pub(in crate::tui) result: String,
    pub(in crate::tui) steps: u64,
    pub(in crate::tui) largest_size: u64,
    /// The largest size in each run of `stride` steps.
    pub(in crate::tui) sizes: Vec<u64>,
    stride: u64,
}

/// A reduction holds memory, so it begins late and is let go when it ends.
enum Stage {
    Waiting(Term, Plan),
    Running(Box<Reduction>),
    Ended,
}

impl App {
    pub(super) fn toggle_comparison(&mut self) {
        if let Mode::Comparing(_) = self.mode {
            self.mode = Mode::Stepping;
            return;
        }
        if self.shown.term.size() > 2 * LARGE {
            return self
                .refuse("This term is too large to compare from. Go back to an earlier step.");
        }
        let plan = Plan { limits: self.compare_limits, ..self.session.plan };
        let start = |strategy| Trial::new(&self.shown.term, Plan { strategy, ..plan });
        let trials = Strategy::ALL.map(start).into();
        self.mode =
            Mode::Comparing(Comparison { trials, selected: plan.strategy as usize, turn: 0 });
    }
}

impl Comparison {
    pub(in crate::tui) fn is_running(&self) -> bool {
        self.trials.iter().any(|trial| !matches!(trial.stage, Stage::Ended))
    }

    pub(super) fn advance(&mut self, session: &Session, subject: &Written) {
        let trial = &mut self.trials[self.turn];
        trial.advance(session, subject);
        if !matches!(&trial.stage, Stage::Running(reduction) if reduction.size() >= LARGE) {
            self.turn = (self.turn + 1) % self.trials.len();
        }
    }
}

impl Trial {
    fn new(term: &Term, plan: Plan) -> Trial {
        Trial {
            strategy: plan.strategy,
            outcome: "running".to_owned(),
            result: String::new(),
            steps: 0,
            largest_size: term.size(),
            sizes: vec![term.size()],
            stride: 1,
            stage: Stage::Waiting(term.clone(), plan),
        }
    }

    fn advance(&mut self, session: &Session, subject: &Written) {
        let mut reduction = match std::mem::replace(&mut self.stage, Stage::Ended) {
            Stage::Waiting(term, plan) => Box::new(Reduction::planned(&term, plan)),
            Stage::Running(reduction) => reduction,
            Stage::Ended => return,
        };
        let until = effort() + self.steps + SLICE;
        while effort() + self.steps < until && reduction.step().is_some() {
            self.record(reduction.size());
        }
        if reduction.ending().is_none() {
            self.stage = Stage::Running(reduction);
        } else if let (result, Some(ending)) = reduction.into_result() {
            self.outcome = ending.headline(&result, self.strategy);
            self.result =
                session.printer(&subject.context).in_notation(Notation::Named).start(&result, 150);
            let readings = (ending == Ending::Done)
                .then(|| session.definitions.read_back(&result, subject.moment));
            if let Some(comment) = readings.and_then(|readings| reading_comment(&result, &readings))
            {
                self.result = format!("{} {comment}", self.result);
            }
        }
    }

    fn record(&mut self, size: u64) {
        self.steps += 1;
        self.largest_size = self.largest_size.max(size);
        if self.steps / self.stride == MOST_SAMPLES as u64 {
            self.sizes =
                self.sizes.chunks(2).filter_map(|pair| pair.iter().max().copied()).collect();
            self.stride *= 2;
        }
        match self.sizes.get_mut((self.steps / self.stride) as usize) {
            Some(sample) => *sample = size.max(*sample),
            None => self.sizes.push(size),
        }
    }
}
