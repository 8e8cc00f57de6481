//! Rebuilds the whole term a little at a time. To do millions of frames at once would keep a key
//! waiting.

use super::{Zipper, bodies_among, rebuilt};
use crate::calculus::term::{Level, Term};

pub(crate) struct PartialTerm {
    /// The focus, with the frames that have been put around it.
    pub(crate) term: Term,
    frames_left: usize,
    binders: u32,
}

impl PartialTerm {
    pub(crate) fn is_whole(&self) -> bool {
        self.frames_left == 0
    }
}

impl Zipper {
    /// Puts this many more frames around the term `so_far`. The zipper must not have changed since
    /// that was begun.
    pub(crate) fn rebuild_further(
        &self,
        so_far: Option<PartialTerm>,
        frames: usize,
    ) -> PartialTerm {
        let start = || PartialTerm {
            term: self.focus.clone(),
            frames_left: self.frames.len(),
            binders: self.binders,
        };
        let PartialTerm { term, frames_left: end, binders } = so_far.unwrap_or_else(start);
        let frames = &self.frames[end.saturating_sub(frames)..end];
        PartialTerm {
            term: rebuilt(&term, frames.iter().rev(), Level(0), binders),
            frames_left: end - frames.len(),
            binders: binders - bodies_among(frames),
        }
    }
}
