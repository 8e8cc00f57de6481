//! A value that a user picks by name, such as a strategy or a notation.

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
