//! Folds the term until it fits its pane together with the legend of its letters.

use ratatui::text::Line;

use super::legend::Legend;
use super::term_view::TermView;
use crate::print::{Abbreviations, Folded, Folding, Label};
use crate::term::Subterm;
use crate::tui::state::App;

/// Folding looks at one node for every three cells of the pane, and at no fewer than the minimum
/// below.
const CELLS_FOR_A_NODE: usize = 3;
const MIN_SURVEYED: usize = 600;

pub(super) struct FoldedView<'a> {
    pub(super) view: TermView<'a>,
    pub(super) legend: Vec<Line<'static>>,
    /// The letters that the legend spells. The rest of the frame may use no others.
    pub(super) abbreviations: Abbreviations<'a>,
    /// The parts of the term that these abbreviations stand for.
    pub(super) abbreviated: Vec<(Subterm<'a>, Label)>,
}

impl<'a> FoldedView<'a> {
    /// Folds the term into this many rows. It returns `None` if the term is too large even to fold.
    pub(super) fn new(app: &'a App, open: &TermView<'a>, rows: u16) -> Option<FoldedView<'a>> {
        let letters = if open.is_preview { Vec::new() } else { app.shown.letters.clone() };
        let mut abbreviations = Abbreviations { letters, vocabulary: Some(app.vocabulary()) };
        let nodes = usize::from(open.width) * usize::from(rows) / CELLS_FOR_A_NODE;
        let folding = fold(open, nodes, &abbreviations)?;
        let legend = Legend::new(open, &abbreviations);
        let height = |folded: &Folded<'_>| {
            let legend = legend.lines(&legend.needed_for(folded.letters()));
            open.with_tokens(folded.tokens.clone()).rows.len() + legend.len()
        };
        let folded = folding.fit(|folded| height(folded) <= rows.into());

        let spelt = legend.needed_for(folded.letters());
        abbreviations.letters.retain(|letter| spelt.contains(&letter.name));
        let mut abbreviated = folding.least().folds;
        abbreviated.retain(|(_, label)| match label {
            Label::Letter(letter) => spelt.contains(letter),
            Label::Name(_) | Label::Cell(_) => true,
            Label::Ellipsis => false,
        });
        let (view, legend) = (open.with_tokens(folded.tokens), legend.lines(&spelt));
        Some(FoldedView { view, legend, abbreviations, abbreviated })
    }
}

/// The ways to fold the term around what is highlighted in it.
pub(super) fn fold<'a>(
    view: &TermView<'a>,
    nodes: usize,
    abbreviations: &Abbreviations<'_>,
) -> Option<Folding<'a>> {
    let (focus, options) = (view.highlight.kept_open(), view.printer.options);
    Folding::new(view.term, &focus, nodes.max(MIN_SURVEYED), options, abbreviations)
}
