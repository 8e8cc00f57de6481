//! The settings and definitions that the user has built up, and the commands that change them.
//!
//! The screen and the repl share all of this. A typed line such as `:load a.lam` becomes a
//! [`Command`]. The session executes it, and the front end shows the [`Reply`].

mod command;
mod execute;
pub(crate) mod files;
mod loading;
mod prompt_history;
mod save;

use std::rc::Rc;

use crate::calculus::analyse::ReadBack;
use crate::calculus::print::{Notation, PrintOptions, Printer, Vocabulary};
use crate::calculus::reduce::{Ending, Plan};
use crate::calculus::term::{Context, Definitions, Name, Term};
use crate::formats::{Markup, read_document};
use crate::syntax::{Genre, ReadOptions, ReadResult, Source, Written, read};
use crate::wording::count;
pub(crate) use command::{
    Availability, COMMANDS, Command, as_command, command_help, nearest_command,
};
pub(crate) use execute::{OpenReduction, Reply};
use loading::Origin;
pub(crate) use prompt_history::PromptHistory;

/// The list of definitions shows this many nodes of each. A single definition is shown with more.
const LISTED_NODES: u64 = 200;
const SHOWN_NODES: u64 = 10_000;

#[derive(Clone)]
pub(crate) struct Session {
    pub(crate) read: ReadOptions,
    pub(crate) print: PrintOptions,
    pub(crate) plan: Plan,
    /// Whether a run stops at a proof that it never ends. If the user gave a limit, it runs to that
    /// instead.
    pub(crate) seeks_proofs: bool,
    pub(crate) definitions: Definitions,
    /// Whether the repl prints every step.
    is_tracing: bool,
    /// The definitions that the session started with, which are the prelude or none.
    base: Rc<Definitions>,
    /// Where the definitions came from, so that a reload can make them again.
    origins: Vec<Origin>,
    /// The files that could not be loaded. They hold work that the session does not have.
    unloadable: Vec<std::path::PathBuf>,
    /// The definitions that were typed, and how many of those have been saved or warned about.
    typed: Vec<Term>,
    typed_and_settled: usize,
}

impl Session {
    pub(crate) fn new(
        read: ReadOptions,
        print: PrintOptions,
        plan: Plan,
        base: Definitions,
    ) -> Session {
        Session {
            read,
            print,
            plan,
            definitions: base.clone(),
            base: Rc::new(base),
            origins: Vec::new(),
            unloadable: Vec::new(),
            typed: Vec::new(),
            typed_and_settled: 0,
            is_tracing: false,
            seeks_proofs: true,
        }
    }

