//! The subcommands and the flags that they share.

use std::path::PathBuf;

use clap::ColorChoice;

use super::input::Input;
use super::{check, equal, graph, trace};
use crate::print::{Notation, PrintOptions};
use crate::reduce::{Limits, Plan, Strategy};
use crate::syntax::{Definitions, IndexBase, ReadOptions, Syntax, parse_name};
use crate::term::Context;
use crate::tui::Session;

const EXAMPLES: &str = r"Examples:
  betastep                                  open the screen on an example
  betastep -e '(\x y. x) y'                 open it on a term
  betastep eval -e 'add 2 2'                reduce a term
  betastep trace -s value -e 'S K K a'      print every step of call-by-value
  betastep equal 'mul 2 3' 'add 5 1'        ask whether two terms are equal
  betastep check homework.lc                judge written derivations

Exit codes: 0 done, 1 not equal or wrong, 2 bad input, 3 no result.";

/// Step through untyped λ-terms in named, de Bruijn and locally nameless notation.
///
/// Without a command, it opens the screen.
#[derive(clap::Parser)]
#[command(name = "betastep", version, after_help = EXAMPLES, max_term_width = 100)]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub(super) command: Option<Subcommand>,
    #[command(flatten)]
    pub(super) input: Input,
    #[command(flatten)]
    pub(super) options: Options,
}

#[derive(clap::Subcommand)]
pub(super) enum Subcommand {
    /// Reduce each term under the strategy, and print the result
    #[command(after_help = "Example:\n  betastep eval -s name -e 'K a Ω'")]
    Eval(Input),
    /// Print every step, with its rule and its redex marked
    #[command(after_help = "Example:\n  betastep trace --explain -e '(λx. λy. x) y'")]
    Trace(trace::Arguments),
    /// Print the three notations, the variables, and the normal forms that a term is in
    #[command(after_help = "Example:\n  betastep show -e 'λx. λy. x z'")]
    Show(Input),
    /// Reduce each term under all seven strategies
    #[command(after_help = "Example:\n  betastep compare -e 'K a Ω'")]
    Compare(Input),
    /// Find the normal form by the fastest route, with sharing and without steps
    #[command(alias = "normalise", after_help = "Example:\n  betastep normalize -e 'pow 2 3'")]
    Normalize(Input),
    /// Say whether two terms are equal
    #[command(after_help = "Example:\n  betastep equal --by beta-eta 'λx. f x' f")]
    Equal(equal::Arguments),
    /// Judge written derivations, in textbook form or in Elsa's
    #[command(
        after_help = "Example:\n  betastep trace -e 'S K K' | betastep check --strategy normal"
    )]
    Check(check::Arguments),
    /// Write every way to reduce a term, as Graphviz DOT
    #[command(
        after_help = "Example:\n  betastep graph -e '(λx. x x) (I a)' | dot -Tsvg > graph.svg"
    )]
    Graph(graph::Arguments),
    /// A line-by-line prompt, with history and completion
    #[command(after_help = "Example:\n  betastep repl definitions.lam")]
    Repl(Input),
    /// Print a completion script
    #[command(after_help = "Example:\n  source <(betastep completions bash)")]
    Completions {
        /// The shell to complete in
        shell: clap_complete::Shell,
    },
}

#[derive(clap::Args)]
pub(super) struct Options {
    /// The order of reduction [default: normal]
    #[arg(short, long, global = true, ignore_case = true, help_heading = "Reducing")]
    pub(super) strategy: Option<Strategy>,
    /// Go on with η steps once no β step is left
    #[arg(long, global = true, help_heading = "Reducing")]
    pub(super) eta: bool,
    /// Stop after this many steps; 0 lifts the limit [default: 10,000,000; trace 1,000; compare
    /// and check 100,000; normalize and equal 100,000,000]
    #[arg(long, global = true, value_name = "N", value_parser = number, help_heading = "Reducing")]
    max_steps: Option<u64>,
    /// Stop at a term of more nodes than this; 0 lifts the limit [default: 10,000,000]
    #[arg(long, global = true, value_name = "N", value_parser = number, help_heading = "Reducing")]
    max_size: Option<u64>,

