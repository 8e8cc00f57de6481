//! What folds first: names, then repeated parts, then what is far from the redex, then the term
//! around it, and only at last the redex's own outline.

use std::cmp::Reverse;

use super::letters::{Likeness, MOST_SHIFTED};
use super::survey::{Part, Survey};
use super::{Degree, Focus};
use crate::print::{Mark, Token};
use crate::syntax::{DefinitionCount, Definitions};
use crate::term::{Kind, Name, Position, Term};

/// The sizes from which a part is worth a letter, in nodes that would be on show.
const REPEATED: u64 = 8;
const LARGE: u64 = 12;
const SMALL: u64 = 4;
/// The start of a spine folds only if it has this many arguments.
const LONG_SPINE: usize = 6;
const NEVER: Degree = Degree::MAX;

#[derive(Clone, Copy)]
pub(crate) enum Foldable<'d> {
    /// With the definitions that lend their names.
    Anything(&'d Definitions, DefinitionCount),
    /// Only what could be made a definition.
    ClosedParts,
}

pub(super) struct Order {
    /// For each part of the survey: the degree at which it folds, and the name that it folds to.
    pub(super) degrees: Vec<Degree>,
    pub(super) names: Vec<Option<Name>>,
    /// The parts on the way down to the focus, each with the degree at which it becomes the top.
    tops: Vec<(Degree, usize)>,
    pub(super) after_repeated: Degree,
    pub(super) last: Degree,
}

impl Order {
    pub(super) fn new(survey: &Survey<'_>, focus: &Focus, foldable: Foldable<'_>) -> Order {
        let parts = &survey.parts;
        let mut order = Order {
            degrees: vec![NEVER; parts.len()],
            names: vec![None; parts.len()],
            tops: vec![(0, 0)],
            after_repeated: 0,
            last: 0,
        };
        let is_limited = matches!(foldable, Foldable::ClosedParts);
        let is_above = |part: &Part<'_>| part.span().contains(&focus.at);
        let is_function = |part: &Part<'_>| focus.redex.binder == Some(part.sub.at);
        let is_argument = |part: &Part<'_>| focus.redex.argument == part.span();
        let may_fold = |number: &usize| {
            let part = &parts[*number];
            let is_kept = part.sub.child(0).is_none() || is_above(part) || is_function(part);
            !is_kept && (!is_limited || part.sub.term.reach() == 0)
        };
        let mut far_first: Vec<usize> = (0..parts.len()).filter(may_fold).collect();
        far_first.sort_by_key(|number| Reverse((parts[*number].distance, *number)));

        if let Foldable::Anything(definitions, count) = foldable {
            for number in far_first.iter().filter(|it| is_whole(survey, &parts[**it])) {
                order.names[*number] = name_for(parts[*number].sub.term, definitions, count);
            }
            order.fold((0..parts.len()).filter(|number| order.names[*number].is_some()).collect());
        }

        let is_replaced = |token: &&Token| focus.redex.of(token) == Some(Mark::Replaced);
        let replaced: Vec<Position> =
            survey.tokens.iter().filter(is_replaced).map(|it| it.at).collect();
        let has_replaced = |part: &Part<'_>| {
            replaced
                .get(replaced.partition_point(|at| *at < part.sub.at))
                .is_some_and(|at| *at < part.span().end)
        };
        let is_aside = |number: &usize| {
            let part = &parts[*number];
            // `λx. ‹A›` says no more than a letter for the whole abstraction would.
            let could_fold = |lam: &Part<'_>| {
                lam.sub.term.is_lam()
                    && !is_above(lam)
                    && !has_replaced(lam)
                    && !is_function(lam)
                    && !is_argument(lam)
            };
            let is_body = survey.parent_of(part).is_some_and(could_fold);
            is_whole(survey, part) && !is_body && !has_replaced(part) && !is_argument(part)
        };
        let aside: Vec<usize> = far_first.iter().copied().filter(is_aside).collect();
        repeated(survey, &aside).into_iter().for_each(|alike| order.fold(alike));
        order.after_repeated = order.last;

        let sizes = order.sizes_on_show(survey);
        for least in [LARGE, SMALL] {
            aside
                .iter()
                .filter(|number| sizes[**number] >= least)
                .for_each(|it| order.fold(vec![*it]));
        }
        if !is_limited {
            for number in (1..parts.len()).filter(|number| is_above(&parts[*number])) {
                order.last += 1;
                order.tops.push((order.last, number));
            }
        }
        far_first.sort_by_key(|it| (!is_argument(&parts[*it]), !is_whole(survey, &parts[*it])));
        far_first.into_iter().for_each(|number| order.fold(vec![number]));
        order
    }

    /// Makes it the next degree to fold these parts.
    fn fold(&mut self, mut numbers: Vec<usize>) {
        numbers.retain(|number| self.degrees[*number] == NEVER);
        self.last += usize::from(!numbers.is_empty());
        numbers.into_iter().for_each(|number| self.degrees[number] = self.last);
    }

    pub(super) fn top_at(&self, degree: Degree) -> usize {
        self.tops[self.tops.partition_point(|(from, _)| *from <= degree) - 1].1
    }

    /// With all that has been ranked so far folded.
    fn sizes_on_show(&self, survey: &Survey<'_>) -> Vec<u64> {
        let mut sizes = vec![1; survey.parts.len()];
        for (number, part) in survey.parts.iter().enumerate().rev() {
            let size = if self.degrees[number] == NEVER { sizes[number] } else { 1 };
            let size = if part.is_beyond { LARGE } else { size };
            part.parent.into_iter().for_each(|parent| sizes[survey.number_of(parent)] += size);
        }
        sizes
    }
}

