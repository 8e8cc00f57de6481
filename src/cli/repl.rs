//! `betastep repl`.

use std::io::{IsTerminal, Write, stdin};
use std::sync::Arc;
use std::sync::atomic::Ordering;

use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::history::DefaultHistory;
use rustyline::validate::Validator;
use rustyline::{CompletionType, Config, Editor};

use super::console::Console;
use super::input::{Input, read_all};
use super::options::{Options, Steps};
use super::progress::{INTERRUPTED, is_interrupted};
use super::{Exit, Failure, eval, trace};
use crate::reduce::Plan;
use crate::session::{Command, Place, Recall, Reply, Session, command_help};
use crate::syntax::{Diagnostic, Program, count, printable};

pub(super) fn run(
    input: &Input,
    options: &Options,
    console: &mut Console,
) -> Result<Exit, Failure> {
    let mut session = options.session(Steps::Eval);
    let program = read_all(input.pieces(false), options, &mut session)?;
    signal_hook::flag::register(signal_hook::consts::SIGINT, Arc::clone(&INTERRUPTED))?;
    let is_interactive = stdin().is_terminal();
    let mut recall = if is_interactive { Recall::stored() } else { Recall::in_memory() };
    let mut editor = editor(&recall).map_err(unreadable)?;
    if is_interactive {
        writeln!(
            console,
            "Type a term, or a definition such as twice f x = f (f x). :help lists the commands."
        )?;
    }
    let mut repl = Repl { session, options, console };
    repl.reduce(program, false)?;
    loop {
        repl.console.flush()?;
        editor.set_helper(is_interactive.then(|| Helper(repl.session.clone())));
        let line = match editor.readline(if options.ascii { "> " } else { "λ> " }) {
            Ok(line) => line,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => return Ok(Exit::Done),
            Err(error) => return Err(unreadable(error).into()),
        };
        let _ = editor.add_history_entry(&line);
        recall.add(&line);
        INTERRUPTED.store(false, Ordering::Relaxed);
        let command = Command::parse(&line).map_err(|usage| Diagnostic::error(usage).into());
        match command.and_then(|command| repl.session.obey(command, None)) {
            Ok(Reply::Quit) => return Ok(Exit::Done),
            Ok(reply) => repl.show(reply)?,
            Err(errors) => repl.console.report(&errors),
        }
    }
}

fn unreadable(error: ReadlineError) -> Diagnostic {
    Diagnostic::error(format!("cannot read a line: {error}"))
}

fn editor(recall: &Recall) -> rustyline::Result<Editor<Helper, DefaultHistory>> {
    let config =
        Config::builder().completion_type(CompletionType::List).max_history_size(1000)?.build();
    let mut editor = Editor::with_config(config)?;
    for line in recall.lines() {
        editor.add_history_entry(printable(line))?;
    }
    Ok(editor)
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
            Reply::Said(text) => text,
            Reply::Replanned(text) => self.console.prose(&text),
            Reply::ListDefinitions => self.session.definition_lines().join("\n"),
            Reply::ListCommands => {
                let lines = command_help(Place::Both)
                    .map(|(usage, purpose)| format!("{usage:22}{purpose}"));
                self.console.prose(&lines.collect::<Vec<_>>().join("\n"))
            }
            Reply::RunTo(_) | Reply::Quit => return Ok(()),
        };
        Ok(writeln!(self.console, "{said}")?)
    }

    fn reduce(&mut self, program: Program, is_traced: bool) -> Result<(), Failure> {
        self.console.report(&program.notes);
        for written in program.terms.iter().take_while(|_| !is_interrupted()) {
            if is_traced {
                let plan = Plan { limits: self.options.limits(Steps::Trace), ..self.session.plan };
                trace::print_plain(written, plan, &self.session, self.options, self.console)?;
            } else {
                eval::print(written, &self.session, self.options, self.console)?;
            }
        }
        Ok(())
    }
}

struct Helper(Session);

impl Completer for Helper {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        context: &rustyline::Context<'_>,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        if [":load ", ":save"].iter().any(|command| line.starts_with(command))
            && line[..cursor].contains(' ')
        {
            let (start, paths) =
                rustyline::completion::FilenameCompleter::new().complete(line, cursor, context)?;
            return Ok((start, paths.into_iter().map(|path| path.replacement).collect()));
        }
        Ok(self.0.completions(&line[..cursor]))
    }
}

impl rustyline::Helper for Helper {}
impl rustyline::highlight::Highlighter for Helper {}
impl Validator for Helper {}
impl rustyline::hint::Hinter for Helper {
    type Hint = String;
}
