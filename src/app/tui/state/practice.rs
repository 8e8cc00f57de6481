//! The score of a practice.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Practice {
    pub(crate) right: u32,
    pub(crate) wrong: u32,
    pub(crate) hints: u32,
    /// How many hints this question has had. The second one gives the answer.
    pub(crate) hints_on_this: u32,
    /// Whether the student takes the δ steps too. If not, they are taken automatically.
    pub(crate) asks_for_delta: bool,
    /// Whether the question is the result of the substitution or shift that the term was written with.
    pub(crate) asks_for_result: bool,
}

impl Practice {
    pub(crate) fn tally(self) -> String {
        let hints = crate::wording::count(self.hints.into(), "hint");
        format!("{} right, {} wrong, {hints}", self.right, self.wrong)
    }
}
