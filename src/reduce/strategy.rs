//! The seven strategies of Sestoft's "Demonstrating Lambda Calculus Reduction".
//!
//! A strategy looks at one node and says where its next redex is. Each node caches which regions
//! below it hold a redex, so "reduce `M` first" is "go into `M` while it has work".

use std::fmt;

use crate::term::{Form, Kind, Shape, Term, Work};

/// The order in which redexes are contracted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, clap::ValueEnum)]
pub enum Strategy {
    /// Leftmost outermost first; finds a normal form whenever there is one
    #[default]
    #[value(alias = "normal-order")]
    Normal,
    /// Leftmost innermost first: arguments before the call, also under λ
    #[value(alias = "applicative-order")]
    Applicative,
    /// Call-by-name: only the head, never under λ
    #[value(name = "name", aliases = ["cbn", "call-by-name", "whnf"])]
    CallByName,
    /// Call-by-value: arguments before the call, never under λ
    #[value(name = "value", aliases = ["cbv", "call-by-value"])]
    CallByValue,
    /// Only the head, also under λ
    HeadSpine,
    /// Head spine for functions, then on to normal form
    HybridNormal,
    /// Call-by-value for functions, then on to normal form
    HybridApplicative,
}

/// What a strategy does at a node in which it has work.
#[derive(Clone, Copy)]
pub(super) enum Move {
    Contract,
    /// Goes into this child, and reduces it by this strategy.
    Reduce(usize, Strategy),
    /// This child is a defined name whose meaning is needed now, to go on by this strategy.
    Unfold(usize, Strategy),
}

use Strategy::{
    Applicative, CallByName, CallByValue, HeadSpine, HybridApplicative, HybridNormal, Normal,
};

impl Strategy {
    /// Every strategy, in the order of the keys 1 to 7.
    pub const ALL: [Strategy; 7] =
        [Normal, Applicative, CallByName, CallByValue, HeadSpine, HybridNormal, HybridApplicative];

    /// How `M` is reduced in `M N`.
    #[inline]
    fn for_function(self) -> Strategy {
        match self {
            Normal => CallByName,
            HybridNormal => HeadSpine,
            HybridApplicative => CallByValue,
            Applicative | CallByName | CallByValue | HeadSpine => self,
        }
    }

    /// How an operand or a condition is reduced: only as far as shows what it is.
    fn for_operand(self) -> Strategy {
        if self.is_strict() { CallByValue } else { CallByName }
    }

    /// Whether `N` is reduced before `M N` is contracted.
    #[inline]
    pub(super) fn is_strict(self) -> bool {
        matches!(self, Applicative | CallByValue | HybridApplicative)
    }

    pub(crate) fn goes_under_lambda(self) -> bool {
        !matches!(self, CallByName | CallByValue)
    }

    /// Where it looks for redexes.
    #[inline]
    pub(super) fn region(self) -> Work {
        match self {
            Normal | HybridNormal => Work::ANYWHERE,
            Applicative | HybridApplicative => Work::STRICT_ANYWHERE,
            CallByName => Work::WEAK_HEAD,
            CallByValue => Work::STRICT_WEAK,
            HeadSpine => Work::HEAD,
        }
    }

    /// The form that it ends in.
    pub(crate) fn goal(self) -> Form {
        match self {
            Normal | Applicative | HybridNormal | HybridApplicative => Form::Normal,
            CallByName => Form::WeakHeadNormal,
            CallByValue => Form::WeakNormal,
            HeadSpine => Form::HeadNormal,
        }
    }

    #[inline(always)]
    pub(super) fn choose(self, term: &Term) -> Move {
        match term.kind() {
            Kind::App(function, argument) => self.in_application(function, argument),
            Kind::Lam(..) => Move::Reduce(0, self),
            Kind::Operation(_, left, right) => self.in_operation([left, right]),
            Kind::If(parts) => self.in_conditional(parts),
            _ => Move::Contract,
        }
    }

    #[inline(always)]
    fn in_application(self, function: &Term, argument: &Term) -> Move {
        if function.has_work(self.for_function().region()) {
            return Move::Reduce(0, self.for_function());
        }
        if !function.shape().takes_argument() {
            return Move::Reduce(usize::from(!function.has_work(self.region())), self);
        }
        // `fix` takes any value, so that `fix V` is the same thing to every strict strategy.
        let for_argument = if function.shape() == Shape::Fix { CallByValue } else { self };
        if self.is_strict() && argument.has_work_as_argument(for_argument.region()) {
            Move::Reduce(1, for_argument)
        } else if function.definition().is_some() {
            Move::Unfold(0, self.for_function())
        } else {
            Move::Contract
        }
    }

    fn in_operation(self, operands: [&Term; 2]) -> Move {
        for (number, operand) in operands.iter().enumerate() {
            if operand.shape().is_function() {
                return Move::Contract;
            }
            if operand.has_work(self.for_operand().region()) {
                return Move::Reduce(number, self.for_operand());
            }
        }
        if operands.iter().any(|operand| operand.shape() != Shape::Literal) {
            return Move::Reduce(usize::from(!operands[0].has_work(self.region())), self);
        }
        let folded = operands.iter().position(|operand| operand.definition().is_some());
        folded.map_or(Move::Contract, |number| Move::Unfold(number, self.for_operand()))
    }

    fn in_conditional(self, parts: &[Term; 3]) -> Move {
        let condition = &parts[0];
        if condition.has_work(self.for_operand().region()) {
            Move::Reduce(0, self.for_operand())
        } else if !condition.shape().takes_argument() {
            let unfinished = parts.iter().position(|part| part.has_work(self.region()));
            Move::Reduce(unfinished.unwrap_or(0), self)
        } else if condition.definition().is_some() {
            Move::Unfold(0, self.for_operand())
        } else {
            Move::Contract
        }
    }

    /// Its name on the command line.
    pub(crate) fn key(self) -> &'static str {
        match self {
            Normal => "normal",
            Applicative => "applicative",
            CallByName => "name",
            CallByValue => "value",
            HeadSpine => "head-spine",
            HybridNormal => "hybrid-normal",
            HybridApplicative => "hybrid-applicative",
        }
    }

    /// Its name in a sentence.
    pub(crate) fn phrase(self) -> &'static str {
        match self {
            Normal => "normal order",
            Applicative => "applicative order",
            CallByName => "call-by-name",
            CallByValue => "call-by-value",
            HeadSpine => "head-spine reduction",
            HybridNormal => "hybrid normal order",
            HybridApplicative => "hybrid applicative order",
        }
    }

    pub(crate) fn from_key(key: &str) -> Result<Strategy, String> {
        clap::ValueEnum::from_str(key, true).map_err(|_| {
            format!(
                "there is no such strategy; they are {}",
                Strategy::ALL.map(Strategy::key).join(", ")
            )
        })
    }
}

/// Its name on the command line.
impl fmt::Display for Strategy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.key())
    }
}
