//! Cuts a LaTeX document into pieces: its mathematics and its listings.

use super::fragment::{Fragment, FragmentKind};
use super::macros::Macros;
use crate::syntax::Source;
use crate::syntax::dialects::latex::{command_at, is_math_environment};

pub(super) fn pieces(source: &Source) -> Vec<Fragment> {
    let (text, mut macros) = (source.text(), Macros::new(source));
    let (mut pieces, mut at) = (Vec::new(), 0);
    while let Some(found) = text[at..].find(['%', '$', '\\']) {
        let start = at + found;
        let rest = &text[start..];
        if let Some(end) = macros.define(start) {
            at = end;
            continue;
        }
        let environment = rest
            .strip_prefix("\\begin{")
            .and_then(|it| Some(it[..it.floor_char_boundary(32)].split_once('}')?.0));
        let (opening, closing) = match environment {
            Some(name) => (&rest[.."\\begin{}".len() + name.len()], format!("\\end{{{name}}}")),
            None => {
                let pairs = [("%", "\n"), ("$$", "$$"), ("$", "$"), ("\\[", "\\]"), ("\\(", "\\)")];
                let (opening, closing) = pairs
                    .into_iter()
                    .find(|(opening, _)| rest.starts_with(opening))
                    .unwrap_or((command_at(rest), ""));
                (opening, closing.to_owned())
            }
        };
        at = start + opening.len();
        let is_listing =
            matches!(environment, Some("verbatim" | "Verbatim" | "lstlisting" | "alltt"));
        if opening == "%" || is_listing || environment == Some("comment") {
            let end = text[at..].find(&closing).map_or(text.len(), |length| at + length);
            if is_listing {
                let mut piece = Fragment::new(
                    if environment == Some("lstlisting") {
                        FragmentKind::Listing
                    } else {
                        FragmentKind::Plain
                    },
                    true,
                );
                let first_line = text[at..end].find('\n').map_or(at, |length| at + length);
                piece.excerpt.push(&text[first_line..end], first_line);
                pieces.push(piece);
            }
            at = end;
        } else if environment.map_or(!closing.is_empty(), is_math_environment) {
            at = end_of_mathematics(text, at, &closing);
            let is_trace = rest.starts_with("\\begin{align*}\n  & ");
            pieces.push(Fragment {
                is_trace,
                ..macros.piece(start..at, !matches!(opening, "$" | "\\("))
            });
        } else if rest.starts_with("\\end{document}") {
            break;
        }
    }
    pieces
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
