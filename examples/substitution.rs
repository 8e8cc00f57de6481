//! Tests a substitution of one's own against betastep: `cargo run --example substitution`.
//!
//! It tries every small `(λx. M) N`, once with a substitution that forgets to rename binders and
//! once with one that does rename them.

use betastep::{Limits, Notation, ParseError, Redex, Term};

/// The implementer's own terms.
#[derive(Clone)]
enum Expr {
    Var(String),
    Lam(String, Box<Expr>),
    App(Box<Expr>, Box<Expr>),
}

use Expr::{App, Lam, Var};

impl Expr {
    /// `self[x := value]`, the function under test.
    fn substitute(&self, x: &str, value: &Expr, renames: bool) -> Expr {
        let inside = |part: &Expr| Box::new(part.substitute(x, value, renames));
        match self {
            Var(y) if y == x => value.clone(),
            Var(_) => self.clone(),
            App(m, n) => App(inside(m), inside(n)),
            Lam(y, _) if y == x => self.clone(),
            Lam(y, body) if renames => {
                // Longer than every name in sight, and so fresh.
                let fresh = format!("{y}{}", "'".repeat(body.length() + value.length()));
                Lam(fresh.clone(), inside(&body.substitute(y, &Var(fresh), renames)))
            }
            Lam(y, body) => Lam(y.clone(), inside(body)),
        }
    }

    fn length(&self) -> usize {
        match self {
            Var(x) => x.len(),
            Lam(x, body) => x.len() + body.length(),
            App(m, n) => m.length() + n.length(),
        }
    }

    fn to_term(&self) -> Result<Term, ParseError> {
        match self {
            Var(x) => Term::variable(x),
            Lam(x, body) => Term::abstraction(x, &body.to_term()?),
            App(m, n) => Ok(Term::application(&m.to_term()?, &n.to_term()?)),
        }
    }
}

/// Every term over `x` and `y` that is at most this deep.
fn terms(depth: usize) -> Vec<Expr> {
    let names = || ["x", "y"].map(String::from);
    let smaller = if depth == 0 { Vec::new() } else { terms(depth - 1) };
    let mut all = Vec::from(names().map(Var));
    for m in &smaller {
        all.extend(names().map(|x| Lam(x, Box::new(m.clone()))));
        all.extend(smaller.iter().map(|n| App(Box::new(m.clone()), Box::new(n.clone()))));
    }
    all
}

/// The first redex that the substitution gets wrong, with its answer.
fn first_mistake(renames: bool) -> Result<Option<(Redex, Term)>, ParseError> {
    for body in terms(2) {
        for argument in terms(1) {
            let whole =
                Term::application(&Term::abstraction("x", &body.to_term()?)?, &argument.to_term()?);
            let answer = body.substitute("x", &argument, renames).to_term()?;
            let outermost = whole.redexes().next();
            // `==` on terms is α-equality, so the fresh names need not be betastep's.
            if let Some(redex) =
                outermost.filter(|it| it.contract(Limits::NONE).as_ref() != Some(&answer))
            {
                return Ok(Some((redex, answer)));
            }
        }
    }
    Ok(None)
}

fn main() -> Result<(), ParseError> {
    for (name, renames) in [("without renaming", false), ("with renaming", true)] {
        let Some((redex, answer)) = first_mistake(renames)? else {
            println!("{name}: every answer is right");
            continue;
        };
        println!("{name}: {redex} does not give {answer}");
        for (label, text) in redex.working().rows(Notation::Named) {
            println!("  {label:12}{text}");
        }
    }
    Ok(())
}

#[test]
fn only_the_substitution_that_captures_is_found_out() {
    let (redex, answer) = first_mistake(false).unwrap().unwrap();
    assert_eq!(format!("{redex} gives {answer}"), "(λx. λy. x) y gives λy. y");
    assert!(first_mistake(true).unwrap().is_none());
}
