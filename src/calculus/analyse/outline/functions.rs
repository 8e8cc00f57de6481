//! How an outline enters a call, and how it recognises recursion.
//!
//! With `fact = Y (λf n. M)`, the call `fact 3` is entered as `M[f := fact, n := 3]`. That is right
//! for any `Y` with `Y F = F (Y F)`, so the test for a fixed-point combinator is that equation.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::calculus::analyse::Meter;
use crate::calculus::analyse::judge::by_heads;
use crate::calculus::print::{Spelling, Vocabulary};
use crate::calculus::reduce::{Limits, encoding, normalize};
use crate::calculus::term::{Kind, Name, Position, Term};

/// No fixed-point combinator that a person writes is larger than this, or needs more steps to be
/// recognised.
const MAX_COMBINATOR_SIZE: u64 = 120;
const COMBINATOR_LIMITS: Limits = Limits { steps: 60, size: 2000 };

/// What the head of a call stands for.
pub(super) struct Function {
    /// In a recursive function, the recursive calls are made by its name.
    body: Term,
    pub(super) parameters: usize,
    pub(super) is_recursive: bool,
}

impl Function {
    pub(super) fn new(body: Term, is_recursive: bool) -> Function {
        Function { parameters: body.leading_binders().count(), body, is_recursive }
    }

    /// The body with an argument in place of each parameter. The result is applied to any further
    /// arguments.
    pub(super) fn applied_to(&self, arguments: &[Term]) -> Term {
        let (taken, left) = arguments.split_at(arguments.len().min(self.parameters));
        let body = taken.iter().fold(&self.body, |lam, _| lam.child(0).unwrap_or(lam));
        body.map_loose(|index, _| taken[taken.len() - 1 - index.0 as usize].clone())
            .applied_to(left)
    }
}

pub(super) struct Recursions {
    is_combinator: FxHashMap<Term, bool>,
    /// The definitions that were made for fixed points without a name.
    pub(super) named: Vec<Term>,
    /// The free variables and the defined names, from which a new name has to differ.
    taken: FxHashSet<Name>,
    pub(super) may_name: bool,
}

impl Recursions {
    pub(super) fn new(start: &Term, vocabulary: Vocabulary<'_>, named: &[Term]) -> Recursions {
        let made = named.iter().filter_map(Term::global_name);
        let taken =
            start.free_names().into_iter().chain(vocabulary.definitions.names()).chain(made);
        Recursions {
            is_combinator: FxHashMap::default(),
            named: named.to_vec(),
            taken: taken.collect(),
            may_name: true,
        }
    }

    /// The function that a head stands for. A head that takes no argument, such as a free variable,
    /// has none.
    pub(super) fn function(&mut self, head: &Term, max_size: u64) -> Option<Function> {
        Some(match head.kind() {
            Kind::Lam(..) => Function::new(head.clone(), false),
            Kind::Defined(definition) => match self.as_fixed_point(&definition.body) {
                _ if definition.is_recursive => Function::new(head.unfolded(), true),
                Some((_, body)) => Function::new(body.open_with(head), true),
                None => Function::new(head.unfolded(), false),
            },
            Kind::App(..) => Function::new(self.as_fixed_point(head)?.1.open_with(head), true),
            _ => Function::new(encoding(head, max_size)?, false),
        })
    }

    /// The term with a name in place of each closed `Y F`.
    pub(super) fn with_names(&mut self, term: &Term, vocabulary: &Vocabulary<'_>) -> Term {
        let mut names: FxHashMap<&Term, Term> = FxHashMap::default();
        for part in term.distinct_nodes().filter(|part| part.loose_range() == 0) {
            if let Some((hint, _)) = self.as_fixed_point(part) {
                let known = vocabulary.definitions_of(part).first().map(|it| (*it).clone());
                names.extend(known.or_else(|| self.name(part, hint)).map(|name| (part, name)));
            }
        }
        if names.is_empty() {
            return term.clone();
        }
        term.rewrite(|part, _| names.get(part).cloned())
    }

