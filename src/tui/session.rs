//! The settings and definitions that the user has built up, and the commands that change them.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::files;
use crate::print::{Notation, PrintOptions, Printer};
use crate::reduce::{Plan, Strategy};
use crate::syntax::{
    BUILT_IN, COMMANDS, Definitions, Diagnostic, Dialect, Example, Lead, Overwrite, Place, Program,
    ReadOptions, Source, Syntax, Written, continues_name, count, read,
};
use crate::term::{Context, Term};

/// Keeps `auto` from taking a saved file for letters.
const SAVED_HEADER: &str = "-- syntax: words\n";

#[derive(Clone)]
pub(crate) struct Session {
    pub(crate) read: ReadOptions,
    pub(crate) print: PrintOptions,
    pub(crate) plan: Plan,
    pub(crate) definitions: Definitions,
    /// The prelude, or nothing.
    base: Rc<Definitions>,
    /// Where the definitions came from, so that a reload can make them again.
    origins: Vec<Origin>,
}

#[derive(Clone)]
enum Origin {
    File(PathBuf, Syntax),
    Text(Rc<Source>, Syntax),
    Adopted(Term),
}

type Reading = Result<Program, Vec<Diagnostic>>;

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
        }
    }

    pub(crate) fn printer<'c>(&self, context: &'c Context) -> Printer<'c> {
        Printer::new(self.print, context)
    }

    /// Reads a source and keeps its definitions, unless it has an error.
    pub(crate) fn read(&mut self, source: Rc<Source>) -> Reading {
        let program = self.read_as(&source, self.read.syntax)?;
        if !program.defined.is_empty() {
            self.origins.push(Origin::Text(source, self.read.syntax));
        }
        Ok(program)
    }

    pub(crate) fn load(&mut self, path: &Path) -> Reading {
        let program =
            self.read_as(&files::read(path).map_err(|error| vec![error])?, self.read.syntax)?;
        self.origins.push(Origin::File(path.to_owned(), self.read.syntax));
        Ok(program)
    }

    /// Reads a source and keeps nothing.
    pub(crate) fn peek(&self, source: &Source, options: &ReadOptions) -> Reading {
        read(source, Dialect::Terms, options, &mut self.definitions.clone())
    }

    fn read_as(&mut self, source: &Source, syntax: Syntax) -> Reading {
        let dialect = Dialect::Terms.or_elsa(source);
        let options = ReadOptions { syntax, ..self.read.clone() };
        if dialect == Dialect::Elsa {
            return self.read_elsa(source, &options);
        }
        read(source, dialect, &options, &mut self.definitions)
    }

    /// The first term of each block. Such a file sees only its own definitions.
    fn read_elsa(&mut self, source: &Source, options: &ReadOptions) -> Reading {
        let mut own = Definitions::default();
        let mut program = read(source, Dialect::Elsa, options, &mut own)?;
        self.definitions.extend(&own);
        program.terms.retain(|written| !matches!(written.lead, Some(Lead::Arrow(_))));
        program.terms.iter_mut().for_each(|written| written.moment = self.definitions.now());
        Ok(program)
    }

    /// An example means the same whatever the user has defined. Its own names are lent to the
    /// user where they are not taken, so that its terms can be edited.
    pub(crate) fn read_example(&mut self, example: &Example) -> Vec<Written> {
        let mut own = Definitions::prelude();
        let source = Source::new(example.name, example.text);
        let mut terms = read(&source, Dialect::Terms, &ReadOptions::default(), &mut own)
            .unwrap_or_default()
            .terms;
        for defined in own.users() {
            self.definitions.adopt(defined);
            self.origins.push(Origin::Adopted(defined.clone()));
        }
        terms.iter_mut().for_each(|written| written.moment = self.definitions.now());
        terms
    }

    /// Makes all the definitions again with the files as they are now, and gives the files' terms.
    pub(crate) fn reload(&mut self) -> Reading {
        if !self.origins.iter().any(|origin| matches!(origin, Origin::File(..))) {
            return Err(vec![
                Diagnostic::error("no file is loaded").with_help(":load FILE reads one"),
            ]);
        }
        let mut fresh = Session { definitions: (*self.base).clone(), ..self.clone() };
        let mut all = Program::default();
        for origin in &self.origins {
            match origin {
                Origin::File(path, syntax) => {
                    all.append(
                        fresh.read_as(&files::read(path).map_err(|error| vec![error])?, *syntax)?,
                    );
                }
                Origin::Text(source, syntax) => drop(fresh.read_as(source, *syntax)?),
                Origin::Adopted(defined) => fresh.definitions.adopt(defined),
            }
        }
        *self = fresh;
        Ok(all)
    }

    /// Writes the user's definitions, and then `term`, as source.
    pub(crate) fn save(
        &self,
        path: &str,
        term: Option<&Term>,
        overwrite: Overwrite,
    ) -> Result<String, Diagnostic> {
        let context = Context::default();
        let printer = self.printer(&context).in_notation(Notation::Named);
        let definitions =
            self.definitions.users().map(|defined| definition_text(defined, |it| printer.text(it)));
        let lines = definitions.chain(term.map(|term| printer.text(term)));
        let text = lines.fold(SAVED_HEADER.to_owned(), |text, line| text + &line + "\n");

        let mut again = (*self.base).clone();
        let options = ReadOptions { max_symbols: u64::MAX, ..ReadOptions::default() };
        let reread = read(&Source::new(path, &text), Dialect::Terms, &options, &mut again);
        let means_the_same = |(a, b): (&Term, &Term)| a.is_equivalent_to(b);
        let is_faithful = reread.is_ok_and(|program| {
            let terms = term.zip(program.terms.first().map(|written| &written.term));
            self.definitions.users().zip(again.users()).chain(terms).all(means_the_same)
        });
        if !is_faithful {
            return Err(Diagnostic::error("this would not load again with the same meaning")
                .with_help("something in it uses a name that has been defined differently since"));
        }
        files::write(&files::typed_path(path), &text, overwrite, "save")?;
        let what = count(self.definitions.users().count() as u64, "definition");
        Ok(format!(
            "saved {what}{} to {path}",
            if term.is_some() { " and the first term" } else { "" }
        ))
    }

    pub(crate) fn set_strategy(&mut self, name: Option<&str>) -> Result<String, Diagnostic> {
        if let Some(name) = name {
            self.plan.strategy = Strategy::from_key(name).map_err(Diagnostic::error)?;
        }
        Ok(format!("the strategy is {}", self.plan.strategy.phrase()))
    }

    pub(crate) fn set_eta(&mut self, on: Option<bool>) -> String {
        self.plan.eta = on.unwrap_or(!self.plan.eta);
        format!("η steps are {}", if self.plan.eta { "on" } else { "off" })
    }

    pub(crate) fn set_syntax(&mut self, syntax: Syntax) -> String {
        self.read.syntax = syntax;
        format!("the syntax is {syntax:?}").to_lowercase()
    }

    /// The user's definitions as lines, and then the names that are left of the prelude.
    pub(crate) fn definition_lines(&self) -> Vec<String> {
        let context = Context::default();
        let printer = self.printer(&context).in_notation(Notation::Named);
        let (prelude, own): (Vec<_>, Vec<_>) =
            self.definitions.names().partition(|name| self.definitions.is_from_prelude(*name));
        let own = own.into_iter().filter_map(|name| self.definitions.get(name));
        let mut lines: Vec<_> =
            own.map(|defined| definition_text(defined, |it| printer.start(it, 200))).collect();
        if lines.is_empty() {
            lines.push("-- you have no definitions yet; make one with name = term".to_owned());
        }
        if !prelude.is_empty() {
            let names: Vec<_> = prelude.iter().map(|name| name.as_str()).collect();
            lines.push(format!("-- from the prelude: {}", names.join(" ")));
        }
        lines
    }

    /// The commands of one prompt, each with its purpose.
    pub(crate) fn command_help(on_screen: bool) -> impl Iterator<Item = (String, &'static str)> {
        let available =
            COMMANDS.iter().filter(move |usage| on_screen || usage.place == Place::Both);
        available.map(|usage| (format!(":{} {}", usage.name, usage.argument), usage.purpose))
    }

    /// Where the word at the end of `typed` starts, and what it could become.
    pub(crate) fn completions(&self, typed: &str) -> (usize, Vec<String>) {
        let command = typed.trim_start().strip_prefix(':');
        let in_word =
            |character| continues_name(character) || command.is_some() && character == '-';
        let start = typed.trim_end_matches(in_word).len();
        let known: Vec<&str> = match command.map(|command| command.split_once(' ')) {
            Some(None) => COMMANDS.iter().map(|usage| usage.name).collect(),
            Some(Some(("strategy", _))) => Strategy::ALL.map(Strategy::key).to_vec(),
            Some(Some(("syntax", _))) => vec!["auto", "words", "letters", "debruijn", "nameless"],
            Some(Some(("trace", _))) | None => {
                self.definitions.names().map(|name| name.as_str()).chain(BUILT_IN).collect()
            }
            Some(Some(_)) => Vec::new(),
        };
        let mut fitting: Vec<String> = known
            .into_iter()
            .filter(|word| word.starts_with(&typed[start..]))
            .map(str::to_owned)
            .collect();
        fitting.sort();
        fitting.dedup();
        (start, fitting)
    }
}

pub(super) fn definition_text(defined: &Term, print: impl Fn(&Term) -> String) -> String {
    format!("{} = {}", print(defined), print(&defined.unfolded()))
}

/// `-- 0, false, nil`, leaving out a reading that only repeats the result.
pub(crate) fn reading_comment(result: &Term, readings: &[String]) -> Option<String> {
    let itself = (result.child(0).is_none() && !readings.is_empty()).then(|| result.to_string());
    let others = readings.iter().filter(|reading| Some(*reading) != itself.as_ref());
    let others: Vec<&str> = others.map(String::as_str).collect();
    (!others.is_empty()).then(|| format!("-- {}", others.join(", ")))
}
