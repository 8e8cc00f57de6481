//! Carrying out what was typed at the screen's prompt.

use std::rc::Rc;

use super::{Preview, Purpose, Request};
use crate::syntax::{COMMANDS, Command, Diagnostic, Overwrite, Source, count};
use crate::term::Name;
use crate::tui::app::{App, Mode, Reading, Topic};
use crate::tui::files;

impl App {
    /// The line as the repl would have it. The key that opens the prompt is the command's colon,
    /// so a command's name counts as one, unless the user has defined it or is defining it.
    pub(super) fn as_command(&self, text: &str, purpose: Purpose) -> String {
        let mut words = text.split_whitespace();
        let first = words.next().unwrap_or_default().trim_end_matches('!');
        let is_command = purpose == Purpose::Command
            && (text.trim() == "q" || COMMANDS.iter().any(|usage| usage.name == first))
            && self.session.definitions.get(Name::new(first)).is_none()
            && !words.any(|word| matches!(word, "=" | ":=" | "≡"));
        if is_command { format!(":{}", text.trim_start()) } else { text.to_owned() }
    }

    pub(super) fn obey(&mut self, command: Command) -> Result<Option<Request>, Preview> {
        let failed = |error: Diagnostic| Preview::error(error.one_line());
        let in_file = |mut errors: Vec<Diagnostic>| failed(errors.swap_remove(0));
        match command {
            Command::Source(text) => self.read_typed(&text)?,
            Command::Trace(text) => {
                self.read_typed(&text).map_err(|error| Preview { caret: None, ..error })?;
                self.run_to(u64::MAX);
            }
            Command::Tracing(_) => self.run_to(u64::MAX),
            Command::Strategy(name) => {
                let said = self.session.set_strategy(name.as_deref()).map_err(failed)?;
                if name.is_some() {
                    self.replan();
                }
                self.say(said);
            }
            Command::Eta(on) => {
                let said = self.session.set_eta(on);
                self.replan();
                self.say(said);
            }
            Command::Syntax(syntax) => {
                let said = self.session.set_syntax(syntax);
                self.say(said);
            }
            Command::Load(path) => {
                let program = self.session.load(&files::typed_path(&path)).map_err(in_file)?;
                self.open_loaded(path, program, 0);
            }
            Command::Reload => {
                let program = self.session.reload().map_err(in_file)?;
                let place = self.shelf.current.filter(|_| self.shelf.title == self.loaded.title);
                self.open_loaded(self.loaded.title.clone(), program, place.unwrap_or(0));
            }
            Command::Save(path, overwrite) => {
                let said = self
                    .session
                    .save(&path, Some(&self.subject.term), overwrite)
                    .map_err(failed)?;
                self.say(said);
            }
            Command::Export(path, overwrite) => self.export(&path, overwrite).map_err(failed)?,
            Command::Goto(step) => self.run_to(step),
            Command::Defs => {
                self.mode = Mode::Reading(Reading { topic: Topic::Definitions, top: 0 })
            }
            Command::Help => self.mode = Mode::Reading(Reading { topic: Topic::Commands, top: 0 }),
            Command::Quit => return Ok(Some(Request::Quit)),
        }
        Ok(None)
    }

    fn read_typed(&mut self, text: &str) -> Result<(), Preview> {
        let source = Rc::new(Source::new("prompt", text));
        let program = self.session.read(source).map_err(|errors| Preview::of_errors(&errors))?;
        self.open_typed(program);
        Ok(())
    }

    fn export(&mut self, path: &str, overwrite: Overwrite) -> Result<(), Diagnostic> {
        let text =
            (self.exporter)(&self.history, self.session.printer(&self.subject.context), path)?;
        files::write(&files::typed_path(path), &text, overwrite, "export")?;
        self.say(format!("Exported {} to {path}.", count(self.history.last_step(), "step")));
        Ok(())
    }
}
