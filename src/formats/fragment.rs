//! A piece of a document that might hold terms, and the signs that it is a derivation.

use crate::syntax::dialects::latex::{self, command_at, is_arrow_command};
use crate::syntax::grammar::{Fault, Rule};
use crate::syntax::text::Excerpt;
use crate::syntax::{Source, Span, is_arrow};

/// A stretch of a document that might hold terms.
#[derive(Clone)]
pub(super) struct Fragment {
    pub(super) excerpt: Excerpt,
    pub(super) kind: FragmentKind,
    /// Whether it stands on lines of its own, and not inside a sentence.
    pub(super) is_block: bool,
    /// Whether the piece is laid out as `trace` writes it. It is then a derivation even with no
    /// step.
    pub(super) is_trace: bool,
    /// The error that came up in cutting the piece out, if any.
    pub(super) fault: Option<Fault>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum FragmentKind {
    Plain,
    Mathematics,
    /// Code that is marked as another language. People also mark terms so, just to get colours.
    Listing,
    /// Words with an arrow among them. It is never read, but it may deserve a note.
    Sentence,
}

impl Fragment {
    pub(super) fn new(kind: FragmentKind, is_block: bool) -> Fragment {
        Fragment { excerpt: Excerpt::default(), kind, is_block, is_trace: false, fault: None }
    }

    pub(super) fn starts_with_step(&self) -> bool {
        let text = &self.excerpt.text;
        starts_with_arrow(if self.kind == FragmentKind::Mathematics {
            without_opening(text)
        } else {
            text
        })
    }

    /// The arrow in plain text, if the piece has nothing else.
    pub(super) fn lone_arrow(&self) -> Option<String> {
        let text = Some(self.excerpt.text.as_str()).filter(|_| self.starts_with_step())?;
        let plain = match self.kind {
            FragmentKind::Mathematics => latex::as_plain_text(text)?,
            _ => text.to_owned(),
        };
        Some(plain.trim().to_owned()).filter(|it| is_arrow(it))
    }

    /// Where the piece stands in its source.
    pub(super) fn span(&self, source: &Source) -> Span {
        self.excerpt.origin(Span::new(0..self.excerpt.text.trim_end().len()), source)
    }

    pub(super) fn has_lambda(&self) -> bool {
        let text = &self.excerpt.text;
        let has_backslash = self.kind != FragmentKind::Mathematics && text.contains('\\');
        has_backslash || text.contains(['λ', '𝜆']) || text.contains("lambda")
    }

    /// Whether some arrow has the label of a rule. The arrow of a type or a function never has one.
    pub(super) fn has_labelled_arrow(&self) -> bool {
        const ARROWS: [&str; 9] = ["→", "->", "=>", "⇒", "⟶", "=", "\\to", "arrow", "\\equiv"];
        const LABELS: [&str; 13] = [
            "β", "α", "δ", "η", "beta", "\\beta", "\\alpha", "\\delta", "\\eta", "*", "\\ast",
            "b ", "b>",
        ];
        let text = &self.excerpt.text;
        let is_labelled = |(at, arrow): (usize, &str)| {
            let label = text[at + arrow.len()..].trim_start_matches(['_', '^', '{']);
            LABELS.iter().any(|it| label.starts_with(it))
        };
        text.contains('↠')
            || text.contains("twoheadrightarrow")
            || ARROWS.iter().any(|it| text.match_indices(it).any(is_labelled))
    }

    /// Whether the piece has both a λ and a labelled arrow, which ordinary prose never has.
    pub(super) fn has_step_of_lambda(&self) -> bool {
        self.has_lambda() && self.has_labelled_arrow()
    }

