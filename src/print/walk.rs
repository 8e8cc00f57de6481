//! The walk from a term to its tokens, which decides where parentheses go.

use std::ops::Range;

use num_bigint::Sign;

use super::names::Scope;
use super::token::Gap;
use super::{Piece, PrintOptions, Spelling, Token};
use crate::term::{Kind, Name, Position, Subterm, Term};

/// Gives the tokens of the nodes inside `window`, at a cost of the window's size and depth.
pub(super) fn walk(
    root: &Term,
    window: Range<Position>,
    options: PrintOptions,
    renames: bool,
    emit: impl FnMut(Token),
) {
    let scope = Scope::new(root, renames);
    Walker { window, options, scope, open: Vec::new(), emit }.run(root);
}

/// The binders inside `window` as they are printed, from the left.
pub(crate) fn binders_within(root: &Term, window: Range<Position>) -> Vec<(Position, Spelling)> {
    let mut binders = Vec::new();
    walk(root, window, PrintOptions::default(), true, |token| {
        if let Piece::Binder { name, .. } = token.piece {
            binders.push((token.at, name));
        }
    });
    binders
}

struct Walker<'t, F> {
    window: Range<Position>,
    options: PrintOptions,
    scope: Scope<'t>,
    open: Vec<OpenNode<'t>>,
    emit: F,
}

struct OpenNode<'t> {
    term: &'t Term,
    at: Position,
    next_child: u8,
    has_parens: bool,
    is_group: bool,
}

impl<'t, F: FnMut(Token)> Walker<'t, F> {
    fn run(mut self, root: &'t Term) {
        if self.window.start > 0 {
            self.emit(Piece::Elided, self.window.start);
            self.emit(Piece::Space, self.window.start);
        }
        self.enter(root.root(), None);
        while let Some(top) = self.open.last_mut() {
            let parent = Subterm { term: top.term, at: top.at, depth: 0 };
            let number = usize::from(top.next_child);
            top.next_child += 1;
            let Some(child) = parent.child(number) else {
                self.leave();
                continue;
            };
            if child.span().end <= self.window.start {
                continue;
            }
            if child.at > self.window.start {
                self.separate(parent, number, child.term);
            }
            if child.at >= self.window.end {
                return self.emit(Piece::Elided, child.at);
            }
            self.enter(child, Some((parent.term, number)));
        }
    }

    fn enter(&mut self, node: Subterm<'t>, place: Option<(&Term, usize)>) {
        let Subterm { term, at, .. } = node;
        let continues_run = place.is_some_and(|(parent, number)| continues(parent, number, term));
        let is_collapsed = self.options.collapse && continues_run && term.is_lam();
        let is_leaf = term.child(0).is_none();
        let has_parens = self.options.parens && !is_leaf && !is_collapsed
            || place.is_some_and(|(parent, number)| needs_parens(parent, number, term));
        let is_group = !is_leaf && !continues_run;
        self.open.push(OpenNode { term, at, next_child: 0, has_parens, is_group });

        let piece = match term.kind() {
            Kind::Lam(hint, body) => Some(Piece::Binder {
                name: self.scope.enter(node, *hint),
                hint: *hint,
                has_lambda: !is_collapsed,
                has_dot: !(self.options.collapse && body.is_lam()),
            }),
            Kind::Bound(index) => Some(match self.scope.binder(*index) {
                Some(binder) => {
                    Piece::Bound { name: binder.name, index: *index, binder: Some(binder.at) }
                }
                None => Piece::Bound { name: Name::new("?").into(), index: *index, binder: None },
            }),
            Kind::Atom(level) => Some(Piece::Defined(Name::new(&format!("?{}", level.0)))),
            Kind::Free(name) => Some(Piece::Free { name: *name, depth: self.scope.depth() }),
            Kind::Defined(definition) => Some(Piece::Defined(definition.name)),
            Kind::Integer(_) | Kind::Boolean(_) | Kind::Fix => Some(Piece::Constant(term.clone())),
            Kind::If(_) => Some(Piece::Keyword("if")),
            Kind::App(..) | Kind::Operation(..) => None,
        };
        if at >= self.window.start || is_leaf {
            let opening =
                [is_group.then_some(Piece::Begin), has_parens.then_some(Piece::Open), piece];
            opening.into_iter().flatten().for_each(|piece| self.emit(piece, at));
        }
    }

    /// What stands before the child with this number.
    fn separate(&mut self, parent: Subterm<'_>, number: usize, child: &Term) {
        let is_link = parent.term.child(0).is_some_and(|first| first.child(0).is_none())
            && parent.term.child(2).is_none()
            && self.open.last().is_some_and(|node| node.is_group);
        let gap = if is_link { Gap::Link } else { Gap::Part };
        let word = match (parent.term.kind(), number) {
            (Kind::Lam(..), _) if child.is_lam() => {
                let after_dot = !self.options.collapse;
                return self.emit(Piece::Gap(Gap::Binders { after_dot }), parent.at);
            }
            (Kind::Lam(..), _) => return self.emit(Piece::Gap(Gap::Body), parent.at),
            (Kind::App(..), 1) => {
                return self.emit(Piece::Gap(gap), parent.at);
            }
            (Kind::Operation(operator, ..), 1) => Piece::Operator(*operator),
            (Kind::If(_), 0) => return self.emit(Piece::Space, parent.at),
            (Kind::If(_), 1) => Piece::Keyword("then"),
            (Kind::If(_), _) => Piece::Keyword("else"),
            _ => return,
        };
        for piece in [Piece::Gap(gap), word, Piece::Space] {
            self.emit(piece, parent.at);
        }
    }

    fn leave(&mut self) {
        let Some(OpenNode { term, at, has_parens, is_group, .. }) = self.open.pop() else { return };
        if term.is_lam() {
            self.scope.leave();
        }
        if has_parens {
            self.emit(Piece::Close, at);
        }
        if is_group {
            self.emit(Piece::End, at);
        }
    }

    fn emit(&mut self, piece: Piece, at: Position) {
        (self.emit)(Token { piece, at });
    }
}

/// Whether the child carries on its parent's run of binders, arguments or operands.
fn continues(parent: &Term, number: usize, child: &Term) -> bool {
    match (parent.kind(), child.kind()) {
        (Kind::Lam(..), Kind::Lam(..)) => true,
        (Kind::App(..), Kind::App(..)) => number == 0,
        (Kind::Operation(..), Kind::Operation(..)) => {
            number == 0 && !needs_parens(parent, 0, child)
        }
        _ => false,
    }
}

fn needs_parens(parent: &Term, number: usize, child: &Term) -> bool {
    match (parent.kind(), child.kind()) {
        (Kind::Lam(..) | Kind::If(_), _) => false,
        (_, Kind::Lam(..) | Kind::If(_)) => true,
        (_, Kind::Integer(value)) => value.sign() == Sign::Minus,
        (Kind::App(..), Kind::App(..)) => number == 1,
        (Kind::App(..), Kind::Operation(..)) => true,
        (Kind::Operation(outer, ..), Kind::Operation(inner, ..)) => {
            let groups_left = number == 0 && !outer.compares();
            inner.precedence() + u8::from(groups_left) <= outer.precedence()
        }
        _ => false,
    }
}
