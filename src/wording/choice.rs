//! Values that a user picks by name, such as a strategy or a syntax.

/// One of a few values that a user picks by name.
pub(crate) trait Choice: Copy + PartialEq + 'static {
    /// What is being picked, for messages.
    const KIND: &str;
    /// Each value with its names and a line of help. The usual name comes first.
    const TABLE: &[(Self, &[&str], &str)];

    fn key(self) -> &'static str {
        Self::TABLE.iter().find(|(value, ..)| *value == self).map_or("", |(_, names, _)| names[0])
    }

    fn named(name: &str) -> Result<Self, UnknownName> {
        let fits = |names: &[&str]| names.iter().any(|it| it.eq_ignore_ascii_case(name));
        let row = Self::TABLE.iter().find(|(_, names, _)| fits(names));
        row.map(|(value, ..)| *value).ok_or_else(|| UnknownName::among(Self::KIND, Self::keys()))
    }

    fn keys() -> impl Iterator<Item = &'static str> {
        Self::TABLE.iter().map(|(_, names, _)| names[0])
    }
}

/// Text that names no strategy, or no notation. It displays with the names that there are.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("there is no such {kind}; they are {known}")]
pub struct UnknownName {
    kind: &'static str,
    known: String,
}

impl UnknownName {
    pub(crate) fn among(kind: &'static str, keys: impl Iterator<Item = &'static str>) -> Self {
        UnknownName { kind, known: Vec::from_iter(keys).join(", ") }
    }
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
    #[rustfmt::skip]
    const TABLE: &[(Syntax, &[&str], &str)] = &[
        (Syntax::Auto, &["auto"], "Work the syntax out for each file or typed line"),
        (Syntax::Words, &["words"], r"Blanks separate names: \acc x. add acc x"),
        (Syntax::Letters, &["letters"], "Each letter is a name: λxy.xyz"),
        (Syntax::Bracketed, &["bracketed"], "A body is one expression, as in Michaelson's book: (λx.x λy.y)"),
        (Syntax::Debruijn, &["debruijn", "de-bruijn"], "Indices for all variables: λλ1"),
        (Syntax::Nameless, &["nameless", "locally-nameless"],
            "Indices for bound variables, names for free ones: λ{x} 0 z"),
        (Syntax::Latex, &["latex", "tex"], r"Mathematics in LaTeX: $\lambda x.\, x_1$"),
        (Syntax::Lisp, &["lisp", "scheme", "racket"], "Scheme and Racket: (lambda (x y) (x y))"),
        (Syntax::Tromp, &["tromp"], r"John Tromp's programs: let 2 = \f\x f (f x) in 2 2"),
        (Syntax::Blc, &["blc"], "The binary λ-calculus, a term on each line: 0000110"),
    ];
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
    const TABLE: &[(IndexBase, &[&str], &str)] =
        &[(IndexBase::Zero, &["0"], ""), (IndexBase::One, &["1"], "")];
}

impl IndexBase {
    pub(crate) fn first(self) -> u32 {
        self as u32
    }

    pub(crate) fn other(self) -> IndexBase {
        if self == IndexBase::Zero { IndexBase::One } else { IndexBase::Zero }
    }
}
