//! Call-by-need: call-by-name in which an argument is reduced at most once.
//!
//! ```text
//! (λx. x + x) (2 + 3)
//! →β ‹x› + ‹x›    where ‹x› = 2 + 3
//! →δ ‹x› + ‹x›    where ‹x› = 5
//! →δ 10
//! ```
//!
//! Read this beside the rules of John Launchbury's "A Natural Semantics for Lazy Evaluation".
//!
//! - His *Application* rule reduces the function, and then its body with a name for the argument.
//!   Here `descend` goes into the function, and `contract` puts the argument in a cell.
//! - His *Variable* rule takes a term off the heap, reduces it, and puts the result back. Here
//!   `descend` takes it out of its cell, and `climb` puts it back at the [`NeedFrame::Update`].
//! - His *Lambda* rule says that an abstraction is a result. Here `descend` stops at one.
//!
//! The pending rules are a stack of frames, so the machine can rest between two steps.

mod cells;
mod shared;

use super::frame::Frame;
use super::rules::{self, Contraction, Obstacle, Rule};
use super::stepper::{Counts, Next};
use super::strategy::Move;
use super::{Limits, Strategy};
use crate::calculus::term::{Child, Kind, Regions, Term};
use cells::{Cell, Cells};
pub(crate) use shared::Shared;

#[derive(Clone)]
pub(crate) struct NeedMachine {
    focus: Term,
    frames: Vec<NeedFrame>,
    cells: Cells,
    next: Next,
    counts: Counts,
    max_size: u64,
}

/// What waits for the focus to reach weak head normal form.
#[derive(Clone)]
enum NeedFrame {
    /// The focus is a function, an operand or a condition.
    Child(Frame),
    /// The focus belongs in this cell.
    Update(Cell),
}

impl NeedMachine {
    pub(crate) fn new(term: Term, limits: Limits) -> NeedMachine {
        let mut machine = NeedMachine {
            cells: Cells::beside(&term),
            focus: term,
            frames: Vec::new(),
            next: Next::Nothing,
            counts: Counts::default(),
            max_size: limits.size,
        };
        machine.next = machine.seek();
        machine
    }

    pub(crate) fn step(&mut self) -> Option<Rule> {
        let Next::Redex(contraction) = self.next else { return None };
        let redex = self.with_values(&self.focus);
        // A numeral can be far larger than its literal, so it is weighed before it is built.
        if contraction == Contraction::Encode && rules::size_once_encoded(&redex) > self.max_size {
            self.next =
                Next::Refused(self.cells.size.saturating_add(rules::size_once_encoded(&redex)));
            return None;
        }
        let (contractum, is_stored) = self.contract(&redex)?;
        self.cells.replace(&self.focus, &contractum, is_stored.then_some(Child::Argument.number()));
        self.focus = contractum;
        self.counts.add(contraction.rule());
        self.next = self.seek();
        Some(contraction.rule())
    }

    /// Contracts the redex. A β step puts its argument in a cell, and every other rule is as it is
    /// for call-by-name. It returns the result, and whether a cell was made.
    fn contract(&mut self, redex: &Term) -> Option<(Term, bool)> {
        let (Kind::App(_, argument), Some(Kind::Lam(hint, body))) =
            (redex.kind(), redex.child(0).map(Term::kind))
        else {
            return Some((rules::contract(redex)?, false));
        };
        // A variable, a literal or a cell has no work in it that its copies could share.
        let is_worth_sharing = !argument.is_leaf() || argument.definition().is_some();
        if body.loose_range() == 0 || !is_worth_sharing {
            return Some((body.open_with(argument), false));
        }
        Some((body.open_with(&self.cells.add(*hint, argument.clone()).reference()), true))
    }

    /// Moves the focus to the next redex.
    fn seek(&mut self) -> Next {
        if self.cells.size > self.max_size {
            return Next::TooLarge;
        }
        loop {
            if self.descend() {
                return Next::Redex(Contraction::Unfold);
            }
            if let Some(next) = self.climb() {
                return next;
            }
        }
    }

    /// Goes down to the head. It returns whether that is a name which has to be unfolded.
    fn descend(&mut self) -> bool {
        loop {
            match self.focus.kind() {
                Kind::App(..) | Kind::Operation(..) | Kind::If(_) => self.enter_child(0),
                _ if let Some(cell) = self.cells.unfinished(&self.focus) => self.enter_cell(cell),
                _ => return self.focus.has_redex_in(Regions::WEAK_HEAD),
            }
        }
    }

    /// Hands a weak head normal form to the frames, until one of them has a step to take. It
    /// returns `None` if a right operand has to be reduced first.
    fn climb(&mut self) -> Option<Next> {
        while let Some(frame) = self.frames.pop() {
            let frame = match frame {
                NeedFrame::Update(cell) => {
                    self.focus = self.cells.finish(cell, self.focus.clone());
                    continue;
                }
                NeedFrame::Child(frame) => frame,
            };
            if let Frame::Left { operator, right } = &frame
                && !self.cells.value_of(&self.focus).shape().is_function()
            {
                let left = std::mem::replace(&mut self.focus, right.clone());
                self.frames.push(NeedFrame::Child(Frame::Right { operator: *operator, left }));
                return None;
            }
            self.focus = frame.around(self.focus.clone(), Term::clone);
            let node = self.with_values(&self.focus);
            if node.has_redex_in(Regions::WEAK_HEAD) {
                return Some(self.step_at(&node));
            }
        }
        Some(Next::Nothing)
    }

    /// The step that call-by-name takes at this node, which is the focus with its values written
    /// in.
    fn step_at(&mut self, node: &Term) -> Next {
        if let Move::Unfold(child, _) = Strategy::CallByName.choose(node) {
            self.enter_child(child.number());
            while let Some(cell) = Cell::of(&self.focus) {
                self.enter_cell(cell);
            }
            return Next::Redex(Contraction::Unfold);
        }
        Contraction::of(node).map_or_else(|| Next::Stuck(Obstacle::of(node)), Next::Redex)
    }

    fn enter_child(&mut self, number: usize) {
        let Some(child) = self.focus.child(number) else { return };
        self.frames.push(NeedFrame::Child(Frame::of(&self.focus, number, Term::clone)));
        self.focus = child.clone();
    }

    fn enter_cell(&mut self, cell: Cell) {
        self.frames.push(NeedFrame::Update(cell));
        self.focus = self.cells.begin(cell, self.focus.clone());
    }

    /// The node with the value of its function, operands or condition in place of their cells.
    fn with_values(&self, node: &Term) -> Term {
        if !node.children().take(2).any(|child| Cell::of(child).is_some()) {
            return node.clone();
        }
        let strict_children = if matches!(node.kind(), Kind::Operation(..)) { 2 } else { 1 };
        node.map_children(|number, child| {
            if number < strict_children { self.cells.value_of(child) } else { child }.clone()
        })
    }

    pub(super) fn next(&self) -> Next {
        self.next
    }

    pub(super) fn counts(&self) -> Counts {
        self.counts
    }

    /// Whether it has stopped because of the size limit.
    pub(crate) fn is_over_limit(&self) -> bool {
        matches!(self.next, Next::TooLarge | Next::Refused(_))
    }

    pub(crate) fn size(&self) -> u64 {
        self.cells.size
    }

    pub(super) fn focus(&self) -> &Term {
        &self.focus
    }

    pub(super) fn depth(&self) -> usize {
        self.frames.len()
    }

    /// The memory that a copy of the machine takes, counted in frames and cells.
    pub(super) fn weight(&self) -> usize {
        self.frames.len() + self.cells.capacity()
    }
}
