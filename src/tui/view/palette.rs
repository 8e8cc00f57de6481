//! Which binder has which colour.

use ratatui::style::Style;
use rustc_hash::FxHashMap;

use super::theme;
use crate::print::{Label, Piece, Role, Spelling, Token};
use crate::reduce::Redex;
use crate::term::{Kind, Position, Subterm, Term};

/// These names most often occur together, so letters that are neighbours here get different
/// colours.
const CUSTOMARY: &str = "xyzfnghumabcpstvwklde";

#[derive(Clone, Default)]
pub(super) struct Palette(FxHashMap<Position, (usize, &'static str)>);

impl Palette {
    /// Gives each binder a colour.
    ///
    /// A binder takes the colour of its name, so that colours stay the same from step to step. It
    /// takes another one if a binder around it has that colour. While there are enough colours, no
    /// two binders share one.
    pub(super) fn of(tokens: &[Token]) -> Palette {
        let is_binder = |token: &&Token| matches!(token.piece, Piece::Binder { .. });
        let has_enough = tokens.iter().filter(is_binder).count() <= theme::BINDER_COLOURS;
        let (mut palette, mut taken, mut groups) = (Palette::default(), Vec::new(), Vec::new());
        for token in tokens {
            match token.piece {
                Piece::Begin => groups.push(taken.len()),
                Piece::End if !has_enough => taken.truncate(groups.pop().unwrap_or(0)),
                Piece::Binder { name, .. } => {
                    let nearest = &taken[taken.len().saturating_sub(theme::BINDER_COLOURS - 1)..];
                    let mut colours = (colour_of(name.stem)..).map(|it| it % theme::BINDER_COLOURS);
                    let colour = colours.find(|colour| !nearest.contains(colour)).unwrap_or(0);
                    taken.push(colour);
                    palette.0.insert(token.at, (colour, name.stem));
                }
                _ => {}
            }
        }
        palette
    }

    /// The token's own look, before any highlight.
    pub(super) fn style(&self, token: &Token) -> Style {
        match token.piece {
            Piece::Free { .. } => theme::FREE,
            Piece::Elided | Piece::Folded(Label::Ellipsis) | Piece::ManyCloses(_) => theme::QUIET,
            Piece::Keyword(_) | Piece::Folded(_) => theme::STRONG,
            Piece::Defined(name) if Label::is_spelt_as(name) => theme::STRONG,
            Piece::Binder { name, .. } => self.binder(token.at, name.stem),
            Piece::Bound { name, binder: Some(binder), .. } => self.binder(binder, name.stem),
            _ => theme::PLAIN,
        }
    }

    pub(super) fn binder(&self, at: Position, stem: &str) -> Style {
        theme::binder(self.0.get(&at).map_or_else(|| colour_of(stem), |(colour, _)| *colour))
    }

    /// Gives the look of each piece of this redex's working, so that it matches the panes.
    pub(super) fn for_working(&self, term: &Term, redex: Option<Redex>) -> impl Fn(Role) -> Style {
        let (at, function) = redex.map_or((0, None), |redex| (redex.at, redex.marks(term).binder));
        let of_binder = |sub: Subterm<'_>| match sub.term.kind() {
            Kind::Lam(hint, _) => Some(self.binder(sub.at, Spelling::from(*hint).stem)),
            _ => None,
        };
        let binders: Vec<Style> =
            term.path_to(function.unwrap_or(at)).filter_map(of_binder).collect();
        move |role| match role {
            Role::Outer(level) => binders.get(level.0 as usize).copied().unwrap_or_default(),
            Role::Replaced => {
                function.and(binders.last().copied()).unwrap_or_default().patch(theme::STRONG)
            }
            Role::Inner(stem) => {
                let alike = self.0.iter().filter(|(it, (_, name))| {
                    *name == stem && function.is_some_and(|own| **it > own)
                });
                self.binder(alike.map(|(at, _)| *at).min().unwrap_or(Position::MAX), stem)
            }
            Role::Free => theme::FREE,
            Role::Folded => theme::STRONG,
            Role::Landed => theme::JUST_MADE,
            Role::Recurring => theme::WARNING.patch(theme::SELECTED),
        }
    }
}

fn colour_of(stem: &str) -> usize {
    let first = stem.chars().next().unwrap_or_default();
    (CUSTOMARY.find(first).unwrap_or(first as usize) + stem.len() - 1) % theme::BINDER_COLOURS
}
