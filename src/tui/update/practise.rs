//! Practice: the user picks the strategy's redex and types the next term.

use crate::check::diagnose_answer;
use crate::explain::{Reason, Working};
use crate::print::{Notation, binders_within};
use crate::reduce::{Arrival, Cause, Redex, Rule, why_not};
use crate::syntax::{Diagnostic, ReadOptions, Source, Written};
use crate::term::{Term, effort};
use crate::tui::state::{App, Practice, Preview, Purpose};
use crate::wording::Syntax;

const ANSWER: &str = "your answer";
const NODES_OF_ANSWER: u64 = 200;
/// At most this many δ steps are taken for the student, since a longer run may never end.
const MAX_PASSED: u64 = 300;
const MAX_EFFORT_PASSING: u64 = 2_000_000;

impl App {
    pub(super) fn toggle_practice(&mut self) {
        match self.practice.take() {
            Some(practice) => self.say(format!("Practice is over: {}.", practice.tally())),
            None if self.reduction.shown.ending.is_some() => {
                self.say("No step is left to practise. r starts again.")
            }
            None => {
                self.practice = Some(Practice::default());
                // The steps ahead would give the answers away.
                self.replan();
                self.pass_delta_steps();
            }
        }
    }

    pub(super) fn toggle_delta(&mut self) {
        self.score(|practice| practice.asks_for_delta ^= true);
        let is_asked = self.practice.is_some_and(|practice| practice.asks_for_delta);
        self.say(if is_asked {
            "The δ steps are yours too."
        } else {
            "The δ steps are taken for you."
        });
        self.pass_delta_steps();
    }

    /// Goes on to the next step that is the student's.
    pub(super) fn pass_delta_steps(&mut self) {
        let max_effort = effort() + MAX_EFFORT_PASSING;
        for _ in 0..MAX_PASSED {
            let is_delta = self.question().is_some_and(|redex| redex.rule() == Rule::Delta);
            if !is_delta
                || self.practice.is_some_and(|it| it.asks_for_delta)
                || effort() > max_effort
            {
                return;
            }
            self.forward();
        }
    }

    /// The redex that is asked for.
    fn question(&self) -> Option<Redex> {
        self.reduction
            .shown
            .entry
            .redex
            .filter(|_| self.reduction.shown.ending.is_none() && self.practice.is_some())
    }

    fn score(&mut self, change: impl FnOnce(&mut Practice)) {
        self.practice.as_mut().map(change);
    }

    /// Counts a hint, and says whether it is the first for this question.
    fn take_hint(&mut self) -> bool {
        self.score(|it| (it.hints, it.hints_on_this) = (it.hints + 1, it.hints_on_this + 1));
        self.practice.is_some_and(|practice| practice.hints_on_this == 1)
    }

    fn working(&self, redex: Redex) -> Working {
        Working::of(
            &self.reduction.shown.term,
            redex,
            Reason::Strategy(self.reduction.shown.entry.method),
            self.printer(),
        )
    }

    pub(super) fn answer_with_redex(&mut self) {
        let Some(wanted) = self.question() else { return };
        match self.reduction.choice {
            None => self.say("Select a redex with ↑ and ↓ first."),
            Some(choice) if choice == wanted => {
                self.score(|practice| practice.hints_on_this = 0);
                self.begin_typing(Purpose::Answer, "");
            }
            Some(choice) => {
                self.score(|practice| practice.wrong += 1);
                let (term, method) =
                    (&self.reduction.shown.term, self.reduction.shown.entry.method);
                let why = why_not(term, Some(wanted), choice, method);
                self.refuse(format!("That is a redex, but not the next one: {why}."));
            }
        }
    }

    pub(super) fn hint_at_redex(&mut self) {
        let Some(wanted) = self.question() else { return };
        if self.take_hint() {
            self.say(format!(
                "Hint: the step is {}. Tab again selects it.",
                self.working(wanted).title
            ));
        } else {
            self.reduction.choice = Some(wanted);
        }
    }

