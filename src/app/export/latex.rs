//! LaTeX for a reduction: aligned steps, labelled arrows and underlined redexes.
//!
//! The output is ASCII and needs only `amsmath`, so it goes through pdflatex anywhere and can be
//! pasted into another document.

use std::io::{self, Write};

use unicode_normalization::UnicodeNormalization;

use super::line::Clause;
use super::{Extent, TraceLine};
use crate::calculus::{
    Cause, ContextLevel, Label, Limits, Page, Piece, Position, Printer, Quote, Redex, RedexParts,
    Rule, Term, Token,
};
use crate::syntax::{self, ACCENTS};
use crate::wording::count;

pub(crate) const OPENING: &str = "\\documentclass{article}
\\usepackage{amsmath}
\\allowdisplaybreaks
\\begin{document}
";
pub(crate) const CLOSING: &str = "\\end{document}\n";

/// About this many characters of plain text fit the width of an `article`.
const LINE_WIDTH: usize = 66;

/// TeX keeps a whole `align*` in its memory, so a long reduction starts a new one after this many
/// rows.
const MAX_ROWS: u64 = 200;
const NODES_PER_ROW: u64 = 20;

/// The state of the `align*` that is being written.
#[derive(Default)]
pub(super) struct AlignBlock {
    rows: u64,
    /// Whether the last term was left out, so that no arrow can lead on from it.
    is_broken: bool,
}

pub(super) fn line(
    line: &TraceLine<'_>,
    block: &mut AlignBlock,
    printer: Printer<'_>,
    output: &mut impl Write,
) -> io::Result<()> {
    let (clauses, remarks) = (line.clauses(), line.remarks(printer));
    let size = clauses.iter().map(|clause| clause.term.size()).fold(0, u64::saturating_add);
    let is_left_out = line.extent != Extent::Whole || size > Quote::FULL;
    let starts_anew = std::mem::replace(&mut block.is_broken, is_left_out) && !is_left_out;
    if line.cause.is_some() && !starts_anew && block.rows < MAX_ROWS {
        write!(output, " \\\\\n  ")?;
    } else {
        let end = if line.cause.is_some() { "\n\\end{align*}\n" } else { "" };
        write!(output, "{end}\\begin{{align*}}\n  ")?;
        block.rows = 0;
    }
    block.rows += 1 + remarks.len() as u64 + if is_left_out { 0 } else { size / NODES_PER_ROW };
    if is_left_out {
        return write!(
            output,
            "& \\text{{\\footnotesize step {}: a term of {}}}",
            line.step,
            count(size, "node")
        );
    }
    match line.cause {
        Some(cause) if !starts_anew => write!(output, "{}\\; & ", arrow(cause))?,
        _ => write!(output, "& ")?,
    }
    for Clause { cell, term, parts } in clauses {
        if let Some(cell) = cell {
            let name = variable(&printer.text(&cell));
            write!(output, " \\\\\n  & \\quad\\mathbf{{where}}\\;{name} = ")?;
        }
        write_term(&term, &parts.unwrap_or_default(), printer, output)?;
    }
    for working in remarks {
        let words = working
            .split("  ")
            .map(str::trim)
            .filter(|cell| !cell.is_empty())
            .collect::<Vec<_>>()
            .join(": ");
        for part in textwrap::wrap(&words, LINE_WIDTH) {
            write!(output, " \\\\\n  & \\quad\\text{{\\footnotesize {}}}", prose(&part))?;
        }
    }
    Ok(())
}

pub(super) fn definition(
    defined: &Term,
    printer: Printer<'_>,
    output: &mut impl Write,
) -> io::Result<()> {
    write!(output, "\\begin{{align*}}\n  \\mathsf{{{}}} = {{}} & ", math(&printer.text(defined)))?;
    write_term(&defined.unfolded(), &RedexParts::default(), printer, output)?;
    writeln!(output, "\n\\end{{align*}}")
}

fn write_term(
    term: &Term,
    parts: &RedexParts,
    printer: Printer<'_>,
    output: &mut impl Write,
) -> io::Result<()> {
    let page = Page::whole(printer, term, LINE_WIDTH);
    for (number, row) in page.lines.iter().enumerate() {
        if number > 0 {
            write!(output, " \\\\\n  & \\hspace{{{}ex}}", row.indent)?;
        }
        let tokens: Vec<Token> =
            page.tokens_of(row).iter().filter(|it| it.has_text()).cloned().collect();
        for run in tokens.chunk_by(|a, b| parts.covers(a) == parts.covers(b)) {
            let text = math_of(run, printer);
            if parts.covers(&run[0]) {
                write!(output, "\\underline{{{text}}}")?;
            } else {
                write!(output, "{text}")?;
            }
        }
    }
    Ok(())
}

pub(super) fn math_of(tokens: &[Token], printer: Printer<'_>) -> String {
    tokens.iter().map(|token| piece(&token.piece, printer)).collect()
}

pub(crate) fn finish(summary: &str, output: &mut impl Write) -> io::Result<()> {
    writeln!(output, "\n\\end{{align*}}\n{}", prose(summary))
}

fn arrow(cause: Cause) -> String {
    let (direction, label) = match cause {
        Cause::Strategy(rule, _) | Cause::Manual(rule) => ("right", Rule::key(rule)),
        Cause::Outlined => return "=".to_owned(),
        Cause::SteppedOver(_) => ("right", "ast"),
        Cause::Renaming => ("right", "alpha"),
        Cause::EtaExpansion => ("left", "eta"),
    };
    let below = if cause.is_manual() { "[\\text{manual}]" } else { "" };
    format!("\\x{direction}arrow{below}{{\\{label}}}")
}

