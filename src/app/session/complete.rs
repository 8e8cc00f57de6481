//! Completing a name, a command or a path at a prompt.

use super::{COMMANDS, Command, Session, files};
use crate::calculus::reduce::Method;
use crate::calculus::term::BUILT_IN;
use crate::syntax::continues_name;
use crate::wording::{Choice, Syntax};

impl Session {
    /// Where the word at the end of `typed` starts, and what it could become.
    pub(crate) fn completions(&self, typed: &str) -> (usize, Vec<String>) {
        let command = typed.trim_start().strip_prefix(':');
        if let Some((word, rest)) = command.and_then(|command| command.split_once(' '))
            && matches!(
                Command::parse(&format!(":{word} _")),
                Ok(Command::Load(_) | Command::Save(..) | Command::Export(..))
            )
        {
            return paths(typed, rest.trim_start());
        }
        let in_word =
            |character| continues_name(character) || command.is_some() && character == '-';
        let start = typed.trim_end_matches(in_word).len();
        let known: Vec<&str> = match command.map(|command| command.split_once(' ')) {
            Some(None) => COMMANDS.iter().map(|usage| usage.name).collect(),
            Some(Some(("strategy", _))) => Method::keys().collect(),
            Some(Some(("syntax", _))) => Syntax::keys().collect(),
            Some(Some(("trace" | "type" | "defs" | "break", _))) | None => {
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

/// The files whose paths start with `path`, which is the end of `typed`. A path is the whole rest
/// of its line, so its blanks need no escapes.
fn paths(typed: &str, path: &str) -> (usize, Vec<String>) {
    let quote = path.get(..1).filter(|first| matches!(*first, "\"" | "'")).unwrap_or_default();
    let path = &path[quote.len()..];
    let (folder, start) = path.split_at(path.rfind(std::path::is_separator).map_or(0, |at| at + 1));
    let entries = files::typed_path(if folder.is_empty() { "." } else { folder }).read_dir();
    let fitting = entries.into_iter().flatten().flatten().filter_map(|entry| {
        let name = entry.file_name().into_string().ok()?;
        let is_shown = name.starts_with(start)
            && (!name.starts_with('.') || !start.is_empty())
            && !name.contains(char::is_control);
        is_shown.then(|| name + if entry.path().is_dir() { "/" } else { quote })
    });
    let mut fitting: Vec<String> = fitting.collect();
    fitting.sort();
    (typed.len() - start.len(), fitting)
}
