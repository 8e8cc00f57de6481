//! Noticing that a term has come back. Every report rests on comparing the two terms in full.

use rustc_hash::FxHashMap;

use super::Plan;
use super::engine::Engine;
use super::stepper::{Counts, Stepper};
use super::zipper::Bounds;
use crate::term::Term;

/// Within this many steps, a term is caught the first time that it comes back.
pub(super) const EARLY_STEPS: u64 = 1024;

/// Under call-by-need a term has to be written out to be compared, so only small ones are.
const MAX_WRITTEN_OUT: u64 = 300;

pub(super) struct CycleFinder {
    origin: Term,
    plan: Plan,
    /// The early steps by fingerprint. Their terms are made again when they are needed.
    early: FxHashMap<u64, u64>,
    /// After those, Brent's method: every term is held against one earlier term, which is moved up
    /// each time that the number of steps doubles.
    landmark: Option<Stepper>,
    /// The early terms of call-by-need.
    written_out: FxHashMap<Term, Counts>,
}

impl CycleFinder {
    pub(super) fn new(origin: Term, plan: Plan) -> CycleFinder {
        CycleFinder {
            origin,
            plan,
            early: FxHashMap::default(),
            landmark: None,
            written_out: FxHashMap::default(),
        }
    }

    /// To be shown every step in turn. If the term has been here before, the counts at that time.
    #[inline]
    pub(super) fn visit(&mut self, engine: &Engine) -> Option<Counts> {
        let step = engine.counts().total();
        let Engine::Copying(stepper) = engine else {
            let is_watched = step < EARLY_STEPS && engine.size() <= MAX_WRITTEN_OUT;
            return is_watched.then(|| self.written_out.insert(engine.term(), engine.counts()))?;
        };
        if step < EARLY_STEPS {
            return self.visit_early(stepper, step);
        }
        if let Some(landmark) = &self.landmark
            && landmark.zipper().is_same_as(stepper.zipper())
        {
            return Some(landmark.counts());
        }
        if step.is_power_of_two() {
            self.landmark = Some(stepper.clone());
        }
        None
    }

    /// The landmark can be as large as the term.
    pub(super) fn forget(&mut self) {
        self.landmark = None;
    }

    /// How far the stepper may leap from `step`. It must not pass a term that the cycle finder
    /// needs to see.
    #[inline]
    pub(super) fn unwatched(&self, step: u64) -> Bounds {
        match &self.landmark {
            Some(landmark) => Bounds {
                watched_size: landmark.zipper().size(),
                ..Bounds::of_steps((step + 1).next_power_of_two() - step)
            },
            None => Bounds::of_steps(0),
        }
    }

    #[inline(never)]
    fn visit_early(&mut self, stepper: &Stepper, step: u64) -> Option<Counts> {
        let earlier = self.early.insert(stepper.zipper().fingerprint(), step)?;
        let mut replay = Stepper::new(self.origin.clone(), self.plan);
        for _ in 0..earlier {
            replay.step();
        }
        replay.zipper().is_same_as(stepper.zipper()).then(|| replay.counts())
    }
}
