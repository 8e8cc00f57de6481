//! The graph of all the ways to reduce a term, with α-equal terms merged.

use indexmap::{IndexMap, IndexSet};

use super::{Limits, Plan, Reduction, Rule, Strategy, redexes};
use crate::term::{Position, Term, effort};

pub(crate) struct Graph {
    /// The first is the start.
    pub(crate) terms: IndexSet<Term>,
    /// Each with the strategies whose path takes it.
    pub(crate) edges: IndexMap<Edge, Vec<Strategy>>,
    /// The terms that have steps which are left out.
    pub(crate) cut: IndexSet<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Edge {
    pub(crate) from: usize,
    pub(crate) to: usize,
    pub(crate) rule: Rule,
}

impl Graph {
    /// Breadth first, so what is cut is what lies furthest from the start.
    pub(crate) fn explore(start: &Term, plan: Plan, most_terms: usize) -> Graph {
        let terms = IndexSet::from([start.clone()]);
        let mut graph = Graph { terms, edges: IndexMap::new(), cut: IndexSet::new() };
        // All the terms are kept, so the size limit also bounds the nodes built for them together.
        let most_effort = effort().saturating_add(plan.limits.size.max(Limits::default().size));
        let mut from = 0;
        while let Some(term) = graph.terms.get_index(from).cloned() {
            let is_too_large = term.size() > plan.limits.size;
            let window = if is_too_large { 0..0 } else { 0..Position::MAX };
            let mut is_cut = is_too_large;
            for redex in
                redexes(&term, window).filter(|redex| plan.eta || redex.rule() != Rule::Eta)
            {
                if effort() > most_effort {
                    is_cut = true;
                    break;
                }
                let has_room =
                    |next: &Term| graph.terms.len() < most_terms || graph.terms.contains(next);
                match redex.contract(&term, plan.limits).filter(has_room) {
                    Some(next) => {
                        let (to, _) = graph.terms.insert_full(next);
                        graph.edges.entry(Edge { from, to, rule: redex.rule() }).or_default();
                    }
                    None => is_cut = true,
                }
            }
            graph.cut.extend(is_cut.then_some(from));
            from += 1;
        }
        for strategy in Strategy::ALL {
            graph.mark_path(start, Plan { strategy, ..plan });
        }
        graph
    }

    fn mark_path(&mut self, start: &Term, plan: Plan) -> Option<()> {
        let mut reduction = Reduction::planned(start, plan);
        let mut from = 0;
        loop {
            let rule = reduction.step()?;
            let to = self.terms.get_index_of(&reduction.term())?;
            let strategies = self.edges.get_mut(&Edge { from, to, rule })?;
            if strategies.contains(&plan.strategy) {
                return None;
            }
            strategies.push(plan.strategy);
            from = to;
        }
    }
}
