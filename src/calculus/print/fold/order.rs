//! The order in which parts become `…`. Parts far from the redex go first. The term around the
//! redex goes next, and the redex's own parts go last.
//!
//! Each step in that order is one *degree* of folding. At degree 0 no part is hidden.

use std::cmp::Reverse;

use super::neighbourhood::{Focus, Neighbour, Neighbourhood};
use crate::calculus::print::Label;
use crate::calculus::term::{Kind, Position};

/// Parts that show the first number of nodes are hidden first, and then those that show the second.
const SIZES_WORTH_HIDING: [u64; 2] = [12, 4];
const NEVER: usize = usize::MAX;

pub(super) struct Order {
    /// For each node, the degree of folding from which it is hidden.
    pub(super) degrees: Vec<usize>,
    /// The nodes on the way down to the focus. Each is paired with the degree from which only its
    /// subterm is shown.
    tops: Vec<(usize, usize)>,
    pub(super) last: usize,
}

impl Order {
    pub(super) fn new(neighbourhood: &Neighbourhood<'_>, focus: &Focus) -> Order {
        let nodes = &neighbourhood.nodes;
        let mut order = Order { degrees: vec![NEVER; nodes.len()], tops: vec![(0, 0)], last: 0 };
        let is_argument = |node: &Neighbour<'_>| focus.redex.argument == node.sub.span();
        let mut far_first: Vec<usize> = (0..nodes.len())
            .filter(|number| !nodes[*number].stays_open && nodes[*number].label.is_none())
            .collect();
        far_first.sort_by_key(|number| Reverse((nodes[*number].distance, *number)));

        let replaced = replaced_variables(neighbourhood, focus);
        let has_replaced = |node: &Neighbour<'_>| {
            let first = replaced.get(replaced.partition_point(|at| *at < node.sub.at));
            first.is_some_and(|at| *at < node.sub.span().end)
        };
        let is_aside =
            |node| neighbourhood.is_whole(node) && !has_replaced(node) && !is_argument(node);
        let sizes = neighbourhood.visible_sizes(|number| {
            (nodes[number].label == Some(Label::Ellipsis)).then_some(SIZES_WORTH_HIDING[0])
        });
        for least in SIZES_WORTH_HIDING {
            for number in far_first.iter().filter(|it| sizes[**it] >= least) {
                if is_aside(&nodes[*number]) {
                    order.hide_next(*number);
                }
            }
        }
        for number in (1..nodes.len()).filter(|it| nodes[*it].sub.span().contains(&focus.at)) {
            order.last += 1;
            order.tops.push((order.last, number));
        }
        far_first
            .sort_by_key(|it| (!is_argument(&nodes[*it]), !neighbourhood.is_whole(&nodes[*it])));
        far_first.into_iter().for_each(|number| order.hide_next(number));
        order
    }

    fn hide_next(&mut self, number: usize) {
        if self.degrees[number] == NEVER {
            self.last += 1;
            self.degrees[number] = self.last;
        }
    }

    /// The number of the outermost node that shows at this degree.
    pub(super) fn top_at(&self, degree: usize) -> usize {
        self.tops[self.tops.partition_point(|(from, _)| *from <= degree) - 1].1
    }
}

/// Where the variables are that the redex's argument will replace, from the left.
fn replaced_variables(neighbourhood: &Neighbourhood<'_>, focus: &Focus) -> Vec<Position> {
    let subterms = || neighbourhood.nodes.iter().map(|node| node.sub);
    let Some(function) = subterms().find(|sub| Some(sub.at) == focus.redex.binder) else {
        return Vec::new();
    };
    let in_body = subterms().filter(|sub| function.span().contains(&sub.at));
    in_body
        .filter(|sub| matches!(sub.term.kind(), Kind::Bound(it) if it.0 + function.depth + 1 == sub.depth))
        .map(|sub| sub.at)
        .collect()
}
