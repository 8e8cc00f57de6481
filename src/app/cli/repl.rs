//! `betastep repl`, a prompt that reduces each line that is typed.

use std::io::Write;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use super::console::Console;
use super::input::{Input, read_all};
use super::lines::{Lines, Typed};
use super::options::{DefaultSteps, Options};
use super::progress::{INTERRUPTED, is_interrupted};
use super::{Exit, Failure, eval, trace};
use crate::app::session::{Availability, Command, Reply, Session, command_help};
use crate::calculus::reduce::Plan;
use crate::syntax::{Diagnostic, Program};
use crate::wording::count;

pub(super) fn run(
    input: &Input,
    options: &Options,
    console: &mut Console,
) -> Result<Exit, Failure> {
    let mut session = options.session(DefaultSteps::Eval);
    let program = read_all(input.pieces(false), options, &mut session)?;
    signal_hook::flag::register(signal_hook::consts::SIGINT, Arc::clone(&INTERRUPTED))?;
    session.begin_prompt();
    let mut lines = Lines::open(if options.ascii { "> " } else { "λ> " })?;
    let is_interactive = lines.is_interactive();
    if is_interactive {
        Console::say(
            "Type a term, or a definition such as twice f x = f (f x). :help lists the commands.",
        );
    }
    let mut repl = Repl { session, options, console };
    repl.reduce(program, false)?;
    while repl.console.flush().is_ok() && !repl.console.is_closed {
        let command = match lines.next(&repl.session)? {
            Typed::Line(line) => Command::parse(&line).map_err(Diagnostic::error),
            Typed::Garbled => Err(Diagnostic::error("this line is not UTF-8 text")),
            Typed::End => Ok(Command::Quit),
        };
        INTERRUPTED.store(false, Ordering::Relaxed);
        match command.map_err(Vec::from).and_then(|command| repl.session.execute(command, None)) {
            Ok(Reply::Quit) => match repl.session.warn_of_unsaved().filter(|_| is_interactive) {
                Some(warning) => Console::say(&warning),
                None => break,
            },
            Ok(reply) => repl.show(reply)?,
            Err(errors) => repl.console.report(&errors),
        }
    }
    Ok(Exit::Done)
}

struct Repl<'r> {
    session: Session,
    options: &'r Options,
    console: &'r mut Console,
}

impl Repl<'_> {
    fn show(&mut self, reply: Reply) -> Result<(), Failure> {
        let said = match reply {
            Reply::Typed { program, is_traced } => return self.reduce(program, is_traced),
            Reply::Loaded { program, is_traced, .. } => {
                writeln!(
                    self.console,
                    "read {}",
                    count(program.defined.len() as u64, "definition")
                )?;
                return self.reduce(program, is_traced);
            }
            Reply::Said(text) | Reply::ReadingChanged(text, _) => text,
            Reply::Replanned(text) => self.console.prose(&text),
            Reply::ListDefinitions(name) => self.session.definition_lines(name).join("\n"),
            Reply::ListCommands => {
                let lines = command_help(Availability::Both)
                    .map(|(usage, purpose)| format!("{usage:22}{purpose}"));
                self.console.prose(&lines.collect::<Vec<_>>().join("\n"))
            }
            Reply::RunTo(_) | Reply::BreakAt(_) | Reply::Quit => return Ok(()),
        };
        Ok(writeln!(self.console, "{said}")?)
    }

    fn reduce(&mut self, program: Program, is_traced: bool) -> Result<(), Failure> {
        self.console.report(&program.notes);
        for written in program.terms.iter().take_while(|_| !is_interrupted()) {
            if is_traced {
                let plan =
                    Plan { limits: self.options.limits(DefaultSteps::Trace), ..self.session.plan };
                trace::print_plain(written, plan, &self.session, self.options, self.console)?;
            }
            if !is_traced || written.right_side.is_some() {
                eval::print(written, &self.session, self.options, self.console)?;
            }
        }
        Ok(())
    }
}
