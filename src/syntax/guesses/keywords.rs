//! Whether `define K = …` defines `K`, or a function called `define` with the parameter `K`.

use rustc_hash::FxHashMap;

use crate::syntax::grammar::{Rule, SourceLayout, SourceToken, StatementText};
use crate::syntax::{Diagnostic, Source, Span};
use crate::wording::{Prose, Setting, Syntax};

const KEYWORDS: [&str; 6] = ["define", "def", "val", "var", "const", "fun"];
const MAX_NOTES: usize = 3;

/// Moves the start of each such definition past its keyword. It returns a note for each one in
/// doubt.
pub(crate) fn drop_defining_keywords(
    layout: &mut SourceLayout,
    tokens: &[SourceToken],
    source: &Source,
) -> Vec<Diagnostic> {
    let text = |token: &SourceToken| source.slice(token.span);
    let has_keyword = |statement: &StatementText| {
        statement.defines.is_some_and(|name| {
            name.start() == statement.span.start() && KEYWORDS.contains(&source.slice(name))
        })
    };
    if !layout.cuts.iter().any(has_keyword) {
        return Vec::new();
    }
    let mut mentions: FxHashMap<&str, usize> = FxHashMap::default();
    tokens
        .iter()
        .filter(|token| token.is_variable())
        .for_each(|token| *mentions.entry(text(token)).or_default() += 1);
    for name in layout.cuts.iter().filter(|it| has_keyword(it)).filter_map(|it| it.defines) {
        mentions.entry(source.slice(name)).and_modify(|times| *times -= 1);
    }

    let mut notes = Vec::new();
    for statement in layout.cuts.iter_mut().filter(|statement| has_keyword(statement)) {
        let from = |offset| tokens.partition_point(|token| token.span.start() < offset);
        let own = &tokens[from(statement.span.start())..from(statement.span.end())];
        let (head, body) =
            own.split_at(own.iter().position(|it| it.rule == Rule::defines).unwrap_or(1));
        let (keyword, is_rec) = (text(&head[0]), head.len() > 2 && text(&head[1]) == "rec");
        let [name, parameters @ ..] = &head[1 + usize::from(is_rec)..] else { continue };
        let signs = Signs {
            keyword,
            has_parameters: !parameters.is_empty(),
            is_single_letter: text(name).chars().count() == 1,
            is_in_body: is_free_in(text(name), body, source),
            is_used_elsewhere: mentions.get(text(name))
                > Some(&own.iter().filter(|it| text(it) == text(name)).count()),
            is_keyword_used: mentions.get(keyword) > Some(&0),
            has_arrow_function: body.iter().any(|it| it.rule == Rule::dot)
                && body.iter().all(|it| it.rule != Rule::lambda),
        };
        let is_keyword = is_rec || signs.say_keyword();
        if signs.leave_doubt(is_keyword) && !is_rec && notes.len() < MAX_NOTES {
            notes.push(note(keyword, text(name), is_keyword).at(source, head[0].span));
        }
        if is_keyword {
            (statement.defines, statement.span) =
                (Some(name.span), Span::new(name.span.start()..statement.span.end()));
        }
    }
    notes
}

/// What is known of a statement `keyword name … = body`.
struct Signs<'s> {
    keyword: &'s str,
    has_parameters: bool,
    is_single_letter: bool,
    is_in_body: bool,
    is_used_elsewhere: bool,
    is_keyword_used: bool,
    has_arrow_function: bool,
}

impl Signs<'_> {
    /// Whether the statement is like `def K = …`, where the name could hardly be a parameter.
    fn is_plain(&self) -> bool {
        !self.has_parameters && !self.is_in_body && self.keyword != "fun"
    }

    /// Whether the first word is more likely a keyword. If the body uses the name, then either the
    /// definition is recursive or the name is a parameter.
    fn say_keyword(&self) -> bool {
        let looks_like_parameter = self.is_single_letter
            && match self.keyword {
                "define" | "def" => false,
                "const" => !self.has_arrow_function,
                _ => !self.is_used_elsewhere && !self.has_arrow_function,
            };
        let fits_keyword = match self.keyword {
            "fun" => self.has_parameters,
            "const" | "var" => !self.has_parameters,
            _ => true,
        };
        self.is_plain() || fits_keyword && !self.is_keyword_used && !looks_like_parameter
    }

    fn leave_doubt(&self, is_keyword: bool) -> bool {
        match is_keyword {
            true => !self.is_plain() || self.is_keyword_used,
            false => !(self.is_keyword_used || self.keyword == "const" && self.has_parameters),
        }
    }
}

/// A rough test of whether the name is free in the body: it is mentioned, and no λ there binds it.
fn is_free_in(name: &str, body: &[SourceToken], source: &Source) -> bool {
    let is_it = |token: &SourceToken| source.slice(token.span) == name;
    let mut runs = body.split_inclusive(|token| !token.is_variable() && token.rule != Rule::comma);
    let binds = |run: &[SourceToken]| {
        run.last().is_some_and(|last| matches!(last.rule, Rule::dot | Rule::colon))
            && run.iter().any(is_it)
    };
    body.iter().any(is_it) && !runs.any(binds)
}

fn note(keyword: &str, name: &str, is_keyword: bool) -> Diagnostic {
    if is_keyword {
        let help = Prose::from(format!("to define a function called `{keyword}`, use "))
            + Setting::Syntax(Syntax::Words);
        Diagnostic::note(format!("read `{keyword}` as a keyword, so this defines `{name}`"))
            .with_help(help)
    } else {
        Diagnostic::note(format!("this defines `{keyword}`, with the parameter `{name}`"))
            .with_help(format!("to define `{name}`, leave `{keyword}` out"))
    }
}
