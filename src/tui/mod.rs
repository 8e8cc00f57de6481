//! The screen.
//!
//! The key `→` takes this way through the folder:
//!
//! 1. `event_loop` receives the key, and `keys` turns it into `Action::Forward`.
//! 2. `update` changes the `App`, which is the `state`. Here it adds a step to the history.
//! 3. `view` draws the `App`.
//!
//! `update` and `view` both know the state. They know nothing of each other.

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
