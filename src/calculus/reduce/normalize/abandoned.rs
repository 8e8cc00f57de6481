//! The ways in which the normaliser can stop without a normal form.

use crate::calculus::reduce::{Limits, Obstacle, Status};
use crate::wording::Prose;

/// Why there is no normal form to show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Abandoned {
    Stuck(Obstacle),
    StepLimit,
    SizeLimit,
    /// A recursive value is needed to work out that same value.
    NeedsItself,
    Interrupted,
}

impl Abandoned {
    pub(crate) fn status(self) -> Status {
        match self {
            Abandoned::Stuck(_) => Status::Stuck,
            Abandoned::StepLimit | Abandoned::Interrupted => Status::StepLimit,
            Abandoned::SizeLimit => Status::SizeLimit,
            Abandoned::NeedsItself => Status::Cycle,
        }
    }

    pub(crate) fn sentence(self, limits: Limits) -> Prose {
        match self {
            Abandoned::Stuck(obstacle) => Prose::from("stuck: ") + obstacle.message(),
            Abandoned::StepLimit => Prose::from("stopped at ") + limits.on_steps(),
            Abandoned::SizeLimit => {
                Prose::from("the result and the pending work grew past ") + limits.on_size()
            }
            Abandoned::NeedsItself => {
                "a recursive value needs itself first, so there is no normal form".into()
            }
            Abandoned::Interrupted => "interrupted".into(),
        }
    }
}

/// A function that is told the number of steps now and then. It returns false to stop the work.
pub(crate) type Watcher<'w> = &'w mut dyn FnMut(u64) -> bool;
