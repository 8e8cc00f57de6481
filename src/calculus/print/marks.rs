//! Which tokens are part of a redex, and the line that underlines them.

use std::io::{self, Write};
use std::iter::repeat_n;
use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::{Piece, Printer, Token, ascii_character};
use crate::calculus::term::{Position, Term};

/// The parts of a redex.
#[derive(Clone, Debug, Default)]
pub(crate) struct Marks {
    /// The function of the redex. If the redex is no application, this is the whole redex.
    pub(crate) function: Range<Position>,
    pub(crate) argument: Range<Position>,
    /// The binder whose variables are about to go.
    pub(crate) binder: Option<Position>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mark {
    Function,
    Argument,
    Replaced,
}

impl Marks {
    pub(crate) fn of(&self, token: &Token) -> Option<Mark> {
        match token.piece {
            Piece::Bound { binder, .. } if binder.is_some() && binder == self.binder => {
                Some(Mark::Replaced)
            }
            _ if self.function.contains(&token.at) => Some(Mark::Function),
            _ if self.argument.contains(&token.at) => Some(Mark::Argument),
            _ => None,
        }
    }

    /// Whether the token is in the redex, counting the blank between its two parts.
    pub(crate) fn covers(&self, token: &Token) -> bool {
        let is_between = matches!(token.piece, Piece::Gap(_))
            && !self.argument.is_empty()
            && token.at + 1 == self.function.start;
        is_between || self.of(token).is_some()
    }
}

impl Mark {
    pub(crate) fn symbol(self) -> char {
        match self {
            Mark::Function => '━',
            Mark::Argument => '┅',
            Mark::Replaced => '▲',
        }
    }
}

impl Printer<'_> {
    /// The line to print under the term, with no blanks after its last mark.
    pub(crate) fn underline(
        self,
        term: &Term,
        marks: &Marks,
        output: &mut impl Write,
    ) -> io::Result<()> {
        let (mut spelt, mut has_begun, mut blanks) = (String::new(), false, 0);
        self.stream_with(term, output, |token, underline| {
            if token.at >= marks.function.end.max(marks.argument.end) {
                return;
            }
            spelt.clear();
            self.write(&token.piece, &mut spelt);
            let symbol = match marks.of(token) {
                Some(Mark::Replaced) => Mark::Function.symbol(),
                Some(mark) => mark.symbol(),
                None if has_begun => return blanks += spelt.width(),
                None => ' ',
            };
            has_begun |= symbol != ' ';
            let symbol = ascii_character(symbol).filter(|_| self.options.ascii).unwrap_or(symbol);
            underline.extend(repeat_n(' ', std::mem::take(&mut blanks)));
            underline.extend(repeat_n(symbol, spelt.width()));
        })
    }
}
