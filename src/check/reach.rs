//! Whether any reduction at all leads from one term to another.
//!
//! Trying every order of steps is hopeless, and by the standardisation theorem needless: if there
//! is a way, there is one that first takes some head steps and then reduces the parts separately.

use rustc_hash::FxHashMap;

use super::search::{Budget, Exhausted, NORMALISING_PER_STEP, normal_form, steps_along_any};
use crate::reduce::{Limits, Reduction, Strategy};
use crate::term::{Kind, Name, Term};

/// The search recurses on the target, and gives no verdict on what lies deeper than this.
const MOST_DEPTH: u32 = 300;
/// Raised in rounds, so that one part that never ends does not starve the others.
const HEAD_STEPS: [u64; 3] = [8, 200, u64::MAX];

pub(super) fn reaches(
    from: &Term,
    to: &Term,
    eta: bool,
    limits: Limits,
) -> Result<bool, Exhausted> {
    let (from, to) = (from.expanded(), to.expanded());
    if from.size().max(to.size()) > limits.size {
        return if from == to { Ok(true) } else { Err(Exhausted) };
    }
    let search = |from: &Term, head_steps| {
        Search { budget: Budget::new(limits), eta, head_steps, known: FxHashMap::default() }
            .reaches(from, &to, 0)
    };
    let [few, later @ ..] = HEAD_STEPS;
    if let Ok(verdict) = search(&from, few) {
        return Ok(verdict);
    }
    // Only the normal form can be a normal target, and the normaliser goes furthest.
    if to.is_normal() {
        return normal_form(&from, limits)?.map_or(Ok(false), |normal| search(&normal, u64::MAX));
    }
    if let Some(verdict) = later.into_iter().find_map(|head_steps| search(&from, head_steps).ok()) {
        return Ok(verdict);
    }
    if steps_along_any(&from, &to, limits).is_some() {
        return Ok(true);
    }
    // Steps keep a term's normal form.
    match (normal_form(&from, limits)?, normal_form(&to, limits)?) {
        (Some(a), Some(b)) if !are_eta_equal(&a, &b) => Ok(false),
        _ => Err(Exhausted),
    }
}

fn are_eta_equal(a: &Term, b: &Term) -> bool {
    a.is_equivalent_to(b) || a.is_eta_equivalent_to(b)
}

struct Search {
    budget: Budget,
    eta: bool,
    head_steps: u64,
    known: FxHashMap<(Term, Term), Result<bool, Exhausted>>,
}

impl Search {
    fn reaches(&mut self, from: &Term, to: &Term, depth: u32) -> Result<bool, Exhausted> {
        if from.is_equivalent_to(to) {
            return Ok(true);
        }
        self.budget.spend()?;
        let pair = (from.clone(), to.clone());
        if let Some(known) = self.known.get(&pair) {
            return *known;
        }
        let verdict = match (from.is_normal(), to.is_normal()) {
            _ if depth > MOST_DEPTH => Err(Exhausted),
            (true, false) => Ok(false),
            (true, true) if !self.eta || !are_eta_equal(from, to) => Ok(false),
            (false, true) => self.by_normal_form(from, to, depth),
            _ => self.by_head_steps(from, to, depth),
        };
        self.known.insert(pair, verdict);
        verdict
    }

    fn by_normal_form(&mut self, from: &Term, to: &Term, depth: u32) -> Result<bool, Exhausted> {
        let most_steps = self.head_steps.saturating_mul(NORMALISING_PER_STEP);
        let normal = self.budget.normal_form(from, most_steps)?;
        normal.map_or(Ok(false), |normal| self.reaches(&normal, to, depth))
    }

    fn by_head_steps(&mut self, from: &Term, to: &Term, depth: u32) -> Result<bool, Exhausted> {
        let limits = self.budget.limits.with_max_steps(self.head_steps);
        let mut head = Reduction::new(from, Strategy::CallByName, limits);
        let mut so_far = Ok(false);
        loop {
            match self.by_parts(&head.term(), to, depth) {
                Ok(true) => return Ok(true),
                verdict => so_far = so_far.and(verdict),
            }
            if head.step().is_none() {
                let is_cut_short = head.ending().is_some_and(|ending| ending.is_limit());
                return if is_cut_short { Err(Exhausted) } else { so_far };
            }
            self.budget.spend()?;
        }
    }

    fn by_parts(&mut self, from: &Term, to: &Term, depth: u32) -> Result<bool, Exhausted> {
        if let Kind::Lam(_, body) = from.kind() {
            let variable = Term::free(Name::unwritable(depth));
            let body = body.open_with(&variable);
            let directly = match to.kind() {
                Kind::Lam(_, wanted) => {
                    self.reaches(&body, &wanted.open_with(&variable), depth + 1)
                }
                _ => Ok(false),
            };
            if directly == Ok(true) || !self.eta {
                return directly;
            }
            // η steps can always be left for last, when the body has become `to x`.
            let by_eta = self.reaches(&body, &Term::app(to.clone(), variable), depth + 1)?;
            return if by_eta { Ok(true) } else { directly };
        }
        if !from.has_same_top(to) {
            return Ok(false);
        }
        let mut so_far = Ok(true);
        for (part, wanted) in from.children().zip(to.children()) {
            match self.reaches(part, wanted, depth + 1) {
                Ok(false) => return Ok(false),
                verdict => so_far = so_far.and(verdict),
            }
        }
        so_far
    }
}
