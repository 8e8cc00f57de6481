//! The part of a term that folding looks at: so many nodes around the focus, whatever its size.

use std::cell::OnceCell;
use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap, VecDeque};
use std::ops::Range;

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::letters::{Likeness, MOST_SHIFTED};
use crate::print::walk::walk;
use crate::print::{NamedBinder, Piece, PrintOptions, Spelling, Token, Window, binders_around};
use crate::term::{Kind, Name, Position, Subterm, Term};

const MOST_NODES: u64 = 2_000_000;
const MOST_BINDERS_AROUND: u32 = 200_000;

pub(super) struct Survey<'t> {
    /// Each before its own parts, and then from the left.
    pub(super) parts: Vec<Part<'t>>,
    pub(super) tokens: Vec<Token>,
    /// The printed names of the binders in the survey, and the binders around it.
    names: FxHashMap<Position, Spelling>,
    around: Vec<NamedBinder>,
}

pub(crate) struct Part<'t> {
    pub(crate) sub: Subterm<'t>,
    /// In edges of the tree, from the focus.
    pub(crate) distance: usize,
    pub(super) parent: Option<Position>,
    /// The number of the nearest abstraction around it.
    binder: Option<usize>,
    /// Whether the survey stopped here, and has none of its tokens.
    pub(super) is_beyond: bool,
    variables: OnceCell<Variables>,
    walked: OnceCell<Variables>,
}

/// What a part takes from outside.
#[derive(Default)]
pub(crate) struct Variables {
    /// As they count from where the part stands.
    pub(crate) indices: BTreeSet<u32>,
    pub(crate) free: IndexSet<Name>,
}

impl<'t> Survey<'t> {
    pub(super) fn new(
        term: &'t Term,
        focus: Position,
        nodes: usize,
        options: PrintOptions,
    ) -> Option<Survey<'t>> {
        let mut path = VecDeque::new();
        for above in (term.size() <= MOST_NODES).then(|| term.path_to(focus))? {
            path.push_front(above);
            path.truncate(nodes / 4 + 1);
        }
        let top = *path.back().filter(|top| top.depth <= MOST_BINDERS_AROUND)?;
        let parts = nearest(&path, nodes);

        let beyond = parts.iter().filter(|part| part.is_beyond).map(|part| part.sub.at);
        let mut tokens = Vec::new();
        walk(term, Window::of(top.span(), u64::MAX).skipping(beyond), options, true, |token| {
            let is_lead = token.at == top.at && matches!(token.piece, Piece::Elided | Piece::Space);
            if top.span().contains(&token.at) && !(is_lead && tokens.is_empty()) {
                tokens.push(token);
            }
        });
        let names = tokens.iter().filter_map(|token| match token.piece {
            Piece::Binder { name, .. } => Some((token.at, name)),
            _ => None,
        });
        Some(Survey { parts, names: names.collect(), tokens, around: binders_around(term, top.at) })
    }

    /// The number of the part at this position.
    pub(super) fn number_of(&self, at: Position) -> usize {
        self.parts.partition_point(|part| part.sub.at <= at).saturating_sub(1)
    }

    pub(super) fn parent_of(&self, part: &Part<'t>) -> Option<&Part<'t>> {
        Some(&self.parts[self.number_of(part.parent?)])
    }

    /// As they are printed, the nearest first.
    pub(super) fn names_around(&self, part: &Part<'t>) -> impl Iterator<Item = Spelling> {
        let above = std::iter::successors(part.binder, |above| self.parts[*above].binder);
        let inside = above.filter_map(|above| self.names.get(&self.parts[above].sub.at).copied());
        inside.chain(self.around.iter().rev().map(|binder| binder.name))
    }

    /// What lies beyond the survey is walked only once, however many parts hold it.
    pub(super) fn variables<'p>(&self, part: &'p Part<'t>) -> &'p Variables {
        part.variables.get_or_init(|| {
            let mut all = Variables::default();
            let within = self.parts[self.number_of(part.sub.at)..]
                .iter()
                .take_while(|it| it.sub.at < part.span().end);
            for end in within.filter(|it| it.is_beyond || it.sub.child(0).is_none()) {
                let (its, depth) = (
                    end.walked.get_or_init(|| Variables::of(end.sub.term)),
                    end.sub.depth - part.sub.depth,
                );
                all.indices.extend(its.indices.iter().filter_map(|index| index.checked_sub(depth)));
                all.free.extend(&its.free);
            }
            all
        })
    }

    pub(super) fn likeness(&self, part: &Part<'t>) -> Likeness {
        let Subterm { term, depth, .. } = part.sub;
        let in_reach = self.names_around(part).take(term.reach() as usize).zip(0..);
        // To take every name in reach only tells more parts apart, and spares a long walk.
        let is_used =
            |index| term.size() > MOST_SHIFTED || self.variables(part).indices.contains(index);
        let names = in_reach.collect::<Vec<_>>();
        let names =
            names.iter().filter(|(_, index)| is_used(index)).map(|(name, _)| *name).collect();
        Likeness { term: term.clone(), depth, names }
    }
}

