//! Prints each step of a term in two notations. It needs only the library, and not the program:
//!
//! ```text
//! cargo run --no-default-features --example step -- 'S K K'
//! ```

use betastep::{Limits, Notation, ParseError, Reduction, Step, Strategy};

fn main() -> Result<(), ParseError> {
    let term = betastep::parse(&std::env::args().nth(1).unwrap_or("S K K".to_owned()))?;
    let limits = Limits::default().with_max_steps(100);
    for Step { rule, term, .. } in Reduction::new(&term, Strategy::Normal, limits).steps() {
        println!("→{rule} {term:45}{}", term.to_notation(Notation::DeBruijn));
    }
    Ok(())
}
