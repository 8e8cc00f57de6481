//! Which part has which letter. A part keeps its own for as long as it keeps coming up.

use std::fmt::Write;

use crate::print::{Notation, PrintOptions, Spelling};
use crate::term::{Name, Term};

/// Without the letters that would be taken for a combinator or for 0.
const ALPHABET: &str = "ABCDEFGHJLMNPQRTUVWXYZ";
/// A larger part is not recognised once it has been shifted.
pub(super) const MOST_SHIFTED: u64 = 300;
/// A larger part is recognised only for as long as no step has had to build it anew.
const MOST_COMPARED: u64 = 5000;

/// What stands for a folded part.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Label {
    Letter {
        number: usize,
        /// By how much its indices are higher here than where it got the letter.
        shift: i64,
        /// If not, only de Bruijn notation has indices to shift.
        has_bound: bool,
    },
    /// The definition or the literal that it is α-equal to.
    Name(Name),
}

/// What makes two parts the same: their text with names, and their indices up to a shift.
#[derive(Clone)]
pub(super) struct Likeness {
    pub(super) term: Term,
    pub(super) depth: u32,
    /// Of its variables that are bound further out.
    pub(super) names: Vec<Spelling>,
}

#[derive(Clone, Default)]
pub(crate) struct Letters {
    /// In the order of the alphabet, each with the page on which it last stood.
    parts: Vec<(Likeness, u64)>,
    page: u64,
}

impl Letters {
    /// `A` to `Z`, and then `A1` and so on.
    pub(crate) fn name(number: usize) -> Name {
        Name::from_series(&Vec::from_iter(ALPHABET.chars()), number)
    }

    /// From now on, the letters so far may be given to other parts once the alphabet has run out.
    pub(crate) fn turn_page(&mut self) {
        self.page += 1;
    }

    #[cfg(test)]
    pub(super) fn part(&self, number: usize) -> &Term {
        &self.parts[number].0.term
    }

    pub(super) fn find(&self, part: &Likeness) -> Option<Label> {
        self.parts.iter().enumerate().find_map(|(number, (known, _))| {
            Some(Label::Letter {
                number,
                shift: known.shift_to(part)?,
                has_bound: part.term.reach() > 0,
            })
        })
    }

    pub(super) fn label(&mut self, part: Likeness) -> Label {
        if let Some(label @ Label::Letter { number, .. }) = self.find(&part) {
            self.parts[number].1 = self.page;
            return label;
        }
        let oldest = (0..self.parts.len()).min_by_key(|number| self.parts[*number].1);
        let is_spare = |number: &usize| {
            self.parts.len() >= ALPHABET.len() && self.parts[*number].1 < self.page
        };
        let (number, has_bound) =
            (oldest.filter(is_spare).unwrap_or(self.parts.len()), part.term.reach() > 0);
        self.parts.splice(number..self.parts.len().min(number + 1), [(part, self.page)]);
        Label::Letter { number, shift: 0, has_bound }
    }
}

impl Likeness {
    /// The shift that makes this part the other one, if there is one.
    pub(super) fn shift_to(&self, other: &Likeness) -> Option<i64> {
        let (mine, its) = (&self.term, &other.term);
        let of_bound = (mine.reach() > 0).then(|| i64::from(its.reach()) - i64::from(mine.reach()));
        let of_free = mine.has_free().then(|| i64::from(other.depth) - i64::from(self.depth));
        let shift = of_bound.or(of_free).unwrap_or(0);
        let by = of_bound.unwrap_or(0).unsigned_abs() as u32;
        let (lower, higher) = if shift < 0 { (its, mine) } else { (mine, its) };
        let is_same = mine.size() == its.size()
            && self.names == other.names
            && of_free.is_none_or(|free| free == shift)
            && (by == 0 || mine.size() <= MOST_SHIFTED)
            && (mine.address() == its.address() || mine.size() <= MOST_COMPARED)
            && lower.lifted(by).has_same_names(higher);
        is_same.then_some(shift)
    }
}

impl Label {
    /// With no brackets.
    pub(crate) fn bare(self) -> Name {
        match self {
            Label::Letter { number, .. } => Letters::name(number),
            Label::Name(name) => name,
        }
    }

    pub(crate) fn shifted(mut self, by: i64) -> Label {
        if let Label::Letter { shift, .. } = &mut self {
            *shift += by;
        }
        self
    }

    /// `‹A›`, `↑1‹A›` or `«pred»`. No variable can be written so, and every terminal font has these.
    pub(in crate::print) fn write(
        self,
        PrintOptions { notation, ascii, .. }: PrintOptions,
        text: &mut String,
    ) {
        if let Label::Letter { shift, has_bound, .. } = self
            && shift != 0
            && (notation == Notation::DeBruijn
                || notation == Notation::LocallyNameless && has_bound)
        {
            let _ = write!(text, "{}{shift}", if ascii { '^' } else { '↑' });
        }
        let (open, close) = match (self, ascii) {
            (Label::Letter { .. }, false) => ("‹", "›"),
            (Label::Letter { .. }, true) => ("<", ">"),
            (Label::Name(_), false) => ("«", "»"),
            (Label::Name(_), true) => ("<<", ">>"),
        };
        text.extend([open, self.bare().as_str(), close]);
    }
}