/// The `path` from the focus upwards, and the nodes nearest to the focus beside it.
fn nearest<'t>(path: &VecDeque<Subterm<'t>>, nodes: usize) -> Vec<Part<'t>> {
    let part = |sub, distance, parent| Part {
        sub,
        distance,
        parent,
        binder: None,
        is_beyond: true,
        variables: OnceCell::new(),
        walked: OnceCell::new(),
    };
    let mut parts: Vec<Part<'t>> = (path.iter().enumerate())
        .map(|(distance, sub)| part(*sub, distance, path.get(distance + 1).map(|above| above.at)))
        .collect();
    let mut waiting: BinaryHeap<_> = (0..parts.len()).map(|number| Reverse((0, number))).collect();
    while let Some(Reverse((_, number))) = waiting.pop() {
        let Part { sub, distance, .. } = parts[number];
        parts[number].is_beyond =
            number >= path.len() && parts.len() > nodes && sub.child(0).is_some();
        let on_path =
            number.checked_sub(1).filter(|_| number < path.len()).map(|below| path[below].at);
        for child in sub.children().filter(|child| Some(child.at) != on_path) {
            if !parts[number].is_beyond {
                waiting.push(Reverse((distance + 1, parts.len())));
                parts.push(part(child, distance + 1, Some(sub.at)));
            }
        }
    }
    parts.sort_by_key(|part| part.sub.at);
    for number in 1..parts.len() {
        let parent = parts.partition_point(|it| Some(it.sub.at) < parts[number].parent);
        parts[number].binder =
            parts[parent].sub.term.is_lam().then_some(parent).or(parts[parent].binder);
    }
    parts
}

impl Part<'_> {
    pub(crate) fn span(&self) -> Range<Position> {
        self.sub.span()
    }
}

impl Variables {
    fn of(term: &Term) -> Variables {
        let (mut variables, mut pending, mut last_leaf) =
            (Variables::default(), vec![(term, 0)], None);
        while let Some((term, depth)) = pending.pop() {
            let leaf = Some((term.address(), depth));
            match term.kind() {
                _ if term.reach() <= depth && !term.has_free() => {}
                Kind::App(function, argument) => {
                    pending.extend([(argument, depth), (function, depth)])
                }
                // Most often it is the same variable again.
                Kind::Bound(_) | Kind::Free(_)
                    if std::mem::replace(&mut last_leaf, leaf) == leaf => {}
                Kind::Bound(index) => drop(variables.indices.insert(index.0 - depth)),
                Kind::Free(name) => drop(variables.free.insert(*name)),
                _ => pending.extend(
                    term.children().rev().map(|child| (child, depth + u32::from(term.is_lam()))),
                ),
            }
        }
        variables
    }

    pub(crate) fn count(&self) -> u64 {
        (self.indices.len() + self.free.len()) as u64
    }
}