    pub(super) fn hint_at_term(&mut self) {
        let Some(redex) = self.question() else { return };
        let hint = if self.take_hint() {
            let Working { remark, columns: [named, ..], .. } = self.working(redex);
            let rows = named.into_iter().map(|row| row.reason.text);
            format!(
                "Hint: {}. Tab again shows the answer.",
                remark.into_iter().chain(rows).collect::<Vec<_>>().join("; ")
            )
        } else {
            let next = self.reduction.history.term_after(self.step());
            let printer = self.printer().in_notation(Notation::Named);
            next.map_or("The next term is too large.".to_owned(), |next| {
                format!("The next term is {}", printer.start(&next, NODES_OF_ANSWER))
            })
        };
        self.set_preview(Preview::remark(hint));
    }

    pub(super) fn answer_with_term(&mut self, text: &str) -> Result<(), Preview> {
        let Some(redex) = self.question() else { return Ok(()) };
        let next = self.reduction.history.term_after(self.step());
        // `0 1` could be in any notation, so an answer that is right in one of them is right.
        let syntaxes = [Syntax::Words, Syntax::Letters, Syntax::Debruijn, Syntax::Nameless];
        // An answer may unfold names on the way, unless that is the very step that is asked for.
        let is_next = |answer: &Term| {
            next.as_ref().is_some_and(|next| {
                next == answer || redex.rule() != Rule::Delta && next.is_equivalent_to(answer)
            })
        };
        let is_right =
            |syntax| self.read_answer(text, syntax).is_ok_and(|answer| is_next(&answer.term));
        if !syntaxes.into_iter().any(is_right) {
            let answer = self
                .read_answer(text, Syntax::Auto)
                .map_err(|errors| Preview::of_errors(&errors, text))?;
            if answer.term == self.reduction.shown.term && self.accept_renaming(&answer.term) {
                return Ok(());
            }
            if !is_next(&answer.term) {
                self.score(|practice| practice.wrong += 1);
                let strategy = self.reduction.shown.entry.method.strategy();
                let finding = diagnose_answer(&self.reduction.shown.term, redex, &answer, strategy);
                let source = Source::new(ANSWER, text);
                let part = finding.at.and_then(|at| answer.places.of(&answer.term, at, &source));
                let error = Diagnostic::error(finding.mistake.message());
                return Err(Preview::of_errors(
                    &[part.into_iter().fold(error, |it, span| it.at(&source, span))],
                    text,
                ));
            }
        }
        self.score(|practice| practice.right += 1);
        self.forward();
        self.pass_delta_steps();
        self.say(if self.reduction.shown.ending.is_some() {
            "Right, and that was the last step."
        } else {
            "Right."
        });
        Ok(())
    }

    /// Accepts an answer that only renames a binder, as books do before they substitute. The
    /// question stays open.
    fn accept_renaming(&mut self, renamed: &Term) -> bool {
        let [before, after] =
            [&self.reduction.shown.term, renamed].map(|it| binders_within(it, 0..it.size()));
        let Some(((at, _), _)) = before.into_iter().zip(after).find(|(old, new)| old != new) else {
            return false;
        };
        self.branch(renamed, Arrival { cause: Cause::Renaming, at });
        self.reduction.choice = self.question();
        self.begin_typing(Purpose::Answer, "");
        let rule = self.reduction.choice.map_or(Rule::Beta, Redex::rule).symbol();
        self.set_preview(Preview::remark(format!(
            "That renaming is right. Now take the {rule} step."
        )));
        true
    }

    fn read_answer(&mut self, text: &str, syntax: Syntax) -> Result<Written, Vec<Diagnostic>> {
        let options = ReadOptions {
            syntax,
            context: self.reduction.subject.context.clone(),
            ..self.session.read.clone()
        };
        let source = Source::new(ANSWER, text);
        self.session.peek(&source, &options)?.into_only_term(&source)
    }
}
