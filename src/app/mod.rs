//! The program. The library is built without it if the feature `app` is off.
//!
//! Each folder uses only those before it:
//!
//! 1. `export` writes a reduction as text, JSON, LaTeX, Markdown or DOT.
//! 2. `session` keeps the user's settings and definitions, and carries out `:` commands.
//! 3. `tui` is the screen.
//! 4. `cli` is the command line.

pub(crate) mod cli;
mod export;
mod session;
mod tui;
