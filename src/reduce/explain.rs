//! A step's explanation: why this redex, and the step worked out in each of the three calculi.
//!
//! None of the three looks at the stepper's result. Each has its own rules in its own file.

pub(super) mod de_bruijn;
mod exercise;
mod locally_nameless;
mod named;
mod scene;
mod speller;

use scene::Scene;
use speller::Speller;
pub(crate) use speller::phrase_of;

use super::{Contraction, Limits, Redex, Strategy, rules};
use crate::print::{Notation, Outline, Phrase, Printer};
use crate::syntax::count;
use crate::term::{Kind, Name, Subterm, Term};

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
    pub(crate) text: Phrase,
}

fn row(label: impl Into<String>, text: impl Into<Phrase>) -> Row {
    Row { label: label.into(), text: text.into() }
}

impl Working {
    pub(crate) fn of(term: &Term, redex: Redex, reason: Reason, printer: Printer<'_>) -> Working {
        let subterm = term.subterm_at(redex.at);
        let Working { title, remark, .. } = Working::unworked(subterm.term, redex, reason);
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
            in_three_calculi(&Scene::open(term, subterm), printer)
        } else {
            let room = Limits::default().with_max_size(term.size().saturating_add(MOST_GROWTH));
            let Some(after) = redex.contract(term, room) else { return too_large("the result") };
            printers.map(|printer| before_and_after(term, &after, subterm, printer))
        };
        Working { title, remark, columns }
    }

    /// The same for an outline of the redex, in a term with these `free` variables. It is `None` if
    /// too much of it is open.
    pub(crate) fn of_outline(
        outline: &Outline<'_, '_>,
        free: &[Name],
        redex: Redex,
        reason: Reason,
        printer: Printer<'_>,
    ) -> Option<Working> {
        let hidden: u64 = outline.folds.iter().map(|(part, _)| part.sub.term.size() - 1).sum();
        let variables = || {
            outline
                .folds
                .iter()
                .map(|(part, _)| outline.folding.variables(part).count())
                .sum::<u64>()
        };
        let open = outline.top.sub.term.size() - hidden;
        let scene = (open <= MOST_NODES && variables() <= MOST_NODES)
            .then(|| Scene::folded(free, outline))?;
        let working = Working::unworked(outline.top.sub.term, redex, reason);
        if working.remark.is_none() {
            return Some(Working { columns: in_three_calculi(&scene, printer.brief()), ..working });
        }
        let indexed =
            de_bruijn::without_names(&scene.redex, printer.context, scene.around.len() as u32);
        let redexes = [named::with_names(&scene), indexed, scene.redex.clone()];
        let columns = Notation::ALL.map(|notation| {
            let (speller, redex) = (
                Speller::new(printer.brief().in_notation(notation), &scene),
                &redexes[notation as usize],
            );
            let after = rules::contract(redex).map(|after| row("by", speller.show(&after)));
            [row("replace", speller.show(redex))].into_iter().chain(after).collect()
        });
        Some(Working { columns, ..working })
    }

    /// For a name or a literal, with an outline of what it unfolds to.
    pub(crate) fn of_unfolding(
        leaf: &Term,
        outline: &Outline<'_, '_>,
        redex: Redex,
        reason: Reason,
        printer: Printer<'_>,
    ) -> Working {
        let columns =
            Notation::ALL.map(|notation| printer.brief().in_notation(notation)).map(|printer| {
                vec![
                    row("replace", printer.start(leaf, 1)),
                    row("by", phrase_of(&outline.tokens(), printer)),
                ]
            });
        Working { columns, ..Working::unworked(leaf, redex, reason) }
    }

    fn unworked(term: &Term, redex: Redex, reason: Reason) -> Working {
        Working {
            title: format!("{}, {}", redex.rule().symbol(), why(redex.contraction, reason)),
            remark: delta_rule(redex.contraction, term),
            columns: Default::default(),
        }
    }
}

fn in_three_calculi(scene: &Scene, printer: Printer<'_>) -> [Vec<Row>; 3] {
    let [by_name, by_index, by_atom] =
        Notation::ALL.map(|notation| Speller::new(printer.brief().in_notation(notation), scene));
    [
        named::work(scene, by_name),
        de_bruijn::work(scene, by_index),
        locally_nameless::work(scene, by_atom),
    ]
}

/// A δ step moves nothing under a binder, so it reads alike in all three.
fn before_and_after(
    before: &Term,
    after: &Term,
    redex: Subterm<'_>,
    printer: Printer<'_>,
) -> Vec<Row> {
    let part = |term| phrase_of(&printer.tokens_of_part(term, redex.at, MOST_NODES), printer);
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
