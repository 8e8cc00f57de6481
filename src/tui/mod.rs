//! The screen: a key becomes an `Action`, `update` changes the `App`, and `view` draws it.
//! Each of those two knows the `state`, which knows neither.

mod action;
mod event_loop;
mod keys;
mod state;
mod terminal;
mod update;
mod view;

pub(crate) use event_loop::run;
pub(crate) use state::Setup;

#[cfg(test)]
mod tests;
