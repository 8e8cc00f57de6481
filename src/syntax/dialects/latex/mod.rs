//! Mathematics in LaTeX.
//!
//! `\lambda x.\, \mathsf{succ}\, x_1` is first translated to the plain text `λx. succ x₁`. That is
//! then read as usual, with each letter outside a font as a variable. So definitions, substitutions
//! and derivations work as they do in plain text.

mod commands;
mod translate;

use crate::calculus::term::Definitions;
use crate::syntax::grammar::Rule;
use crate::syntax::grammar::token::SourceToken;
use crate::syntax::program::ReadResult;
use crate::syntax::request::Request;
use crate::syntax::{Diagnostic, Genre, Source, Span};
use crate::wording::Syntax;
use commands::command;
pub(crate) use commands::{ACCENTS, command_at, greek, is_arrow_command, is_math_environment};
use translate::Translation;

/// Where the source has something that only LaTeX would. A backslash alone is no sign, since
/// `\eta. eta` and `\(0 1)` are plain terms.
pub(crate) fn sign(source: &Source, tokens: &[SourceToken]) -> Option<Span> {
    let text = |token: &SourceToken| source.slice(token.span);
    let has_lambda_command = tokens.iter().any(|token| text(token) == "\\lambda");
    let dollars = tokens.iter().filter(|token| text(token) == "$").count();
    let name_after = |token: &SourceToken| {
        source.text()[token.span.end()..]
            .split(|it: char| !it.is_ascii_alphabetic())
            .next()
            .unwrap_or_default()
    };
    // If the source has `\x` for a λ, then its `\eta` is a binder too, and not a command.
    let has_plain_lambda = tokens.iter().any(|it| {
        text(it) == "\\" && !name_after(it).is_empty() && command(name_after(it)).is_none()
    });
    let mut binders_end = 0;
    let is_sign = |(at, token): &(usize, &SourceToken)| {
        let after = &source.text()[token.span.end()..];
        match text(token) {
            "$" => dollars > 1 && (has_lambda_command || *at == 0),
            "~" | "&" | "%" => has_lambda_command,
            "{" => source.text()[..token.span.start()].ends_with('_'),
            "\\lambda" => {
                after.trim_start().starts_with('\\') && !after.trim_start().starts_with("\\lambda")
            }
            "\\" if after.starts_with([',', ';', ':', '!', ')', ']', '}']) => true,
            "\\" if name_after(token) == "begin" && after["begin".len()..].starts_with('{') => true,
            "\\" if after.starts_with(' ') => has_lambda_command,
            "\\" if *at >= binders_end && (has_lambda_command || !has_plain_lambda) => {
                if command(name_after(token)).is_none() {
                    return false;
                }
                let is_binder =
                    |it: &SourceToken| it.is_variable() || matches!(text(it), "\\" | ",");
                binders_end = at + tokens[*at..].iter().take_while(|it| is_binder(it)).count();
                tokens.get(binders_end).is_none_or(|next| next.rule != Rule::dot)
            }
            _ => token.rule == Rule::hint && source.text()[..token.span.start()].ends_with('_'),
        }
    };
    tokens.iter().enumerate().find(is_sign).map(|(_, token)| token.span)
}

/// The mathematics in plain text, if it can be translated.
pub(crate) fn as_plain_text(mathematics: &str) -> Option<String> {
    Some(Translation::of(&Source::new("", mathematics)).ok()?.plain.text)
}

pub(crate) fn read(request: Request<'_>, definitions: &mut Definitions) -> ReadResult {
    let source = request.source;
    let translation = Translation::of(source).map_err(|fault| fault.locate(source))?;
    let plain = Source::new(source.name(), &translation.plain.text);
    let has_steps = request.genre == Genre::Terms && translation.has_labelled_arrow;
    let genre = if has_steps { Genre::Derivations } else { request.genre };
    let outcome = Request { source: &plain, genre, in_font: &translation.in_font, ..request }
        .read_plain(Syntax::Latex, definitions);
    let mut program = translation.plain.relocated(outcome, source)?;
    if let Some(prose) = translation
        .first_prose
        .filter(|_| request.genre == Genre::Terms || !translation.has_labelled_arrow)
    {
        program.notes.push(
            Diagnostic::note("passed over the text that is not mathematics").at(source, prose),
        );
    }
    if let Some(step) = program.terms.iter().find(|it| has_steps && it.is_step()) {
        let note = Diagnostic::note("took only the first term of each derivation")
            .with_help("`betastep check` judges the steps");
        program.notes.push(note.at(source, step.span));
        program.terms.retain(|written| !written.is_step());
    }
    Ok(program)
}
