//! Everything that the user can ask of the screen, and the table of keys. Both the key handling and
//! the help are made from that table.

use crossterm::event::KeyCode::{
    self, Char, Down, End, Enter, Esc, Home, Left, PageDown, PageUp, Right, Tab, Up,
};
use crossterm::event::{Event, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::{self, Size};
use tui_input::InputRequest;

use super::state::{App, Mode};
use crate::calculus::{Method, Position};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Key {
    Plain(KeyCode),
    Control(char),
    /// Any of the digits 1 to 8.
    StrategyDigit,
}

/// The mode in which a key applies. If several scopes have a key, the first one wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum KeyScope {
    Stepping,
    Viewing,
    Inspecting,
    Practising,
    List,
    Prompt,
    Everywhere,
}

pub(super) struct Binding {
    pub(super) scope: KeyScope,
    pub(super) keys: &'static [Key],
    pub(super) action: Action,
    pub(super) purpose: &'static str,
}

const fn bind(
    scope: KeyScope,
    keys: &'static [Key],
    action: Action,
    purpose: &'static str,
) -> Binding {
    Binding { scope, keys, action, purpose }
}

use Key::{Control, Plain, StrategyDigit};
use KeyScope::{Everywhere, Inspecting, List, Practising, Prompt, Stepping, Viewing};

#[rustfmt::skip]
pub(super) static BINDINGS: &[Binding] = &[
    bind(Stepping, &[Plain(Right), Plain(Char('l')), Plain(Char(' '))], Action::Forward, "one step on"),
    bind(Stepping, &[Plain(Left), Plain(Char('h'))], Action::Back, "one step back"),
    bind(Stepping, &[Plain(Down), Plain(Char('j'))], Action::NextRedex, "select the next redex"),
    bind(Stepping, &[Plain(Up), Plain(Char('k'))], Action::PreviousRedex, "select the previous redex"),
    bind(Stepping, &[Plain(Home), Plain(Char('g'))], Action::First, "the first term"),
    bind(Stepping, &[Plain(End), Plain(Char('G'))], Action::Last, "run to the end"),
    bind(Stepping, &[Plain(Char('n'))], Action::NextBeta, "take the next β step"),
    bind(Stepping, &[Plain(Enter)], Action::StepOver, "step over the selection"),
    bind(Stepping, &[Plain(Char('N'))], Action::OutlineRow, "one row of the outline"),
    bind(Stepping, &[Plain(Char('p'))], Action::Play, "play or pause"),
    bind(Stepping, &[Plain(Char('+')), Plain(Char('='))], Action::Faster, "play faster"),
    bind(Stepping, &[Plain(Char('-'))], Action::Slower, "play slower"),
    bind(Stepping, &[Plain(Char('s'))], Action::NextStrategy, "the next strategy"),
    bind(Stepping, &[Plain(Char('S'))], Action::PreviousStrategy, "the previous strategy"),
    bind(Stepping, &[StrategyDigit], Action::UseStrategy(Method::Need), "choose a strategy"),
    bind(Stepping, &[Plain(Char('r'))], Action::Restart, "start again"),
    bind(Stepping, &[Plain(Char('v'))], Action::Inspect, "inspect variables"),
    bind(Stepping, &[Plain(Char('c'))], Action::Compare, "compare the strategies"),
    bind(Stepping, &[Plain(Char('P'))], Action::Practice, "practise"),
    bind(Stepping, &[Plain(Char('e'))], Action::Edit, "edit the term"),
    bind(Stepping, &[Plain(Char(':'))], Action::Prompt, "type a term or command"),
    bind(Stepping, &[Plain(Char('('))], Action::StartTerm('('), "start to type a term"),
    bind(Stepping, &[Plain(Char('\\')), Plain(Char('λ'))], Action::StartTerm('\\'), "start a term with a λ"),
    bind(Stepping, &[Plain(Char('a'))], Action::ReadOtherwise, "read it another way"),
    bind(Stepping, &[Plain(Char('o'))], Action::Gallery, "open an example"),
    bind(Stepping, &[Plain(Char(']'))], Action::NextTerm, "the file's next term"),
    bind(Stepping, &[Plain(Char('['))], Action::PreviousTerm, "the file's previous term"),
    bind(Viewing, &[Plain(Char('t'))], Action::TogglePicture(Picture::Tree), "the syntax tree"),
    bind(Viewing, &[Plain(Char('d'))], Action::TogglePicture(Picture::Diagram), "the lambda diagram"),
    bind(Viewing, &[Plain(Char('f'))], Action::ToggleFolding, "folding off or on"),
    bind(Viewing, &[Plain(Char('w'))], Action::NextPanes, "which panes to show"),
    bind(Viewing, &[Plain(Char('x'))], Action::ToggleWorking, "show or hide the working"),
    bind(Viewing, &[Plain(Char('y'))], Action::ToggleWhy, "why this redex"),
    bind(Viewing, &[Plain(Tab)], Action::NextWorking, "notation of the working"),
    bind(Viewing, &[Plain(Char('z'))], Action::Rearrange, "panes or aligned rows"),
    bind(Viewing, &[Plain(PageUp)], Action::PageUp, "scroll up"),
    bind(Viewing, &[Plain(PageDown)], Action::PageDown, "scroll down"),
    bind(Viewing, &[Plain(Char('?'))], Action::Help, "this help"),
    bind(Viewing, &[Plain(Char('q'))], Action::Quit, "quit"),
    bind(Everywhere, &[Plain(Esc)], Action::Cancel, "stop a run, or leave"),
    bind(Everywhere, &[Control('c')], Action::Interrupt, "stop a run, or quit"),
    #[cfg(unix)]
    bind(Everywhere, &[Control('z')], Action::Suspend, "suspend"),
    bind(Inspecting, &[Plain(Right), Plain(Char('l'))], Action::Move(Direction::Right), "next binder or variable"),
    bind(Inspecting, &[Plain(Left), Plain(Char('h'))], Action::Move(Direction::Left), "the one before it"),
    bind(Inspecting, &[Plain(Up), Plain(Char('k'))], Action::Move(Direction::Up), "the enclosing subterm"),
    bind(Inspecting, &[Plain(Down), Plain(Char('j'))], Action::Move(Direction::Down), "back into that subterm"),
    bind(Inspecting, &[Plain(Tab)], Action::NextLetter, "open the next letter"),
    bind(Inspecting, &[Plain(Char('r'))], Action::Rename, "rename the binder"),
    bind(Inspecting, &[Plain(Char('e'))], Action::EtaExpand, "η-expand the subterm"),
    bind(Practising, &[Plain(Enter), Plain(Right), Plain(Char('l')), Plain(Char(' '))], Action::Confirm,
        "answer with this redex"),
    bind(Practising, &[Plain(Tab)], Action::Hint, "a hint"),
    bind(Practising, &[Plain(Char('u'))], Action::ToggleDelta, "ask for δ steps too"),
    bind(List, &[Plain(Down), Plain(Char('j'))], Action::Move(Direction::Down), "down"),
    bind(List, &[Plain(Up), Plain(Char('k'))], Action::Move(Direction::Up), "up"),
    bind(List, &[Plain(Enter)], Action::Confirm, "take the selected row"),
    bind(Prompt, &[Plain(Enter)], Action::Confirm, "accept"),
    bind(Prompt, &[Control('j')], Action::NewLine, "a new line"),
    bind(Prompt, &[Plain(Tab)], Action::Complete, "complete a name"),
    bind(Prompt, &[Plain(Up)], Action::Move(Direction::Up), "an earlier line"),
    bind(Prompt, &[Plain(Down)], Action::Move(Direction::Down), "a later line"),
];

