//! The real program on a pseudo-terminal.

use std::process::Command;

use portable_pty::{CommandBuilder, PtySize};
use tempfile::TempDir;

use crate::terminal::{Terminal, betastep};

const RIGHT: &str = "\x1B[C";
const LEFT: &str = "\x1B[D";
const UP: &str = "\x1B[A";
const ENDLESS: &str = "go n = if n < 0 then 0 else go (n + 1)";

fn start(command: CommandBuilder) -> (Terminal, TempDir) {
    let home = tempfile::tempdir().unwrap();
    (Terminal::start(command, home.path(), 100, 30), home)
}

fn shell(script: &str) -> CommandBuilder {
    let mut shell = CommandBuilder::new("sh");
    shell.args(["-c", script, env!("CARGO_BIN_EXE_betastep")]);
    shell
}

fn signal(terminal: &Terminal, name: &str) {
    let kill = format!("kill -{name} {}", terminal.child.process_id().unwrap());
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
}

fn wait_until_given_back(terminal: &mut Terminal) {
    terminal.wait_until("the shell's screen", |screen| {
        !screen.alternate_screen()
            && !screen.hide_cursor()
            && !screen.bracketed_paste()
            && screen.mouse_protocol_mode() == vt100::MouseProtocolMode::None
    });
}

#[test]
fn a_user_steps_switches_strategy_and_quits() {
    let (mut terminal, _home) = start(betastep(&["-e", "(λx. λy. x) y"]));
    terminal.wait_for("(λ λ 1) 0");
    terminal.press(RIGHT);
    terminal.wait_for("step 1 · normal form");
    terminal.press(&format!("{LEFT}4"));
    terminal.wait_for("[value]");
    terminal.master.resize(PtySize { rows: 5, cols: 100, ..PtySize::default() }).unwrap();
    terminal.wait_for("too small");
    terminal.press("q");
    wait_until_given_back(&mut terminal);
    assert!(terminal.child.wait().unwrap().success());
}

#[test]
fn it_takes_piped_input_and_leaves_the_terminal_as_it_was() {
    let (mut terminal, _home) = start(shell(
        "before=$(stty -g); echo 'piped a' | \"$0\"; [ \"$before\" = \"$(stty -g)\" ] && echo same",
    ));
    terminal.wait_for("piped a");
    terminal.press("\x03");
    terminal.wait_for("same");
}

#[test]
fn signals_give_the_terminal_back() {
    for name in ["TERM", "HUP"] {
        let (mut terminal, _home) = start(betastep(&[]));
        terminal.wait_for("step 0");
        signal(&terminal, name);
        wait_until_given_back(&mut terminal);
        assert!(!terminal.child.wait().unwrap().success());
    }
}

#[test]
fn it_suspends_and_redraws() {
    let (mut terminal, _home) = start(betastep(&[]));
    terminal.wait_for("step 0");
    terminal.press("\x1A");
    wait_until_given_back(&mut terminal);
    // The program stops itself just after that, and a signal that comes before is lost.
    let is_stopped = || {
        let process = terminal.child.process_id().unwrap().to_string();
        let state = std::fs::read_to_string(format!("/proc/{process}/stat")).unwrap_or_else(|_| {
            String::from_utf8(
                Command::new("ps").args(["-o", "state=", "-p", &process]).output().unwrap().stdout,
            )
            .unwrap()
        });
        state.split_whitespace().any(|field| field.starts_with('T'))
    };
    let mut polls = (0..10_000).map(|_| std::thread::sleep(std::time::Duration::from_millis(5)));
    assert!(polls.any(|()| is_stopped()));
    signal(&terminal, "CONT");
    terminal.wait_for("step 0");
    terminal.press(RIGHT);
    terminal.wait_for("step 1");
}

#[test]
fn escape_stops_an_endless_run_and_keeps_its_steps() {
    let (mut terminal, _home) = start(betastep(&["--max-steps", "0", "-e", ENDLESS, "-e", "go 0"]));
    terminal.wait_for("step 0");
    terminal.press("G");
    terminal.wait_for("running");
    terminal.press("\x1B");
    terminal.wait_for("Stopped");
    assert!(!terminal.parser.screen().contents().contains("step 0 "));
}

#[test]
fn pasted_text_is_never_taken_for_keys() {
    let (mut terminal, _home) = start(betastep(&[]));
    terminal.wait_for("step 0");
    terminal.press("\x1B[200~q = \\x. x -- a comment\rq pasted\x1B[201~\r");
    terminal.wait_for("Defined q");
    terminal.press("G");
    terminal.wait_for("→β pasted");
}

#[test]
fn no_color_is_obeyed() {
    let has_colour = |terminal: &Terminal| {
        let cells = (0..30).flat_map(|row| (0..100).map(move |column| (row, column)));
        cells
            .filter_map(|(row, column)| terminal.parser.screen().cell(row, column))
            .any(|cell| cell.fgcolor() != vt100::Color::Default)
    };
    for (value, expected) in [("", true), ("1", false)] {
        let mut command = betastep(&[]);
        command.env("NO_COLOR", value);
        let (mut terminal, _home) = start(command);
        terminal.wait_for("q quit");
        assert_eq!(has_colour(&terminal), expected);
    }
}

#[test]
fn the_repl_completes_survives_ctrl_c_and_shares_its_history() {
    let (mut terminal, home) = start(betastep(&["repl", "--max-steps", "0", "-e", ENDLESS]));
    terminal.wait_for("λ>");
    terminal.press("go 0\r");
    terminal.wait_for("so far");
    terminal.press("\x03");
    terminal.wait_until("the next prompt", |screen| {
        screen.contents().split("interrupted").nth(1).is_some_and(|it| it.contains("λ>"))
    });
    terminal.press("isz\t (go (-1)) kept lost\r");
    terminal.wait_for("\nkept");
    drop(terminal);

    let mut screen = Terminal::start(betastep(&[]), home.path(), 100, 30);
    screen.wait_for("step 0");
    screen.press(&format!(":{UP}"));
    screen.wait_for(":iszero (go (-1)) kept lost");
}
