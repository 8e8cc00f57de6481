//! Standard output for results and standard error for everything else, with colour where wanted.

use std::io::{self, BufWriter, IsTerminal, Stdout, Write, stderr, stdout};

use clap::ColorChoice;

use super::options::{Options, as_flag};
use crate::print::ascii;
use crate::syntax::Diagnostic;

pub(super) struct Console {
    output: BufWriter<Stdout>,
    pub(super) has_colour: bool,
    has_colour_errors: bool,
    is_ascii: bool,
}

impl Console {
    pub(super) fn new(options: &Options) -> Console {
        let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
        let is_dumb = std::env::var_os("TERM").is_some_and(|name| name == "dumb");
        let has_colour = |is_terminal: bool| match options.color {
            ColorChoice::Auto => is_terminal && !is_set("NO_COLOR") && !is_dumb,
            choice => choice == ColorChoice::Always,
        };
        Console {
            output: BufWriter::new(stdout()),
            has_colour: has_colour(stdout().is_terminal()),
            has_colour_errors: has_colour(stderr().is_terminal()),
            is_ascii: options.ascii,
        }
    }

    /// Words, in ASCII if that was asked for. Not for terms, whose names must stay as they are.
    pub(super) fn prose(&self, text: &str) -> String {
        if self.is_ascii { ascii(text) } else { text.to_owned() }
    }

    /// Output that stands back from the terms.
    pub(super) fn quiet(&self, text: &str) -> String {
        let style = anstyle::Style::new().dimmed();
        if self.has_colour { format!("{style}{text}{style:#}") } else { text.to_owned() }
    }

    /// After the output so far, so that the two streams keep their order.
    pub(super) fn report(&mut self, diagnostics: &[Diagnostic]) {
        for diagnostic in diagnostics {
            // A failure here comes up again at the next write.
            let _ = self.output.flush();
            Console::say(&diagnostic.render(self.has_colour_errors, as_flag));
        }
    }

    /// Unlike `eprintln!`, it does not panic on a closed pipe.
    pub(super) fn say(line: &str) {
        let _ = writeln!(stderr(), "{line}");
    }
}

impl Write for Console {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.output.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }
}
