//! The command language of the repl and of the screen's prompt, and its completion.

use super::files::Overwrite;
use super::{Session, files};
use crate::calculus::{BUILT_IN, Method};
use crate::syntax::{continues_name, printable};
use crate::wording::{Choice, IndexBase, Setting, Syntax};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Command {
    /// Terms and definitions.
    Source(String),
    /// Sets the strategy. With no name, it shows the strategy.
    Strategy(Option<String>),
    /// Turns η steps on or off. With no value, it toggles them.
    Eta(Option<bool>),
    Syntax(Syntax),
    /// Turns the tracing of every term on or off. With no value, it toggles that.
    Tracing(Option<bool>),
    Trace(String),
    Load(String),
    Reload,
    Save(String, Overwrite),
    Export(String, Overwrite),
    Goto(u64),
    Break(Option<String>),
    Context(String),
    IndexBase(IndexBase),
    Parens(Option<bool>),
    Collapse(Option<bool>),
    Defs(Option<String>),
    /// With no term, it shows the type of the term that the screen has open.
    Type(Option<String>),
    Help,
    Quit,
}

/// Which prompt has a command.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Availability {
    Both,
    Screen,
}

pub(crate) struct Usage {
    pub(crate) name: &'static str,
    pub(crate) argument: &'static str,
    pub(crate) purpose: &'static str,
    pub(crate) availability: Availability,
}

const fn usage(
    name: &'static str,
    argument: &'static str,
    purpose: &'static str,
    availability: Availability,
) -> Usage {
    Usage { name, argument, purpose, availability }
}

/// An abbreviation means the first command here that it fits.
pub(crate) const COMMANDS: [Usage; 18] = [
    usage("strategy", "[NAME]", "show or set the strategy", Availability::Both),
    usage("eta", "[on|off]", "take η steps after the last β step", Availability::Both),
    usage(
        "syntax",
        "NAME",
        "read words, letters, debruijn, latex and so on, or auto",
        Availability::Both,
    ),
    usage("trace", "[TERM|on|off]", "show every step", Availability::Both),
    usage("load", "FILE", "read a file's definitions and terms", Availability::Both),
    usage("reload", "", "read the loaded files again", Availability::Both),
    usage(
        "save",
        "FILE",
        "write your definitions; :save! overwrites, or adds to a loaded file",
        Availability::Both,
    ),
    usage(
        "export",
        "FILE",
        "write the steps as .tex, .md or text; :export! overwrites",
        Availability::Screen,
    ),
    usage("goto", "N", "go to step N", Availability::Screen),
    usage("defs", "[NAME]", "list the definitions, or show one", Availability::Both),
    usage("help", "", "list the commands", Availability::Both),
    usage("quit", "", "leave", Availability::Both),
    usage(
        "break",
        "[NAME]",
        "stop a run where the name unfolds; with no name, clear the stops",
        Availability::Screen,
    ),
    usage("context", "[a,b]", "name the free de Bruijn indices", Availability::Both),
    usage("index-base", "0|1", "set the index of the nearest binder", Availability::Both),
    usage(
        "parens",
        "[on|off]",
        "put every abstraction and application in parentheses",
        Availability::Both,
    ),
    usage("collapse", "[on|off]", "print a run of binders under one λ", Availability::Both),
    usage("type", "[TERM]", "show a term's simple type", Availability::Both),
];

/// The commands of one prompt, each with its purpose.
pub(crate) fn command_help(prompt: Availability) -> impl Iterator<Item = (String, &'static str)> {
    let available = COMMANDS.iter().filter(move |usage| {
        usage.availability == Availability::Both || usage.availability == prompt
    });
    available.map(|usage| (format!(":{} {}", usage.name, usage.argument), usage.purpose))
}

/// The command that a misspelt word was probably meant to be.
pub(crate) fn nearest_command(word: &str) -> Option<&'static str> {
    const LONG_NAME: usize = 7;
    let is_near = |name: &&str| {
        let most_edits = if name.len() < LONG_NAME { 1 } else { 2 };
        name.len().abs_diff(word.len()) <= most_edits
            && strsim::osa_distance(name, &word.to_lowercase()) <= most_edits
    };
    COMMANDS.iter().map(|usage| usage.name).find(is_near)
}

/// How the screen words a setting: as a command if there is one, and otherwise as the flag.
pub(crate) fn as_command(setting: Setting) -> String {
    let words = setting.to_string();
    let is_command = COMMANDS.iter().any(|usage| words.split(' ').next() == Some(usage.name));
    format!("{}{words}", if is_command { ":" } else { "--" })
}

impl Command {
    pub(crate) fn parse(line: &str) -> Result<Command, String> {
        let Some(command) = line.trim().strip_prefix(':') else {
            return Ok(Command::Source(line.to_owned()));
        };
        let (word, argument) = command.split_once(char::is_whitespace).unwrap_or((command, ""));
        let (word, overwrite) = match word.strip_suffix('!') {
            Some(word) => (word, Overwrite::Allowed),
            None => (word, Overwrite::Refused),
        };
        let word = if matches!(word, "" | "?") { "help" } else { word };
        let Some(usage) = COMMANDS.iter().find(|usage| usage.name.starts_with(word)) else {
            let advice = nearest_command(word)
                .map_or(":help lists them".to_owned(), |name| format!("did you mean :{name}?"));
            return Err(format!("there is no command :{}; {advice}", printable(word)));
        };
        Command::with_argument(usage.name, argument.trim(), overwrite).ok_or_else(|| {
            format!("write :{} {} to {}", usage.name, usage.argument, usage.purpose)
                .replace("  ", " ")
        })
    }

    fn with_argument(name: &str, argument: &str, overwrite: Overwrite) -> Option<Command> {
        let given = (!argument.is_empty()).then(|| argument.to_owned());
        let switch = match argument {
            "" => Some(None),
            "on" => Some(Some(true)),
            "off" => Some(Some(false)),
            _ => None,
        };
        Some(match name {
            "strategy" => Command::Strategy(given),
            "eta" => Command::Eta(switch?),
            "syntax" => Command::Syntax(Syntax::named(argument).ok()?),
            "trace" => switch.map_or(Command::Trace(argument.to_owned()), Command::Tracing),
            "load" => Command::Load(given?),
            "save" => Command::Save(given?, overwrite),
            "export" => Command::Export(given?, overwrite),
            "goto" => Command::Goto(argument.replace([',', '_'], "").parse().ok()?),
            "break" => Command::Break(given),
            "context" => Command::Context(argument.to_owned()),
            "index-base" => Command::IndexBase(IndexBase::named(argument).ok()?),
            "parens" => Command::Parens(switch?),
            "collapse" => Command::Collapse(switch?),
            "type" => Command::Type(given),
            "defs" => Command::Defs(given),
            _ if given.is_some() => return None,
            "reload" => Command::Reload,
            "help" => Command::Help,
            _ => Command::Quit,
        })
    }
}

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
                self.loader.definitions.names().map(|name| name.as_str()).chain(BUILT_IN).collect()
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn commands_may_be_abbreviated() {
        assert_eq!(Command::parse(":s value"), Ok(Command::Strategy(Some("value".to_owned()))));
        assert_eq!(
            Command::parse(" :save! \"my work.lam\""),
            Ok(Command::Save("\"my work.lam\"".to_owned(), Overwrite::Allowed))
        );
        assert_eq!(Command::parse(":goto 1,000"), Ok(Command::Goto(1000)));
        assert!(Command::parse(":load").unwrap_err().contains(":load FILE"));
    }
}
