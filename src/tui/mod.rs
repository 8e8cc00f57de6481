//! The screen: a key becomes an `Action`, `update` changes the `App`, and `view` draws it.
//!
//! `session`, `files` and `recall` hold what the screen's prompt shares with the repl.

mod action;
mod app;
pub(crate) mod files;
mod keys;
mod recall;
mod session;
mod shown;
mod terminal;
mod update;
mod view;

pub(crate) use app::Setup;
pub(crate) use recall::Recall;
pub(crate) use session::{Session, reading_comment};
pub(crate) use terminal::run;

#[cfg(test)]
mod tests;
