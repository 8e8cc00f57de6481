//! LaTeX to plain text, with a record of where each piece came from.

use std::ops::Range;

use super::commands::{Command, accent, command, subscript};
use crate::syntax::faults::Fault;
use crate::syntax::{Prose, Setting, Source, Span, Syntax};

/// This much of a `\text` shows whether it is a remark.
const START_OF_TEXT: usize = 100;
const MATH_OPENERS: [&str; 4] = ["$", "\\(", "\\[", "\\begin"];

#[derive(Default)]
pub(super) struct Translation {
    pub(super) plain: String,
    pub(super) in_font: Vec<Range<usize>>,
    pub(super) has_labelled_arrow: bool,
    /// Where words that are no mathematics were first passed over, unless in a whole document.
    pub(super) first_prose: Option<Span>,
    /// An offset in the plain text and the one in the source, wherever the two fall out of step.
    origins: Vec<(u32, u32)>,
}

impl Translation {
    pub(super) fn of(source: &Source) -> Result<Translation, Fault> {
        let text = source.text();
        let is_marked = |line: &str| {
            let code = line.split('%').next().unwrap_or_default().replace("\\\\", " ");
            MATH_OPENERS.iter().any(|opener| code.contains(opener))
        };
        let has_prose = text.lines().filter(|line| !line.starts_with("--")).any(is_marked);
        let document = text.find("\\begin{document}");
        let mut translator = Translator {
            source,
            at: document.unwrap_or(0),
            piece: 0,
            has_prose,
            has_display: text.contains("\\begin{align"),
            is_in_sentence: false,
            math: Vec::new(),
            groups: Vec::new(),
            font: None,
            separator: None,
            follows_wide_space: false,
            output: Translation::default(),
        };
        while translator.at < text.len() {
            translator.piece()?;
        }
        if let Some(open) = translator.groups.first().or(translator.math.first()) {
            return Err(Fault::new(
                *open,
                format!("this `{}` is never closed", source.slice(*open)),
            ));
        }
        let first_prose = translator.output.first_prose.filter(|_| document.is_none());
        Ok(Translation { first_prose, ..translator.output })
    }

    /// Where a span of the plain text came from.
    pub(super) fn origin(&self, span: Span, source: &Source) -> Span {
        let place = |offset: usize| {
            let next = self.origins.partition_point(|(plain, _)| *plain as usize <= offset);
            let (plain, original) = next.checked_sub(1).map_or((0, 0), |last| self.origins[last]);
            let end = self.origins.get(next).map_or(source.text().len(), |(_, it)| *it as usize);
            source
                .text()
                .floor_char_boundary((original as usize + offset - plain as usize).min(end))
        };
        Span::new(place(span.start())..place(span.end()).max(place(span.start())))
    }
}

struct Translator<'s> {
    source: &'s Source,
    /// The next offset to read, and where the piece being read began.
    at: usize,
    piece: usize,
    /// Whether the mathematics is marked, so that the rest is prose.
    has_prose: bool,
    /// Beside aligned rows, the mathematics within a sentence is only a remark on them.
    has_display: bool,
    is_in_sentence: bool,
    /// The openings of the mathematics and of the braces that are not yet closed.
    math: Vec<Span>,
    groups: Vec<Span>,
    /// Within a font: the groups that were open before it, and where its plain text began.
    font: Option<(usize, usize)>,
    /// What the last piece was, if the next must not run into it.
    separator: Option<After>,
    follows_wide_space: bool,
    output: Translation,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum After {
    Name,
    Arrow,
    Shift,
}

