//! What `--strategy` chooses from: the seven strategies, and call-by-need.

use std::fmt;

use super::Strategy;
use crate::wording::Choice;

/// A way to reduce. [`Strategy`] is a public enum that can gain no variant, so call-by-need stands
/// beside it here.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Method {
    /// A β step copies its argument.
    Copying(Strategy),
    /// Call-by-name in which the copies of an argument share their reduction.
    Need,
}

impl Default for Method {
    fn default() -> Method {
        Strategy::default().into()
    }
}

impl From<Strategy> for Method {
    fn from(strategy: Strategy) -> Method {
        Method::Copying(strategy)
    }
}

impl Method {
    /// The methods in the order of the keys 1 to 8.
    pub(crate) const ALL: [Method; 8] = {
        let mut all = [Method::Need; 8];
        let mut number = 0;
        while number < Strategy::ALL.len() {
            all[number] = Method::Copying(Strategy::ALL[number]);
            number += 1;
        }
        all
    };

    /// The place of this method in [`Method::ALL`].
    pub(crate) fn number(self) -> usize {
        match self {
            Method::Copying(strategy) => strategy as usize,
            Method::Need => Strategy::ALL.len(),
        }
    }

    /// The key that chooses this method on the screen.
    pub(crate) fn key_digit(self) -> usize {
        self.number() + 1
    }

    /// The strategy that picks the next redex. It ends exactly where this method does.
    pub(crate) fn strategy(self) -> Strategy {
        match self {
            Method::Copying(strategy) => strategy,
            Method::Need => Strategy::CallByName,
        }
    }

    /// The name of this method in a sentence.
    pub(crate) fn phrase(self) -> &'static str {
        match self {
            Method::Copying(strategy) => strategy.phrase(),
            Method::Need => "call-by-need",
        }
    }

    /// A note for a name that books use for more than one strategy.
    pub(crate) fn caveat(name: &str) -> Option<String> {
        let (taken, other, key) = match name.to_lowercase().as_str() {
            "lazy" => ("call-by-need", "call-by-name", "name"),
            "eager" | "strict" => ("call-by-value", "applicative order", "applicative"),
            _ => return None,
        };
        Some(format!("{name} is taken as {taken}. Some books mean {other}, which is `{key}` here"))
    }
}

impl Choice for Method {
    const KIND: &str = "strategy";
    const CHOICES: &[Method] = &Method::ALL;

    fn names(self) -> &'static [&'static str] {
        match self {
            Method::Copying(Strategy::CallByValue) => {
                &["value", "cbv", "call-by-value", "eager", "strict"]
            }
            Method::Copying(strategy) => strategy.names(),
            Method::Need => &["need", "call-by-need", "lazy"],
        }
    }
}

/// A method is displayed under its name on the command line.
impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.key())
    }
}
