//! Tests of the built program and of the library's public surface. They are one crate, so that they
//! are linked once.

#[path = "../support/program.rs"]
mod program;
#[path = "../support/reference.rs"]
mod reference;
#[cfg(unix)]
#[path = "../support/terminal.rs"]
mod terminal;
#[path = "../support/terms.rs"]
mod terms;

mod accounting;
mod cases;
mod check;
mod class;
mod commands;
#[cfg(unix)]
mod docs;
mod documents;
mod examples;
mod export;
mod following;
mod guesses;
mod indices;
mod limits;
mod mark;
mod mistakes;
#[cfg(unix)]
mod picture;
mod platforms;
mod reading;
mod reducing;
mod released;
mod repl;
mod runaways;
#[cfg(unix)]
mod screen;
mod spellings;
