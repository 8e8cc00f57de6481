//! Michaelson's style, in which a body is one expression and each application has its own
//! parentheses.
//!
//! ```text
//! (λx.x λy.y)     usually   λx. (x (λy. y))
//!                 here      (λx. x) (λy. y)
//! ```
//!
//! The grammar lets a body reach as far as it can. So this reading is a change to the tree: all but
//! the first atom of a body moves out of its abstraction.

use crate::calculus::{Definitions, deeper};
use crate::syntax::Diagnostic;
use crate::syntax::resolver::Reading;
use crate::syntax::tree::{Construct, Forest, Parsed, Tree};
use crate::wording::{Prose, Setting, Syntax};

/// Nobody writes a longer statement in this style, and comparing the readings takes time.
const LONGEST_COMPARED: usize = 2000;

pub(crate) fn regrouped<'t>(node: &Tree<'t>, forest: &'t Forest<'t>) -> Tree<'t> {
    let mut children = Vec::new();
    match node.kind {
        Construct::Sequence => spread(node.children, forest, &mut children),
        _ => children.extend(node.children.iter().map(|it| deeper(|| regrouped(it, forest)))),
    }
    forest.node(node.kind, node.span, &children)
}

fn spread<'t>(run: &[Tree<'t>], forest: &'t Forest<'t>, atoms: &mut Vec<Tree<'t>>) {
    for node in run {
        let (Construct::Abstraction, [binders @ .., body]) = (node.kind, node.children) else {
            atoms.push(deeper(|| regrouped(node, forest)));
            continue;
        };
        let start = atoms.len();
        deeper(|| spread(body.children, forest, atoms));
        if let Some(first) = atoms.get_mut(start) {
            *first = forest.abstraction(binders.to_vec(), *first);
        }
    }
}

/// A note on the first statement that could be meant in this style, and would then be another term.
pub(crate) fn note<'t>(
    parsed: &Parsed<'t>,
    forest: &'t Forest<'t>,
    reading: Reading<'_>,
    definitions: &Definitions,
) -> Option<Diagnostic> {
    let mut terms = parsed
        .iter()
        .flatten()
        .map(|it| it.term())
        .filter(|it| it.span.range().len() <= LONGEST_COMPARED);
    terms.find_map(|node| {
        // The parameters of a definition make an abstraction with no λ, which is no sign of this
        // style.
        let run =
            if matches!(node.kind, Construct::Abstraction) { node.children.last()? } else { node };
        let mut differs = false;
        (expressions_in(run, &mut differs)? == 1 && differs).then_some(())?;
        let (usual, other) = (
            reading.try_out(node, definitions)?,
            reading.try_out(&regrouped(node, forest), definitions)?,
        );
        (other.free_names().len() <= usual.free_names().len()).then(|| {
            let as_read =
                reading.quote(node, definitions).map(|term| format!(", which gives `{term}`"));
            let help = Prose::from("if a body is one expression, as in Michaelson's book, use ")
                + Setting::Syntax(Syntax::Bracketed);
            Diagnostic::note(format!(
                "let each body reach as far right as it can{}",
                as_read.unwrap_or_default()
            ))
            .with_help(help)
            .at(reading.source, node.span)
        })
    })
}

/// How many expressions a run has in this style. It is `None` unless each pair of parentheses holds
/// exactly two. It sets `differs` if some body would end sooner than usual.
fn expressions_in(run: &Tree<'_>, differs: &mut bool) -> Option<usize> {
    let count = |node: &Tree<'_>| match node.kind {
        Construct::Abstraction => deeper(|| expressions_in(node.children.last()?, differs))
            .inspect(|count| *differs |= *count > 1),
        Construct::Sequence => (deeper(|| expressions_in(node, differs))? == 2).then_some(1),
        Construct::Word | Construct::Number => Some(1),
        _ => None,
    };
    run.children.iter().map(count).sum()
}