    /// How terms are written
    #[arg(long, global = true, default_value = "auto", help_heading = "Reading")]
    syntax: Syntax,
    /// Read definitions from this file first
    #[arg(long, global = true, value_name = "FILE", help_heading = "Reading")]
    pub(super) load: Vec<PathBuf>,
    /// Start without S, K, add, pair and the other standard definitions
    #[arg(long, global = true, help_heading = "Reading")]
    no_prelude: bool,
    /// The names of the free de Bruijn indices, from the first; _ skips one
    #[arg(long, global = true, value_name = "a,b", value_parser = context, help_heading = "Reading")]
    context: Option<Context>,
    /// The index of the nearest binder, in input and output
    #[arg(long, global = true, default_value = "0", value_name = "N", help_heading = "Reading")]
    index_base: IndexBase,

    /// The notation of text output
    #[arg(long, global = true, default_value = "named", help_heading = "Printing")]
    notation: Notation,
    /// Print one JSON object on each line
    #[arg(long, global = true, help_heading = "Printing")]
    pub(super) json: bool,
    /// Leave the terms out
    #[arg(long, global = true, help_heading = "Printing")]
    pub(super) no_term: bool,
    /// Print \ for λ, and draw with ASCII only
    #[arg(long, global = true, help_heading = "Printing")]
    pub(super) ascii: bool,
    /// Print a run of binders under one λ
    #[arg(long, global = true, help_heading = "Printing")]
    collapse: bool,
    /// Put every abstraction and application in parentheses
    #[arg(long, global = true, help_heading = "Printing")]
    parens: bool,
    /// When to use colour; auto follows NO_COLOR
    #[arg(
        long,
        global = true,
        default_value = "auto",
        value_name = "WHEN",
        help_heading = "Printing"
    )]
    pub(super) color: ColorChoice,
}

/// The default for `--max-steps`.
#[derive(Clone, Copy)]
pub(super) enum Steps {
    Trace = 1_000,
    Search = 100_000,
    Eval = 10_000_000,
    Normalize = 100_000_000,
}

impl Options {
    pub(super) fn limits(&self, default: Steps) -> Limits {
        let limits = Limits::default().with_max_steps(self.max_steps.unwrap_or(default as u64));
        self.max_size.map_or(limits, |nodes| limits.with_max_size(nodes))
    }

    /// Before anything is read.
    pub(super) fn session(&self, default: Steps) -> Session {
        let Options { syntax, index_base, notation, ascii, collapse, parens, eta, .. } = *self;
        let limits = self.limits(default);
        let max_symbols = limits.size.max(ReadOptions::default().max_symbols);
        Session::new(
            ReadOptions {
                syntax,
                index_base,
                context: self.context.clone().unwrap_or_default(),
                max_symbols,
            },
            PrintOptions { notation, index_base, ascii, collapse, parens },
            Plan { strategy: self.strategy.unwrap_or_default(), eta, limits },
            if self.no_prelude { Definitions::default() } else { Definitions::prelude() },
        )
    }
}

/// Takes a number as the messages print it, too.
pub(super) fn number(text: &str) -> Result<u64, String> {
    text.replace([',', '_'], "")
        .parse()
        .map_err(|_| "a whole number is wanted, such as 1000".to_owned())
}

fn context(text: &str) -> Result<Context, String> {
    let mut context = Context::default();
    for (slot, word) in text.split_terminator(',').map(str::trim).enumerate() {
        let name =
            parse_name(word).ok_or("names are wanted, with commas between them, such as a,b")?;
        if context.slot_of(name).is_some() {
            return Err(format!("{name} is given twice"));
        }
        context.set(slot, (word != "_").then_some(name));
    }
    Ok(context)
}
