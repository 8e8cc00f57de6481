//! What stands out in the term: a redex or a selection, and what the last step changed.

use std::ops::Range;

use crate::app::tui::state::{App, Mode, Purpose, Selection};
use crate::calculus::analyse::Proof;
use crate::calculus::print::{Focus, Marks};
use crate::calculus::reduce::{Arrival, Ending, Method};
use crate::calculus::term::{Kind, Name, Position, Term};

pub(crate) const STRATEGYS_OWN: char = '◇';

#[derive(Clone, Default)]
pub(crate) struct Highlight {
    /// The position that the view keeps in sight.
    pub(crate) focus: Position,
    pub(crate) subject: Highlighted,
    pub(crate) changed: Range<Position>,
    /// The strategy's own redex, while another is selected.
    pub(crate) passed_over: Range<Position>,
}

#[derive(Clone, Default)]
pub(crate) enum Highlighted {
    #[default]
    Nothing,
    Redex(Marks),
    /// The part that the pane under the term speaks of.
    Subterm(Range<Position>),
    /// A leaf or a binder. Its other occurrences have the same `binder`, or the same `name`.
    Variable {
        at: Position,
        binder: Option<Position>,
        name: Option<Name>,
    },
}

impl Highlight {
    /// Only what this step changed. To underline the whole term would tell nothing.
    pub(super) fn after(arrival: Option<Arrival>, term: &Term) -> Highlight {
        let changed = arrival.filter(|it| it.at > 0).map_or(0..0, |it| it.changed(term));
        Highlight { focus: changed.start, changed, ..Highlight::default() }
    }

    pub(super) fn of(app: &App) -> Highlight {
        let (term, shown) = (&app.reduction.shown.term, &app.reduction.shown);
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
        let part = |at: Position| Highlight {
            focus: at,
            subject: Highlighted::Subterm(term.subterm_at(at).span()),
            ..Highlight::default()
        };
        if let Some(at) = app.proof_on_show().and_then(Proof::place).filter(|_| !is_shared) {
            return part(at);
        }
        let after_step = Highlight::after(shown.entry.arrival, term);
        match (app.selected_redex().or(shown.left), shown.ending) {
            _ if app.outline_row().is_some() => after_step,
            (Some(redex), _) => {
                let own = shown.entry.redex.filter(|own| *own != redex && app.practice.is_none());
                Highlight {
                    focus: redex.at,
                    subject: Highlighted::Redex(redex.marks(term)),
                    passed_over: own.map_or(0..0, |own| term.subterm_at(own.at).span()),
                    ..after_step
                }
            }
            (None, Some(Ending::Stuck(_))) => part(app.reduction.history.last_position()),
            (None, Some(_)) => Highlight { focus: 0, ..after_step },
            (None, None) => after_step,
        }
    }

    fn of_selection(app: &App, selection: Selection) -> Highlight {
        let selected = app.reduction.shown.term.subterm_at(selection.at());
        let subject = match selection.enclosing {
            Some(_) => Highlighted::Subterm(selected.span()),
            None => {
                let is_named = matches!(selected.term.kind(), Kind::Free(_) | Kind::Defined(_));
                let name = selected.term.global_name().filter(|_| is_named);
                Highlighted::Variable {
                    at: selected.at,
                    binder: selection.binder(&app.reduction.shown.term),
                    name,
                }
            }
        };
        Highlight { focus: selected.at, subject, ..Highlight::default() }
    }

    /// The part that folding leaves open.
    pub(crate) fn kept_open(&self) -> Focus {
        let redex = match &self.subject {
            Highlighted::Redex(marks) => marks.clone(),
            _ => Marks::default(),
        };
        Focus { at: self.focus, redex, within: 0 }
    }
}
