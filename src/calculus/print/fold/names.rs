//! The name that the user has for a closed term: `λn. λf. λx. f (n f x)` is `succ`.

use crate::calculus::term::{DefinitionCount, Definitions, Name, Term};

/// A larger term is not looked up, since hardly any definition is so large.
const MAX_LOOKED_UP: u64 = 300;

/// The definitions that were in force where a term was written.
#[derive(Clone, Copy)]
pub(crate) struct Vocabulary<'d> {
    pub(crate) definitions: &'d Definitions,
    pub(crate) count: DefinitionCount,
}

impl Vocabulary<'_> {
    /// The definitions that are α-equal to the term, in the order in which they were made.
    pub(crate) fn definitions_of(&self, term: &Term) -> Vec<&Term> {
        let meaning = (term.size() <= MAX_LOOKED_UP).then(|| term.expanded());
        let names = self.definitions.names_for(meaning.as_slice(), self.count);
        let defined = names.into_iter().filter_map(|name| self.definitions.get(name));
        // A name that has since been given another meaning would mislead.
        defined.filter(|it| Some(it.expansion()) == meaning.as_ref()).collect()
    }

    /// One term can have several names. Then the binders decide: `λf. λx. x` is 0, and `λt. λf. f`
    /// is false.
    pub(crate) fn name_of(&self, term: &Term) -> Option<Name> {
        if term.reach() > 0 || term.has_free() {
            return None;
        }
        let is_written_as = |other: &Term| term.expanded().has_same_names(other);
        let boolean =
            term.as_church_boolean().filter(|it| is_written_as(&Term::church_boolean(*it)));
        let defined = self.definitions_of(term);
        let written_alike = defined.iter().find(|it| is_written_as(it.expansion()));
        let numeral = || term.as_church_numeral().map(|number| Name::new(&number.to_string()));
        (boolean.and_then(|value| Term::boolean(value).global_name()))
            .or_else(|| written_alike?.global_name())
            .or_else(numeral)
            .or_else(|| defined.first()?.global_name())
    }
}
