//! The stepper, which takes one step at a time without starting from the root.
//!
//! Between two steps, its zipper rests on the next redex. After contracting that, it climbs until
//! the focus has a redex for the strategy. Then it goes down as the strategy directs.
//!
//! Take `f (I a) (I b)`. After the step at `I a`, the focus `a` has no redex, and nor has `f a`. So
//! the stepper climbs twice, and then goes down to `I b`.

use super::frame::Frame;
use super::redex::{NoRoom, contractum};
use super::rules::{Contraction, Obstacle, Rule};
use super::strategy::Move;
use super::zipper::Bounds;
use super::{Plan, Strategy, Zipper, eta};
use crate::calculus::term::{Child, Term};

/// How many steps of each kind have been taken.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counts {
    /// β steps.
    pub beta: u64,
    /// δ steps.
    pub delta: u64,
    /// η steps.
    pub eta: u64,
}

impl Counts {
    /// The steps of all kinds.
    #[inline]
    pub fn total(self) -> u64 {
        self.beta + self.delta + self.eta
    }

    #[inline]
    pub(crate) fn add(&mut self, rule: Rule) {
        match rule {
            Rule::Beta => self.beta += 1,
            Rule::Delta => self.delta += 1,
            Rule::Eta => self.eta += 1,
        }
    }
}

/// What the stepper has found at its focus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Next {
    Redex(Contraction),
    Stuck(Obstacle),
    /// The term is over the size limit, and no redex is looked for in it.
    TooLarge,
    /// A redex that was tried, and would have made a term of this size.
    Refused(u64),
    Nothing,
}

impl Next {
    /// What comes of a term that the strategy wants to contract.
    #[inline(always)]
    pub(super) fn at(term: &Term) -> Next {
        Contraction::of(term).map_or_else(|| Next::Stuck(Obstacle::of(term)), Next::Redex)
    }
}

#[derive(Clone)]
pub(super) struct Stepper {
    zipper: Zipper,
    /// The strategy for the focus. It can differ from the strategy for the whole term: normal order
    /// reduces a function by call-by-name.
    strategy: Strategy,
    suspended: Vec<Suspended>,
    phase: Phase,
    next: Next,
    counts: Counts,
    max_size: u64,
}

/// A strategy that waits while a subterm is reduced by another one.
#[derive(Clone, Copy)]
struct Suspended {
    strategy: Strategy,
    /// The strategy holds again when the zipper is back at this number of frames.
    depth: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Beta,
    BetaThenEta,
    Eta,
}

impl Stepper {
    pub(super) fn new(term: Term, Plan { method, eta, limits }: Plan) -> Stepper {
        let strategy = method.strategy();
        let mut stepper = Stepper {
            zipper: Zipper::new(term),
            strategy,
            suspended: Vec::new(),
            phase: if eta && strategy.goes_under_lambda() {
                Phase::BetaThenEta
            } else {
                Phase::Beta
            },
            next: Next::Nothing,
            counts: Counts::default(),
            max_size: limits.size,
        };
        stepper.seek();
        stepper
    }

    #[inline]
    pub(super) fn zipper(&self) -> &Zipper {
        &self.zipper
    }

    #[inline]
    pub(super) fn next(&self) -> Next {
        self.next
    }

    #[inline]
    pub(super) fn counts(&self) -> Counts {
        self.counts
    }

    #[inline]
    pub(super) fn step(&mut self) -> Option<Rule> {
        let Next::Redex(contraction) = self.next else { return None };
        match contractum(&self.zipper, contraction, self.max_size) {
            Ok(contractum) => self.zipper.replace_focus(contractum?),
            Err(NoRoom(size)) => {
                self.next = Next::Refused(size);
                return None;
            }
        }
        self.counts.add(contraction.rule());
        self.seek();
        Some(contraction.rule())
    }

    /// Takes several steps at once if that is quick and within `bounds`, and otherwise one. It
    /// returns the size of the largest term on the way.
    #[inline]
    pub(super) fn advance(&mut self, bounds: Bounds) -> u64 {
        let is_head_first = matches!(self.strategy, Strategy::Normal | Strategy::CallByName);
        let (steps_before, mut largest_size) = (self.counts.total(), 0);
        match self.next {
            _ if bounds.steps == 0 => {}
            Next::Redex(Contraction::Beta) if is_head_first => {
                self.descend(Child::Function, Strategy::CallByName);
                let leap = self.zipper.leap(bounds);
                (self.counts.beta, largest_size) =
                    (self.counts.beta + leap.steps, leap.largest_size);
                self.resume_strategy();
                self.seek();
            }
            Next::Redex(Contraction::Compute) => {
                self.zipper.down(Child::Left.number());
                self.counts.delta += self.zipper.compute_chain(bounds);
                self.resume_strategy();
                self.seek();
            }
            _ => {}
        }
        if self.counts.total() == steps_before {
            self.step();
        }
        largest_size
    }

    #[inline(always)]
    fn seek(&mut self) {
        if self.zipper.size() > self.max_size {
            self.next = Next::TooLarge;
            return;
        }
        let is_found = self.phase != Phase::Eta && self.seek_by_strategy() || self.seek_eta();
        self.zipper.open_focus();
        self.next = if is_found { Next::at(self.zipper.focus()) } else { Next::Nothing };
    }

    #[inline(always)]
    fn seek_by_strategy(&mut self) -> bool {
        while !self.has_redex_in_focus() {
            if !self.climb() {
                return false;
            }
        }
        loop {
            match self.strategy.choose(self.zipper.focus()) {
                Move::Contract => return true,
                Move::Unfold(child, strategy) => {
                    self.descend(child, strategy);
                    return true;
                }
                Move::Reduce(child, strategy) => self.descend(child, strategy),
            }
        }
    }

    #[inline(always)]
    fn descend(&mut self, child: Child, strategy: Strategy) {
        if strategy != self.strategy {
            self.suspended
                .push(Suspended { strategy: self.strategy, depth: self.zipper.frames().len() });
            self.strategy = strategy;
        }
        self.zipper.down(child.number());
    }

    #[inline(always)]
    fn has_redex_in_focus(&self) -> bool {
        let (focus, region) = (self.zipper.focus(), self.strategy.region());
        match self.zipper.frames().last() {
            Some(Frame::Argument { .. }) => focus.has_redex_as_argument(region),
            _ => focus.has_redex_in(region),
        }
    }

    /// Goes up from a focus that has no redex left. It returns false at the root.
    #[inline(always)]
    fn climb(&mut self) -> bool {
        // These parents are finished when their last child is, so a run of them is left at once.
        let is_finished_too = |frame: &&Frame| match frame {
            Frame::Body { .. } => true,
            Frame::Argument { function } => !function.shape().takes_argument(),
            _ => false,
        };
        let frames = self.zipper.frames();
        let finished = frames.iter().rev().take_while(is_finished_too).count();
        if finished > 0 {
            self.zipper.up_to(frames.len() - finished);
        }
        let has_climbed = self.zipper.up().is_some();
        self.resume_strategy();
        has_climbed
    }

    #[inline(always)]
    fn resume_strategy(&mut self) {
        let depth = self.zipper.frames().len();
        while let Some(suspended) = self.suspended.pop_if(|it| it.depth >= depth) {
            self.strategy = suspended.strategy;
        }
    }

    #[inline(never)]
    fn seek_eta(&mut self) -> bool {
        if self.phase == Phase::Beta {
            return false;
        }
        self.phase = Phase::Eta;
        eta::seek(&mut self.zipper)
    }
}
