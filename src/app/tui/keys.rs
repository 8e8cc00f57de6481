//! Everything that the user can ask of the screen, and the table of keys. Both the key handling and
//! the help are made from that table.

use crossterm::event::KeyCode::{
    self, Char, Down, End, Enter, Esc, Home, Left, PageDown, PageUp, Right, Tab, Up,
};
use crossterm::event::{Event, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::{self, Size};
use tui_input::InputRequest;

use super::state::{App, Mode, Purpose};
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

use Action::{Adjust, Change};
use Key::{Control, Plain, StrategyDigit};
use KeyScope::{Everywhere, Inspecting, List, Practising, Prompt, Stepping, Viewing};

#[rustfmt::skip]
pub(super) static BINDINGS: &[Binding] = &[
    bind(Stepping, &[Plain(Right), Plain(Char('l')), Plain(Char(' '))], Change(App::forward), "one step on"),
    bind(Stepping, &[Plain(Left), Plain(Char('h'))], Change(App::back), "one step back"),
    bind(Stepping, &[Plain(Down), Plain(Char('j'))], Change(|app| app.choose_redex(Direction::Down)),
        "select the next redex"),
    bind(Stepping, &[Plain(Up), Plain(Char('k'))], Change(|app| app.choose_redex(Direction::Up)),
        "select the previous redex"),
    bind(Stepping, &[Plain(Home), Plain(Char('g'))], Change(|app| app.show(0)), "the first term"),
    bind(Stepping, &[Plain(End), Plain(Char('G'))], Change(|app| app.run_to(u64::MAX)), "run to the end"),
    bind(Stepping, &[Plain(Char('n'))], Change(App::next_beta), "take the next β step"),
    bind(Stepping, &[Plain(Enter)], Change(App::begin_stepping_over), "step over the selection"),
    bind(Stepping, &[Plain(Char('N'))], Change(App::next_outline_row), "one row of the outline"),
    bind(Stepping, &[Plain(Char('p'))], Adjust(App::toggle_play), "play or pause"),
    bind(Stepping, &[Plain(Char('+')), Plain(Char('='))], Adjust(|app| app.set_pace(app.pace / 2)), "play faster"),
    bind(Stepping, &[Plain(Char('-'))], Adjust(|app| app.set_pace(app.pace * 2)), "play slower"),
    bind(Stepping, &[Plain(Char('s'))], Change(|app| app.cycle_strategy(1)), "the next strategy"),
    bind(Stepping, &[Plain(Char('S'))], Change(|app| app.cycle_strategy(-1)), "the previous strategy"),
    bind(Stepping, &[StrategyDigit], Action::UseStrategy(Method::Need), "choose a strategy"),
    bind(Stepping, &[Plain(Char('r'))], Change(|app| app.open(app.reduction.subject.clone())), "start again"),
    bind(Stepping, &[Plain(Char('v'))], Change(App::toggle_inspection), "inspect variables"),
    bind(Stepping, &[Plain(Char('c'))], Change(App::toggle_comparison), "compare the strategies"),
    bind(Stepping, &[Plain(Char('P'))], Change(App::toggle_practice), "practise"),
    bind(Stepping, &[Plain(Char('e'))], Change(App::begin_editing), "edit the term"),
    bind(Stepping, &[Plain(Char(':'))], Change(|app| app.begin_typing(Purpose::Command, "")), "type a term or command"),
    bind(Stepping, &[Plain(Char('('))], Change(|app| app.start_term('(')), "start to type a term"),
    bind(Stepping, &[Plain(Char('\\')), Plain(Char('λ'))], Change(|app| app.start_term('\\')), "start a term with a λ"),
    bind(Stepping, &[Plain(Char('a'))], Change(App::read_otherwise), "read it another way"),
    bind(Stepping, &[Plain(Char('o'))], Change(App::toggle_gallery), "open an example"),
    bind(Stepping, &[Plain(Char(']'))], Change(|app| app.open_neighbour(1)), "the file's next term"),
    bind(Stepping, &[Plain(Char('['))], Change(|app| app.open_neighbour(-1)), "the file's previous term"),
    bind(Viewing, &[Plain(Char('t'))], Adjust(|app| app.look.toggle(Picture::Tree)), "the syntax tree"),
    bind(Viewing, &[Plain(Char('d'))], Adjust(|app| app.look.toggle(Picture::Diagram)), "the lambda diagram"),
    bind(Viewing, &[Plain(Char('f'))], Adjust(App::toggle_folding), "folding off or on"),
    bind(Viewing, &[Plain(Char('w'))], Adjust(|app| app.look.next_panes()), "which panes to show"),
    bind(Viewing, &[Plain(Char('x'))], Adjust(|app| app.look.shows_working ^= true), "show or hide the working"),
    bind(Viewing, &[Plain(Char('y'))], Change(|app| app.look.shows_why ^= true), "why this redex"),
    bind(Viewing, &[Plain(Tab)], Change(App::next_working), "notation of the working"),
    bind(Viewing, &[Plain(Char('z'))], Adjust(|app| app.look.is_rearranged ^= true), "panes or aligned rows"),
    bind(Viewing, &[Plain(PageUp)], Adjust(|app| app.scroll_by(|page| -page)), "scroll up"),
    bind(Viewing, &[Plain(PageDown)], Adjust(|app| app.scroll_by(|page| page)), "scroll down"),
    bind(Viewing, &[Plain(Char('?'))], Change(App::toggle_help), "this help"),
    bind(Viewing, &[Plain(Char('q'))], Action::Quit, "quit"),
    bind(Everywhere, &[Plain(Esc)], Action::Cancel, "stop a run, or leave"),
    bind(Everywhere, &[Control('c')], Action::Interrupt, "stop a run, or quit"),
    #[cfg(unix)]
    bind(Everywhere, &[Control('z')], Action::Suspend, "suspend"),
    bind(Inspecting, &[Plain(Right), Plain(Char('l'))], Action::Move(Direction::Right), "next binder or variable"),
    bind(Inspecting, &[Plain(Left), Plain(Char('h'))], Action::Move(Direction::Left), "the one before it"),
    bind(Inspecting, &[Plain(Up), Plain(Char('k'))], Action::Move(Direction::Up), "the enclosing subterm"),
    bind(Inspecting, &[Plain(Down), Plain(Char('j'))], Action::Move(Direction::Down), "back into that subterm"),
    bind(Inspecting, &[Plain(Tab)], Change(App::inspect_next_letter), "open the next letter"),
    bind(Inspecting, &[Plain(Char('r'))], Change(App::begin_renaming), "rename the binder"),
    bind(Inspecting, &[Plain(Char('e'))], Change(App::eta_expand), "η-expand the subterm"),
    bind(Practising, &[Plain(Enter), Plain(Right), Plain(Char('l')), Plain(Char(' '))], Action::Confirm,
        "answer with this redex"),
    bind(Practising, &[Plain(Tab)], Change(App::hint_at_redex), "a hint"),
    bind(Practising, &[Plain(Char('u'))], Change(App::toggle_delta), "ask for δ steps too"),
    bind(List, &[Plain(Down), Plain(Char('j'))], Action::Move(Direction::Down), "down"),
    bind(List, &[Plain(Up), Plain(Char('k'))], Action::Move(Direction::Up), "up"),
    bind(List, &[Plain(Enter)], Action::Confirm, "take the selected row"),
    bind(Prompt, &[Plain(Enter)], Action::Confirm, "accept"),
    bind(Prompt, &[Control('j')], Change(|app| app.insert("\n")), "a new line"),
    bind(Prompt, &[Plain(Tab)], Change(App::complete), "complete a name"),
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
    let mut is_over_steps = || app.geometry().steps.contains(pointer);
    match mouse.kind {
        MouseEventKind::ScrollUp if is_over_steps() => Some(Change(App::back)),
        MouseEventKind::ScrollDown if is_over_steps() => Some(Change(App::forward)),
        MouseEventKind::ScrollUp => Some(Adjust(|app| app.scroll_by(|_| -2))),
        MouseEventKind::ScrollDown => Some(Adjust(|app| app.scroll_by(|_| 2))),
        MouseEventKind::Down(MouseButton::Left) => {
            let mut hotspots = app.geometry().hotspots.into_iter().rev();
            hotspots.find(|(area, _)| area.contains(pointer)).map(|(_, action)| action)
        }
        _ => None,
    }
}

#[derive(Clone)]
pub(super) enum Action {
    /// Stops any run or playing, and then calls this function.
    Change(fn(&mut App)),
    /// Calls this function, and lets a run or the playing go on.
    Adjust(fn(&mut App)),

    Goto(u64),
    UseStrategy(Method),
    /// No key has come, so a run or the playing may go on.
    Tick,
    Resize(Size),

    Type(InputRequest),
    Paste(String),
    /// Characters that were typed faster than they could be shown.
    Insert(String),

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
