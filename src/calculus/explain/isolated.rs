//! A redex taken out of its term, with all that the three calculi need to know of that term.

use crate::calculus::print::{Label, NamedBinder, Token, binders_around, binders_within};
use crate::calculus::reduce::Contraction;
use crate::calculus::term::{Index, Kind, Name, Position, Subterm, Term};

pub(super) struct IsolatedRedex {
    pub(super) redex: Term,
    /// The position in the whole term of each node of the redex.
    pub(super) positions: Vec<Position>,
    /// The printed names of the redex's own binders, from the left.
    pub(super) binders: Vec<Name>,
    /// The binders around the redex, from the outside in.
    pub(super) around: Vec<NamedBinder>,
    /// The free variables of the whole term.
    pub(super) free: Vec<Name>,
}

impl IsolatedRedex {
    /// A folded part is closed, so the calculi can treat it as a defined name that is spelt `‹A›`.
    pub(super) fn new(
        whole: &Term,
        redex: Subterm<'_>,
        folds: &[(Subterm<'_>, Label)],
        ascii: bool,
    ) -> IsolatedRedex {
        let mut binders = binders_within(whole, redex.span());
        binders.retain(|(at, _)| folds.iter().all(|(part, _)| !part.span().contains(at)));
        let (mut positions, mut next) = (Vec::new(), redex.at);
        for (part, _) in folds {
            positions.extend(next..=part.at);
            next = part.span().end;
        }
        positions.extend(next..redex.span().end);
        let folded = folds.iter().rfold(redex.term.clone(), |term, (part, label)| {
            let leaf = Term::defined(Name::new(&label.text(ascii)), part.term.clone(), false);
            term.replaced_at(part.at - redex.at, leaf)
        });
        IsolatedRedex {
            redex: folded,
            positions,
            binders: binders.iter().map(|(_, name)| name.name()).collect(),
            around: binders_around(whole, redex.at),
            free: whole.free_names().into_iter().collect(),
        }
    }

    /// Where the nodes of a part of the redex are in the whole term.
    pub(super) fn positions_of(&self, part: Subterm<'_>) -> &[Position] {
        &self.positions[part.at as usize..part.span().end as usize]
    }

    /// Where the nodes of the result come from in the whole term.
    pub(super) fn positions_of_result(&self) -> Vec<Position> {
        let origins = origins(self.redex.root()).into_iter();
        origins
            .map(|at| self.positions.get(at as usize).copied().unwrap_or(Token::NOWHERE))
            .collect()
    }
}

/// For each node of what the redex becomes, the position of the node that it is a copy of. The list
/// is empty for a step that makes only new nodes, as unfolding a name does.
pub(crate) fn origins(redex: Subterm<'_>) -> Vec<Position> {
    let parts: Vec<Subterm<'_>> = redex.children().collect();
    let new = Token::NOWHERE;
    match (Contraction::of(redex.term), parts.as_slice()) {
        (Some(Contraction::Beta), [function, argument]) => {
            let nodes = function.descendants(function.at + 1..Position::MAX);
            let copies = nodes.flat_map(|node| match node.term.kind() {
                Kind::Bound(Index(index)) if function.depth + index + 1 == node.depth => {
                    argument.span()
                }
                _ if node.child(0).is_none() => node.span(),
                _ => node.at..node.at + 1,
            });
            copies.collect()
        }
        (Some(Contraction::Eta), [body]) => {
            body.child(0).into_iter().flat_map(Subterm::span).collect()
        }
        (Some(Contraction::Fix), [_, function]) => {
            [new].into_iter().chain(function.span()).chain(redex.span()).collect()
        }
        (Some(Contraction::Branch), [condition, then, otherwise]) => {
            let is_true = matches!(condition.term.kind(), Kind::Boolean(true));
            if is_true { then.span() } else { otherwise.span() }.collect()
        }
        (Some(Contraction::ApplyCondition), _) => [new].into_iter().chain(redex.span()).collect(),
        _ => Vec::new(),
    }
}
