//! Text with terms in it, which remembers what each variable is so that it can be coloured.

use std::fmt;
use std::ops::{Add, Range};

use crate::term::Level;

#[derive(Clone, Default)]
pub(crate) struct Phrase {
    pub(crate) text: String,
    /// The role of each range of bytes. Where two overlap, the later one is drawn on top.
    pub(crate) roles: Vec<(Range<usize>, Role)>,
}

/// The part that a piece of text plays in a redex, which decides its colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// The variable of a binder around the redex.
    Outer(Level),
    /// The variable that the step replaces.
    Replaced,
    /// A binder inside the redex or its variable, by its name without primes.
    Inner(&'static str),
    Free,
    Folded,
    /// A copy of the argument in the result.
    Landed,
    /// In a proof, the part that comes back.
    Recurring,
}

impl Phrase {
    pub(crate) fn of(text: impl fmt::Display, role: Option<Role>) -> Phrase {
        let text = text.to_string();
        Phrase { roles: Vec::from_iter(role.map(|role| (0..text.len(), role))), text }
    }
}

impl<T: Into<String>> From<T> for Phrase {
    fn from(text: T) -> Phrase {
        Phrase { text: text.into(), roles: Vec::new() }
    }
}

impl<T: Into<Phrase>> Add<T> for Phrase {
    type Output = Phrase;

    fn add(mut self, more: T) -> Phrase {
        let (Phrase { text, roles }, start) = (more.into(), self.text.len());
        self.roles.extend(
            roles.into_iter().map(|(range, role)| (start + range.start..start + range.end, role)),
        );
        self.text.push_str(&text);
        self
    }
}

impl fmt::Display for Phrase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}
