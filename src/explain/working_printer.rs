//! Writes the terms of a working, and tells what each variable is so that it can be coloured.

use std::ops::Range;

use super::isolated::IsolatedRedex;
use crate::print::{Label, Notation, Phrase, Piece, Printer, Role, Spelling, Token};
use crate::term::{Index, Kind, Level, Position, Term};

#[derive(Clone, Copy)]
pub(super) struct WorkingPrinter<'s> {
    pub(super) plain: Printer<'s>,
    isolated: &'s IsolatedRedex,
    /// Whether the terms stand under the redex's λ.
    is_in_body: bool,
    /// Whether the terms have the shape of the result, in which the copies of the argument are
    /// marked.
    is_result: bool,
}

impl<'s> WorkingPrinter<'s> {
    pub(super) fn new(printer: Printer<'s>, isolated: &'s IsolatedRedex) -> WorkingPrinter<'s> {
        WorkingPrinter { plain: printer, isolated, is_in_body: false, is_result: false }
    }

    pub(super) fn in_body(self) -> WorkingPrinter<'s> {
        WorkingPrinter { is_in_body: true, ..self }
    }

    pub(super) fn of_result(self) -> WorkingPrinter<'s> {
        WorkingPrinter { is_result: true, ..self }
    }

    /// The term in parentheses, unless it is written as one word.
    pub(super) fn atom(self, term: &Term) -> Phrase {
        if term.child(0).is_none() {
            self.show(term)
        } else {
            Phrase::from("(") + self.show(term) + ")"
        }
    }

    /// Prints the term with each binder under its hint, even where that captures a variable.
    pub(super) fn show(self, term: &Term) -> Phrase {
        let (landings, mut phrase) = (self.landings(), Phrase::default());
        self.plain.tokens_as_hinted(term, |token| {
            let word = Phrase::of(self.plain.spell(&token.piece), self.role(&token, term));
            let start = phrase.text.len();
            phrase = std::mem::take(&mut phrase) + word;
            if landings.iter().any(|landing| landing.contains(&token.at)) {
                phrase.roles.push((start..phrase.text.len(), Role::Landed));
            }
        });
        phrase
    }

    /// Where the copies of the argument are in the result.
    fn landings(self) -> Vec<Range<Position>> {
        let redex = &self.isolated.redex;
        let (Some(body), Some(argument), true) =
            (redex.child(0).and_then(|it| it.child(0)), redex.child(1), self.is_result)
        else {
            return Vec::new();
        };
        let replaced = body.subterms().filter(
            |sub| matches!(sub.term.kind(), Kind::Bound(Index(index)) if *index == sub.depth),
        );
        let starts =
            replaced.zip(0..).map(|(sub, earlier)| sub.at + earlier * (argument.size() - 1));
        starts.map(|start| start..start + argument.size()).collect()
    }

    fn role(self, token: &Token, term: &Term) -> Option<Role> {
        let around = &self.isolated.names.around;
        match token.piece {
            Piece::Bound { binder: None, index, .. } => {
                let outwards = index.0 - term.subterm_at(token.at).depth;
                Some(outwards.checked_sub(self.is_in_body.into()).map_or(
                    Role::Replaced,
                    |outwards| {
                        Index(outwards).level(around.len() as u32).map_or(Role::Free, Role::Outer)
                    },
                ))
            }
            Piece::Free { name, .. } => {
                let is_named = self.plain.options.notation == Notation::Named;
                let binds =
                    |above: &Term| matches!(above.kind(), Kind::Lam(hint, _) if *hint == name);
                Some(if is_named && term.path_to(token.at).any(|above| binds(above.term)) {
                    Role::Inner(Spelling::from(name).stem)
                } else if is_named
                    && self.is_in_body
                    && self.isolated.names.binders.first() == Some(&name)
                {
                    Role::Replaced
                } else {
                    let level = around.iter().rposition(|outer| *outer == name);
                    level.map_or(Role::Free, |level| Role::Outer(Level(level as u32)))
                })
            }
            _ => plain_role(token),
        }
    }
}

/// Turns tokens that have their names already into a phrase.
pub(crate) fn phrase_of(tokens: &[Token], printer: Printer<'_>) -> Phrase {
    let words =
        tokens.iter().map(|token| Phrase::of(printer.spell(&token.piece), plain_role(token)));
    words.fold(Phrase::default(), |phrase, word| phrase + word)
}

fn plain_role(token: &Token) -> Option<Role> {
    match token.piece {
        Piece::Binder { name, .. } | Piece::Bound { name, .. } => Some(Role::Inner(name.stem)),
        Piece::Free { .. } => Some(Role::Free),
        Piece::Folded(_) => Some(Role::Folded),
        Piece::Defined(name) if Label::is_spelt_as(name) => Some(Role::Folded),
        _ => None,
    }
}
