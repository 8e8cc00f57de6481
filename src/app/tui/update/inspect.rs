//! Moving over binders, variables and subterms, and the two changes that can be made from there.

use crate::app::tui::keys::Direction;
use crate::app::tui::state::{App, Mode, Purpose, Selection, ShownStep};
use crate::calculus::{
    Cause, Position, Subterm, Term, Transition, binders_around, eta_expand, rename_binder,
};
use crate::syntax::parse_name;

pub(super) const TOO_LARGE: &str = "This term is over the size limit, so it cannot be changed.";

fn is_stop(sub: &Subterm<'_>) -> bool {
    sub.term.is_lam() || sub.term.is_leaf()
}

impl App {
    pub(crate) fn toggle_inspection(&mut self) {
        if let Mode::Inspecting(_) = self.mode {
            self.mode = Mode::Stepping;
            return;
        }
        // In a term that does not fit, the inspection starts at the first row on show.
        let geometry = self.geometry();
        let from = geometry.rows.get(geometry.top).map_or(0, |row| row.at);
        let root = self.reduction.shown.term.root();
        let first = root.descendants(from..Position::MAX).find(is_stop);
        self.inspect(first.map_or(0, |first| first.at));
    }

    pub(super) fn inspect(&mut self, position: Position) {
        let is_folded = self.geometry().folds.contains(&position);
        let selected = self.reduction.shown.term.subterm_at(position);
        let origin = selected.descendants(0..Position::MAX).find(is_stop).unwrap_or(selected).at;
        let enclosing = (origin != selected.at || is_folded).then_some(selected.at);
        self.mode = Mode::Inspecting(Selection { origin, enclosing });
    }

    /// Selects the next folded part. After the last one comes the first.
    pub(crate) fn inspect_next_letter(&mut self) {
        let Mode::Inspecting(selection) = self.mode else { return };
        let folds = self.geometry().folds;
        match folds.iter().find(|at| **at > selection.at()).or(folds.first()) {
            Some(at) => self.inspect(*at),
            None => self.say("Nothing is folded here."),
        }
    }

    pub(super) fn move_selection(&mut self, selection: Selection, direction: Direction) {
        let term = &self.reduction.shown.term;
        let Selection { origin, enclosing } = selection;
        let near = ShownStep::around(origin);
        let stop = |found: Option<Subterm<'_>>| Selection {
            origin: found.map_or(origin, |it| it.at),
            enclosing: None,
        };
        // Going up from a binder selects its abstraction. Going up from a leaf selects its parent.
        let mut subterms = term.path_to(origin).filter(|sub| !sub.term.is_leaf()).map(|sub| sub.at);
        let moved = match direction {
            Direction::Right => {
                stop(term.root().descendants(origin + 1..Position::MAX).find(is_stop))
            }
            Direction::Left => {
                stop(term.root().descendants(near.start..origin).filter(is_stop).last())
            }
            Direction::Up => {
                let outer = subterms.filter(|at| enclosing.is_none_or(|inner| *at < inner)).last();
                Selection { origin, enclosing: outer.or(enclosing) }
            }
            Direction::Down => Selection {
                origin,
                enclosing: enclosing.and_then(|outer| subterms.find(|at| *at > outer)),
            },
        };
        (self.mode, self.scroll, self.tree_scroll) = (Mode::Inspecting(moved), None, 0);
    }

    pub(super) fn is_over_limit(&self) -> bool {
        self.reduction.shown.term.size() > self.session.plan.limits.size
    }

    pub(crate) fn begin_renaming(&mut self) {
        let Mode::Inspecting(selection) = self.mode else { return };
        match selection.binder(&self.reduction.shown.term) {
            _ if self.is_over_limit() => self.refuse(TOO_LARGE),
            Some(binder) => self.begin_typing(Purpose::Rename(binder), ""),
            None => {
                self.refuse("Only a binder can be renamed. Select one, or one of its variables.")
            }
        }
    }

    pub(super) fn renamed(&self, binder: Position, typed: &str) -> Result<Term, String> {
        let name = parse_name(typed.trim())
            .ok_or("a name starts with a letter or _, and has no blanks")?;
        let current = binders_around(&self.reduction.shown.term, binder + 1);
        if current.last().is_some_and(|current| current.name == name.into()) {
            return Err(format!("it is called {name} already"));
        }
        rename_binder(&self.reduction.shown.term, binder, name)
    }

    pub(super) fn rename(&mut self, binder: Position, typed: &str) -> Result<(), String> {
        let renamed = self.renamed(binder, typed)?;
        self.branch(&renamed, Transition { cause: Cause::Renaming, at: binder });
        self.inspect(binder);
        Ok(())
    }

    pub(crate) fn eta_expand(&mut self) {
        let Mode::Inspecting(selection) = self.mode else { return };
        if self.is_over_limit() {
            return self.refuse(TOO_LARGE);
        }
        let at = selection.at();
        self.branch(
            &eta_expand(&self.reduction.shown.term, at),
            Transition { cause: Cause::EtaExpansion, at },
        );
        self.mode = Mode::Inspecting(Selection { origin: at, enclosing: Some(at) });
    }
}