    pub(crate) fn printer<'c>(&self, context: &'c Context) -> Printer<'c> {
        Printer::new(self.print, context)
    }

    /// What the `last` term of a reduction from `start` stands for.
    pub(crate) fn read_back(&self, last: &Term, ending: Ending, start: &Written) -> ReadBack {
        let eta = self.plan.eta.then_some(if self.print.ascii { "eta" } else { "η" });
        ReadBack::of(last, ending, self.vocabulary(start), eta)
    }

    /// The definitions that were in force where the term was written.
    pub(crate) fn vocabulary(&self, written: &Written) -> Vocabulary<'_> {
        Vocabulary { definitions: &self.definitions, count: written.defined_before }
    }

    /// Marks the definitions so far as needing no warning, since they came from the command line.
    pub(crate) fn begin_prompt(&mut self) {
        self.typed_and_settled = self.typed.len();
    }

    /// The warning to give before quitting, if some definitions are in no file. It is given only
    /// once for them.
    pub(crate) fn warn_of_unsaved(&mut self) -> Option<String> {
        let unsaved =
            self.typed.len() - std::mem::replace(&mut self.typed_and_settled, self.typed.len());
        let are = if unsaved == 1 { "is" } else { "are" };
        (unsaved > 0).then(|| {
            format!(
                "{} {are} not saved. :save FILE writes a file; quit again to leave.",
                count(unsaved as u64, "definition")
            )
        })
    }

    /// Reads a source, and keeps none of its definitions.
    pub(crate) fn peek(&mut self, source: &Source, options: &ReadOptions) -> ReadResult {
        let before = self.definitions.count();
        let outcome = read(source, Genre::Terms, options, &mut self.definitions);
        self.definitions.truncate(before);
        outcome
    }

    fn read_as(&mut self, source: &Rc<Source>, options: &ReadOptions) -> ReadResult {
        let (genre, markup) = (Genre::Terms.or_elsa(source), Markup::of(source));
        if genre == Genre::Elsa && markup.is_none() {
            return self.read_elsa(source, options);
        }
        let as_document = |definitions: &mut Definitions| {
            let program = read_document(source, markup?, options, definitions).into_program();
            (!program.terms.is_empty() || !program.defined.is_empty()).then_some(program)
        };
        if markup == Some(Markup::Markdown)
            && let Some(program) = as_document(&mut self.definitions)
        {
            return Ok(program);
        }
        // LaTeX that can be read whole is one source, in which every formula is a term.
        let mut program = match read(source, Genre::Terms, options, &mut self.definitions) {
            Ok(program) => program,
            Err(errors) => return as_document(&mut self.definitions).ok_or(errors),
        };
        program.set_provenance(source, options.syntax, None);
        Ok(program)
    }

    /// Reads one of Elsa's files, and keeps the first term of each block. Such a file sees only its
    /// own definitions.
    fn read_elsa(&mut self, source: &Source, options: &ReadOptions) -> ReadResult {
        let mut own = Definitions::default();
        let mut program = read(source, Genre::Elsa, options, &mut own)?;
        self.definitions.extend(&own);
        program.terms.retain(|written| !written.is_step());
        program
            .terms
            .iter_mut()
            .for_each(|written| written.defined_before = self.definitions.count());
        Ok(program)
    }

    /// Reads an example, which means the same whatever the user has defined. Its own names are
    /// added where they are not taken, so that its terms can be edited.
    pub(crate) fn read_example(&mut self, example: &Example) -> Vec<Written> {
        let mut own = Definitions::prelude();
        let source = Source::new(example.name, example.text);
        let mut terms = read(&source, Genre::Terms, &ReadOptions::default(), &mut own)
            .unwrap_or_default()
            .terms;
        for defined in own.of_user() {
            self.definitions.adopt(defined);
            self.origins.push(Origin::Adopted(defined.clone()));
        }
        terms.iter_mut().for_each(|written| written.defined_before = self.definitions.count());
        terms
    }

    /// The lines that `:defs` prints. They show the `only` definition in full, or else all the
    /// user's definitions and the prelude's names.
    pub(crate) fn definition_lines(&self, only: Option<Name>) -> Vec<String> {
        let context = Context::default();
        let printer = self.printer(&context).in_notation(Notation::Named);
        let (prelude, own): (Vec<_>, Vec<_>) =
            self.definitions.names().partition(|name| self.definitions.is_from_prelude(*name));
        let (prelude, own, nodes) = match only {
            Some(name) => (Vec::new(), vec![name], SHOWN_NODES),
            None => (prelude, own, LISTED_NODES),
        };
        let own = own.into_iter().filter_map(|name| self.definitions.get(name));
        let mut definitions = self.definitions.clone();
        let mut lines: Vec<_> = own
            .map(|defined| {
                definition_text(&definitions.without_shadowed(defined), |it| {
                    printer.start(it, nodes)
                })
            })
            .collect();
        if lines.is_empty() {
            lines.push("-- you have no definitions yet; make one with name = term".to_owned());
        }
        if !prelude.is_empty() {
            let names: Vec<_> = prelude.iter().map(|name| name.as_str()).collect();
            lines.push(format!("-- from the prelude: {}", names.join(" ")));
        }
        lines
    }
}

pub(crate) fn definition_text(defined: &Term, print: impl Fn(&Term) -> String) -> String {
    format!("{} = {}", print(defined), print(&defined.unfolded()))
}

pub(crate) struct Example {
    pub(crate) name: &'static str,
    pub(crate) text: &'static str,
}

macro_rules! examples {
    ($($name:literal),* $(,)?) => {
        [$(Example { name: $name, text: include_str!(concat!("../../../examples/", $name, ".lam")) }),*]
    };
}

/// The examples, in the order in which a course would meet them.
pub(crate) const EXAMPLES: [Example; 17] = examples![
    "first-steps",
    "capture",
    "shadowing",
    "substitution",
    "skk",
    "strategies",
    "sharing",
    "weak-head",
    "loops",
    "booleans",
    "arithmetic",
    "lists",
    "y-and-z",
    "factorial",
    "fibonacci",
    "shifting",
    "eta",
];

impl Example {
    /// What the example teaches, which is its first comment line.
    pub(crate) fn lesson(&self) -> &'static str {
        let mut comments = self.text.lines().filter_map(|line| line.strip_prefix("-- "));
        comments.next().unwrap_or_default()
    }
}
