//! Writes the terms of a working: it tells what each variable is, and spells the folded parts.

use std::ops::Range;

use super::de_bruijn::without_names;
use super::scene::{Hole, Scene};
use crate::print::{Label, Notation, Phrase, Piece, Printer, Role, Spelling, Token};
use crate::term::{Index, Kind, Level, Name, Position, Term};

#[derive(Clone, Copy)]
pub(super) struct Speller<'s> {
    pub(super) printer: Printer<'s>,
    scene: &'s Scene,
    /// Whether the terms stand under the redex's λ.
    is_in_body: bool,
    /// Whether they have the shape of the result, in which the argument is pointed out.
    is_result: bool,
}

impl<'s> Speller<'s> {
    pub(super) fn new(printer: Printer<'s>, scene: &'s Scene) -> Speller<'s> {
        Speller { printer, scene, is_in_body: false, is_result: false }
    }

    pub(super) fn in_body(self) -> Speller<'s> {
        Speller { is_in_body: true, ..self }
    }

    pub(super) fn of_result(self) -> Speller<'s> {
        Speller { is_result: true, ..self }
    }

    /// In parentheses, unless it is written as one word.
    pub(super) fn atom(self, term: &Term) -> Phrase {
        let is_word = term.child(0).is_none() || self.scene.hole(term).is_some();
        if is_word { self.show(term) } else { Phrase::from("(") + self.show(term) + ")" }
    }

    /// Every binder is named by its hint, whatever that captures.
    pub(super) fn show(self, term: &Term) -> Phrase {
        let mut holes = Vec::new();
        let outline = self.without_holes(term, &mut |hole, now| holes.push(self.hole(hole, now)));
        let (mut holes, landings) = (holes.into_iter(), self.landings());
        let mut phrase = Phrase::default();
        self.printer.tokens_as_hinted(&outline, |token| {
            let word = match token.piece {
                Piece::Free { name, .. } if name == Name::unwritable("") => {
                    holes.next().unwrap_or_default()
                }
                _ => Phrase::of(self.printer.spell(&token.piece), self.role(&token, &outline)),
            };
            let start = phrase.text.len();
            phrase = std::mem::take(&mut phrase) + word;
            if landings.iter().any(|landing| landing.contains(&token.at)) {
                phrase.roles.push((start..phrase.text.len(), Role::Landed));
            }
        });
        phrase
    }

    /// With a leaf for each hole and what it is applied to.
    fn without_holes(self, term: &Term, found: &mut dyn FnMut(&Hole, &[&Term])) -> Term {
        let Some((hole, now)) = self.scene.hole(term) else {
            return term.map_children(|_, child| self.without_holes(child, found));
        };
        found(hole, &now);
        Term::free(Name::unwritable(""))
    }

    /// Where the copies of the argument are in the result.
    fn landings(self) -> Vec<Range<Position>> {
        let redex = self.without_holes(&self.scene.redex, &mut |_, _| {});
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
        let around = &self.scene.around;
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
                let is_named = self.printer.options.notation == Notation::Named;
                let binds =
                    |above: &Term| matches!(above.kind(), Kind::Lam(hint, _) if *hint == name);
                Some(if is_named && term.path_to(token.at).any(|above| binds(above.term)) {
                    Role::Inner(Spelling::from(name).stem)
                } else if is_named && self.is_in_body && self.scene.binders.first() == Some(&name) {
                    Role::Replaced
                } else {
                    let level = around.iter().rposition(|outer| *outer == name);
                    level.map_or(Role::Free, |level| Role::Outer(Level(level as u32)))
                })
            }
            _ => plain_role(token),
        }
    }

    /// The part's label, with what has been done to its variables: `↑1‹A›`, `‹A›[x := y]`.
    fn hole(self, hole: &Hole, now: &[&Term]) -> Phrase {
        let notation = self.printer.options.notation;
        let label = |label: Label| {
            Phrase::of(self.printer.spell(&Piece::Folded(label)), Some(Role::Folded))
        };
        let pairs = hole.variables.iter().zip(now).filter_map(|((leaf, name), now)| {
            // To open a variable with its own name gives just what the legend has.
            let is_as_named = now.global_name() == Some(*name);
            let before = match notation {
                Notation::Named => Term::free(*name),
                Notation::DeBruijn => without_names(leaf, self.printer.context, hole.depth),
                Notation::LocallyNameless => leaf.clone(),
            };
            (!is_as_named).then_some((before, *now))
        });
        let (kept, changed): (Vec<_>, Vec<_>) = pairs.partition(|(before, now)| before == *now);
        let index = |term: &Term| match term.kind() {
            Kind::Bound(Index(index)) => Some(i64::from(*index)),
            _ => None,
        };
        let mut shifts = changed.iter().map(|(before, now)| Some(index(now)? - index(before)?));
        let Some(first) = shifts.next() else { return label(hole.label) };
        if let Some(by) = first.filter(|_| shifts.all(|shift| shift == first)) {
            let cutoff = changed.iter().filter_map(|(before, _)| index(before)).min();
            match (kept.iter().filter_map(|(before, _)| index(before)).max(), cutoff) {
                (None, _) => return label(hole.label.shifted(by)),
                (Some(highest), Some(cutoff)) if highest < cutoff => {
                    let from = cutoff + i64::from(self.printer.options.index_base.first());
                    return Phrase::from(format!("↑{by},{from}")) + label(hole.label);
                }
                _ => {}
            }
        }
        let (sign, plain) = (
            if notation == Notation::Named { ":=" } else { "↦" },
            Speller::new(self.printer, self.scene),
        );
        let uncoloured = |term| plain.show(term).text;
        let entries: Vec<_> = changed
            .iter()
            .map(|(before, now)| format!("{} {sign} {}", uncoloured(before), uncoloured(now)))
            .collect();
        label(hole.label) + format!("[{}]", entries.join(", "))
    }
}

/// Tokens that have their names already.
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
        _ => None,
    }
}
