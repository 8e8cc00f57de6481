//! Bracket abstraction: a term in the combinators S, K and I. Binders go from the inside out, each
//! by the first rule that fits.
//!
//! ```text
//! [x] x = I        [x] M = K M        [x] (M x) = M        [x] (M N) = S ([x] M) ([x] N)
//!                  where M has no x   where M has no x
//! ```

use super::prepare::{Untranslatable, written_out};
use crate::calculus::print::binders_within;
use crate::calculus::term::{Definitions, Index, Kind, Name, Position, Term};

/// The removal of one binder, which is written `[variable] body = result`.
pub(crate) struct Removal {
    pub(crate) variable: Name,
    pub(crate) body: Term,
    pub(crate) result: Term,
}

type Translated = Result<Term, Untranslatable>;

/// Translates the term to the `S`, `K` and `I` that the `combinators` define.
/// Literals become their Church encodings first. `explain` is shown each
/// removal, until it returns false.
pub(crate) fn to_combinators(
    term: &Term,
    combinators: &Definitions,
    max_size: u64,
    mut explain: Option<&mut dyn FnMut(Removal) -> bool>,
) -> Translated {
    let whole = written_out(term, max_size)?;
    if whole.distinct_nodes().any(|it| matches!(it.kind(), Kind::Operation(..) | Kind::If(_))) {
        return Err(Untranslatable::Because("combinators have no operators and no if".to_owned()));
    }
    let [s, k, i] = ["S", "K", "I"].map(Name::new).map(|name| match combinators.get(name) {
        Some(combinator) if !whole.free_names().contains(&name) => Ok(combinator.clone()),
        _ => Err(Untranslatable::Because(format!(
            "its free variable {name} would be taken for the combinator"
        ))),
    });
    let combinators = Combinators { s: s?, k: k?, i: i?, max_size };
    let binders =
        if explain.is_some() { binders_within(&whole, 0..Position::MAX) } else { Vec::new() };
    let (mut binders, mut scope) = (binders.iter().map(|(_, name)| name.name()), Vec::new());

    // A translated part has no λ left. So its variables can be numbered by level, and never need
    // shifting.
    from_the_leaves(&whole, |visit| match visit {
        Visit::Before(part) => Ok(match part.kind() {
            Kind::Bound(index) => {
                index.level(scope.len() as u32).map(|level| Term::bound(Index(level.0)))
            }
            Kind::Lam(hint, _) => {
                scope.push(binders.next().unwrap_or(*hint));
                None
            }
            _ => None,
        }),
        Visit::After(part, [body]) if part.is_lam() => {
            let result = combinators.without(scope.len() as u32 - 1, body)?;
            if let (Some(show), Some(variable)) = (explain.take(), scope.last()) {
                // The indices are levels here, so they count the binders from the outside.
                let by_level = Vec::from_iter(scope.iter().rev().copied());
                let named = |term: &Term| term.open_with_names(&by_level);
                let removal =
                    Removal { variable: *variable, body: named(body), result: named(&result) };
                explain = show(removal).then_some(show);
            }
            scope.pop();
            Ok(Some(result))
        }
        Visit::After(part, parts) => {
            combinators.within_limit(part.map_children(|number, _| parts[number].clone())).map(Some)
        }
    })
}

struct Combinators {
    s: Term,
    k: Term,
    i: Term,
    max_size: u64,
}

impl Combinators {
    /// Works out `[x] body`. The variable `x` has this level, and no variable has a higher one.
    fn without(&self, level: u32, body: &Term) -> Translated {
        let has_x = |term: &Term| term.reach() > level;
        let is_x = |term: &Term| has_x(term) && term.child(0).is_none();
        from_the_leaves(body, |visit| match visit {
            Visit::Before(part) => match part.kind() {
                _ if is_x(part) => Ok(Some(self.i.clone())),
                _ if !has_x(part) => {
                    self.within_limit(Term::app(self.k.clone(), part.clone())).map(Some)
                }
                Kind::App(function, argument) if is_x(argument) && !has_x(function) => {
                    Ok(Some(function.clone()))
                }
                _ => Ok(None),
            },
            Visit::After(_, parts) => self.within_limit(self.s.applied_to(parts)).map(Some),
        })
    }

    fn within_limit(&self, term: Term) -> Translated {
        if term.size() > self.max_size { Err(Untranslatable::TooLarge) } else { Ok(term) }
    }
}

enum Visit<'v> {
    /// The walk has come to a term. If the visitor returns a result, the term's parts are skipped.
    Before(&'v Term),
    /// The walk has finished a term's parts, and these are their results.
    After(&'v Term, &'v [Term]),
}

/// A recursion over the term that keeps its own stack.
fn from_the_leaves(
    root: &Term,
    mut visit: impl FnMut(Visit<'_>) -> Result<Option<Term>, Untranslatable>,
) -> Translated {
    let (mut pending, mut done) = (vec![(root, false)], Vec::new());
    while let Some((term, has_parts_done)) = pending.pop() {
        let first = done.len() - if has_parts_done { term.children().count() } else { 0 };
        match visit(if has_parts_done {
            Visit::After(term, &done[first..])
        } else {
            Visit::Before(term)
        })? {
            None if !has_parts_done => {
                pending.push((term, true));
                pending.extend(term.children().rev().map(|part| (part, false)));
            }
            answer => {
                done.truncate(first);
                done.push(answer.unwrap_or_else(|| term.clone()));
            }
        }
    }
    Ok(done.pop().unwrap_or_else(|| root.clone()))
}
