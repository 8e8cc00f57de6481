//! Puts together the pieces of a document that are one derivation.
//!
//! ```text
//! $$(\lambda x. x) a$$ and so $$\to_\beta a$$      a block that starts with a step
//! $(\lambda x. x) a$ $\to_\beta a$                 a step right beside a term
//! `(λx. x) a` $\to_\beta$ `a`                      an arrow that is a piece of its own
//! ```

use super::fragment::{Fragment, FragmentKind};
use crate::syntax::Source;

pub(super) fn joined(pieces: Vec<Fragment>, source: &Source) -> Vec<Fragment> {
    with_later_blocks(with_neighbours(pieces, source))
}

/// Joins the pieces that have an arrow where they meet, and no words between them.
fn with_neighbours(pieces: Vec<Fragment>, source: &Source) -> Vec<Fragment> {
    let (mut all, mut pieces) = (Vec::<Fragment>::new(), pieces.into_iter().peekable());
    while let Some(piece) = pieces.next() {
        let Some(last) = all.last_mut().filter(|last| are_neighbours(last, &piece, source)) else {
            all.push(piece);
            continue;
        };
        if let Some(arrow) = piece.lone_arrow()
            && let Some(next) = pieces
                .next_if(|next| next.kind == last.kind && are_neighbours(&piece, next, source))
        {
            let is_mathematics = last.kind == FragmentKind::Mathematics;
            let arrow = if is_mathematics { format!("${arrow}$ ") } else { arrow + " " };
            last.excerpt.push(&arrow, piece.span(source).start());
            last.excerpt.append(&next.excerpt);
            last.is_block &= next.is_block;
        } else if piece.kind == last.kind && !piece.is_block && piece.starts_with_step() {
            last.excerpt.append(&piece.excerpt);
        } else {
            all.push(piece);
        }
    }
    all
}

fn are_neighbours(first: &Fragment, second: &Fragment, source: &Source) -> bool {
    let is_formula = |it: &Fragment| it.fault.is_none() && it.kind != FragmentKind::Sentence;
    let between = source.text().get(first.span(source).end()..second.span(source).start());
    is_formula(first)
        && is_formula(second)
        && between.is_some_and(|text| {
            text.chars().all(|it| it.is_whitespace() || "`~".contains(it)) && !text.contains("\n\n")
        })
}

/// Joins each block that starts with an arrow to the block before it.
fn with_later_blocks(pieces: Vec<Fragment>) -> Vec<Fragment> {
    let (mut all, mut last_block) = (Vec::<Fragment>::new(), None::<usize>);
    for piece in pieces {
        let before = last_block
            .map(|at| &mut all[at])
            .filter(|it| it.kind == piece.kind && it.fault.is_none());
        match before.filter(|_| piece.is_block && piece.fault.is_none() && piece.starts_with_step())
        {
            Some(before) => before.excerpt.append(&piece.excerpt),
            None => {
                last_block = if piece.is_block { Some(all.len()) } else { last_block };
                all.push(piece);
            }
        }
    }
    all
}
