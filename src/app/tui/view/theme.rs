//! Colours. They are mid-tones and only ever foregrounds, so they read on light and on dark.

use ratatui::style::{Color, Modifier, Style};

const fn colour(index: u8) -> Style {
    Style::new().fg(Color::Indexed(index))
}

pub(super) const PLAIN: Style = Style::new();
pub(super) const STRONG: Style = Style::new().add_modifier(Modifier::BOLD);
pub(super) const QUIET: Style = colour(244);
pub(super) const ACCENT: Style = colour(32).add_modifier(Modifier::BOLD);
pub(super) const GOOD: Style = colour(34).add_modifier(Modifier::BOLD);
pub(super) const WARNING: Style = colour(166).add_modifier(Modifier::BOLD);
pub(super) const ERROR: Style = colour(197).add_modifier(Modifier::BOLD);
pub(super) const SELECTED: Style = Style::new().add_modifier(Modifier::REVERSED);

pub(super) const FUNCTION: Style = colour(32);
pub(super) const ARGUMENT: Style = colour(166).add_modifier(Modifier::BOLD);
pub(super) const CHANGED: Style = Style::new().add_modifier(Modifier::UNDERLINED);
/// No binder has the colour of the free variables.
pub(super) const FREE: Style = colour(142).add_modifier(Modifier::BOLD.union(Modifier::ITALIC));

pub(super) const BINDER_COLOURS: usize = 7;

pub(super) fn binder(number: usize) -> Style {
    const COLOURS: [u8; BINDER_COLOURS] = [33, 169, 34, 172, 135, 37, 203];
    colour(COLOURS[number % BINDER_COLOURS])
}
