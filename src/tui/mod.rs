//! The screen: a key becomes an `Action`, `update` changes the `App`, and `view` draws it.
//! Each of those two knows the `state`, which knows neither.

mod action;
mod keys;
mod state;
mod terminal;
mod update;
mod view;

pub(crate) use state::Setup;
pub(crate) use terminal::run;

#[cfg(test)]
mod tests;
