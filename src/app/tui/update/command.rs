//! Carrying out what was typed at the screen's prompt.

use super::Effect;
use crate::app::session::{COMMANDS, Command, OpenReduction, Reply, as_command, nearest_command};
use crate::app::tui::state::{App, Mode, Preview, Purpose, TextPage, Topic};
use crate::calculus::term::Name;
use crate::syntax::starts_definition;

const SHORTEST_SLIP: usize = 3;

impl App {
    /// The line as it would be typed in the repl.
    ///
    /// The key that opens the prompt is a colon, so `load a.lam` means `:load a.lam`. But
    /// `load = K` defines a name. Once the user has defined such a name, a line that starts with it
    /// is a command only if it is a complete one.
    pub(super) fn command_line(&self, text: &str, purpose: Purpose) -> String {
        let first = text.split_whitespace().next().unwrap_or_default().trim_end_matches('!');
        let as_command = format!(":{}", text.trim_start());
        let is_name = COMMANDS.iter().any(|usage| usage.name == first);
        let is_command = if self.session.definitions.get(Name::new(first)).is_some() {
            is_name && Command::parse(&as_command).is_ok()
        } else {
            // A shorter word is not taken for a misspelt command, since it could well be a
            // variable.
            let is_word = first.len() >= SHORTEST_SLIP && first.chars().all(char::is_alphabetic);
            is_name || text.trim() == "q" || is_word && nearest_command(first).is_some()
        };
        let is_command =
            is_command && purpose == Purpose::Command && !starts_definition(text.trim_start());
        if is_command { as_command } else { text.to_owned() }
    }

    pub(super) fn execute(&mut self, command: Command) -> Result<Option<Effect>, Preview> {
        let typed = match &command {
            Command::Source(text) => Some(text.clone()),
            _ => None,
        };
        let open = OpenReduction {
            subject: &self.reduction.subject,
            history: &self.reduction.history,
            definitions: &self.reduction.outline_definitions,
        };
        match (self.session.execute(command, Some(open)), typed) {
            (Ok(reply), _) => Ok(self.show_reply(reply)),
            (Err(errors), Some(text)) => Err(Preview::of_errors(&errors, &text)),
            (Err(errors), None) => Err(Preview::error(errors[0].one_line(as_command))),
        }
    }

    fn show_reply(&mut self, reply: Reply) -> Option<Effect> {
        let page = |topic| Mode::TextPage(TextPage { topic, top: 0 });
        match reply {
            Reply::Said(text) => {
                self.memo.clear();
                self.say(text);
            }
            Reply::ReadingChanged(text, setting) => {
                self.say(text);
                self.reread(setting);
            }
            Reply::BreakAt(Some(name)) => {
                self.breakpoints.push(name);
                self.say(format!("End and play now stop where {name} is about to unfold."));
            }
            Reply::BreakAt(None) => {
                self.breakpoints.clear();
                self.say("No name stops a run now.");
            }
            Reply::Replanned(text) => {
                self.memo.clear();
                self.reduction.first_plan.eta = self.session.plan.eta;
                self.replan();
                self.say(text);
            }
            Reply::Typed { program, is_traced } => {
                self.open_typed(program);
                if is_traced {
                    self.run_to(u64::MAX);
                }
            }
            Reply::Loaded { program, path: Some(path), .. } => self.open_loaded(path, program, 0),
            Reply::Loaded { program, path: None, .. } => {
                let place = self.list.current.filter(|_| self.list.title == self.loaded.title);
                self.open_loaded(self.loaded.title.clone(), program, place.unwrap_or(0));
            }
            Reply::RunTo(step) => self.run_to(step),
            Reply::ListDefinitions(name) => self.mode = page(Topic::Definitions(name)),
            Reply::ListCommands => self.mode = page(Topic::Commands),
            Reply::Quit => return self.quit(),
        }
        None
    }
}
