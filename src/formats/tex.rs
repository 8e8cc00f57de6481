//! Cuts a LaTeX document into pieces: its mathematics and its listings.

use std::ops::Range;

use super::fragment::{Fragment, FragmentKind};
use super::macros::Macros;
use crate::syntax::Source;
use crate::syntax::dialects::latex::{command_at, is_math_environment};

/// The signs that open mathematics, with those that close it.
const DELIMITERS: [(&str, &str); 4] = [("$$", "$$"), ("$", "$"), ("\\[", "\\]"), ("\\(", "\\)")];

pub(super) struct Mathematics {
    /// The offset after it.
    pub(super) end: usize,
    pub(super) is_block: bool,
    pub(super) is_closed: bool,
}

pub(super) fn pieces(source: &Source) -> Vec<Fragment> {
    let (text, mut macros) = (source.text(), Macros::new(source));
    let (mut pieces, mut at) = (Vec::new(), 0);
    while let Some(found) = text[at..].find(['%', '$', '\\']) {
        let start = at + found;
        let rest = &text[start..];
        let end_before = |closing: &str| start + rest.find(closing).unwrap_or(rest.len());
        at = if let Some(end) = macros.define(start) {
            end
        } else if let Some(Mathematics { end, is_block, .. }) = mathematics_at(text, start) {
            let is_trace = rest.starts_with("\\begin{align*}\n  & ");
            pieces.push(Fragment { is_trace, ..macros.piece(start..end, is_block) });
            end
        } else if rest.starts_with("\\end{document}") {
            break;
        } else {
            match environment_at(rest) {
                Some(name @ ("verbatim" | "Verbatim" | "lstlisting" | "alltt")) => {
                    let end = end_before(&format!("\\end{{{name}}}"));
                    pieces.push(listing(name, text, start..end));
                    end
                }
                Some("comment") => end_before("\\end{comment}"),
                _ if rest.starts_with('%') => end_before("\n"),
                _ => start + command_at(rest).len(),
            }
        };
    }
    pieces
}

/// The name of the environment that begins here.
fn environment_at(text: &str) -> Option<&str> {
    let rest = text.strip_prefix("\\begin{")?;
    Some(rest[..rest.floor_char_boundary(32)].split_once('}')?.0)
}

/// The code of an environment, which starts on the line after its `\begin` and its options.
fn listing(environment: &str, text: &str, range: Range<usize>) -> Fragment {
    let is_marked = environment == "lstlisting";
    let mut piece =
        Fragment::new(if is_marked { FragmentKind::Listing } else { FragmentKind::Plain }, true);
    let opening = "\\begin{}".len() + environment.len();
    let start = (range.start + text[range.clone()].find('\n').unwrap_or(opening)).min(range.end);
    piece.excerpt.push(&text[start..range.end], start);
    piece
}

/// The mathematics that opens at this offset, if any does.
pub(super) fn mathematics_at(text: &str, start: usize) -> Option<Mathematics> {
    let rest = &text[start..];
    let (opening, closing) = match environment_at(rest).filter(|it| is_math_environment(it)) {
        Some(name) => (format!("\\begin{{{name}}}"), format!("\\end{{{name}}}")),
        None => {
            let (opening, closing) = DELIMITERS.iter().find(|(it, _)| rest.starts_with(it))?;
            (opening.to_string(), closing.to_string())
        }
    };
    let end = end_of_mathematics(text, start + opening.len(), &closing);
    let is_block = !matches!(opening.as_str(), "$" | "\\(");
    Some(Mathematics { end, is_block, is_closed: text[..end].ends_with(&closing) })
}

/// The offset after `closing`. Mathematics that is never closed ends with its paragraph, as in TeX.
fn end_of_mathematics(text: &str, mut at: usize, closing: &str) -> usize {
    let mut braces = 0_usize;
    while let Some(found) = text[at..].find(['%', '$', '\\', '{', '}', '\n']) {
        at += found;
        let rest = &text[at..];
        // Inside `\text{…}`, a `$` opens mathematics of its own.
        if rest.starts_with(closing) && (braces == 0 || !closing.starts_with('$')) {
            return at + closing.len();
        }
        at += match rest.as_bytes()[0] {
            b'\n' if rest[1..].trim_start_matches([' ', '\t']).starts_with('\n') => return at,
            b'%' => rest.find('\n').unwrap_or(rest.len()),
            b'\\' => command_at(rest).len(),
            other => {
                braces = (braces + usize::from(other == b'{'))
                    .saturating_sub(usize::from(other == b'}'));
                1
            }
        };
    }
    text.len()
}