/// Whether it is more than the rest of a run of binders, or the start of a short spine.
fn is_whole(survey: &Survey<'_>, part: &Part<'_>) -> bool {
    let is_first = part.parent.map(|parent| parent + 1) == Some(part.sub.at);
    match (survey.parent_of(part).map(|parent| parent.sub.term.kind()), part.sub.term.kind()) {
        (Some(Kind::Lam(..)), Kind::Lam(..)) => false,
        (Some(Kind::App(..)), Kind::App(..)) if is_first => {
            let functions = std::iter::successors(Some(part.sub.term), |term| match term.kind() {
                Kind::App(function, _) => Some(function),
                _ => None,
            });
            functions.take(LONG_SPINE + 1).count() > LONG_SPINE
        }
        _ => true,
    }
}

/// The sets of these parts that are alike, the largest parts first.
fn repeated(survey: &Survey<'_>, numbers: &[usize]) -> Vec<Vec<usize>> {
    let part = |number: usize| &survey.parts[number];
    let size = |number: &usize| part(*number).sub.term.size();
    let mut numbers: Vec<usize> =
        numbers.iter().copied().filter(|it| size(it) >= REPEATED).collect();
    numbers.sort_by_key(|number| Reverse(size(number)));
    let (mut sets, mut huge): (Vec<Vec<usize>>, Vec<usize>) = (Vec::new(), Vec::new());
    // What is inside a repeated part is written only once, in the legend.
    let mut copies: Vec<usize> = Vec::new();
    let is_within = |outer: &[usize], number: usize| {
        outer.iter().any(|it| part(*it).span().contains(&part(number).sub.at))
    };
    for of_one_size in numbers.chunk_by(|a, b| size(a) == size(b)).filter(|it| it.len() > 1) {
        let is_huge = size(&of_one_size[0]) > MOST_SHIFTED;
        // To compare every level of a huge part would take time that grows with its square.
        let is_passed = |number: usize| is_huge && is_within(&huge, number);
        let mut kinds: Vec<(Likeness, Vec<usize>)> = Vec::new();
        for number in of_one_size.iter().copied().filter(|number| !is_passed(*number)) {
            let likeness = survey.likeness(part(number));
            match kinds.iter_mut().find(|(known, _)| known.shift_to(&likeness).is_some()) {
                Some((_, alike)) => alike.push(number),
                None => kinds.push((likeness, vec![number])),
            }
        }
        for (_, alike) in kinds {
            let on_show: Vec<usize> =
                alike.iter().copied().filter(|it| !is_within(&copies, *it)).collect();
            if let [_, later @ ..] = &on_show[..]
                && !later.is_empty()
            {
                copies.extend(later);
                huge.extend(alike.iter().filter(|_| is_huge));
                sets.push(alike);
            }
        }
    }
    sets
}

/// `λf. λx. x` is 0 and `λt. λf. f` is false: of several names, the one written alike is taken.
fn name_for(term: &Term, definitions: &Definitions, count: DefinitionCount) -> Option<Name> {
    if term.reach() > 0 || term.has_free() {
        return None;
    }
    let boolean =
        term.as_church_boolean().filter(|value| term.has_same_names(&Term::church_boolean(*value)));
    let numeral = term.as_church_numeral().map(|number| Name::new(&number.to_string()));
    let meaning = (term.size() <= MOST_SHIFTED).then(|| term.expanded());
    let names = definitions.names_for(meaning.as_slice(), count);
    // A name that has since been given another meaning would mislead.
    let meaning_of = |name: &Name| {
        Some(definitions.get(*name)?.expansion()).filter(|it| Some(*it) == meaning.as_ref())
    };
    let mut names = names.iter().filter_map(|name| Some((*name, meaning_of(name)?)));
    let written_alike =
        names.clone().find(|(_, body)| meaning.as_ref().is_some_and(|it| it.has_same_names(body)));
    let boolean = boolean.and_then(|value| Term::boolean(value).global_name());
    boolean.or(written_alike.map(|it| it.0)).or(numeral).or_else(|| names.next().map(|it| it.0))
}
