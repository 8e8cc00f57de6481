//! Everything that the user can ask of the screen.

use ratatui::layout::Size;
use tui_input::InputRequest;

use crate::calculus::reduce::Method;
use crate::calculus::term::Position;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Action {
    Forward,
    Back,
    First,
    Last,
    NextBeta,
    StepOver,
    OutlineRow,
    Goto(u64),
    Restart,

    Play,
    Faster,
    Slower,
    /// No key has come, so a run or the playing may go on.
    Tick,
    Resize(Size),

    NextRedex,
    PreviousRedex,
    NextStrategy,
    PreviousStrategy,
    UseStrategy(Method),

    Inspect,
    Rename,
    EtaExpand,
    Compare,
    Practice,
    Hint,
    ToggleDelta,
    NextLetter,
    ReadOtherwise,
    Gallery,
    NextTerm,
    PreviousTerm,
    Help,

    TogglePicture(Picture),
    ToggleFolding,
    NextPanes,
    ToggleWorking,
    ToggleWhy,
    NextWorking,
    Rearrange,
    PageUp,
    PageDown,
    /// Scrolls by this many rows.
    Scroll(isize),

    Edit,
    Prompt,
    /// Opens the prompt, with the first character of a term.
    StartTerm(char),
    Type(InputRequest),
    Paste(String),
    /// Characters that were typed faster than they could be shown.
    Insert(String),
    NewLine,
    Complete,

    /// The effect of these keys depends on the pane that is open.
    Move(Direction),
    Confirm,
    Cancel,

    ClickTerm(Position),
    ClickVariable(Position),
    /// A click on a row of the open list.
    ClickRow(usize),

    Interrupt,
    Suspend,
    Quit,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Direction {
    Left,
    Right,
    Up,
    Down,
}

/// A drawing of the term, which takes the place of the lower panes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Picture {
    Tree,
    Diagram,
}
