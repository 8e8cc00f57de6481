//! The one walk that rebuilds a term, on which opening, closing and substitution are built.

use rustc_hash::FxHashMap;

use super::{Kind, Term};

/// Plain recursion is fastest, and nearly every walk ends within this many nodes. A longer walk
/// carries on with a stack of its own.
const NODES_BY_RECURSION: u32 = 1000;

impl Term {
    /// Rebuilds the term from the top. `replace` sees a subterm and the number of binders passed,
    /// and gives what to put there, or `None` to go inside.
    #[inline(always)]
    pub(crate) fn rewrite(&self, replace: impl Fn(&Term, u32) -> Option<Term>) -> Term {
        Rewriter { replace, fuel: NODES_BY_RECURSION }.visit(self, 0)
    }
}

struct Rewriter<F> {
    replace: F,
    fuel: u32,
}

/// A node whose children are being rebuilt.
struct Pending<'t> {
    term: &'t Term,
    depth: u32,
    children_begun: u8,
}

impl<F: Fn(&Term, u32) -> Option<Term>> Rewriter<F> {
    #[inline(always)]
    fn visit(&mut self, term: &Term, depth: u32) -> Term {
        match (self.replace)(term, depth) {
            Some(replacement) => replacement,
            None => self.rebuild(term, depth),
        }
    }

    fn rebuild(&mut self, term: &Term, depth: u32) -> Term {
        if self.fuel == 0 {
            return self.rebuild_large(term, depth);
        }
        self.fuel -= 1;
        match term.kind() {
            Kind::App(left, right) => Term::app(self.visit(left, depth), self.visit(right, depth)),
            Kind::Lam(hint, body) => Term::lam(*hint, self.visit(body, depth + 1)),
            _ => self.rebuild_other(term, depth),
        }
    }

    #[inline(never)]
    fn rebuild_other(&mut self, term: &Term, depth: u32) -> Term {
        term.map_children(|_, child| self.visit(child, depth))
    }

    /// Rebuilds without recursion. A part that was shared is rebuilt once, and stays shared.
    #[inline(never)]
    fn rebuild_large(&self, root: &Term, depth: u32) -> Term {
        let mut remembered: FxHashMap<(usize, u32), Term> = FxHashMap::default();
        let mut pending = vec![Pending { term: root, depth, children_begun: 0 }];
        let mut finished: Vec<Term> = Vec::new();
        while let Some(top) = pending.last_mut() {
            let Pending { term, depth, children_begun } = *top;
            if let Some(child) = term.child(children_begun.into()) {
                top.children_begun += 1;
                let depth = depth + u32::from(term.is_lam());
                let known = (self.replace)(child, depth).or_else(|| {
                    let key = child.is_worth_remembering().then(|| (child.address(), depth))?;
                    remembered.get(&key).cloned()
                });
                match known {
                    Some(known) => finished.push(known),
                    None => pending.push(Pending { term: child, depth, children_begun: 0 }),
                }
                continue;
            }
            pending.pop();
            let first = finished.len() - usize::from(children_begun);
            let rebuilt = term.map_children(|number, _| finished[first + number].clone());
            finished.truncate(first);
            if term.is_worth_remembering() {
                remembered.insert((term.address(), depth), rebuilt.clone());
            }
            finished.push(rebuilt);
        }
        finished.swap_remove(0)
    }
}
