//! One symbol of a source, and how it stands in its line.

use super::Span;
use super::grammar::Rule;

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub(super) rule: Rule,
    pub(super) span: Span,
    pub(super) starts_line: bool,
    /// How far the token's line is indented.
    pub(super) indent: u32,
    /// For `(` and `let`, whether a `)` or an `in` belongs to it.
    pub(super) has_partner: bool,
    /// For a λ, whether its binders were written with types.
    pub(super) has_types: bool,
}

impl Token {
    /// A `word` is a keyword that serves as a name where it stands.
    pub(super) fn is_name(self) -> bool {
        matches!(self.rule, Rule::name | Rule::word)
    }

    /// A numeral can be bound or defined too.
    pub(super) fn is_variable(self) -> bool {
        self.is_name() || self.rule == Rule::number
    }

    /// Whether it is an arrow or an equals sign, which may stand between two terms of a derivation.
    pub(super) fn is_sign(self) -> bool {
        matches!(self.rule, Rule::arrow | Rule::defines)
    }

    pub(super) fn touches(self, next: Token) -> bool {
        self.span.end() == next.span.start()
    }
}
