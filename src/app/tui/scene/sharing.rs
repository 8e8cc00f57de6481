//! The tokens of a term under call-by-need: the main term, and below it the cells.
//!
//! The rest of the screen knows only the term with every copy written out. So each token gets the
//! position that it has in one of those copies, and marks and clicks work as they always do.

use rustc_hash::FxHashMap;

use super::{Highlight, Highlighted};
use crate::calculus::print::{Gap, Page, Piece, PrintOptions, Token, Window};
use crate::calculus::reduce::Shared;
use crate::calculus::term::{Position, Subterm, Term};

/// A redex is marked only in the clause that it is written in. A token of another clause that would
/// lie within it is moved this far, to where no term has a node.
const ELSEWHERE: Position = 1 << 62;

/// The tokens of the term and its cells. Each cell gets the positions of one of its copies. That is
/// the copy with the focus in it, or else the nearest one after the focus.
pub(super) fn tokens(
    shared: &Shared,
    plain: &Term,
    highlight: &Highlight,
    options: PrintOptions,
) -> Vec<Token> {
    let focus = highlight.focus;
    let is_cell: FxHashMap<usize, usize> =
        shared.cells.iter().map(Term::address).zip(0..).collect();
    let mut places: Vec<Option<Subterm<'_>>> = vec![None; shared.cells.len()];
    let (mut clauses, mut holder) = (Vec::new(), 0);
    let distance = |it: &Subterm<'_>| (!it.span().contains(&focus), it.at < focus, it.at);
    for clause in 0..=shared.cells.len() {
        let (term, place) = match clause.checked_sub(1) {
            None => (shared.main.clone(), plain.root()),
            Some(cell) => (shared.cells[cell].unfolded(), places[cell].unwrap_or(plain.root())),
        };
        // The clause and its copy have the same shape down to the names of cells.
        let (mut positions, mut pending) = (FxHashMap::default(), vec![(term.root(), place)]);
        while let Some((written, copy)) = pending.pop() {
            positions.insert(written.at, copy.at);
            pending.extend(written.children().zip(copy.children()));
            if let Some(cell) = is_cell.get(&written.term.address()) {
                places[*cell] = places[*cell].into_iter().chain([copy]).min_by_key(distance);
            }
        }
        // A cell stands after those that use it, so the last clause with the focus is the innermost.
        if place.span().contains(&focus) {
            holder = clause;
        }
        let moved = |at: Position| positions.get(&at).copied().unwrap_or(at);
        let tokens = Page::tokens_in(&term, Window::WHOLE, options).into_iter();
        clauses.push(Vec::from_iter(tokens.map(|token| token.moved(moved))));
    }

    let redex = match highlight.subject {
        Highlighted::Redex(_) => plain.subterm_at(focus).span(),
        _ => 0..0,
    };
    let mut all = Vec::new();
    for (clause, tokens) in clauses.into_iter().enumerate() {
        if let Some(cell) = clause.checked_sub(1) {
            all.extend(lead(&shared.cells[cell], cell == 0));
        }
        let unmarked = |at: Position| {
            if clause != holder && redex.contains(&at) { at | ELSEWHERE } else { at }
        };
        all.extend(tokens.into_iter().map(|token| token.moved(unmarked)));
    }
    all
}

/// The tokens that start a cell's line, such as `where ‹x› = `. They belong to no node, so nothing
/// marks them.
fn lead(cell: &Term, is_first: bool) -> impl Iterator<Item = Token> {
    let word = if is_first { "where" } else { "  and" };
    let before = [Piece::Gap(Gap::Line), Piece::Keyword(word), Piece::Space];
    let name = cell.global_name().map(Piece::Defined);
    let pieces =
        before.into_iter().chain(name).chain([Piece::Space, Piece::Keyword("="), Piece::Space]);
    pieces.map(|piece| Token { piece, at: Token::NOWHERE })
}
