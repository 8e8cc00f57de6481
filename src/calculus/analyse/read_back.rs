//! What a result stands for.
//!
//! `λf. λx. x` reads back as `0, false, nil`, since it is α-equal to each of those. A list or a
//! pair reads back as `[2, 3]` or `(2, true)`.

use super::structure::structure;
use crate::calculus::print::Vocabulary;
use crate::calculus::reduce::{Ending, Limits, normalize};
use crate::calculus::term::{Kind, Term};

/// A longer integer is not written out a second time.
const MAX_DIGITS: u64 = 10_000;

/// A value that takes more steps or nodes than this is not worth waiting for in a frame.
const QUICK: Limits = Limits { steps: 3000, size: 3000 };
const MAX_VALUE_LENGTH: usize = 24;

/// What a closed term is worth in a few characters, if the normaliser finds that quickly: `1` for
/// `pred (pred 3)`, or `[2, 3]` for a list.
pub(crate) fn quick_value(term: &Term, vocabulary: Vocabulary<'_>) -> Option<String> {
    let normal = normalize(term, QUICK).ok()?;
    let name_of = |part: &Term| vocabulary.name_of(part);
    let text = match normal.kind() {
        Kind::Integer(_) | Kind::Boolean(_) | Kind::Free(_) => normal.to_string(),
        _ => structure(&normal, &name_of).or_else(|| Some(name_of(&normal)?.to_string()))?,
    };
    (text.chars().count() <= MAX_VALUE_LENGTH).then_some(text)
}

#[derive(Clone, Default)]
pub(crate) struct ReadBack {
    /// The literals and then the defined names that the result is α-equal to.
    pub(crate) is: Vec<String>,
    /// Another way to read the result, such as `[2, 3]`, `(2, true)` or `1 up to η`.
    pub(crate) reads: Option<String>,
    /// The result's own text, if it is a leaf.
    itself: Option<String>,
}

impl ReadBack {
    /// Reads back the `last` term of a reduction, if that reduction is done. If η
    /// steps were taken, `eta` is the spelling of η.
    pub(crate) fn of(
        last: &Term,
        ending: Ending,
        vocabulary: Vocabulary<'_>,
        eta: Option<&str>,
    ) -> ReadBack {
        if ending != Ending::Done {
            return ReadBack::default();
        }
        let Vocabulary { definitions, count } = vocabulary;
        let result = last.expanded();
        let mut literals = match result.kind() {
            Kind::Integer(_) | Kind::Boolean(_) if result.size() <= MAX_DIGITS => {
                vec![result.clone()]
            }
            _ => Vec::new(),
        };
        literals.extend(result.as_church_numeral().map(Term::integer));
        literals.extend(result.as_church_boolean().map(Term::boolean));
        let mut is: Vec<String> = literals.iter().map(Term::to_string).collect();

        let name_of =
            |part: &Term| definitions.names_for(std::slice::from_ref(part), count).first().copied();
        let is_identity =
            matches!(result.kind(), Kind::Lam(_, body) if matches!(body.kind(), Kind::Bound(_)));
        let reads = structure(&result, &name_of)
            .or(eta.filter(|_| is_identity).map(|eta| format!("1 up to {eta}")));

        let zero = matches!(result.kind(), Kind::Boolean(false)).then(|| Term::integer(0));
        let meanings: Vec<Term> = literals.into_iter().chain(zero).chain([result]).collect();
        let mut names = definitions.names_for(&meanings, count);
        names.retain(|name| is.iter().all(|literal| literal != name.as_str()));
        is.extend(names.iter().map(ToString::to_string));
        let itself = (last.child(0).is_none() && !is.is_empty()).then(|| last.to_string());
        ReadBack { is, reads, itself }
    }

    /// All the readings as text, such as `0, false, nil`. One that only repeats the result is left
    /// out.
    pub(crate) fn text(&self) -> Option<String> {
        let others = self.is.iter().filter(|reading| Some(*reading) != self.itself.as_ref());
        let others: Vec<&str> = self.reads.iter().chain(others).map(String::as_str).collect();
        (!others.is_empty()).then(|| others.join(", "))
    }

    pub(crate) fn comment(&self) -> Option<String> {
        self.text().map(|text| format!("-- {text}"))
    }
}
