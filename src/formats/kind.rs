//! The one place that decides what kind of file a file is.
//!
//! The extension decides first, in capitals or not. `notes.MD` is Markdown, and `a.lam` is never a
//! document. A file with any other name is known by something that only its kind has.

use std::path::Path;

use crate::syntax::{ReadOptions, Source, starts_block};
use crate::wording::Syntax;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum FileKind {
    /// Terms, definitions and derivations, with nothing around them.
    Plain,
    /// A file that is plain if it can be read so, and is otherwise text with sentences in it.
    Text,
    /// The binary λ-calculus.
    Bits,
    /// Elsa's definitions and blocks.
    Elsa,
    /// A `.lc` file with no block. `check` holds it to Elsa's rules, and `eval` reads its terms.
    ElsaWithoutBlocks,
    Markdown,
    /// A LaTeX document, with its preamble or its sections.
    Latex,
    /// A `.tex` file with neither. It may be only formulas, or a chapter that another file includes.
    LatexChapter,
}

impl FileKind {
    pub(crate) fn of(source: &Source) -> FileKind {
        let extension = Path::new(source.name()).extension().unwrap_or_default();
        let extension = extension.to_string_lossy().to_lowercase();
        let has_line = |is_sign: fn(&str) -> bool| source.text().lines().any(is_sign);
        let may_be_document = !matches!(extension.as_str(), "lam" | "lc");
        match extension.as_str() {
            "md" | "markdown" => FileKind::Markdown,
            "blc" => FileKind::Bits,
            _ if may_be_document && has_line(shows_markdown) => FileKind::Markdown,
            _ if may_be_document && has_line(shows_latex) => FileKind::Latex,
            _ if has_line(starts_block) => FileKind::Elsa,
            "tex" => FileKind::LatexChapter,
            "lc" if !has_line(starts_with_step) => FileKind::ElsaWithoutBlocks,
            "lam" | "lc" => FileKind::Plain,
            _ => FileKind::Text,
        }
    }

    pub(crate) fn is_elsa(self) -> bool {
        matches!(self, FileKind::Elsa | FileKind::ElsaWithoutBlocks)
    }

    pub(crate) fn has_markup(self) -> bool {
        matches!(self, FileKind::Markdown | FileKind::Latex | FileKind::LatexChapter)
    }

    /// The options for reading a file of this kind. A syntax that the user chose stays.
    pub(crate) fn options(self, given: &ReadOptions) -> ReadOptions {
        if self == FileKind::Bits && given.syntax == Syntax::Auto {
            ReadOptions { syntax: Syntax::Blc, ..given.clone() }
        } else {
            given.clone()
        }
    }
}

fn shows_markdown(line: &str) -> bool {
    line.starts_with("```") || line.starts_with("| step |")
}

/// Whether the line has a command that only a document would. A comment does not count, and nor
/// does the plain term `\def\x. x`.
fn shows_latex(line: &str) -> bool {
    let code = ["--", "//", "# "].iter().fold(line, |code, it| code.split(it).next().unwrap_or(""));
    let has_command = |command: &str| {
        code.split(command).skip(1).any(|rest| {
            let after_name = rest.trim_start_matches(|it: char| it.is_alphabetic() || it == '\\');
            after_name.trim_start().starts_with(['{', '[', '*', '#'])
        })
    };
    code.contains("\\begin{document}")
        || ["\\newcommand", "\\def\\", "\\section"].into_iter().any(has_command)
}

fn starts_with_step(line: &str) -> bool {
    line.trim_start().starts_with(['→', '↠'])
}
