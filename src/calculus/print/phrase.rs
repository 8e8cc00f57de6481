//! Text with terms in it, which remembers what each variable is so that it can be coloured.

use std::fmt;
use std::ops::{Add, Range};

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use crate::calculus::term::Position;

/// The later lines of a wrapped phrase are indented by this much more than its first.
const HANGING_INDENT: usize = 2;

#[derive(Clone, Default)]
pub(crate) struct Phrase {
    pub(crate) text: String,
    /// The role of each range of bytes. Where two overlap, the later one is drawn on top.
    pub(crate) roles: Vec<(Range<usize>, Role)>,
}

/// What a piece of text is, which decides its look.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// A binder or its variable, by the position that the binder has in the term before the step.
    Bound(Position),
    /// A binder that the step brings in, or its variable, by the number of new binders around it.
    New(u32),
    Free,
    Folded,
    /// Text that only helps the reader, such as the hint `{x}` of a locally nameless binder.
    Hint,
    /// What a row of a working has changed.
    Changed,
    /// In a proof, the part that comes back.
    Recurring,
}

impl Phrase {
    pub(crate) fn of(text: impl fmt::Display, role: Option<Role>) -> Phrase {
        let text = text.to_string();
        let mut roles = Vec::from_iter(role.map(|role| (0..text.len(), role)));
        if role.is_some() {
            roles.extend(text.find('{').map(|start| (start..text.len(), Role::Hint)));
        }
        Phrase { text, roles }
    }

    pub(crate) fn width(&self) -> usize {
        self.text.width()
    }

    /// Breaks the phrase into indented lines. A line ends at a blank if it has one.
    pub(crate) fn wrap(&self, width: usize, indent: usize) -> Vec<Phrase> {
        let (mut lines, mut start) = (Vec::new(), 0);
        while start < self.text.len() {
            let rest = &self.text[start..];
            let indent = if start == 0 { indent } else { indent + HANGING_INDENT };
            let mut used = indent;
            let overflow = rest.char_indices().find(|(at, character)| {
                used += character.width().unwrap_or(0);
                used > width && *at > 0
            });
            let length = overflow.map_or(rest.len(), |(at, character)| {
                let blank = rest[..at + character.len_utf8()].rfind(' ');
                blank.filter(|blank| *blank > 0).unwrap_or(at)
            });
            lines.push(Phrase::from(" ".repeat(indent)) + self.part(start..start + length));
            start = self.text.len() - rest[length..].trim_start().len();
        }
        lines
    }

    /// The phrase with `…` in place of its last word.
    pub(crate) fn cut_short(self) -> Phrase {
        self.part(0..self.text.trim_end().rfind(' ').map_or(0, |blank| blank + 1)) + "…"
    }

    fn part(&self, bytes: Range<usize>) -> Phrase {
        let within = |at: usize| at.clamp(bytes.start, bytes.end) - bytes.start;
        let roles = self.roles.iter().map(|(it, role)| (within(it.start)..within(it.end), *role));
        let roles = roles.filter(|(range, _)| !range.is_empty()).collect();
        Phrase { text: self.text[bytes].to_owned(), roles }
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
