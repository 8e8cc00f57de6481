//! Folding for `trace --fold`, where a letter is a real definition, so that `check` can follow it.
//!
//! A step is taken in the folded term. Only when its result is too long, or hides the next redex,
//! is it folded anew, and that is a δ step of its own.

use indexmap::IndexMap;
use unicode_width::UnicodeWidthStr;

use crate::print::{Focus, Foldable, Folding, Letters, Outline, Printer};
use crate::reduce::{Limits, Redex, Reduction};
use crate::term::{Kind, Name, Term};

const WIDTH: usize = 76;
const SURVEYED: usize = 1500;

#[derive(Clone)]
pub(crate) struct Abbreviator<'c> {
    printer: Printer<'c>,
    /// Enough underscores that no other name starts with them.
    prefix: String,
    /// For each part, the leaf that stands for it. Each uses only those before it.
    definitions: IndexMap<Term, Term>,
    /// What the last step made of the folded term.
    arrived: Option<Term>,
}

/// A folded term, and its next redex.
pub(crate) type Abbreviated = (Term, Option<Redex>);

impl<'c> Abbreviator<'c> {
    pub(crate) fn new(
        start: &Term,
        defined: impl Iterator<Item = Name>,
        printer: Printer<'c>,
    ) -> Self {
        let expanded = start.expanded();
        let own = expanded.distinct_nodes().filter_map(|node| match node.kind() {
            Kind::Lam(hint, _) => Some(*hint),
            _ => node.global_name(),
        });
        let underscores = own
            .chain(defined)
            .map(|name| name.as_str().bytes().take_while(|it| *it == b'_').count());
        let prefix = "_".repeat(underscores.max().unwrap_or(0) + 1);
        Abbreviator { printer, prefix, definitions: IndexMap::new(), arrived: None }
    }

    /// The definitions must stand before the first line, so they are found in a run of their own.
    pub(crate) fn definitions_for(
        mut self,
        mut reduction: Reduction,
    ) -> impl Iterator<Item = Term> {
        loop {
            let (term, redex) = (reduction.term(), reduction.redex());
            if reduction.step().is_none() {
                return self.definitions.into_values();
            }
            self.lines(&term, redex);
        }
    }

    /// The one or two lines for the next term of the reduction.
    pub(crate) fn lines(&mut self, term: &Term, redex: Option<Redex>) -> Vec<Abbreviated> {
        let arrived = self.arrived.take().map(|folded| (same_redex(term, redex, &folded), folded));
        let lines = match arrived {
            Some((Some(redex), folded)) if self.is_short(&folded) => vec![(folded, redex)],
            arrived => {
                let anew = self.fold(term, redex);
                let before =
                    arrived.map(|(_, folded)| (folded, None)).filter(|(folded, _)| *folded != anew);
                let redex = same_redex(term, redex, &anew).flatten();
                before.into_iter().chain([(anew, redex)]).collect()
            }
        };
        self.arrived =
            lines.last().and_then(|(folded, redex)| redex.as_ref()?.contract(folded, Limits::NONE));
        lines
    }

    fn is_short(&self, term: &Term) -> bool {
        term.size() <= WIDTH as u64 && self.printer.text(term).width() <= WIDTH
    }

    /// A result is left whole.
    fn fold(&mut self, term: &Term, redex: Option<Redex>) -> Term {
        let focus = redex.map(|redex| Focus { at: redex.at, redex: redex.marks(term) });
        let survey = |focus| {
            Folding::new(term, &focus, SURVEYED, self.printer.options, Foldable::ClosedParts)
        };
        let Some(folding) = focus.and_then(survey) else { return term.clone() };
        let width = |outline: &Outline<'_, '_>| {
            outline.tokens().iter().map(|it| self.printer.spell(&it.piece).width()).sum::<usize>()
        };
        let (outline, _) = folding.fit(None, 0, &mut Letters::default(), |it| width(it) <= WIDTH);
        let closed = outline.folds.iter().filter(|(part, _)| part.sub.term.reach() == 0);
        closed.rfold(term.clone(), |folded, (part, _)| {
            folded.replaced_at(part.sub.at, self.leaf_for(part.sub.term))
        })
    }

    fn leaf_for(&mut self, part: &Term) -> Term {
        if let Some(known) = self.definitions.get(part) {
            return known.clone();
        }
        let body = part.rewrite(|inner, _| {
            self.definitions.get(inner).or(inner.child(0).is_none().then_some(inner)).cloned()
        });
        let letter = Letters::name(self.definitions.len());
        let leaf = Term::defined(Name::new(&format!("{}{letter}", self.prefix)), body, false);
        self.definitions.entry(part.clone()).or_insert(leaf).clone()
    }
}

/// The redex of `term` where it is in `folded`. The outer `None` means that a letter hides it.
fn same_redex(term: &Term, redex: Option<Redex>, folded: &Term) -> Option<Option<Redex>> {
    let Some(redex) = redex else { return (term == folded).then_some(None) };
    let mut route = term.route_to(redex.at);
    let there = route.try_fold(folded.root(), |above, number| above.child(number))?;
    let is_same = there.term.has_same_top(term.subterm_at(redex.at).term);
    Redex::of(there).filter(|its| is_same && its.contraction == redex.contraction).map(Some)
}
