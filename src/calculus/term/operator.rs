//! The operators on integers.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Multiply,
    Add,
    Subtract,
    Equal,
    Less,
}

impl Operator {
    pub(crate) fn symbol(self) -> &'static str {
        match self {
            Operator::Multiply => "*",
            Operator::Add => "+",
            Operator::Subtract => "-",
            Operator::Equal => "==",
            Operator::Less => "<",
        }
    }

    /// An operator with a higher precedence binds tighter.
    pub(crate) fn precedence(self) -> u8 {
        match self {
            Operator::Multiply => 3,
            Operator::Add | Operator::Subtract => 2,
            Operator::Equal | Operator::Less => 1,
        }
    }

    pub(crate) fn compares(self) -> bool {
        matches!(self, Operator::Equal | Operator::Less)
    }
}