fn piece(piece: &Piece, printer: Printer<'_>) -> String {
    let text = printer.spell(piece);
    match piece {
        Piece::Gap(_) | Piece::Space if !text.is_empty() => "\\;".to_owned(),
        // The braces keep TeX from adding space around the operator.
        Piece::Operator(_) => format!("{{{}}}", text.replace('*', "\\times").replace("==", "=}{=")),
        Piece::Keyword(keyword) => format!("\\mathbf{{{keyword}}}"),
        Piece::List { .. } => math(&text).replace(' ', "\\;"),
        Piece::Elided => "\\dots ".to_owned(),
        Piece::Defined(name) if Label::is_spelt_as(*name) => variable(&text),
        Piece::Defined(_) | Piece::Constant(_) => format!("\\mathsf{{{}}}", math(&text)),
        Piece::Binder { .. } => {
            let rest = text.trim_start_matches('λ');
            let lambda = if rest.len() < text.len() { "\\lambda " } else { "" };
            match (rest.strip_prefix('{'), rest.strip_suffix('.')) {
                (Some(hint), _) => {
                    format!("{lambda}\\{{{}\\}}", variable(hint.trim_end_matches('}')))
                }
                (None, Some(name)) => format!("{lambda}{}.", variable(name)),
                (None, None) => format!("{lambda}{}", variable(rest)),
            }
        }
        _ => variable(&text),
    }
}

/// Typesets a variable. A longer name is set as one word, and not as a product of letters.
fn variable(name: &str) -> String {
    let is_word = name.chars().filter(|it| it.is_alphabetic() || *it == '_').count() > 1;
    if is_word { format!("\\mathit{{{}}}", math(name)) } else { math(name) }
}

fn math(name: &str) -> String {
    let mut latex = String::new();
    for character in name.chars() {
        match character {
            '_' | '#' => latex.extend(['\\', character]),
            '‹' => latex += "\\langle ",
            '›' => latex += "\\rangle ",
            '·' => latex += "\\cdot ",
            '-' | '?' => latex.extend(['{', character, '}']),
            _ if character.is_ascii() => latex.push(character),
            // The empty braces give the subscript something to attach to, even after a prime or
            // another subscript.
            '₀'..='ₜ' | 'ᵢ'..='ᵥ' => {
                let plain: String = std::iter::once(character).nfkc().collect();
                latex += &format!("{{}}_{{{}}}", math(&plain));
            }
            _ => {
                latex += &greek(character).map_or_else(
                    || format!("\\text{{{}}}", letter(character)),
                    |it| format!("{{{it}}}"),
                )
            }
        }
    }
    latex
}

fn prose(text: &str) -> String {
    let escaped = |character| match character {
        '_' | '#' | '{' | '}' | '%' | '&' | '$' => format!("\\{character}"),
        '\\' => "$\\lambda$".to_owned(),
        '→' => "$\\to$".to_owned(),
        '…' => "\\dots{}".to_owned(),
        '×' => "$\\times$".to_owned(),
        '^' => "\\^{}".to_owned(),
        '<' | '>' | '\'' => format!("${character}$"),
        _ if character.is_ascii() => character.to_string(),
        _ => format!("${}$", math(&character.to_string())),
    };
    text.chars().map(escaped).collect()
}

fn greek(character: char) -> Option<&'static str> {
    syntax::greek().find(|(letter, _)| *letter == character).map(|(_, command)| command)
}

/// A Latin letter with its accent. Other scripts need fonts that pdflatex may not have, so they
/// are given by number.
fn letter(character: char) -> String {
    let parts: Vec<char> = std::iter::once(character).nfd().collect();
    match (parts.as_slice(), ACCENTS.iter().find(|(mark, _)| parts.last() == Some(mark))) {
        ([base, _], Some((_, accent))) if base.is_ascii() => {
            format!("\\itshape\\{accent}{{{base}}}")
        }
        (['ß'], _) => "\\itshape\\ss".to_owned(),
        _ => format!("\\ttfamily[U+{:04X}]", u32::from(character)),
    }
}

/// TeX limits how deep fractions nest and how wide they grow, and so does the page.
const MAX_LEVELS: usize = 12;
const MAX_NODES_OF_SIDE: u64 = 16;

/// One step as a tree of inference rules, in LaTeX.
///
/// The contraction of the redex is the axiom at the top. Each level of the term around the redex
/// adds a rule below, which carries the step one level outwards.
pub(super) fn tree(
    term: &Term,
    redex: Redex,
    levels: &[ContextLevel],
    printer: Printer<'_>,
) -> Option<String> {
    let after = redex.contract(term, Limits::default())?;
    let judgement = |at: Position| {
        let side = |term| math_of(&printer.tokens_of_part(term, at, MAX_NODES_OF_SIDE), printer);
        format!("{} \\to {}", side(term), side(&after))
    };
    let rule = |premise: &str, at, name: &str| {
        format!("\\dfrac{{{premise}}}{{{}}}\\rlap{{\\footnotesize\\;({name})}}", judgement(at))
    };
    let mut tree = rule("", redex.at, &format!("$\\{}$", redex.rule().key()));
    for level in levels.iter().rev().take(MAX_LEVELS) {
        tree = rule(&tree, level.at, level.child.key());
    }
    if levels.len() > MAX_LEVELS {
        tree = format!("\\dfrac{{{tree}}}{{\\vdots}}");
    }
    Some(tree)
}
