//! What can be wrong with a statement, in a learner's words.

use super::lexer::{Symbol, Token};
use super::{Diagnostic, Source, Span, grouped};

pub(super) const MAX_NESTING: usize = 100_000;

/// An error that has not been given its line and column yet.
pub(super) struct Fault {
    pub(super) span: Span,
    message: String,
    help: Option<&'static str>,
}

impl Fault {
    pub(super) fn new(span: Span, message: impl Into<String>) -> Fault {
        Fault { span, message: message.into(), help: None }
    }

    pub(super) fn help(self, help: &'static str) -> Fault {
        Fault { help: Some(help), ..self }
    }

    pub(super) fn locate(self, source: &Source) -> Diagnostic {
        let located = Diagnostic::error(self.message).at(source, self.span);
        self.help.into_iter().fold(located, Diagnostic::with_help)
    }

    pub(super) fn too_many_symbols(span: Span, most: u64) -> Fault {
        Fault::new(span, format!("the input has more than {} symbols", grouped(most)))
            .help("--max-size raises this limit")
    }

    pub(super) fn too_deep(span: Span) -> Fault {
        let limit = grouped(MAX_NESTING as u64);
        Fault::new(span, format!("this is nested deeper than the input limit of {limit} levels"))
    }

    pub(super) fn unclosed(span: Span) -> Fault {
        Fault::new(span, "this parenthesis is never closed").help("add a `)` where its term ends")
    }

    pub(super) fn no_binder(lambda: Span) -> Fault {
        Fault::new(lambda, "this λ has no binder").help(
            "name its variable, as in `λx. x`, or use indices throughout with \
             --syntax debruijn or --syntax nameless",
        )
    }

    /// A token that cannot stand where it does.
    pub(super) fn unexpected(token: Token, source: &Source) -> Fault {
        let text = source.slice(token.span);
        let fault = |message: &str| Fault::new(token.span, message.replace("{}", text));
        match token.symbol {
            Symbol::Close => {
                fault("this parenthesis closes nothing").help("remove it, or add a `(`")
            }
            Symbol::Dot => fault("this `{}` follows no binder")
                .help("an abstraction is written `λx. body` or `\\x -> body`"),
            Symbol::Defines => fault("`{}` can only follow the name that it defines")
                .help("a definition starts its own line, and `==` compares"),
            Symbol::Comma => fault("a comma can only stand between binders")
                .help("arguments are written one after the other: `f a b`"),
            Symbol::Hint => fault("a hint such as `{}` can only follow a λ, in nameless syntax"),
            Symbol::Let => fault("this `let` has no `in`").help("write `let a = M in N`"),
            Symbol::In => fault("this `in` has no `let`"),
            Symbol::Then => fault("this `then` has no `if`"),
            Symbol::Else => fault("this `else` has no `if … then`"),
            Symbol::Operator(_) => fault("`{}` has no term on its left"),
            Symbol::UnclosedComment => {
                fault("this comment is never closed").help("end it with `-}`")
            }
            Symbol::Stray => Fault::stray(token.span, text.chars().next().unwrap_or_default()),
            _ => fault("`{}` cannot stand here"),
        }
    }

    fn stray(span: Span, character: char) -> Fault {
        let code = u32::from(character);
        let fault = Fault::new(span, format!("`{character}` (U+{code:04X}) has no meaning here"));
        match character {
            '␀'..='␟' => {
                Fault::new(span, format!("a control character (U+{:04X})", code - 0x2400))
                    .help("remove it, and check that this is a text file")
            }
            '␡' | '␦' => Fault::new(span, "a control character").help("remove it"),
            '[' | ']' | '{' | '}' => fault.help("terms are grouped with `(` and `)`"),
            ':' => fault.help("terms have no types, and a definition is written `name = M`"),
            '/' => fault.help("a λ can be typed as `\\`, and a comment starts with `--`"),
            '>' => fault.help("the comparisons are `<` and `==`"),
            '\'' | '′' | '’' => fault.help("a prime follows a name, as in `x'`"),
            '–' | '—' => fault.help("a word processor may have made this from `-` or `--`"),
            '?' | 'Î' | '»' | '\u{FFFD}' => {
                fault.help("if this was a λ, the file was saved in an encoding other than UTF-8")
            }
            _ => fault,
        }
    }
}
