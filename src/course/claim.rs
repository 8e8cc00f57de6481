//! What an arrow says about the terms on its two sides.

use crate::calculus::analyse::Equality;
use crate::calculus::reduce::{Rule, Strategy};
use crate::calculus::term::Form;
use crate::syntax::is_arrow;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Claim {
    pub(super) relation: Relation,
    /// Whether the arrow points backwards, so that the new term leads to the one before it.
    pub(super) is_backward: bool,
    /// The kind of normal form that the new term is said to be in, if any.
    pub(super) form: Option<Form>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Relation {
    Alpha,
    /// One step, with definitions left folded.
    One(Rule),
    /// One step of any kind.
    Any,
    /// Any number of η steps, or of δ steps.
    Only(Rule),
    /// Any number of β and δ steps, and also of η steps if `eta`.
    Many {
        eta: bool,
    },

    /// A line with no arrow. It may take any number of steps, though most often one is meant.
    Follows,
    Equal(Equality),

    // The rest are Elsa's. They expand the definitions on both sides.
    SameExpansion,
    ExpandedEta,
    OneBy(Strategy),
    ManyBy(Strategy),
    Normalises,
}

impl Relation {
    pub(super) fn can_take_many_steps(self) -> bool {
        use Relation::*;
        matches!(self, Only(_) | Many { .. } | Follows | Equal(_) | ManyBy(_) | Normalises)
    }
}

impl Claim {
    pub(super) const OF_BARE_LINE: Claim =
        Claim { relation: Relation::Follows, is_backward: false, form: None };

    /// The claim of an arrow, in textbook form or in Elsa's.
    pub(crate) fn parse(arrow: &str) -> Result<Claim, String> {
        let is_elsas_operator = arrow.len() > 2
            && arrow.starts_with(['=', '<'])
            && arrow.ends_with(['>', '='])
            && !arrow.starts_with("==");
        let claim = || {
            if is_elsas_operator { Claim::of_elsa(arrow) } else { Some(Claim::of_textbook(arrow)) }
        };
        is_arrow(arrow)
            .then(claim)
            .flatten()
            .ok_or_else(|| "an arrow is wanted, such as '=*>' or '->*'".to_owned())
    }

    /// The claim of an arrow such as `→β` or `->*`. The grammar has checked its label already.
    pub(super) fn of_textbook(arrow: &str) -> Claim {
        let label = arrow.trim_matches(|character: char| !character.is_alphabetic());
        let rule = match label.chars().next() {
            Some('β' | 'b') => Some(Rule::Beta),
            Some('δ' | 'd') => Some(Rule::Delta),
            Some('η' | 'e') => Some(Rule::Eta),
            _ => None,
        };
        let is_equation = arrow.starts_with(['=', '≡']) && !arrow.contains('>');
        let is_repeated = arrow.contains(['*', '↠']) || arrow.starts_with("->>");
        let relation = match (rule, is_repeated) {
            _ if arrow == "≡" => Relation::SameExpansion,
            (None, _) if !label.is_empty() => Relation::Alpha,
            _ if is_equation && (label.contains('η') || rule == Some(Rule::Eta)) => {
                Relation::Equal(Equality::BetaEta)
            }
            (Some(Rule::Delta), _) if is_equation => Relation::One(Rule::Delta),
            _ if is_equation => Relation::Equal(Equality::Beta),
            (None, false) => Relation::Any,
            (None, true) => Relation::Many { eta: true },
            (Some(rule), false) => Relation::One(rule),
            (Some(Rule::Beta), true) => Relation::Many { eta: false },
            (Some(rule), true) => Relation::Only(rule),
        };
        Claim { relation, is_backward: arrow.starts_with(['←', '<']), form: None }
    }

    /// The claim of one of Elsa's operators, such as `=b>`, `=n*:w>` or `<b=`.
    pub(super) fn of_elsa(operator: &str) -> Option<Claim> {
        let inside = operator.trim_matches(['=', '<', '>']);
        let (name, suffix) = inside.split_once(':').unwrap_or((inside, ""));
        let relation = match name {
            "a" => Relation::Alpha,
            "b" => Relation::One(Rule::Beta),
            "e" => Relation::ExpandedEta,
            "d" => Relation::SameExpansion,
            "n" => Relation::OneBy(Strategy::Normal),
            "p" => Relation::OneBy(Strategy::Applicative),
            "*" => Relation::Many { eta: false },
            "n*" => Relation::ManyBy(Strategy::Normal),
            "p*" => Relation::ManyBy(Strategy::Applicative),
            "~" => Relation::Normalises,
            _ => return None,
        };
        let form = match suffix {
            "" => None,
            "s" => Some(Form::Normal),
            "w" => Some(Form::WeakNormal),
            "h" => Some(Form::HeadNormal),
            _ => return None,
        };
        Some(Claim { relation, is_backward: operator.starts_with('<'), form })
    }
}
