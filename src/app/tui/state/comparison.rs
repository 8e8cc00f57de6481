//! Running all the strategies from the first term, in turns, so that none holds up the others.

use crate::app::session::Session;
use crate::calculus::{
    Ending, Entry, History, Limits, LongRun, Method, Notation, Plan, Quote, Term,
};
use crate::syntax::SourceTerm;

/// A trial keeps this many of its first terms, as long as they have at most this many nodes.
const KEPT: Limits = Limits { steps: 1000, size: 1000 };
/// A strategy whose term is this large gets every turn until it ends. So eight such terms are never
/// in memory at once.
const LARGE: u64 = 1_000_000;

pub(crate) struct Comparison {
    pub(crate) trials: Vec<Trial>,
    /// The number of the trial of the strategy that is in force.
    pub(crate) current: usize,
    /// The trial that the user has selected, if any.
    pub(crate) chosen: Option<usize>,
    /// The step at the top of the derivations, if the user has scrolled.
    pub(crate) top: Option<usize>,
    turn: usize,
}

pub(crate) struct Trial {
    pub(crate) method: Method,
    stage: Stage,
    pub(crate) outcome: String,
    pub(crate) result: String,
    pub(crate) steps: u64,
    pub(crate) largest_size: u64,
    pub(crate) path: Forecast,
}

/// A reduction takes memory, so it is begun late and is dropped when it ends.
enum Stage {
    Waiting(Plan),
    Running(Box<LongRun>),
    Ended,
}

impl Comparison {
    /// No comparison starts from a larger term.
    pub(crate) const MAX_COMPARED_NODES: u64 = 2 * LARGE;

    pub(crate) fn new(plan: Plan) -> Comparison {
        let trials = Method::all().map(|method| Trial::new(Plan { method, ..plan }));
        Comparison {
            trials: trials.into(),
            current: plan.method.number(),
            chosen: None,
            top: None,
            turn: 0,
        }
    }

    pub(crate) fn is_running(&self) -> bool {
        self.trials.iter().any(|trial| !matches!(trial.stage, Stage::Ended))
    }

    /// Until the user selects one, this is the first strategy that parts from the current one.
    pub(crate) fn selected(&self) -> usize {
        let differs = |trial: &Trial| trial.parts_from(&self.trials[self.current]).is_some();
        self.chosen.or(self.trials.iter().position(differs)).unwrap_or(self.current)
    }

    /// The trials in groups that take the same steps. The current strategy heads its own group.
    pub(crate) fn groups(&self) -> Vec<Vec<usize>> {
        let mut groups: Vec<Vec<usize>> = Vec::new();
        for (number, trial) in self.trials.iter().enumerate() {
            match groups.iter_mut().find(|group| self.trials[group[0]].is_same_as(trial)) {
                Some(group) if number == self.current => group.insert(0, number),
                Some(group) => group.push(number),
                None => groups.push(vec![number]),
            }
        }
        groups
    }

    pub(crate) fn advance(&mut self, session: &Session, subject: &SourceTerm) {
        let trial = &mut self.trials[self.turn];
        trial.advance(session, subject);
        if !matches!(&trial.stage, Stage::Running(run) if run.reduction.size() >= LARGE) {
            self.turn = (self.turn + 1) % self.trials.len();
        }
    }
}

impl Trial {
    fn new(plan: Plan) -> Trial {
        Trial {
            method: plan.method,
            outcome: "running".to_owned(),
            result: String::new(),
            steps: 0,
            largest_size: 0,
            path: Forecast::default(),
            stage: Stage::Waiting(plan),
        }
    }

    /// Whether the two are known to take the very same steps.
    fn is_same_as(&self, other: &Trial) -> bool {
        [self, other].iter().all(|it| matches!(it.stage, Stage::Ended) && it.path.is_whole)
            && (self.steps, &self.outcome) == (other.steps, &other.outcome)
            && self.parts_from(other).is_none()
    }

    /// The first step at which the two take different redexes, or make different terms of one.
    pub(crate) fn parts_from(&self, other: &Trial) -> Option<usize> {
        let (a, b) = (&self.path.entries, &other.path.entries);
        let makes_other_term = |step: usize| {
            a.get(step + 1).zip(b.get(step + 1)).is_some_and(|(a, b)| a.term != b.term)
        };
        let has_sharing = self.method == Method::Need || other.method == Method::Need;
        (0..a.len().min(b.len()))
            .find(|step| a[*step].redex != b[*step].redex || has_sharing && makes_other_term(*step))
    }

    fn advance(&mut self, session: &Session, subject: &SourceTerm) {
        let mut run = match std::mem::replace(&mut self.stage, Stage::Ended) {
            Stage::Waiting(plan) => {
                self.path = Forecast::of(&subject.term, Plan { limits: KEPT, ..plan });
                Box::new(LongRun::new(&subject.term, plan, session.seeks_proofs))
            }
            Stage::Running(run) => run,
            Stage::Ended => return,
        };
        if run.advance() {
            (self.steps, self.largest_size) =
                (run.reduction.counts().total(), run.reduction.largest_size());
            return self.stage = Stage::Running(run);
        }
        let end = run.finish();
        (self.steps, self.largest_size) = (end.counts.total(), end.largest_size);
        self.outcome = end.headline();
        self.path.entries.retain(|entry| entry.step <= self.steps);
        self.path.is_whole &= !end.ending.is_limit() && end.proof.is_none();
        if let Some(proof) = end.proof {
            return self.result = proof.phrase(self.method, session.print).text;
        }
        let printer = session.printer(&subject.context).in_notation(Notation::Named);
        self.result = printer.start(&end.term, Quote::LINE);
        if let Some(comment) = session.read_back(&end.term, end.ending, subject).comment() {
            self.result = format!("{} {comment}", self.result);
        }
    }
}

/// The start of a reduction, for as long as it keeps within the limits of its plan.
#[derive(Default)]
pub(crate) struct Forecast {
    pub(crate) entries: Vec<Entry>,
    /// Whether those show all that the strategy will ever do.
    pub(crate) is_whole: bool,
}

impl Forecast {
    pub(crate) fn of(start: &Term, plan: Plan) -> Forecast {
        let mut history = History::new(start, plan);
        while history.ending().is_none() {
            history.extend(u64::MAX);
        }
        let entries = history.entries(0..=u64::MAX, plan.limits.size);
        let entries = Vec::from_iter(entries.take_while(|entry| entry.term.is_some()));
        let is_cut = history.ending().is_some_and(Ending::is_limit);
        Forecast { is_whole: !is_cut && entries.len() as u64 > history.last_step(), entries }
    }
}
