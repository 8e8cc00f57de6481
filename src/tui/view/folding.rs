//! Folds the term until it fits its pane together with the legend of its letters.

use ratatui::text::Line;

use super::legend::Legend;
use super::sheet::Sheet;
use crate::print::{Abbreviations, Folded, Folding, Label};
use crate::term::Subterm;
use crate::tui::state::App;

/// Folding looks at one node for every three cells of the pane, and at no fewer than the minimum
/// below.
const CELLS_FOR_A_NODE: usize = 3;
const MIN_SURVEYED: usize = 600;

pub(super) struct FoldedSheet<'a> {
    pub(super) sheet: Sheet<'a>,
    pub(super) legend: Vec<Line<'static>>,
    /// The letters that the legend spells. The rest of the frame may use no others.
    pub(super) abbreviations: Abbreviations<'a>,
    /// The parts of the term that these abbreviations stand for.
    pub(super) abbreviated: Vec<(Subterm<'a>, Label)>,
}

impl<'a> FoldedSheet<'a> {
    /// Folds the term into this many rows. It returns `None` if the term is too large even to fold.
    pub(super) fn new(app: &'a App, open: &Sheet<'a>, rows: u16) -> Option<FoldedSheet<'a>> {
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
        let (sheet, legend) = (open.with_tokens(folded.tokens), legend.lines(&spelt));
        Some(FoldedSheet { sheet, legend, abbreviations, abbreviated })
    }
}

/// The ways to fold the term around what is highlighted in it.
pub(super) fn fold<'a>(
    sheet: &Sheet<'a>,
    nodes: usize,
    abbreviations: &Abbreviations<'_>,
) -> Option<Folding<'a>> {
    let (focus, options) = (sheet.highlight.kept_open(), sheet.printer.options);
    Folding::new(sheet.term, &focus, nodes.max(MIN_SURVEYED), options, abbreviations)
}
