//! Substitution as notation. `M[x := N]` is carried out by reading `N`, and then reading `M` with
//! `x` standing for it. No finished term is walked again, so a chain of them takes linear time.

use super::indices::PendingOperation;
use super::{Binder, Referent, Scope};
use crate::syntax::Span;
use crate::syntax::auto::Sighting;
use crate::syntax::faults::Fault;
use crate::term::{Index, Name, Term, effort};

#[derive(Clone)]
pub(super) struct Substitute {
    term: Term,
    /// The number of binders around the place where it was written.
    pub(super) depth: u32,
}

impl Scope<'_> {
    /// From now on the name stands for the term.
    pub(in crate::syntax) fn begin_substitution(
        &mut self,
        variable: Span,
        term: Term,
        is_spaced: bool,
    ) {
        let (name, substitute) = (self.name_at(variable), Substitute { term, depth: self.depth() });
        self.remarks.see(Sighting::Binder(
            name,
            variable,
            if is_spaced { Binder::Whole } else { Binder::Word { is_spaced } },
        ));
        if self.means_free(name) {
            self.for_free.entry(name).or_default().push(substitute.clone());
        }
        self.referents.entry(name).or_default().push(Referent::Substitute(substitute));
    }

    pub(in crate::syntax) fn end_substitution(&mut self, variable: Span) {
        let name = self.name_at(variable);
        self.remarks.see(Sighting::EndOfScope);
        let is_for_free = self.means_free(name);
        self.referents.get_mut(&name).and_then(Vec::pop);
        if is_for_free
            && let Some(all) = self.for_free.get_mut(&name)
            && all.pop().is_some()
            && all.is_empty()
        {
            self.for_free.remove(&name);
        }
    }

    /// Whether no λ has come between the free variable of this name and here.
    fn means_free(&self, name: Name) -> bool {
        self.referents.get(&name).map_or(0, Vec::len)
            == self.for_free.get(&name).map_or(0, Vec::len)
    }

    pub(in crate::syntax) fn begin_index_substitution(&mut self, target: Index, term: Term) {
        self.on_indices
            .push(PendingOperation::Substitute(target, Substitute { term, depth: self.depth() }));
    }

    pub(in crate::syntax) fn begin_shift(&mut self, by: i64, cutoff: u32) {
        self.on_indices.push(PendingOperation::Shift { by, cutoff, depth: self.depth() });
    }

    pub(in crate::syntax) fn end_index_operation(&mut self) {
        self.on_indices.pop();
    }

    /// The substitute as it must be written here.
    pub(super) fn put_in(&mut self, substitute: &Substitute, span: Span) -> Result<Term, Fault> {
        let before = effort();
        let term = substitute.term.lifted(self.depth() - substitute.depth);
        self.charge(effort() - before, span).map(|()| term)
    }

    /// After `M = x y`, the substitution in `M[x := a]` must reach inside the definition.
    pub(super) fn with_substitutes(&mut self, defined: Term, span: Span) -> Result<Term, Fault> {
        if self.for_free.is_empty() || !defined.has_free() {
            return Ok(defined);
        }
        self.charge(defined.expansion().size(), span)?;
        let (before, most) = (effort(), self.conventions.options.max_symbols);
        let term = defined.map_free(|name, depth| {
            let substitute =
                self.for_free.get(&name)?.last().filter(|_| effort() - before <= most)?;
            Some(substitute.term.lifted(self.depth() - substitute.depth + depth))
        });
        self.charge(effort() - before, span).map(|()| term)
    }

    /// Sharing lets a short chain of substitutions stand for a term that could never be printed.
    pub(in crate::syntax) fn check_size(&self, term: &Term, span: Span) -> Result<(), Fault> {
        let most = self.conventions.options.max_symbols;
        if term.size() > most { Err(Fault::too_large(span, most)) } else { Ok(()) }
    }

    /// Counts work that the length of the source does not bound.
    pub(super) fn charge(&mut self, nodes: u64, span: Span) -> Result<(), Fault> {
        let most = self.conventions.options.max_symbols;
        self.remarks.extra_work = self.remarks.extra_work.saturating_add(nodes);
        if self.remarks.extra_work > most { Err(Fault::too_large(span, most)) } else { Ok(()) }
    }
}
