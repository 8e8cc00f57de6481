//! A step's explanation: why this redex, and the step worked out in each of the three calculi.
//!
//! None of the three looks at the stepper's result. Each has its own rules in its own file.

pub(super) mod de_bruijn;
mod exercise;
mod locally_nameless;
mod named;

use super::{Contraction, Limits, Redex, Strategy};
use crate::print::{Notation, Printer};
use crate::syntax::count;
use crate::term::{Kind, Subterm, Term};

/// No one reads the working of a larger redex. It also keeps the textbook recursion shallow.
const MOST_NODES: u64 = 600;

/// Finding the names in a larger term would hold up the screen.
const MOST_NODES_AROUND: u64 = 200_000;

/// A δ step that adds more nodes than this is not shown.
const MOST_GROWTH: u64 = 60_000;

/// Who picked a redex.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reason {
    Strategy(Strategy),
    User,
}

pub(crate) struct Working {
    /// The rule and the reason, such as `β, the leftmost outermost redex`.
    pub(crate) title: String,
    /// What holds in every notation.
    pub(crate) remark: Option<String>,
    /// In the order of [`Notation::ALL`]. The last row of each is what the redex becomes.
    pub(crate) columns: [Vec<Row>; 3],
}

pub(crate) struct Row {
    pub(crate) label: String,
    pub(crate) text: String,
}

fn row(label: impl Into<String>, text: String) -> Row {
    Row { label: label.into(), text }
}

/// In parentheses, unless it is a leaf.
fn as_atom(term: &Term, printer: Printer<'_>) -> String {
    let text = printer.as_hinted(term);
    if term.child(0).is_some() { format!("({text})") } else { text }
}

impl Working {
    pub(crate) fn of(term: &Term, redex: Redex, reason: Reason, printer: Printer<'_>) -> Working {
        let subterm = term.subterm_at(redex.at);
        let title = format!("{}, {}", redex.rule().symbol(), why(redex.contraction, reason));
        let remark = delta_rule(redex.contraction, subterm.term);
        let printers = Notation::ALL.map(|notation| printer.brief().in_notation(notation));
        let too_large = |what: &str| Working {
            title: title.clone(),
            remark: Some(format!("{what} is too large to work out here")),
            columns: Default::default(),
        };
        if subterm.term.size() > MOST_NODES {
            return too_large(&format!("a redex of {}", count(subterm.term.size(), "node")));
        }
        if term.size() > MOST_NODES_AROUND {
            return too_large(&format!("a term of {}", count(term.size(), "node")));
        }
        let columns = if remark.is_none() {
            let [by_name, by_index, by_atom] = printers;
            [
                named::work(term, subterm, by_name),
                de_bruijn::work(subterm, by_index),
                locally_nameless::work(term, subterm, by_atom),
            ]
        } else {
            let room = Limits::default().with_max_size(term.size().saturating_add(MOST_GROWTH));
            let Some(after) = redex.contract(term, room) else { return too_large("the result") };
            printers.map(|printer| before_and_after(term, &after, subterm, printer))
        };
        Working { title, remark, columns }
    }
}

/// A δ step moves nothing under a binder, so it reads alike in all three.
fn before_and_after(
    before: &Term,
    after: &Term,
    redex: Subterm<'_>,
    printer: Printer<'_>,
) -> Vec<Row> {
    let part = |term| printer.part(term, redex.at, MOST_NODES);
    vec![row("replace", part(before)), row("by", part(after))]
}

fn why(contraction: Contraction, reason: Reason) -> &'static str {
    let Reason::Strategy(strategy) = reason else { return "the redex that you chose" };
    match contraction {
        Contraction::Beta => match strategy {
            Strategy::Normal => "the leftmost outermost redex",
            Strategy::Applicative => "the leftmost innermost redex",
            Strategy::CallByName => "the redex at the head, outside every λ",
            Strategy::CallByValue => "the leftmost redex outside every λ whose argument is a value",
            Strategy::HeadSpine => "the innermost redex on the head spine",
            Strategy::HybridNormal => "the leftmost redex whose function is in head normal form",
            Strategy::HybridApplicative => "the first call of a value whose argument is reduced",
        },
        Contraction::Eta => "the outermost η-redex, as no β step is left",
        Contraction::Unfold => "as the strategy needs to look inside this name",
        Contraction::Encode => "as a literal is applied",
        Contraction::Fix => "as the strategy has come to fix with its function",
        Contraction::Compute => "as both operands are literals now",
        Contraction::Branch | Contraction::ApplyCondition => "as the condition is known now",
    }
}

fn delta_rule(contraction: Contraction, redex: &Term) -> Option<String> {
    let rule = match (contraction, redex.kind()) {
        (Contraction::Beta | Contraction::Eta, _) => return None,
        (_, Kind::Defined(definition)) => {
            return Some(format!("this one {} unfolds to its definition", definition.name));
        }
        (Contraction::Encode, _) => "a literal that is applied unfolds to its Church encoding",
        (Contraction::Fix, _) => "fix V → V (fix V): the function is handed its own fixed point",
        (Contraction::Branch, _) => "if keeps one branch and drops the other",
        (Contraction::ApplyCondition, _) => "a condition that is a function chooses for itself",
        _ => "an operator computes on its two literals",
    };
    Some(rule.to_owned())
}
