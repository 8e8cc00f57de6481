//! Selecting any redex, by key or by click.

use crate::app::tui::action::Direction;
use crate::app::tui::state::{App, Mode, ShownStep};
use crate::calculus::reduce::{Redex, Rule, redexes};
use crate::calculus::term::Position;

impl App {
    /// Selects the next or the previous redex. The η-redexes come last, and then the first again.
    pub(super) fn choose_redex(&mut self, direction: Direction) {
        if self.exercise().is_some() && self.selected_redex().is_some() {
            self.reduction.choice = self.selected_redex();
            return;
        }
        let order = |redex: &Redex| (redex.rule() == Rule::Eta, redex.at);
        let current = self.selected_redex();
        let window = ShownStep::around(current.map_or(0, |redex| redex.at));
        let mut near: Vec<Redex> = redexes(&self.reduction.shown.term, window).collect();
        near.sort_by_key(order);
        let place = current.as_ref().map(order);
        let chosen = if direction == Direction::Down {
            near.iter().find(|redex| Some(order(redex)) > place).or(near.first())
        } else {
            near.iter().rfind(|redex| Some(order(redex)) < place).or(near.last())
        };
        match chosen {
            None => self.say("There is no redex to select."),
            Some(only) if Some(*only) == current => self.say("This is the only redex."),
            Some(chosen) => {
                (self.reduction.choice, self.scroll, self.tree_scroll) = (Some(*chosen), None, 0)
            }
        }
    }

    /// Selects the smallest redex around the click. If there is none, or it is selected already,
    /// the click inspects that place.
    pub(super) fn click_term(&mut self, position: Position) {
        if position >= self.reduction.shown.term.size() {
            return;
        }
        let around = self.reduction.shown.term.path_to(position);
        let redex = around.filter_map(Redex::of).last();
        match (&self.mode, redex) {
            (Mode::Stepping, Some(_))
                if self.reduction.choice != redex || self.practice.is_some() =>
            {
                self.reduction.choice = redex
            }
            (Mode::Stepping | Mode::Inspecting(_), _) => self.inspect(position),
            _ => {}
        }
    }
}
