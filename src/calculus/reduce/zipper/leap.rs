//! Many steps in one go, for when no one looks at the terms in between.
//!
//! This is only speed, and a first reading can skip it. `(λa b c. h M N) A B C` takes three steps,
//! of which each would rebuild the body. Here the body is walked once, and `M` and `N` go straight
//! into frames. The sizes of the terms in between follow from how often each variable is used, so
//! steps, limits and cycles come out exactly as they do one step at a time.

use std::cell::Cell;

use super::{Frame, Zipper};
use crate::calculus::term::{Integer, Kind, Regions, Term, effort};

const MAX_AT_ONCE: usize = 4;
/// Below this, no product of two sizes overflows.
const LARGEST_SIZE: u64 = 1 << 31;

#[derive(Clone, Copy)]
pub(crate) struct Bounds {
    pub(crate) steps: u64,
    /// The reading of [`effort`] at which to stop.
    pub(crate) effort: u64,
    /// A leap stops before a term that is larger than this.
    pub(crate) size: u64,
    /// A leap stops before a term of exactly this size, since that term could close a cycle.
    pub(crate) watched_size: u64,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Leap {
    pub(crate) steps: u64,
    /// The size of the largest term on the way.
    pub(crate) largest_size: u64,
}

impl Bounds {
    pub(crate) fn of_steps(steps: u64) -> Bounds {
        Bounds { steps, effort: u64::MAX, size: u64::MAX, watched_size: 0 }
    }
}

impl Zipper {
    /// Takes β steps at the head for as long as `bounds` allow. The focus must be locally closed,
    /// and be the head of an application.
    #[inline(always)]
    pub(crate) fn leap(&mut self, bounds: Bounds) -> Leap {
        let mut leap = Leap::default();
        let max_size = bounds.size.min(LARGEST_SIZE);
        while self.size <= max_size && effort() < bounds.effort {
            let most = (bounds.steps - leap.steps).min(MAX_AT_ONCE as u64) as usize;
            let Some(more) = self.contract_several(most, max_size, bounds.watched_size) else {
                break;
            };
            leap.steps += more.steps;
            leap.largest_size = leap.largest_size.max(more.largest_size);
            while let Kind::App(function, argument) = self.focus.kind()
                && self.focus.has_redex_in(Regions::WEAK_HEAD)
            {
                self.frames.push(Frame::Function { argument: argument.clone() });
                self.focus = function.clone();
            }
        }
        leap
    }

    /// Works out a chain such as `3 - 1 - 1 - 1` from its left end, which is the focus, for as long
    /// as `bounds` allow. It returns the number of steps. Each takes two nodes off the term.
    pub(crate) fn compute_chain(&mut self, bounds: Bounds) -> u64 {
        let Kind::Integer(Integer::Small(mut value)) = *self.focus.kind() else { return 0 };
        let mut steps = 0;
        while steps < bounds.steps
            && let Some(Frame::Left { operator, right }) = self.frames.last()
            && let Kind::Integer(Integer::Small(right)) = right.kind()
            && let Some(result) = operator.on_small(value, *right)
            && self.size - 2 != bounds.watched_size
        {
            self.frames.pop();
            (value, steps, self.size) = (result, steps + 1, self.size - 2);
        }
        self.focus = Term::of_integer(Integer::Small(value));
        steps
    }

    /// Passes up to `most` arguments to the λs in the focus at once. If it returns `None`, the
    /// zipper is unchanged.
    #[inline(always)]
    fn contract_several(&mut self, most: usize, max_size: u64, watched_size: u64) -> Option<Leap> {
        // The arguments are kept in the order in which they are applied. That is the reverse of
        // their indices.
        let mut arguments = [&self.focus; MAX_AT_ONCE];
        let (mut body, mut count) = (&self.focus, 0);
        for frame in self.frames.iter().rev().take(most) {
            let (Kind::Lam(_, inner), Frame::Function { argument }) = (body.kind(), frame) else {
                break;
            };
            (arguments[count], body, count) = (argument, inner, count + 1);
        }
        if count == 0 {
            return None;
        }
        let uses = [const { Cell::new(0) }; MAX_AT_ONCE];
        let opened = |part: &Term| {
            part.map_loose(|index, _| {
                let number = (count - 1 - index.0 as usize) % MAX_AT_ONCE;
                uses[number].set(uses[number].get() + 1);
                arguments[number].clone()
            })
        };
        let (mut head, mut new_size) = (body, 0);
        while let Kind::App(function, argument) = head.kind()
            && head.loose_range() > 0
        {
            let argument = opened(argument);
            new_size += 1 + argument.size();
            self.spare.push(argument);
            head = function;
        }
        let head = opened(head);

        let (mut size, mut largest, mut may_go) = (self.size, 0, true);
        let mut expected_size = body.size();
        for (argument, uses) in arguments.iter().zip(&uses).take(count) {
            let growth = uses.get() * (argument.size() - 1);
            size = size + growth - argument.size() - 2;
            expected_size += growth;
            largest = largest.max(size);
            may_go &= size != watched_size;
        }
        // The walk visits a large shared part only once, and so may have counted too few uses. The
        // sizes then disagree, and the steps are left to be taken one at a time.
        if !may_go || largest > max_size || expected_size != new_size + head.size() {
            self.spare.clear();
            return None;
        }
        self.frames.truncate(self.frames.len() - count);
        self.frames.extend(self.spare.drain(..).map(|argument| Frame::Function { argument }));
        (self.focus, self.size) = (head, size);
        Some(Leap { steps: count as u64, largest_size: largest })
    }
}
