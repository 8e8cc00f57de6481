//! Runs `grammar.pest` over a source, and notes how each token stands in its line.

use pest::Parser;

use super::faults::Fault;
use super::{Source, Span};
use crate::term::Operator;

#[derive(pest_derive::Parser)]
#[grammar = "grammar.pest"]
pub(super) struct Grammar;

/// What a source holds beside terms and definitions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dialect {
    Terms,
    /// Lines that start with an arrow such as `→β`.
    Derivations,
    /// Elsa's blocks and steps. Line ends mean nothing, and `let` is the only keyword.
    Elsa,
}

impl Dialect {
    /// Elsa's if the source has one of its blocks, and otherwise this one.
    pub(crate) fn or_elsa(self, source: &Source) -> Dialect {
        let starts_block = |line: &str| {
            let line = line.trim_start();
            (line.starts_with("eval") || line.starts_with("conf"))
                && Grammar::parse(Rule::block, line).is_ok()
        };
        if source.text().lines().any(starts_block) { Dialect::Elsa } else { self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Symbol {
    Word,
    Number,
    /// `#2`, a number where a bare one would be an index.
    Literal,
    Hint,
    Lambda,
    Dot,
    Comma,
    Open,
    /// A `(` that no `)` matches.
    Unclosed,
    Close,
    Semicolon,
    Defines,
    Operator(Operator),
    /// A `let` with no `in`, which starts a definition.
    Let,
    LocalLet,
    In,
    If,
    Then,
    Else,
    /// The arrow of a step in a derivation.
    Arrow,
    /// `eval name :` or `conf name :`.
    Block,
    Stray,
    UnclosedComment,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub(super) symbol: Symbol,
    pub(super) span: Span,
    pub(super) starts_line: bool,
    /// How far the token's line is indented.
    pub(super) indent: u32,
}

/// The tokens of a source, of which the last is always `End`.
pub(super) fn lex(source: &Source, dialect: Dialect, most: u64) -> Result<Vec<Token>, Fault> {
    let text = source.text();
    let indent = indentation(text);
    let mut lexer = Lexer { text, dialect, tokens: Vec::new(), starts_line: true, indent };
    let mut offset = 0;
    while offset < text.len() {
        offset = if text[offset..].starts_with("{-") {
            lexer.block_comment(offset)
        } else {
            lexer.batch(offset)
        };
        if let Some(last) = lexer.tokens.last().filter(|_| lexer.tokens.len() as u64 > most) {
            return Err(Fault::too_many_symbols(last.span, most));
        }
    }
    let end = lexer.tokens.last().map_or(0, |last| last.span.range().end);
    lexer.push(Symbol::End, Span::new(end..end));
    Ok(lexer.tokens)
}

struct Lexer<'s> {
    text: &'s str,
    dialect: Dialect,
    tokens: Vec<Token>,
    starts_line: bool,
    indent: u32,
}

impl Lexer<'_> {
    /// Reads one batch, and gives the offset after it.
    fn batch(&mut self, offset: usize) -> usize {
        let rule = match self.dialect {
            Dialect::Terms => Rule::terms,
            Dialect::Derivations => Rule::derivations,
            Dialect::Elsa => Rule::elsa,
        };
        let mut end = self.text.len();
        for pair in Grammar::parse(rule, &self.text[offset..]).into_iter().flatten() {
            let range = offset + pair.as_span().start()..offset + pair.as_span().end();
            end = range.end;
            match self.symbol(pair.as_rule(), pair.as_str()) {
                Some(symbol) => self.push(symbol, Span::new(range)),
                None if pair.as_rule() == Rule::line_end => self.start_line(end),
                None => {}
            }
        }
        end
    }

    fn symbol(&self, rule: Rule, text: &str) -> Option<Symbol> {
        let has_keywords = self.dialect != Dialect::Elsa;
        Some(match (rule, text) {
            (Rule::word, "let") => Symbol::Let,
            (Rule::word, "in") if has_keywords => Symbol::In,
            (Rule::word, "then") if has_keywords => Symbol::Then,
            (Rule::word, "else") if has_keywords => Symbol::Else,
            (Rule::lambda, "lambda") if !has_keywords => Symbol::Word,
            (Rule::word, _) => Symbol::Word,
            (Rule::number, _) => Symbol::Number,
            (Rule::literal, _) => Symbol::Literal,
            (Rule::hint, _) => Symbol::Hint,
            (Rule::lambda, _) => Symbol::Lambda,
            (Rule::dot, _) => Symbol::Dot,
            (Rule::comma, _) => Symbol::Comma,
            (Rule::open, _) => Symbol::Open,
            (Rule::close, _) => Symbol::Close,
            (Rule::semicolon, _) => Symbol::Semicolon,
            (Rule::defines, _) => Symbol::Defines,
            (Rule::multiply, _) => Symbol::Operator(Operator::Multiply),
            (Rule::add, _) => Symbol::Operator(Operator::Add),
            (Rule::subtract, _) => Symbol::Operator(Operator::Subtract),
            (Rule::equal, _) => Symbol::Operator(Operator::Equal),
            (Rule::less, _) => Symbol::Operator(Operator::Less),
            (Rule::arrow | Rule::elsa_step, _) => Symbol::Arrow,
            (Rule::block, _) => Symbol::Block,
            (Rule::stray, _) => Symbol::Stray,
            _ => return None,
        })
    }

    /// Passes a comment with those nested in it, and gives the offset after it.
    fn block_comment(&mut self, start: usize) -> usize {
        let (mut offset, mut depth) = (start, 0_usize);
        while let Some(mark) =
            Grammar::parse(Rule::comment_mark, &self.text[offset..]).into_iter().flatten().next()
        {
            offset += mark.as_span().end();
            depth = if mark.as_rule() == Rule::comment_open { depth + 1 } else { depth - 1 };
            if depth == 0 {
                if let Some(line_end) = self.text[start..offset].rfind('\n') {
                    self.start_line(start + line_end + 1);
                }
                return offset;
            }
        }
        self.push(Symbol::UnclosedComment, Span::new(start..start + 2));
        self.text.len()
    }

    fn start_line(&mut self, offset: usize) {
        self.starts_line = true;
        self.indent = indentation(&self.text[offset..]);
    }

    fn push(&mut self, symbol: Symbol, span: Span) {
        let starts_line = std::mem::take(&mut self.starts_line);
        self.tokens.push(Token { symbol, span, starts_line, indent: self.indent });
    }
}

fn is_invisible(character: char) -> bool {
    matches!(character, '\u{200B}'..='\u{200F}' | '\u{2060}' | '\u{FEFF}' | '\u{AD}')
}

pub(super) fn is_blank(character: char) -> bool {
    is_invisible(character) || character.is_whitespace() && character != '\n'
}

fn indentation(line: &str) -> u32 {
    line.chars()
        .take_while(|character| is_blank(*character))
        .filter(|blank| !is_invisible(*blank))
        .fold(0, |column, blank| if blank == '\t' { (column / 8 + 1) * 8 } else { column + 1 })
}
