//! The whole term, put together a little at a time: millions of frames at once would hold up a key.

use super::{Zipper, bodies_among, rebuilt};
use crate::term::{Level, Term};

pub(in crate::reduce) struct Gathering {
    /// The focus, with the frames that have been put around it.
    pub(in crate::reduce) term: Term,
    frames_left: usize,
    binders: u32,
}

impl Gathering {
    pub(in crate::reduce) fn is_whole(&self) -> bool {
        self.frames_left == 0
    }
}

impl Zipper {
    /// Adds so many frames to what has been gathered, which must be of this zipper as it is now.
    pub(in crate::reduce) fn gather(&self, so_far: Option<Gathering>, frames: usize) -> Gathering {
        let start = || Gathering {
            term: self.focus.clone(),
            frames_left: self.frames.len(),
            binders: self.binders,
        };
        let Gathering { term, frames_left: end, binders } = so_far.unwrap_or_else(start);
        let frames = &self.frames[end.saturating_sub(frames)..end];
        Gathering {
            term: rebuilt(&term, frames.iter().rev(), Level(0), binders),
            frames_left: end - frames.len(),
            binders: binders - bodies_among(frames),
        }
    }
}
