//! Prints each step of a term in two notations: `cargo run --example step -- 'S K K'`.

use betastep::{Limits, Notation, ParseError, Reduction, Strategy};

fn main() -> Result<(), ParseError> {
    let term = betastep::parse(&std::env::args().nth(1).unwrap_or("S K K".to_owned()))?;
    let mut reduction =
        Reduction::new(&term, Strategy::Normal, Limits::default().with_max_steps(100));
    while let Some(rule) = reduction.step() {
        let term = reduction.term();
        println!("{rule:?}\t{term:45}{}", term.to_notation(Notation::DeBruijn));
    }
    Ok(())
}
