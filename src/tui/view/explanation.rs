//! The contents of the pane under the term.

use ratatui::style::Style;
use ratatui::text::Span;

use crate::explain::WorkingRow;
use crate::reduce::Redex;

/// Text across the pane, and below it a column for each notation.
pub(super) struct Explanation {
    pub(super) title: Span<'static>,
    pub(super) sentences: Vec<String>,
    pub(super) columns: [Vec<WorkingRow>; 3],
    /// Rows that go across the pane, in place of the columns.
    pub(super) across: Vec<WorkingRow>,
    /// The redex that it works out.
    pub(super) redex: Option<Redex>,
}

impl Explanation {
    pub(super) fn of_sentences(
        title: impl Into<String>,
        style: Style,
        sentences: Vec<String>,
    ) -> Explanation {
        Explanation {
            title: Span::styled(title.into(), style),
            sentences,
            columns: Default::default(),
            across: Vec::new(),
            redex: None,
        }
    }
}

/// The text with a capital letter and a full stop.
pub(super) fn sentence(text: &str) -> String {
    let mut characters = text.chars();
    let first = characters.next().map(|first| first.to_ascii_uppercase());
    first.into_iter().chain(characters).chain(['.']).collect()
}
