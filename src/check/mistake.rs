//! The mistakes that have a name, and what is said about each.

use crate::reduce::{Rule, Strategy};
use crate::syntax::count;
use crate::term::{Form, Name, Term};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Mistake {
    Captured(Name),
    Missed(Name),
    ShadowedReplaced(Name),
    GroupedRight,
    SeveralSteps(u64),
    NotUnfolded,
    OtherStrategy(Strategy),
    /// With the redex as text.
    RedexLeft(String),
    NotInForm(Form, String),
    /// A right step of this rule, under the label of another.
    OtherRule(Rule),
    Unchanged,
    NoRedex(Rule),
    NotAlphaEqual,
    NotNormalForm,
    NoNormalForm,
    DoesNotFollow,
    RepeatedName(String),
    FreeInDefinition(Name),
}

/// A mistake, and a term that would have been right.
pub(crate) struct Finding {
    pub(crate) mistake: Mistake,
    pub(crate) right: Option<Term>,
}

impl Mistake {
    pub(super) fn instead_of(self, right: Option<Term>) -> Finding {
        Finding { mistake: self, right }
    }

    /// For programs.
    pub(crate) fn key(&self) -> &'static str {
        match self {
            Mistake::Captured(_) => "capture",
            Mistake::Missed(_) => "missed-occurrence",
            Mistake::ShadowedReplaced(_) => "shadowed-replaced",
            Mistake::GroupedRight => "grouped-right",
            Mistake::SeveralSteps(_) => "several-steps",
            Mistake::NotUnfolded => "not-unfolded",
            Mistake::OtherStrategy(_) => "other-strategy",
            Mistake::RedexLeft(_) | Mistake::NotInForm(..) => "redex-left",
            Mistake::OtherRule(_) => "other-rule",
            Mistake::RepeatedName(_) => "repeated-name",
            Mistake::FreeInDefinition(_) => "free-in-definition",
            Mistake::Unchanged
            | Mistake::NoRedex(_)
            | Mistake::NotAlphaEqual
            | Mistake::NotNormalForm
            | Mistake::NoNormalForm
            | Mistake::DoesNotFollow => "does-not-follow",
        }
    }

    pub(crate) fn message(&self) -> String {
        match self {
            Mistake::Captured(name) => {
                format!(
                    "a variable was captured: `{name}` now belongs to a λ that did not bind it before"
                )
            }
            Mistake::Missed(name) => {
                format!(
                    "an occurrence was missed: every `{name}` that the λ binds must be replaced"
                )
            }
            Mistake::ShadowedReplaced(name) => {
                format!("a shadowed variable was replaced: an inner λ{name} binds its own `{name}`")
            }
            Mistake::GroupedRight => {
                "application was grouped to the right: `M N P` means `(M N) P`".to_owned()
            }
            Mistake::SeveralSteps(steps) => {
                format!("several steps were taken as one: this is {}", count(*steps, "step"))
            }
            Mistake::NotUnfolded => {
                "a definition was not unfolded first: that is a step of its own, as is folding"
                    .to_owned()
            }
            Mistake::OtherStrategy(strategy) => {
                format!(
                    "a right step, but not this strategy's: {} does not take it",
                    strategy.phrase()
                )
            }
            Mistake::RedexLeft(redex) => format!("the last term still has a redex: {redex}"),
            Mistake::NotInForm(form, redex) => {
                format!("this term is not in {}, as it still has a redex: {redex}", form.phrase())
            }
            Mistake::OtherRule(rule) => {
                format!("a right step under the wrong label: it is {}", rule.symbol())
            }
            Mistake::Unchanged => {
                "no step was taken: this is the term before, up to renaming".to_owned()
            }
            Mistake::NoRedex(rule) => format!("the term before has no {}-redex", rule.symbol()),
            Mistake::NotAlphaEqual => {
                "this is not the term before with its binders renamed".to_owned()
            }
            Mistake::NotNormalForm => "this is not the normal form of the term before".to_owned(),
            Mistake::NoNormalForm => "the term before has no normal form".to_owned(),
            Mistake::DoesNotFollow => "this term does not follow from the one before".to_owned(),
            Mistake::RepeatedName(name) => format!("the name `{name}` has been used already"),
            Mistake::FreeInDefinition(name) => {
                format!("a definition has a free variable: `{name}`")
            }
        }
    }
}
