//! The seven strategies on the pure calculus, as the big-step rules of Peter Sestoft's
//! "Demonstrating Lambda Calculus Reduction". Read this beside the paper: it has an arm for each
//! strategy, and nothing for speed. The tests hold the stepper to it, step for step.

use super::Strategy::{
    self, Applicative, CallByName, CallByValue, HeadSpine, HybridApplicative, HybridNormal, Normal,
};
use crate::calculus::term::{Kind, Term, shift, substitute};

/// Puts a subterm back into the whole term, which is needed only to record the steps.
type Around<'a> = &'a dyn Fn(Term) -> Term;

pub(super) struct Textbook {
    /// The whole term after each β step.
    pub(super) steps: Vec<Term>,
    pub(super) max_steps: usize,
}

impl Textbook {
    /// What the strategy makes of the term, or `None` if the steps run out.
    pub(super) fn reduce(
        &mut self,
        strategy: Strategy,
        term: &Term,
        around: Around<'_>,
    ) -> Option<Term> {
        match (term.kind(), strategy) {
            (Kind::App(m, n), _) => self.application(strategy, m, n, around),
            (Kind::Lam(..), CallByName | CallByValue) => Some(term.clone()),
            (Kind::Lam(x, body), _) => {
                let body = self.reduce(strategy, body, &|body| around(Term::lam(*x, body)))?;
                Some(Term::lam(*x, body))
            }
            _variable => Some(term.clone()),
        }
    }

    fn application(
        &mut self,
        strategy: Strategy,
        m: &Term,
        n: &Term,
        around: Around<'_>,
    ) -> Option<Term> {
        // Three strategies are chosen: one for `M`, one for `N` if `M` gives an abstraction, and
        // one for both if it does not.
        let (for_m, before_call, when_stuck) = match strategy {
            CallByName => (CallByName, None, None),
            Normal => (CallByName, None, Some(Normal)),
            CallByValue => (CallByValue, Some(CallByValue), Some(CallByValue)),
            Applicative => (Applicative, Some(Applicative), Some(Applicative)),
            HybridApplicative => (CallByValue, Some(HybridApplicative), Some(HybridApplicative)),
            HeadSpine => (HeadSpine, None, None),
            HybridNormal => (HeadSpine, None, Some(HybridNormal)),
        };
        let m = self.reduce(for_m, m, &|m| around(Term::app(m, n.clone())))?;
        if let Kind::Lam(_, body) = m.kind() {
            let n = self.reduce_if(before_call, n, &|n| around(Term::app(m.clone(), n)))?;
            let contractum = shift(&substitute(body, 0, &shift(&n, 1, 0)), -1, 0);
            if self.steps.len() == self.max_steps {
                return None;
            }
            self.steps.push(around(contractum.clone()));
            self.reduce(strategy, &contractum, around)
        } else {
            let m = self.reduce_if(when_stuck, &m, &|m| around(Term::app(m, n.clone())))?;
            let n = self.reduce_if(when_stuck, n, &|n| around(Term::app(m.clone(), n)))?;
            Some(Term::app(m, n))
        }
    }

    /// Reduces the term, if there is a strategy for it.
    fn reduce_if(&mut self, by: Option<Strategy>, term: &Term, around: Around<'_>) -> Option<Term> {
        match by {
            Some(strategy) => self.reduce(strategy, term, around),
            None => Some(term.clone()),
        }
    }
}
