//! What stands out in the term: a redex or a selection, and what the last step made.
//!
//! Each has a symbol under the text or a change of type, so that nothing is told by colour alone.

use std::ops::Range;

use ratatui::style::Style;

use super::theme;
use crate::analyse::Proof;
use crate::print::{Focus, Mark, Marks, Piece, Token};
use crate::reduce::{Ending, Method};
use crate::term::{Kind, Name, Position};
use crate::tui::state::{App, Mode};
use crate::tui::state::{Purpose, Selection};

pub(super) const STRATEGYS_OWN: char = '◇';

#[derive(Clone, Default)]
pub(super) struct Highlight {
    /// The position that the view keeps in sight.
    pub(super) focus: Position,
    pub(super) subject: Highlighted,
    pub(super) made: Range<Position>,
    /// The strategy's own redex, while another is selected.
    pub(super) passed_over: Option<Range<Position>>,
}

#[derive(Clone, Default)]
pub(super) enum Highlighted {
    #[default]
    Nothing,
    Redex(Marks),
    Subterm(Range<Position>),
    /// A leaf or a binder. Its other occurrences have the same `binder`, or the same `name`.
    Variable {
        at: Position,
        binder: Option<Position>,
        name: Option<Name>,
    },
}

/// A symbol to put under a token.
pub(super) type Underline = (char, Style);

pub(super) fn underline(mark: Mark) -> Underline {
    (mark.symbol(), if mark == Mark::Function { theme::FUNCTION } else { theme::ARGUMENT })
}

impl Highlight {
    pub(super) fn of(app: &App) -> Highlight {
        let (term, shown) = (&app.shown.term, &app.shown);
        match &app.mode {
            Mode::Inspecting(selection) => return Highlight::of_selection(app, *selection),
            Mode::Typing(prompt) => {
                if let Purpose::Rename(origin) = prompt.purpose {
                    return Highlight::of_selection(app, Selection { origin, enclosing: None });
                }
            }
            _ => {}
        }
        if app.is_redex_out_of_reach() {
            return Highlight::default();
        }
        // A proof is about the terms of call-by-name, which call-by-need does not pass through.
        let is_shared = shown.entry.method == Method::Need;
        // To underline the whole term would tell nothing.
        let made = Some(shown.made()).filter(|made| made.start > 0).unwrap_or_default();
        if let Some(at) = app.proof_on_show().and_then(Proof::place).filter(|_| !is_shared) {
            return Highlight {
                focus: at,
                subject: Highlighted::Subterm(term.subterm_at(at).span()),
                ..Highlight::default()
            };
        }
        if let Some(row) = app.outline_row() {
            let subject = Highlighted::Subterm(term.subterm_at(row.at).span());
            return Highlight { focus: row.at, subject, ..Highlight::default() };
        }
        if let Some(redex) = app.selected_redex() {
            let own = shown.entry.redex.filter(|own| *own != redex && app.practice.is_none());
            let passed_over = own.map(|own| term.subterm_at(own.at).span());
            return Highlight {
                focus: redex.at,
                subject: Highlighted::Redex(redex.marks(term)),
                made,
                passed_over,
            };
        }
        if let Some(Ending::Stuck(_)) = shown.ending {
            let stuck = term.subterm_at(app.history.last_position()).span();
            return Highlight {
                focus: stuck.start,
                subject: Highlighted::Subterm(stuck),
                made,
                passed_over: None,
            };
        }
        let focus = if shown.ending.is_some() { 0 } else { made.start };
        Highlight { focus, made, ..Highlight::default() }
    }

    fn of_selection(app: &App, selection: Selection) -> Highlight {
        let selected = app.shown.term.subterm_at(selection.at());
        let subject = match selection.enclosing {
            Some(_) => Highlighted::Subterm(selected.span()),
            None => {
                let is_named = matches!(selected.term.kind(), Kind::Free(_) | Kind::Defined(_));
                let name = selected.term.global_name().filter(|_| is_named);
                Highlighted::Variable {
                    at: selected.at,
                    binder: selection.binder(&app.shown.term),
                    name,
                }
            }
        };
        Highlight { focus: selected.at, subject, ..Highlight::default() }
    }

    /// The part that folding leaves open.
    pub(super) fn kept_open(&self) -> Focus {
        let redex = if let Highlighted::Redex(marks) = &self.subject {
            marks.clone()
        } else {
            Marks::default()
        };
        Focus { at: self.focus, redex }
    }

    /// What to add to the token's own style, and what to put under it.
    pub(super) fn on(&self, token: &Token) -> (Style, Option<Underline>) {
        let (style, under) = match &self.subject {
            Highlighted::Nothing => (theme::PLAIN, None),
            Highlighted::Redex(marks) => match marks.of(token) {
                Some(Mark::Replaced) => (theme::STRONG, Some(underline(Mark::Replaced))),
                mark => (theme::PLAIN, mark.map(underline)),
            },
            Highlighted::Subterm(span) => {
                (theme::PLAIN, span.contains(&token.at).then(|| underline(Mark::Function)))
            }
            Highlighted::Variable { at, binder, name } => on_variable(token, *at, *binder, *name),
        };
        let is_passed_over = self.passed_over.as_ref().is_some_and(|own| own.contains(&token.at));
        // An underlined blank would be read as `_`, a `<` as `≤`, and a `+` as `±`.
        let would_mislead =
            matches!(token.piece, Piece::Gap(_) | Piece::Space | Piece::Operator(_));
        let made = if self.made.contains(&token.at) && !would_mislead && under.is_none() {
            theme::JUST_MADE
        } else {
            theme::PLAIN
        };
        (style.patch(made), under.or(is_passed_over.then_some(('·', theme::QUIET))))
    }
}

fn on_variable(
    token: &Token,
    at: Position,
    own_binder: Option<Position>,
    own_name: Option<Name>,
) -> (Style, Option<Underline>) {
    let is_fellow = match token.piece {
        Piece::Binder { .. } => Some(token.at) == own_binder,
        Piece::Bound { binder, .. } => binder == own_binder,
        Piece::Free { name, .. } | Piece::Defined(name) => Some(name) == own_name,
        Piece::Constant(_) => false,
        _ => return (theme::PLAIN, None),
    };
    match (token.at == at, is_fellow) {
        (true, _) => (theme::SELECTED.patch(theme::STRONG), Some(underline(Mark::Replaced))),
        (false, true) => (theme::STRONG, Some(underline(Mark::Function))),
        (false, false) => (theme::PLAIN, None),
    }
}
