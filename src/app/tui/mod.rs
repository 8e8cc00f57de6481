//! The screen.
//!
//! The key `→` takes this way through the folder:
//!
//! 1. `event_loop` receives the key, and `keys` turns it into `Action::Forward`.
//! 2. `update` changes the `App`, which is the `state`. Here it adds a step to the history.
//! 3. `scene` gathers what there is to show of that state, such as the working of the next step.
//! 4. `view` fits the scene into the window, and draws it.
//!
//! A frame depends on the state and the window alone, and leaves the state as it was. So the same
//! keys give the same frame, whether or not any frame was drawn between them.

mod action;
mod event_loop;
mod keys;
mod scene;
mod state;
mod terminal;
mod update;
mod view;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

pub(crate) use event_loop::run;
pub(crate) use state::Setup;
use state::{App, Geometry};

impl App {
    fn draw(&mut self, buffer: &mut Buffer) -> Geometry {
        scene::Memo::refresh(self, buffer.area.as_size());
        view::draw(self, buffer)
    }

    /// Where a frame would put things now, for the mouse and for the keys that scroll.
    fn geometry(&mut self) -> Geometry {
        self.draw(&mut Buffer::empty(Rect::new(0, 0, self.window.width, self.window.height)))
    }
}

#[cfg(test)]
mod tests;
