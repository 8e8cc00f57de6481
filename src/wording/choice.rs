//! Values that a user picks by name, such as a strategy or a syntax.

/// One of a few values that a user picks by name.
pub(crate) trait Choice: Copy + 'static {
    /// What is being picked, for messages.
    const KIND: &str;
    const CHOICES: &[Self];

    /// The usual name comes first, and then any others.
    fn names(self) -> &'static [&'static str];

    fn key(self) -> &'static str {
        self.names()[0]
    }

    fn named(name: &str) -> Result<Self, UnknownName> {
        let fits = |choice: &Self| choice.names().iter().any(|it| it.eq_ignore_ascii_case(name));
        Self::CHOICES.iter().copied().find(fits).ok_or_else(|| UnknownName {
            kind: Self::KIND,
            known: Self::keys().collect::<Vec<_>>().join(", "),
        })
    }

    fn keys() -> impl Iterator<Item = &'static str> {
        Self::CHOICES.iter().map(|choice| choice.key())
    }
}

/// Text that names no strategy, or no notation. It displays with the names that there are.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("there is no such {kind}; they are {known}")]
pub struct UnknownName {
    kind: &'static str,
    known: String,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Syntax {
    #[default]
    Auto,
    Words,
    Letters,
    Bracketed,
    Debruijn,
    Nameless,
    Latex,
    Lisp,
    Tromp,
    Blc,
}

impl Choice for Syntax {
    const KIND: &str = "syntax";
    const CHOICES: &[Syntax] = &[
        Syntax::Auto,
        Syntax::Words,
        Syntax::Letters,
        Syntax::Bracketed,
        Syntax::Debruijn,
        Syntax::Nameless,
        Syntax::Latex,
        Syntax::Lisp,
        Syntax::Tromp,
        Syntax::Blc,
    ];

    fn names(self) -> &'static [&'static str] {
        match self {
            Syntax::Auto => &["auto"],
            Syntax::Words => &["words"],
            Syntax::Letters => &["letters"],
            Syntax::Bracketed => &["bracketed"],
            Syntax::Debruijn => &["debruijn", "de-bruijn"],
            Syntax::Nameless => &["nameless", "locally-nameless"],
            Syntax::Latex => &["latex", "tex"],
            Syntax::Lisp => &["lisp", "scheme", "racket"],
            Syntax::Tromp => &["tromp"],
            Syntax::Blc => &["blc"],
        }
    }
}

impl Syntax {
    pub(crate) fn has_indices(self) -> bool {
        matches!(self, Syntax::Debruijn | Syntax::Nameless)
    }
}

/// The index of the nearest binder, for reading and printing alike.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum IndexBase {
    #[default]
    Zero,
    One,
}

impl Choice for IndexBase {
    const KIND: &str = "first index";
    const CHOICES: &[IndexBase] = &[IndexBase::Zero, IndexBase::One];

    fn names(self) -> &'static [&'static str] {
        match self {
            IndexBase::Zero => &["0"],
            IndexBase::One => &["1"],
        }
    }
}

impl IndexBase {
    pub(crate) fn first(self) -> u32 {
        self as u32
    }

    pub(crate) fn other(self) -> IndexBase {
        if self == IndexBase::Zero { IndexBase::One } else { IndexBase::Zero }
    }
}
