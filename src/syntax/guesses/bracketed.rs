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
        let mut signs = Signs::default();
        let count = signs.expressions_in(run)?;
        let is_strict = count == 1 && signs.ends_sooner && !signs.has_lone_abstraction;
        let is_loose = count <= run.children.len().min(2) && signs.has_needless_parentheses;
        if !is_strict && !is_loose {
            return None;
        }
        let usual = reading.try_out(node, definitions)?;
        let other = reading.try_out(&regrouped(node, forest), definitions)?;
        (other.free_names().len() <= usual.free_names().len()).then(|| {
            let as_read = reading.as_read(node, definitions);
            let help = Prose::from("if a body is one expression, use ");
            Diagnostic::note(as_read.unwrap_or("each body reaches as far right as it can".into()))
                .with_help(help + Setting::Syntax(Syntax::Bracketed))
                .at(reading.source, node.span)
        })
    })
}

#[derive(Default)]
struct Signs {
    /// Some body would end sooner than usual.
    ends_sooner: bool,
    /// A body starts as in `λp. (q p) r`, where the usual reading needs no parentheses.
    has_needless_parentheses: bool,
    /// The style needs no parentheses in `(λc. c)`, but some of its users write them.
    has_lone_abstraction: bool,
}

impl Signs {
    /// How many expressions a run has in this style. It is `None` if the run cannot be in it.
    fn expressions_in(&mut self, run: &Tree<'_>) -> Option<usize> {
        let is_abstraction = |it: &Tree<'_>| matches!(it.kind, Construct::Abstraction);
        let count = |node: &Tree<'_>| match (node.kind, node.children) {
            (Construct::Abstraction, [.., body]) => {
                self.has_needless_parentheses |= matches!(
                    body.children,
                    [Tree { kind: Construct::Sequence, children: [_, _], .. }, _, ..]
                );
                deeper(|| self.expressions_in(body)).inspect(|it| self.ends_sooner |= *it > 1)
            }
            (Construct::Sequence, [first, ..]) => {
                let count = deeper(|| self.expressions_in(node))?;
                self.has_lone_abstraction |= count == 1;
                (count == 2 || count == 1 && is_abstraction(first)).then_some(1)
            }
            (Construct::Word | Construct::Number, _) => Some(1),
            _ => None,
        };
        run.children.iter().map(count).sum()
    }
}
