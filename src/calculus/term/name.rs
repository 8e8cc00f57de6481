//! The three ways to refer to a binder: by name, by index and by level.

use std::fmt;

use internment::Intern;

/// An interned name, so that copying and comparing cost one word.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Name(Intern<String>);

impl Name {
    pub(crate) fn new(text: &str) -> Name {
        Name(Intern::from_ref(text))
    }

    pub(crate) fn as_str(self) -> &'static str {
        self.0.as_ref()
    }

    /// A name that no one can write, and that is therefore fresh.
    pub(crate) fn unwritable(number: impl fmt::Display) -> Name {
        Name::new(&format!("·{number}"))
    }

    /// A numeral can be defined or bound like any name.
    pub(crate) fn is_numeral(self) -> bool {
        self.as_str().bytes().all(|byte| byte.is_ascii_digit())
    }

    /// The `number`th of a series such as `x y z x1 y1 z1 x2 …`.
    pub(crate) fn from_series(letters: &[char], number: usize) -> Name {
        let letter = letters[number % letters.len()];
        match number / letters.len() {
            0 => Name::new(&letter.to_string()),
            round => Name::new(&format!("{letter}{round}")),
        }
    }

    /// The hint of a binder that was written without a name.
    pub(crate) fn for_level(level: usize) -> Name {
        Name::from_series(&['x', 'y', 'z', 'u', 'v', 'w'], level)
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Counts binders outwards from a variable: 0 is the nearest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Index(pub(crate) u32);

/// Counts binders inwards from the root: 0 is the outermost.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Level(pub(crate) u32);

impl Index {
    /// The binder meant under `depth` binders, or `None` if the index points past them all.
    pub(crate) fn level(self, depth: u32) -> Option<Level> {
        depth.checked_sub(self.0 + 1).map(Level)
    }
}

impl Level {
    /// The index for this binder under `depth` binders, of which it must be one.
    pub(crate) fn index(self, depth: u32) -> Index {
        Index(depth - 1 - self.0)
    }
}
