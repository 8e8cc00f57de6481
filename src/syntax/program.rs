//! What a source holds, once it is read.

use std::rc::Rc;

use super::{Diagnostic, Places, Provenance, Source, Span};
use crate::calculus::analyse::Equality;
use crate::calculus::explain::Exercise;
use crate::calculus::term::{Context, DefinitionCount, Name, Term};
use crate::wording::{Setting, Syntax};

/// A source that was read, or the errors that kept it from being read.
pub(crate) type ReadResult = Result<Program, Vec<Diagnostic>>;

#[derive(Default)]
pub(crate) struct Program {
    pub(crate) terms: Vec<Written>,
    pub(crate) defined: Vec<Defined>,
    pub(crate) notes: Vec<Diagnostic>,
}

impl Program {
    pub(crate) fn append(&mut self, later: Program) {
        self.terms.extend(later.terms);
        self.defined.extend(later.defined);
        self.notes.extend(later.notes);
    }

    /// Gives each label to the first term after it. Such a term starts a new derivation.
    pub(super) fn with_labels(mut self, labels: &[Span], source: &Source) -> Program {
        for label in labels {
            let next = self.terms.partition_point(|it| it.span.start() < label.end());
            if let Some(written) = self.terms.get_mut(next).filter(|it| it.lead.is_none()) {
                written.label = Some(source.slice(*label).trim_end_matches([':', '.']).to_owned());
                written.follows_on = false;
            }
        }
        self
    }

    /// A note for a command that does not answer equations, if the program has one.
    pub(crate) fn note_on_equations(&self) -> Option<Diagnostic> {
        self.terms.iter().any(|it| it.right_side.is_some()).then(|| {
            Diagnostic::note("took only the left side of each equation")
                .with_help("`betastep eval` says whether an equation holds")
        })
    }

    /// Records where the terms came from. Their other reading is `other`, or else the one that a
    /// note offers.
    pub(crate) fn set_provenance(
        &mut self,
        source: &Rc<Source>,
        syntax: Syntax,
        other: Option<Setting>,
    ) {
        let Some(taken) = self.terms.first().map(|written| written.syntax) else { return };
        let is_other = |setting: &Setting| match setting {
            Setting::Syntax(other) => *other != taken,
            setting => matches!(setting, Setting::IndexBase(_)),
        };
        let other_reading =
            other.or_else(|| self.notes.iter().flat_map(Diagnostic::settings).find(is_other));
        let notes =
            self.notes.iter().filter(|note| note.settings().next().is_none()).cloned().collect();
        let provenance =
            Rc::new(Provenance { source: Rc::clone(source), syntax, other_reading, notes });
        self.terms.iter_mut().for_each(|written| written.provenance = Some(Rc::clone(&provenance)));
    }

    pub(crate) fn into_only_term(self, source: &Source) -> Result<Written, Vec<Diagnostic>> {
        let mut terms = self.terms.into_iter();
        match (terms.next(), terms.next()) {
            (Some(Written { right_side: Some(right), .. }), _) => Err(vec![
                Diagnostic::error("one term is wanted, and this is an equation")
                    .at(source, right.span),
            ]),
            (Some(only), None) => Ok(only),
            (None, _) => {
                Err(vec![Diagnostic::error(format!("there is no term in {}", source.name()))])
            }
            (_, Some(second)) => {
                let error = Diagnostic::error("one term is wanted, and this is a second");
                Err(vec![error.at(source, second.span)])
            }
        }
    }
}

/// A term as a statement of a source.
#[derive(Clone)]
pub(crate) struct Written {
    pub(crate) term: Term,
    pub(crate) context: Context,
    /// Which definitions had been made before it.
    pub(crate) defined_before: DefinitionCount,
    pub(crate) span: Span,
    pub(crate) lead: Option<Lead>,
    /// What stands before it as the name of an exercise, such as `(a)`.
    pub(crate) label: Option<String>,
    /// The right side, if the term is the left side of an equation. The `=` is that side's lead.
    pub(crate) right_side: Option<Rc<Written>>,
    /// The syntax that it was read in, which is never `auto`.
    pub(crate) syntax: Syntax,
    pub(crate) places: Places,
    /// Whether the term was written with a substitution or a shift.
    pub(crate) has_substitution: bool,
    /// For a step of a derivation that is not locally closed, the place of the index and what is
    /// wrong with it. The term then has a free variable there.
    pub(crate) dangling: Option<(Span, String)>,
    /// Whether it was written with the cells of call-by-need.
    pub(crate) has_cells: bool,
    /// The first substitution or shift as it was written, if the term is small.
    pub(crate) exercise: Option<Rc<Exercise>>,
    /// Whether it starts the line after the term before it, with no empty line between them.
    pub(crate) follows_on: bool,
    /// The comment above the term.
    pub(crate) comment: String,
    /// Where the term was read from. Only a session records this.
    pub(crate) provenance: Option<Rc<Provenance>>,
}

/// What stands before a term of a derivation: an arrow, or the heading of a block.
#[derive(Clone)]
pub(crate) struct Lead {
    pub(crate) span: Span,
    /// The text of the lead. It is plain text even if the source is LaTeX.
    pub(crate) text: String,
    pub(crate) is_block: bool,
}

impl Written {
    /// For the right side of an equation, what its sign asks for, such as `=` or `=α`.
    pub(crate) fn equality(&self) -> Equality {
        let sign = self.lead.as_ref().map_or("=", |sign| &sign.text);
        match sign.trim_start_matches(['=', '≡', '_']) {
            "α" | "alpha" => Equality::Alpha,
            "η" | "eta" | "βη" => Equality::BetaEta,
            _ => Equality::Beta,
        }
    }

    /// Whether it is a later term of a derivation.
    pub(crate) fn is_step(&self) -> bool {
        self.lead.as_ref().is_some_and(|lead| !lead.is_block)
    }
}

pub(crate) struct Defined {
    pub(crate) name: Name,
    pub(crate) span: Span,
    pub(crate) first_free: Option<(Name, Span)>,
}