    fn name(&mut self, part: &Term, hint: Name) -> Option<Term> {
        let known = self.named.iter().find(|it| it.unfolded() == *part);
        if known.is_some() || !self.may_name {
            return known.cloned();
        }
        let mut name = Spelling::from(hint);
        while !self.taken.insert(name.name()) {
            name = name.primed();
        }
        let defined = Term::defined(name.name(), part.clone(), false);
        self.named.push(defined.clone());
        Some(defined)
    }

    /// Takes `Y (λf. λx. M)` apart into the name `f` and the body `λx. M`. The argument of `Y` may
    /// be a defined name.
    fn as_fixed_point(&mut self, term: &Term) -> Option<(Name, Term)> {
        let Kind::App(combinator, function) = term.kind() else { return None };
        let function = function.unfolded();
        let Kind::Lam(hint, body) = function.kind() else { return None };
        // `Z F = F (Z F)` needs an η step, unless `Z F` is a function that takes an argument.
        (body.is_lam() && self.is_combinator(combinator)).then(|| (*hint, body.clone()))
    }

    fn is_combinator(&mut self, term: &Term) -> bool {
        if term.has_free() || term.expansion().size() > MAX_COMBINATOR_SIZE {
            return false;
        }
        *self.is_combinator.entry(term.clone()).or_insert_with(|| {
            let call = Term::app(term.clone(), Term::unknown(0));
            let unrolled = Term::app(Term::unknown(0), call.clone());
            normalize(&call, COMBINATOR_LIMITS).is_err()
                && by_heads(&call, &unrolled, true, Meter::default().budget(COMBINATOR_LIMITS))
                    == Some(true)
        })
    }
}

/// Whether the term has a combinator, and besides those only variables. Such a term goes by their
/// own rules, such as `S x y z = x z (y z)` and `K x y = x`.
///
/// ```text
/// S K S K
/// = K K (S K)
/// = K
/// ```
pub(super) fn is_combinatory(term: &Term) -> bool {
    let fits = |node: &Term| {
        matches!(node.kind(), Kind::App(..) | Kind::Free(_)) || rule_of(node).is_some()
    };
    term.has_defined() && term.distinct_nodes().all(fits)
}

/// The leftmost outermost combinator that has all its arguments: the place of its call, and what
/// that becomes.
pub(super) fn next_contraction(term: &Term) -> Option<(Position, Term)> {
    let mut pending = vec![term.root()];
    while let Some(sub) = pending.pop() {
        let (head, arguments) = sub.term.spine();
        if let Some(rule) = rule_of(head).filter(|it| it.parameters <= arguments.len()) {
            let taken: Vec<Term> = arguments[..rule.parameters].iter().copied().cloned().collect();
            let left = (arguments.len() - rule.parameters) as u64;
            return Some((sub.at + left, rule.applied_to(&taken)));
        }
        let applications = std::iter::successors(Some(sub), |it| it.child(0));
        pending
            .extend(applications.filter_map(|it| it.child(1)).filter(|it| it.term.has_defined()));
    }
    None
}

/// A combinator only rearranges its arguments. It is named by one capital letter, as in the books.
/// So `succ` and `pair` are not taken for combinators.
fn rule_of(name: &Term) -> Option<Function> {
    let definition = name.definition()?;
    let mut letters = definition.name.as_str().chars().filter(|it| it.is_alphabetic());
    let is_capital = letters.next().is_some_and(char::is_uppercase) && letters.next().is_none();
    let parameters = definition.body.leading_binders().count();
    let is_proper = || {
        let mut body = definition.body.subterms().skip(parameters);
        body.all(|it| matches!(it.term.kind(), Kind::App(..) | Kind::Bound(_)))
    };
    (is_capital && parameters > 0 && is_proper())
        .then(|| Function::new(definition.body.clone(), false))
}
