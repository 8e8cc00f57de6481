//! Running all the strategies from the term on show, in turns, so that none holds up the others.

use crate::analyse::ProofSchedule;
use crate::print::Notation;
use crate::reduce::{Method, Plan, Reduction, SLICE};
use crate::session::Session;
use crate::syntax::Written;
use crate::term::{Term, effort};

const NODES_OF_RESULT: u64 = 150;
const MAX_SAMPLES: usize = 512;
/// A strategy whose term is this large gets every turn until it ends. So eight such terms are never
/// in memory at once.
const LARGE: u64 = 1_000_000;

pub(crate) struct Comparison {
    /// The step whose term is compared.
    pub(crate) from: u64,
    pub(crate) trials: Vec<Trial>,
    pub(crate) selected: usize,
    turn: usize,
}

pub(crate) struct Trial {
    pub(crate) method: Method,
    stage: Stage,
    pub(crate) outcome: String,
    pub(crate) result: String,
    pub(crate) steps: u64,
    pub(crate) largest_size: u64,
    /// The largest size in each run of `stride` steps.
    pub(crate) sizes: Vec<u64>,
    stride: u64,
    schedule: ProofSchedule,
}

/// A reduction takes memory, so it is begun late and is dropped when it ends.
enum Stage {
    Waiting(Term, Plan),
    /// A reduction that is still running, and the term at which it began.
    Running(Box<Reduction>, Term),
    Ended,
}

impl Comparison {
    /// No comparison starts from a larger term.
    pub(crate) const MAX_COMPARED_NODES: u64 = 2 * LARGE;

    pub(crate) fn new(term: &Term, from: u64, plan: Plan) -> Comparison {
        let trials = Method::ALL.map(|method| Trial::new(term, Plan { method, ..plan }));
        Comparison { from, trials: trials.into(), selected: plan.method.number(), turn: 0 }
    }

    pub(crate) fn is_running(&self) -> bool {
        self.trials.iter().any(|trial| !matches!(trial.stage, Stage::Ended))
    }

    pub(crate) fn advance(&mut self, session: &Session, subject: &Written) {
        let trial = &mut self.trials[self.turn];
        trial.advance(session, subject);
        if !matches!(&trial.stage, Stage::Running(reduction, _) if reduction.size() >= LARGE) {
            self.turn = (self.turn + 1) % self.trials.len();
        }
    }
}

impl Trial {
    fn new(term: &Term, plan: Plan) -> Trial {
        Trial {
            method: plan.method,
            outcome: "running".to_owned(),
            result: String::new(),
            steps: 0,
            largest_size: term.size(),
            sizes: vec![term.size()],
            stride: 1,
            schedule: ProofSchedule::new(),
            stage: Stage::Waiting(term.clone(), plan),
        }
    }

    fn advance(&mut self, session: &Session, subject: &Written) {
        let (mut reduction, start) = match std::mem::replace(&mut self.stage, Stage::Ended) {
            Stage::Waiting(term, plan) => (Box::new(Reduction::planned(&term, plan)), term),
            Stage::Running(reduction, start) => (reduction, start),
            Stage::Ended => return,
        };
        let until = effort() + self.steps + SLICE;
        while effort() + self.steps < until && reduction.step().is_some() {
            self.record(reduction.size());
        }
        let proof = session
            .seeks_proofs
            .then(|| {
                self.schedule.search_if_due(
                    &start,
                    self.method.strategy(),
                    self.steps,
                    reduction.ending(),
                )
            })
            .flatten();
        if let Some(proof) = proof {
            // The row and the plot end at the step of the proof, however long the proof took to
            // find.
            let plan = reduction.plan();
            let mut again = Reduction::planned(&start, plan);
            *self = Trial { stage: Stage::Ended, ..Trial::new(&start, plan) };
            while self.steps < proof.step && again.step().is_some() {
                self.record(again.size());
            }
            (self.outcome, self.result) =
                ("never ends".to_owned(), proof.phrase(session.print).text);
        } else if reduction.ending().is_none() {
            self.stage = Stage::Running(reduction, start);
        } else if let (result, Some(ending)) = reduction.into_result() {
            self.outcome = ending.headline(&result, self.method.strategy());
            self.result = session
                .printer(&subject.context)
                .in_notation(Notation::Named)
                .start(&result, NODES_OF_RESULT);
            if let Some(comment) = session.read_back(&result, ending, subject).comment() {
                self.result = format!("{} {comment}", self.result);
            }
        }
    }

    fn record(&mut self, size: u64) {
        self.steps += 1;
        self.largest_size = self.largest_size.max(size);
        if self.steps / self.stride == MAX_SAMPLES as u64 {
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
