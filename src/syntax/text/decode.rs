//! From the bytes of a file to its text. A file may be in UTF-8 or UTF-16.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::syntax::{Diagnostic, MAX_INPUT_BYTES, Source, Span, printable};

impl Source {
    pub(crate) fn decode(name: &str, bytes: &[u8]) -> Result<Source, Diagnostic> {
        let refuse = |cause: &str| Diagnostic::error(format!("{} {cause}", printable(name)));
        if bytes.len() > MAX_INPUT_BYTES {
            return Err(refuse("is larger than the input limit of 64 MiB"));
        }
        if bytes.starts_with(b"\xFF\xFE\0\0") || bytes.starts_with(b"\0\0\xFE\xFF") {
            return Err(refuse("is saved as UTF-32").with_help("save it as UTF-8"));
        }
        let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or((unmarked_encoding(bytes), 0));
        let (text, is_malformed) = encoding.decode_without_bom_handling(&bytes[mark..]);
        let mut source = Source::new(name, &without_colours(&text));
        source.is_lossy = is_malformed;
        match source
            .text()
            .find(char::REPLACEMENT_CHARACTER)
            .filter(|_| is_malformed && encoding != UTF_8)
        {
            None => Ok(source),
            Some(at) => Err(Diagnostic::error(format!("this is not {} text", encoding.name()))
                .at(&source, Span::new(at..at + char::REPLACEMENT_CHARACTER.len_utf8()))
                .with_help("the file is damaged, or is not text; save it as UTF-8")),
        }
    }
}

/// The text without the codes that set a terminal's colours, such as `ESC[38;5;32m`. So what
/// `trace --color always` prints can be read back. Any other code stays, and is an error.
fn without_colours(text: &str) -> String {
    const CODE_START: &str = "\x1B[";
    let mut pieces = text.split(CODE_START);
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let after_numbers = piece.trim_start_matches(|it: char| it.is_ascii_digit() || it == ';');
        match after_numbers.strip_prefix('m') {
            Some(rest) => plain.push_str(rest),
            None => plain.extend([CODE_START, piece]),
        }
    }
    plain
}

/// The encoding of a file with no byte-order mark. In UTF-16, every other byte of ASCII text is
/// zero.
fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    let sample = &bytes[..bytes.len().min(4096)];
    let zeros = |first| sample.iter().skip(first).step_by(2).filter(|byte| **byte == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    let is_mostly = |these: usize, others: usize| these * 5 > sample.len() && others * 8 < these;
    match bytes.len() % 2 {
        0 if is_mostly(odd, even) => UTF_16LE,
        0 if is_mostly(even, odd) => UTF_16BE,
        _ => UTF_8,
    }
}
