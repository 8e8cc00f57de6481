//! `betastep graph`.

use std::io::{self, Write};

use super::arguments::{Options, Steps, number};
use super::console::Console;
use super::input::Input;
use super::{Exit, Failure};
use crate::print::Printer;
use crate::reduce::{Graph, Strategy};
use crate::syntax::{Diagnostic, count};

const NODES_OF_LABEL: u64 = 120;
const LABEL_WIDTH: usize = 60;
/// In the order of [`Strategy::ALL`]. The labels say the same without colour.
const COLOURS: [&str; 7] =
    ["#0072b2", "#d55e00", "#56b4e9", "#e69f00", "#009e73", "#7f3fbf", "#cc79a7"];

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    input: Input,
    /// Draw at most this many terms; 0 lifts the limit
    #[arg(long, value_name = "N", default_value = "100", value_parser = number)]
    max_nodes: u64,
}

pub(super) fn run(
    arguments: &Arguments,
    options: &Options,
    console: &mut Console,
) -> Result<Exit, Failure> {
    let mut session = options.session(Steps::Eval);
    let most_terms =
        usize::try_from(arguments.max_nodes).ok().filter(|most| *most > 0).unwrap_or(usize::MAX);
    for written in arguments.input.terms(options, &mut session, console)? {
        // Folded, every order of unfolding would be a path of its own, and would bury the β steps.
        let graph = Graph::explore(&written.term.expanded(), session.plan, most_terms);
        let note = (!graph.cut.is_empty()).then(|| {
            let flag = if graph.terms.len() >= most_terms { "--max-nodes" } else { "--max-size" };
            format!(
                "the graph is cut at {}; {flag} raises the limit",
                count(graph.terms.len() as u64, "term")
            )
        });
        let printer = (!options.no_term).then(|| session.printer(&written.context));
        write_dot(&graph, printer, note.as_deref(), console)?;
        console.report(note.map(Diagnostic::note).as_slice());
    }
    Ok(Exit::Done)
}

fn write_dot(
    graph: &Graph,
    printer: Option<Printer<'_>>,
    note: Option<&str>,
    console: &mut Console,
) -> io::Result<()> {
    writeln!(console, "digraph reductions {{")?;
    writeln!(console, r#"  node [shape=box, style=rounded, fontname="monospace"];"#)?;
    writeln!(console, r#"  edge [fontname="sans-serif", fontsize=10];"#)?;
    if let Some(note) = note {
        writeln!(
            console,
            "  label={};",
            quoted(&format!("Dashed terms have more steps: {note}."))
        )?;
    }
    for (number, term) in graph.terms.iter().enumerate() {
        let text = printer
            .map_or_else(|| number.to_string(), |printer| printer.start(term, NODES_OF_LABEL));
        let mut look = String::new();
        look += if number == 0 { ", penwidth=2" } else { "" };
        look += if term.is_normal() { ", peripheries=2" } else { "" };
        look += if graph.cut.contains(&number) { r#", style="rounded,dashed""# } else { "" };
        let lines = textwrap::fill(&text, textwrap::Options::new(LABEL_WIDTH).break_words(false));
        writeln!(console, "  n{number} [label={}{look}];", quoted(&lines))?;
    }
    for (edge, strategies) in &graph.edges {
        let names = strategies
            .iter()
            .map(|strategy: &Strategy| strategy.key())
            .collect::<Vec<_>>()
            .join(", ");
        let label = format!(
            " {}\n{}",
            console.prose(edge.rule.symbol()),
            textwrap::fill(&names, no_hyphens(34))
        );
        let colours = strategies
            .iter()
            .map(|strategy| COLOURS[*strategy as usize])
            .collect::<Vec<_>>()
            .join(":");
        let colour = if strategies.is_empty() { "gray60" } else { &colours };
        writeln!(
            console,
            r#"  n{} -> n{} [label={}, color="{colour}"];"#,
            edge.from,
            edge.to,
            quoted(label.trim_end())
        )?;
    }
    writeln!(console, "}}")
}

fn no_hyphens(width: usize) -> textwrap::Options<'static> {
    textwrap::Options::new(width).word_splitter(textwrap::WordSplitter::NoHyphenation)
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', r"\\").replace('"', "\\\"").replace('\n', r"\n"))
}
