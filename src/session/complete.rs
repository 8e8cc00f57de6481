//! Completing a name or a command at a prompt.

use super::{COMMANDS, Session};
use crate::reduce::Strategy;
use crate::syntax::{BUILT_IN, Choice, Syntax, continues_name};

impl Session {
    /// Where the word at the end of `typed` starts, and what it could become.
    pub(crate) fn completions(&self, typed: &str) -> (usize, Vec<String>) {
        let command = typed.trim_start().strip_prefix(':');
        let in_word =
            |character| continues_name(character) || command.is_some() && character == '-';
        let start = typed.trim_end_matches(in_word).len();
        let known: Vec<&str> = match command.map(|command| command.split_once(' ')) {
            Some(None) => COMMANDS.iter().map(|usage| usage.name).collect(),
            Some(Some(("strategy", _))) => Strategy::keys().collect(),
            Some(Some(("syntax", _))) => Syntax::keys().collect(),
            Some(Some(("trace", _))) | None => {
                self.definitions.names().map(|name| name.as_str()).chain(BUILT_IN).collect()
            }
            Some(Some(_)) => Vec::new(),
        };
        let mut fitting: Vec<String> = known
            .into_iter()
            .filter(|word| word.starts_with(&typed[start..]))
            .map(str::to_owned)
            .collect();
        fitting.sort();
        fitting.dedup();
        (start, fitting)
    }
}
