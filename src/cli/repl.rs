//! `betastep repl`.

use std::io::{IsTerminal, Write, stdin};
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::history::DefaultHistory;
use rustyline::validate::Validator;
use rustyline::{CompletionType, Config, Editor};

use super::arguments::{Options, Steps};
use super::console::Console;
use super::input::{Input, read_all};
use super::progress::{INTERRUPTED, is_interrupted};
use super::{Exit, Failure, eval, trace};
use crate::reduce::Plan;
use crate::syntax::{Command, Diagnostic, Program, Source, count, printable};
use crate::tui::{Recall, Session, files};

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
    let mut repl = Repl { session, options, console, is_tracing: false };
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
        match Command::parse(&line) {
            Ok(Command::Quit) => return Ok(Exit::Done),
            parsed => match parsed
                .map_err(|usage| Diagnostic::error(usage).into())
                .and_then(|it| repl.obey(it))
            {
                Err(Failure::Input(errors)) => repl.console.report(&errors),
                outcome => outcome?,
            },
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
    is_tracing: bool,
}

impl Repl<'_> {
    fn obey(&mut self, command: Command) -> Result<(), Failure> {
        let session = &mut self.session;
        let said = match command {
            Command::Source(text) => return self.read(&text, self.is_tracing),
            Command::Trace(text) => return self.read(&text, true),
            Command::Load(path) => {
                let program = session.load(&files::typed_path(&path))?;
                return self.loaded(program);
            }
            Command::Reload => {
                let program = session.reload()?;
                return self.loaded(program);
            }
            Command::Tracing(on) => {
                self.is_tracing = on.unwrap_or(!self.is_tracing);
                format!("tracing is {}", if self.is_tracing { "on" } else { "off" })
            }
            Command::Strategy(name) => session.set_strategy(name.as_deref())?,
            Command::Eta(on) => self.console.prose(&session.set_eta(on)),
            Command::Syntax(syntax) => session.set_syntax(syntax),
            Command::Save(path, overwrite) => printable(&session.save(&path, None, overwrite)?),
            Command::Defs => session.definition_lines().join("\n"),
            Command::Help => {
                let lines = Session::command_help(false)
                    .map(|(usage, purpose)| format!("{usage:22}{purpose}"));
                self.console.prose(&lines.collect::<Vec<_>>().join("\n"))
            }
            Command::Goto(_) | Command::Export(..) => {
                let error =
                    Diagnostic::error("this command belongs to the screen, which keeps the steps");
                return Err(error.with_help("here, :trace TERM prints them").into());
            }
            Command::Quit => return Ok(()),
        };
        Ok(writeln!(self.console, "{said}")?)
    }

    fn read(&mut self, text: &str, is_traced: bool) -> Result<(), Failure> {
        let program = self.session.read(Rc::new(Source::new("<prompt>", text)))?;
        self.reduce(program, is_traced)
    }

    fn loaded(&mut self, program: Program) -> Result<(), Failure> {
        writeln!(self.console, "read {}", count(program.defined.len() as u64, "definition"))?;
        self.reduce(program, self.is_tracing)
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
