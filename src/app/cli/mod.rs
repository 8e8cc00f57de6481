//! The command line: one file for each subcommand.

mod arguments;
mod check;
mod compare;
mod console;
mod ends;
mod equal;
mod eval;
mod graph;
mod input;
mod mark;
mod normalize;
mod options;
mod outline;
mod repl;
mod screen;
mod show;
mod trace;
mod translate;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::CommandFactory;

use crate::syntax::Diagnostic;
use arguments::{Arguments, Subcommand};
use console::Console;

/// Runs the `betastep` program on the process's own arguments and streams.
pub fn run_command_line() -> ExitCode {
    let arguments = Arguments::of_process();
    // With this signal caught, a write past a limit on file sizes is only an error. The old file
    // then stays whole.
    #[cfg(unix)]
    let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, std::sync::Arc::default());
    let mut console = Console::new(&arguments.options);
    let outcome =
        dispatch(&arguments, &mut console).and_then(|exit| Ok(console.flush().map(|()| exit)?));
    let exit = match outcome {
        Ok(exit) => exit,
        Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => {
            console.exit_so_far
        }
        Err(Failure::Output(error)) => {
            console.report(&[Diagnostic::error(format!("cannot write the output: {error}"))]);
            Exit::BadInput
        }
        Err(Failure::Input(errors)) => {
            console.report(&errors);
            Exit::BadInput
        }
    };
    crate::calculus::term::abandon_dead_nodes();
    ExitCode::from(match exit {
        Exit::Done => 0,
        Exit::Refuted => 1,
        Exit::BadInput => 2,
        Exit::NoResult => 3,
    })
}

fn dispatch(arguments: &Arguments, console: &mut Console) -> Result<Exit, Failure> {
    let options = &arguments.options;
    let Some(command) = &arguments.command else {
        return screen::run(&arguments.input, &Arguments::command(), options, console);
    };
    if !arguments.input.is_empty() {
        return Err(Diagnostic::error("files and -e go after the command's name").into());
    }
    console.report(options.note_on_strategy().as_slice());
    match command {
        Subcommand::Eval(input) => eval::run(input, options, console),
        Subcommand::Trace(trace) => trace::run(trace, options, console),
        Subcommand::Show(input) => show::run(input, options, console),
        Subcommand::Compare(input) => compare::run(input, options, console),
        Subcommand::Normalize(input) => normalize::run(input, options, console),
        Subcommand::Equal(equal) => equal::run(equal, options, console),
        Subcommand::Ends(input) => ends::run(input, options, console),
        Subcommand::Translate(translate) => translate::run(translate, options, console),
        Subcommand::Check(check) => check::run(check, options, console),
        Subcommand::Mark(mark) => mark::run(mark, options, console),
        Subcommand::Graph(graph) => graph::run(graph, options, console),
        Subcommand::Repl(input) => repl::run(input, options, console),
        Subcommand::Completions { shell } => {
            // The script goes into a buffer first, since `generate` panics on a closed pipe.
            let mut script = Vec::new();
            clap_complete::generate(
                *shell,
                &mut Arguments::full_command(),
                "betastep",
                &mut script,
            );
            console.write_all(&script)?;
            Ok(Exit::Done)
        }
    }
}

/// How a command came out. If several of these apply, the one that is listed last is reported.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Exit {
    Done,
    NoResult,
    Refuted,
    BadInput,
}

/// What ends a command early.
#[derive(Debug, thiserror::Error)]
enum Failure {
    #[error("bad input")]
    Input(Vec<Diagnostic>),
    #[error(transparent)]
    Output(#[from] io::Error),
}

impl From<Vec<Diagnostic>> for Failure {
    fn from(errors: Vec<Diagnostic>) -> Failure {
        Failure::Input(errors)
    }
}

impl From<Diagnostic> for Failure {
    fn from(error: Diagnostic) -> Failure {
        Failure::Input(vec![error])
    }
}
