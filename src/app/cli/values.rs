//! Tells clap the values of each flag that has a choice of them, with a line of help for each.

use clap::ValueEnum;
use clap::builder::{PossibleValue, PossibleValuesParser};

use crate::app::export::Format;
use crate::calculus::analyse::Equality;
use crate::calculus::print::Notation;
use crate::calculus::reduce::{Method, Strategy};
use crate::wording::{Choice, IndexBase, Syntax};

macro_rules! values {
    ($choice:ident { $($variant:ident => $help:expr),* $(,)? }) => {
        impl ValueEnum for $choice {
            fn value_variants<'a>() -> &'a [Self] {
                Self::CHOICES
            }

            fn to_possible_value(&self) -> Option<PossibleValue> {
                let value = PossibleValue::new(self.key()).aliases(&self.names()[1..]);
                Some(match self { $($choice::$variant => value.help($help)),* })
            }
        }
    };
}

/// The values of `--strategy`. The flag keeps the name as it was typed, since some names get a
/// note.
pub(super) fn strategies() -> PossibleValuesParser {
    let help = |method| match method {
        Method::Copying(strategy) => match strategy {
            Strategy::Normal => {
                "Leftmost outermost first; finds a normal form whenever there is one"
            }
            Strategy::Applicative => {
                "Leftmost innermost first: arguments before the call, also under λ"
            }
            Strategy::CallByName => "Call-by-name: only the head, never under λ",
            Strategy::CallByValue => "Call-by-value: arguments before the call, never under λ",
            Strategy::HeadSpine => "Reduces only at the head, but also under λ",
            Strategy::HybridNormal => "Like normal, but reduces each function by head-spine first",
            Strategy::HybridApplicative => {
                "Like applicative, but reduces each function only by call-by-value"
            }
        },
        Method::Need => "Call-by-need: as call-by-name, but each argument is reduced at most once",
    };
    let value = |it: Method| PossibleValue::new(it.key()).aliases(&it.names()[1..]).help(help(it));
    PossibleValuesParser::new(Method::ALL.map(value))
}

values!(Syntax {
    Auto => "Work the syntax out for each file or typed line",
    Words => r"Blanks separate names: \acc x. add acc x",
    Letters => "Each letter is a name: λxy.xyz",
    Bracketed => "A body is one expression, as in Michaelson's book: (λx.x λy.y)",
    Debruijn => "Indices for all variables: λλ1",
    Nameless => "Indices for bound variables, names for free ones: λ{x} 0 z",
    Latex => r"Mathematics in LaTeX: $\lambda x.\, x_1$",
    Lisp => "Scheme and Racket: (lambda (x y) (x y))",
    Tromp => r"John Tromp's programs: let 2 = \f\x f (f x) in 2 2",
    Blc => "The binary λ-calculus, a term on each line: 0000110",
});

values!(IndexBase { Zero => None, One => None });

values!(Notation {
    Named => "Names for all variables: `λx. λy. x z`",
    DeBruijn => "Indices for all variables: `λ λ 1 2`",
    LocallyNameless => "Indices for bound variables, names for free ones: `λ{x} λ{y} 1 z`",
});

values!(Format {
    Text => "A derivation that `check` reads",
    Latex => "A document for pdflatex",
    Markdown => "A table",
});

values!(Equality {
    Alpha => "The terms differ only in the names of their binders",
    Beta => "The terms reduce to the same term",
    BetaEta => "The terms reduce to the same term, with η steps too",
});
