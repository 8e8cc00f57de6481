//! Sentences that mention a setting. Whether that is a flag or a command is for a front end to say.

use std::fmt;
use std::ops::Add;

use super::{Choice, IndexBase, Syntax};

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub(crate) enum Setting {
    Syntax(Syntax),
    IndexBase(IndexBase),
    Context,
    MaxSteps,
    MaxSize,
    Elsa,
    Abbreviations,
}

/// A setting is displayed as its name, and then its value if it has one.
impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Setting::Syntax(syntax) => write!(f, "syntax {}", syntax.key()),
            Setting::IndexBase(base) => write!(f, "index-base {}", base.key()),
            _ => f.write_str(self.into()),
        }
    }
}

/// How a front end tells its user to change a setting.
pub(crate) type Wording = fn(Setting) -> String;

/// The wording of the command line and the library, such as `--syntax words`.
pub(crate) fn as_flag(setting: Setting) -> String {
    format!("--{setting}")
}

/// Text with places for settings, put together with `+`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Prose {
    text: String,
    /// Each setting comes with the offset in the text at which it belongs.
    settings: Vec<(usize, Setting)>,
}

impl Prose {
    pub(crate) fn settings(&self) -> impl Iterator<Item = Setting> {
        self.settings.iter().map(|(_, setting)| *setting)
    }

    pub(crate) fn worded(&self, wording: Wording) -> String {
        let mut text = self.text.clone();
        self.settings
            .iter()
            .rev()
            .for_each(|(at, setting)| text.insert_str(*at, &wording(*setting)));
        text
    }
}

impl From<String> for Prose {
    fn from(text: String) -> Prose {
        Prose { text, settings: Vec::new() }
    }
}

impl From<&str> for Prose {
    fn from(text: &str) -> Prose {
        text.to_owned().into()
    }
}

impl From<Setting> for Prose {
    fn from(setting: Setting) -> Prose {
        Prose { text: String::new(), settings: vec![(0, setting)] }
    }
}

impl<T: Into<Prose>> Add<T> for Prose {
    type Output = Prose;

    fn add(mut self, more: T) -> Prose {
        let Prose { text, settings } = more.into();
        self.settings.extend(settings.into_iter().map(|(at, it)| (self.text.len() + at, it)));
        self.text.push_str(&text);
        self
    }
}
