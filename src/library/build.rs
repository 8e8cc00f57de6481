//! Building a term without text.

use super::ParseError;
use crate::calculus::term::{Name, Term};
use crate::syntax::{Diagnostic, parse_name, printable};

impl Term {
    /// The free variable of this name, whatever the prelude defines.
    ///
    /// ```
    /// use betastep::Term;
    /// let x = Term::variable("x")?;
    /// let omega = Term::abstraction("x", &Term::application(&x, &x))?;
    /// assert_eq!(omega, betastep::parse("λy. y y")?);
    /// # Ok::<(), betastep::ParseError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the text is not a name.
    pub fn variable(name: &str) -> Result<Term, ParseError> {
        checked(name).map(Term::free)
    }

    /// `λname. body`, which binds the free variables of that name in the body.
    ///
    /// # Errors
    ///
    /// If the text is not a name.
    pub fn abstraction(name: &str, body: &Term) -> Result<Term, ParseError> {
        checked(name).map(|name| body.abstracted(name))
    }

    /// `function argument`.
    pub fn application(function: &Term, argument: &Term) -> Term {
        Term::app(function.clone(), argument.clone())
    }
}

fn checked(name: &str) -> Result<Name, ParseError> {
    parse_name(name).ok_or_else(|| {
        ParseError::new(Diagnostic::error(format!("`{}` is not a name", printable(name))))
    })
}