impl Key {
    pub(super) fn label(self) -> String {
        match self {
            Plain(Right) => "→".to_owned(),
            Plain(Left) => "←".to_owned(),
            Plain(Up) => "↑".to_owned(),
            Plain(Down) => "↓".to_owned(),
            Plain(PageUp) => "PgUp".to_owned(),
            Plain(PageDown) => "PgDn".to_owned(),
            Plain(Enter) => "Enter".to_owned(),
            Plain(code) => code.to_string(),
            Control(letter) => format!("Ctrl-{}", letter.to_ascii_uppercase()),
            StrategyDigit => "1-8".to_owned(),
        }
    }
}

pub(super) fn action_for(app: &mut App, event: &Event) -> Option<Action> {
    match event {
        Event::Key(key) => bound_action(app, *key).or_else(|| {
            let is_typing = matches!(app.mode, Mode::Typing(_));
            if is_typing {
                tui_input::backend::crossterm::to_input_request(event).map(Action::Type)
            } else {
                None
            }
        }),
        Event::Paste(text) => Some(Action::Paste(text.clone())),
        Event::Mouse(mouse) => mouse_action(app, *mouse),
        Event::Resize(width, height) => Some(Action::Resize(Size::new(*width, *height))),
        _ => None,
    }
}

fn bound_action(app: &App, event: KeyEvent) -> Option<Action> {
    let key = match (event.code, event.modifiers - KeyModifiers::SHIFT) {
        (Char(letter), KeyModifiers::CONTROL) => Control(letter),
        (code, _) => Plain(code),
    };
    let scopes: &[KeyScope] = match app.mode {
        Mode::Typing(_) => &[Prompt, Everywhere],
        Mode::Inspecting(_) => &[Inspecting, Stepping, Viewing, Everywhere],
        Mode::Stepping if app.practice.is_some() => &[Practising, Stepping, Viewing, Everywhere],
        Mode::Stepping => &[Stepping, Viewing, Everywhere],
        Mode::Comparing(_) | Mode::Gallery { .. } | Mode::TextPage(_) => {
            &[List, Viewing, Stepping, Everywhere]
        }
    };
    // Terminals send Ctrl-\ and Ctrl-] as Ctrl-4 and Ctrl-5.
    let digit = if key == Plain(event.code) { event.code.as_char() } else { None };
    let strategy = digit.and_then(|digit| digit.to_digit(10)?.checked_sub(1));
    let strategy = strategy.and_then(|number| Method::all().get(number as usize).copied());
    let in_scope =
        scopes.iter().flat_map(|scope| BINDINGS.iter().filter(move |it| it.scope == *scope));
    in_scope.into_iter().find_map(|binding| match binding.keys {
        [StrategyDigit] => strategy.map(Action::UseStrategy),
        keys => keys.contains(&key).then(|| binding.action.clone()),
    })
}

fn mouse_action(app: &mut App, mouse: MouseEvent) -> Option<Action> {
    let pointer = layout::Position::new(mouse.column, mouse.row);
    match mouse.kind {
        MouseEventKind::ScrollUp if app.geometry().steps.contains(pointer) => Some(Action::Back),
        MouseEventKind::ScrollDown if app.geometry().steps.contains(pointer) => {
            Some(Action::Forward)
        }
        MouseEventKind::ScrollUp => Some(Action::Scroll(-2)),
        MouseEventKind::ScrollDown => Some(Action::Scroll(2)),
        MouseEventKind::Down(MouseButton::Left) => {
            let mut hotspots = app.geometry().hotspots.into_iter().rev();
            hotspots.find(|(area, _)| area.contains(pointer)).map(|(_, action)| action)
        }
        _ => None,
    }
}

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
    #[cfg_attr(not(unix), expect(dead_code))]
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
