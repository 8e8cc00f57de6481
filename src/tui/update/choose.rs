//! Selecting any redex, by key or by click.

use crate::reduce::{Redex, redexes};
use crate::term::Position;
use crate::tui::action::Direction;
use crate::tui::state::ShownStep;
use crate::tui::state::{App, Mode};

impl App {
    /// Selects the next or the previous redex. After the last one comes the first.
    pub(super) fn choose_redex(&mut self, direction: Direction) {
        if self.exercise().is_some() && self.selected_redex().is_some() {
            self.choice = self.selected_redex();
            return;
        }
        let current = self.selected_redex().map(|redex| redex.at);
        let near: Vec<Redex> =
            redexes(&self.shown.term, ShownStep::around(current.unwrap_or(0))).collect();
        let chosen = if direction == Direction::Down {
            near.iter().find(|redex| Some(redex.at) > current).or(near.first())
        } else {
            near.iter().rfind(|redex| Some(redex.at) < current).or(near.last())
        };
        match chosen {
            None => self.say("There is no redex to select."),
            Some(only) if Some(only.at) == current => self.say("This is the only redex."),
            Some(chosen) => (self.choice, self.scroll, self.tree_scroll) = (Some(*chosen), None, 0),
        }
    }

    /// Selects the smallest redex around the click. If there is none, or it is selected already,
    /// the click inspects that place.
    pub(super) fn click_term(&mut self, position: Position) {
        let around = self.shown.term.path_to(position);
        let redex = around.filter_map(Redex::of).last();
        match (&self.mode, redex) {
            (Mode::Stepping, Some(_)) if self.choice != redex || self.practice.is_some() => {
                self.choice = redex
            }
            (Mode::Stepping | Mode::Inspecting(_), _) => self.inspect(position),
            _ => {}
        }
    }
}