impl<'s> Translator<'s> {
    fn rest(&self) -> &'s str {
        &self.source.text()[self.at..]
    }

    fn take(&mut self, start: &str) -> bool {
        let is_there = self.rest().starts_with(start);
        self.at += if is_there { start.len() } else { 0 };
        is_there
    }

    fn take_while(&mut self, is_wanted: impl Fn(char) -> bool) -> &'s str {
        let rest = self.rest();
        let taken = &rest[..rest.len() - rest.trim_start_matches(is_wanted).len()];
        self.at += taken.len();
        taken
    }

    fn take_character(&mut self) -> &'s str {
        let taken = &self.rest()[..self.rest().ceil_char_boundary(1)];
        self.at += taken.len();
        taken
    }

    fn span(&self) -> Span {
        Span::new(self.piece..self.at)
    }

    fn write(&mut self, text: &str) {
        let attaches = self.separator == Some(After::Name) && text.starts_with(['\'', '\n']);
        if self.separator.take().is_some() && !attaches {
            self.output.plain.push(' ');
        }
        self.attach(text);
    }

    fn attach(&mut self, text: &str) {
        let Translation { plain, origins, .. } = &mut self.output;
        let here = (plain.len() as u32, self.piece as u32);
        if origins.last().is_none_or(|last| last.0 + here.1 != last.1 + here.0) {
            origins.push(here);
        }
        plain.push_str(text);
        self.follows_wide_space &= text.trim().is_empty();
    }

    /// In marked mathematics, only `\\` starts a row, and blanks do not indent it.
    fn blank(&mut self) {
        let is_needless = self.separator.is_some() || self.has_prose && self.is_at_row_start();
        if !is_needless {
            self.attach(" ");
        }
    }

    fn is_at_row_start(&self) -> bool {
        self.output.plain.is_empty() || self.output.plain.ends_with('\n')
    }

    fn end_row(&mut self) {
        if !self.is_at_row_start() {
            self.write("\n");
        }
    }

    fn piece(&mut self) -> Result<(), Fault> {
        self.piece = self.at;
        let is_line_start = self.at == 0 || self.source.text()[..self.at].ends_with('\n');
        let is_prose = self.has_prose && self.math.is_empty();
        if is_line_start && self.take("--") || self.take("%") {
            self.take_while(|it| it != '\n');
            return Ok(());
        }
        self.is_in_sentence &= !is_line_start;
        match self.take_character() {
            "$" if is_prose && self.has_display && self.is_in_sentence => {}
            "\\" => return self.command(is_prose),
            "$" => {
                let is_display = self.take("$");
                let closes =
                    self.math.last().is_some_and(|open| self.source.slice(*open).starts_with('$'));
                if closes { self.close_math(is_display) } else { self.math.push(self.span()) }
            }
            "\n" if is_prose && is_line_start => self.write("\n"),
            other if is_prose => {
                self.is_in_sentence |= other.starts_with(char::is_alphanumeric);
                self.output.first_prose =
                    self.output.first_prose.or(self.is_in_sentence.then(|| self.span()));
            }
            "\n" if !self.has_prose => self.write("\n"),
            " " | "\t" | "\n" | "~" => self.blank(),
            "&" => {
                self.follows_wide_space =
                    !self.is_at_row_start() && self.separator != Some(After::Arrow);
                self.blank();
            }
            "{" => self.groups.push(self.span()),
            "}" => self.close_group()?,
            script @ ("_" | "^") => self.script(script)?,
            "=" if !self.output.plain.ends_with([':', '='])
                && !self.rest().starts_with(['=', '>', '}']) =>
            {
                self.arrow("=")
            }
            "#" | "\u{FFFD}" => {
                return Err(crate::syntax::dialects::stray(self.span(), self.source));
            }
            other => self.write(other),
        }
        Ok(())
    }

    fn close_math(&mut self, is_display: bool) {
        self.math.pop();
        if self.math.is_empty() {
            self.end_row();
            self.attach(if is_display { "\n" } else { "" });
        }
    }

    fn close_group(&mut self) -> Result<(), Fault> {
        self.groups.pop().ok_or_else(|| Fault::new(self.span(), "this brace closes nothing"))?;
        if let Some((_, start)) = self.font.take_if(|(outside, _)| *outside == self.groups.len()) {
            self.output.in_font.push(start..self.output.plain.len());
            self.separator = Some(After::Name);
        }
        Ok(())
    }

    fn arrow(&mut self, arrow: &str) {
        self.write(arrow);
        self.separator = Some(if arrow == "↑" { After::Shift } else { After::Arrow });
    }

    fn command(&mut self, is_prose: bool) -> Result<(), Fault> {
        let mut name = self.take_while(|it| it.is_ascii_alphabetic());
        if name.is_empty() {
            name = self.take_character();
        }
        match (name, command(name)) {
            ("(" | "[", _) => self.math.push(self.span()),
            (")" | "]", _) => self.close_math(name == "]"),
            (_, Some(begin @ (Command::Begin | Command::End))) => {
                self.environment(begin == Command::Begin)?
            }
            _ if is_prose => {}
            ("\\", _) => {
                if self
                    .rest()
                    .strip_prefix('[')
                    .is_some_and(|it| it.starts_with(|it: char| it.is_ascii_digit()))
                {
                    self.optional_argument();
                }
                self.take_while(char::is_whitespace);
                self.end_row();
            }
            ("," | ";" | ":" | "!" | " " | "\n", _) | (_, Some(Command::Space)) => self.blank(),
            ("{" | "}" | "#" | "_", _) => self.write(name),
            (_, Some(known)) => self.known_command(name, known)?,
            (_, None) => {
                let mark = accent(name)
                    .filter(|_| self.font.is_some())
                    .ok_or_else(|| self.unknown(name))?;
                let letter = self.argument()?;
                self.write(&format!("{letter}{mark}"));
            }
        }
        Ok(())
    }

    fn unknown(&self, name: &str) -> Fault {
        let help = Prose::from(
            "a λ is `\\lambda` here, and a word is `\\mathsf{word}`; for `\\x. x`, use ",
        );
        Fault::new(
            self.span(),
            format!("`\\{name}` is no LaTeX command that has a meaning in a term"),
        )
        .help(help + Setting::Syntax(Syntax::Words))
    }

    fn environment(&mut self, begins: bool) -> Result<(), Fault> {
        let name = self.argument()?.trim_end_matches('*');
        let is_math = name.starts_with("align")
            || [
                "equation",
                "gather",
                "gathered",
                "eqnarray",
                "split",
                "multline",
                "flalign",
                "array",
                "displaymath",
                "math",
            ]
            .contains(&name);
        match (is_math, begins) {
            (true, true) => self.math.push(self.span()),
            (true, false) => self.close_math(true),
            (false, _) => {}
        }
        if begins && matches!(name, "array" | "alignat") {
            self.argument()?;
        }
        Ok(())
    }

    fn known_command(&mut self, name: &str, command: Command) -> Result<(), Fault> {
        match command {
            Command::Symbol(symbol) => self.write(symbol.encode_utf8(&mut [0; 4])),
            Command::Arrow(arrow) => self.arrow(arrow),
            Command::LabelledArrow(arrow) => {
                self.optional_argument();
                self.arrow(arrow);
                let label = self.argument()?;
                self.label(label)?;
            }
            Command::Overset => {
                let (label, arrow) = (self.argument()?, self.argument()?.trim());
                match arrow.strip_prefix('\\').and_then(super::command) {
                    Some(Command::Arrow(arrow)) => self.arrow(arrow),
                    _ if arrow == "=" && label.contains("def") => {
                        self.write("≔");
                        return Ok(());
                    }
                    _ if arrow == "=" => self.arrow(arrow),
                    _ => return Err(self.unknown(name)),
                }
                self.label(label)?;
            }
            Command::WideSpace => {
                if name == "hspace" {
                    self.take("*");
                    self.argument()?;
                }
                self.follows_wide_space = !self.is_at_row_start();
                self.write(" ");
            }
            Command::Text if self.is_at_remark() => {
                let remark = self.argument()?;
                if !remark.starts_with("\\footnotesize") {
                    self.output.first_prose.get_or_insert(Span::new(self.piece..self.at));
                }
            }
            Command::Text | Command::Font => self.begin_font(),
            Command::Delimiter if matches!(name, "left" | "right") => _ = self.take("."),
            Command::Decoration if self.take("[U+") => {
                let code =
                    u32::from_str_radix(self.take_while(|it| it.is_ascii_hexdigit()), 16).ok();
                let letter = code
                    .and_then(char::from_u32)
                    .filter(|it| it.is_alphanumeric() && self.take("]"));
                self.write(&letter.ok_or_else(|| self.unknown(name))?.to_string());
            }
            Command::Dropped => _ = self.argument()?,
            _ => {}
        }
        Ok(())
    }

    /// Whether the `\text` that was just read holds a remark beside the term, such as `(by β)`.
    fn is_at_remark(&self) -> bool {
        let Some(text) = self.rest().strip_prefix('{') else { return false };
        let text = text[..text.floor_char_boundary(START_OF_TEXT)]
            .split('}')
            .next()
            .unwrap_or_default()
            .trim();
        text.starts_with("\\footnotesize")
            || self.follows_wide_space && (text.starts_with('(') || text.contains(' '))
    }

    fn begin_font(&mut self) {
        self.take_while(|it| it == ' ');
        if !self.take("{") {
            // Its argument is one letter, which is a name in any font.
            return;
        }
        if self.font.is_none() {
            if !self.is_at_row_start() {
                self.separator = Some(After::Name);
            }
            self.write("");
            self.font = Some((self.groups.len(), self.output.plain.len()));
        }
        self.groups.push(Span::new(self.at - 1..self.at));
    }

    fn script(&mut self, mark: &str) -> Result<(), Fault> {
        let script = self.argument()?.trim();
        let lowered: Option<String> = script.chars().map(subscript).collect();
        match (mark, lowered) {
            _ if self.separator == Some(After::Shift) => self.attach(&format!("{mark}{script}")),
            _ if self.separator == Some(After::Arrow) => self.label(script)?,
            ("_", Some(lowered)) => {
                self.attach(&lowered);
                self.separator = self.font.is_none().then_some(After::Name);
            }
            ("_", None) => {
                return Err(Fault::new(self.span(), "this subscript cannot be part of a name")
                    .help("use digits, or `\\mathit{x\\_new}`"));
            }
            _ if script.split("\\prime").all(|rest| rest.trim().is_empty()) => {
                self.attach(&"'".repeat(script.matches("\\prime").count()))
            }
            _ => {
                return Err(Fault::new(self.span(), "a superscript has no meaning in a term")
                    .help("write `f (f x)` out, or apply a numeral: `2 f x`"));
            }
        }
        Ok(())
    }

    /// What stands above or below an arrow: its rule, a star, or both.
    fn label(&mut self, label: &str) -> Result<(), Fault> {
        for word in label
            .split(['\\', '{', '}', '^', '_', ' ', ','])
            .flat_map(|word| word.split_inclusive('*'))
        {
            let (name, star) = word.strip_suffix('*').map_or((word, ""), |name| (name, "*"));
            match command(name) {
                _ if "αβδη".contains(name) => self.attach(name),
                Some(Command::Symbol(symbol @ ('α' | 'β' | 'δ' | 'η' | '*'))) => {
                    self.attach(&symbol.to_string())
                }
                _ => {
                    return Err(Fault::new(
                        self.span(),
                        "an arrow's label is α, β, δ, η or a star",
                    ));
                }
            }
            self.attach(star);
        }
        self.output.has_labelled_arrow = true;
        Ok(())
    }

    /// `{…}`, a command or one character.
    fn argument(&mut self) -> Result<&'s str, Fault> {
        self.take_while(|it| it == ' ');
        let start = self.at;
        match self.take_character() {
            "\\" => _ = self.take_while(|it| it.is_ascii_alphabetic()),
            "{" => {
                let mut depth = 1;
                while depth > 0 {
                    match self.take_character() {
                        "\\" => _ = self.take_character(),
                        "{" => depth += 1,
                        "}" => depth -= 1,
                        "" => {
                            return Err(Fault::new(
                                Span::new(start..start + 1),
                                "this `{` is never closed",
                            ));
                        }
                        _ => {}
                    }
                }
                return Ok(&self.source.text()[start + 1..self.at - 1]);
            }
            _ => {}
        }
        Ok(&self.source.text()[start..self.at])
    }

    fn optional_argument(&mut self) {
        if self.take("[") {
            self.take_while(|it| it != ']');
            self.take("]");
        }
    }
}