    /// Whether a piece that cannot be read was meant as a derivation.
    pub(super) fn looks_like_derivation(&self) -> bool {
        let text = &self.excerpt.text;
        let has_any = |signs: &[&str]| signs.iter().any(|it| text.contains(it));
        if has_any(&["frac", "\\infer", "\\vdash", "⊢", "::"])
            || text.starts_with("$ ") && self.kind == FragmentKind::Listing
        {
            return false;
        }
        let has_step_on_line =
            text.split("\\\\").flat_map(str::lines).skip(1).any(starts_with_arrow);
        let has_step_within = match self.kind {
            FragmentKind::Mathematics => {
                has_any(&["\\to", "ightarrow", "→"]) && !text.contains(':')
            }
            FragmentKind::Plain => {
                text.contains('λ')
                    && (has_any(&["→", "->", "=>"])
                        || text.contains(") = ")
                        || text.matches(" = ").count() > 1)
            }
            _ => false,
        };
        self.has_labelled_arrow() && (self.has_lambda() || self.is_block)
            || self.has_lambda() && (has_step_on_line || has_step_within)
    }
}

pub(super) fn starts_with_arrow(text: &str) -> bool {
    let text = text.trim_start_matches(|it: char| it.is_whitespace() || "&{}".contains(it));
    let start = &text[..text.floor_char_boundary(16)];
    start.starts_with(['=', '≡'])
        || Rule::arrow.start_of(start).is_some()
        || command_at(text).strip_prefix('\\').is_some_and(is_arrow_command)
}

/// Mathematics without the `\[` or the `\begin{…}` that opens it.
fn without_opening(text: &str) -> &str {
    match text.strip_prefix("\\begin{") {
        Some(rest) => rest.split_once('}').map_or(rest, |(_, body)| body),
        None => text.trim_start_matches('$').trim_start_matches("\\[").trim_start_matches("\\("),
    }
}

/// Puts together the pieces of a document that are one derivation.
///
/// ```text
/// $$(\lambda x. x) a$$ and so $$\to_\beta a$$      a block that starts with a step
/// $(\lambda x. x) a$ $\to_\beta a$                 a step right beside a term
/// `(λx. x) a` $\to_\beta$ `a`                      an arrow that is a piece of its own
/// ```
pub(super) fn joined(pieces: Vec<Fragment>, source: &Source) -> Vec<Fragment> {
    with_later_blocks(with_neighbours(pieces, source))
}

/// Joins the pieces that have an arrow where they meet, and no words between them.
fn with_neighbours(pieces: Vec<Fragment>, source: &Source) -> Vec<Fragment> {
    let (mut all, mut pieces) = (Vec::<Fragment>::new(), pieces.into_iter().peekable());
    while let Some(piece) = pieces.next() {
        let Some(last) = all.last_mut().filter(|last| are_neighbours(last, &piece, source)) else {
            all.push(piece);
            continue;
        };
        if let Some(arrow) = piece.lone_arrow()
            && let Some(next) = pieces
                .next_if(|next| next.kind == last.kind && are_neighbours(&piece, next, source))
        {
            let is_mathematics = last.kind == FragmentKind::Mathematics;
            let arrow = if is_mathematics { format!("${arrow}$ ") } else { arrow + " " };
            last.excerpt.push(&arrow, piece.span(source).start());
            last.excerpt.append(&next.excerpt);
            last.is_block &= next.is_block;
        } else if piece.kind == last.kind && !piece.is_block && piece.starts_with_step() {
            last.excerpt.append(&piece.excerpt);
        } else {
            all.push(piece);
        }
    }
    all
}

fn are_neighbours(first: &Fragment, second: &Fragment, source: &Source) -> bool {
    let is_formula = |it: &Fragment| it.fault.is_none() && it.kind != FragmentKind::Sentence;
    let between = source.text().get(first.span(source).end()..second.span(source).start());
    is_formula(first)
        && is_formula(second)
        && between.is_some_and(|text| {
            text.chars().all(|it| it.is_whitespace() || "`~".contains(it)) && !text.contains("\n\n")
        })
}

/// Joins each block that starts with an arrow to the block before it.
fn with_later_blocks(pieces: Vec<Fragment>) -> Vec<Fragment> {
    let (mut all, mut last_block) = (Vec::<Fragment>::new(), None::<usize>);
    for piece in pieces {
        let before = last_block
            .map(|at| &mut all[at])
            .filter(|it| it.kind == piece.kind && it.fault.is_none());
        match before.filter(|_| piece.is_block && piece.fault.is_none() && piece.starts_with_step())
        {
            Some(before) => before.excerpt.append(&piece.excerpt),
            None => {
                last_block = if piece.is_block { Some(all.len()) } else { last_block };
                all.push(piece);
            }
        }
    }
    all
}
