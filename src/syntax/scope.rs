//! Decides what each name and number of a statement refers to.

mod exercise;
mod indices;
mod letters;
mod substitutes;

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use exercise::{Exercise, Operation};
use indices::PendingOperation;
use substitutes::Substitute;

use super::auto::Sighting;
use super::faults::{Fault, MAX_NESTING};
use super::notes::Remarks;
use super::words::{built_in, integer_of, name_of, readable};
use super::{Definitions, Diagnostic, Genre, ReadOptions, Source, Span, Syntax};
use crate::term::{Context, Index, Level, Name, Term};

/// What holds for every statement of a source.
#[derive(Clone, Copy)]
pub(super) struct Conventions<'s> {
    pub(super) source: &'s Source,
    pub(super) options: &'s ReadOptions,
    pub(super) genre: Genre,
    pub(super) syntax: Syntax,
    /// Whether `auto` chose the syntax, and so may also correct what it takes for a slip.
    pub(super) is_guessed: bool,
    /// Whether a blank stands between two names anywhere.
    pub(super) has_gaps: bool,
    /// Where LaTeX set names in a font, which keeps them whole.
    pub(super) in_font: &'s [Range<usize>],
    pub(super) defined_in_source: &'s FxHashSet<Name>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Binder {
    /// A word after a λ, or a parameter: in letters syntax, several binders. It `is_spaced` if its
    /// abstraction has a blank between names.
    Word { is_spaced: bool },
    /// The name that a `let` defines, which is never split.
    Whole,
}

/// The scope at some point, to come back to.
#[derive(Clone, Copy)]
pub(super) struct Mark(usize);

#[derive(Clone)]
enum Referent {
    Binder(Level),
    Substitute(Substitute),
}

pub(super) struct Scope<'s> {
    conventions: Conventions<'s>,
    definitions: &'s Definitions,
    /// Grows by the names that are made up for free indices.
    context: &'s mut Context,
    pub(super) remarks: &'s mut Remarks,
    /// The definition being made, which may mention itself.
    itself: Option<Name>,
    /// The names of the binders around, outermost first.
    hints: Vec<Name>,
    /// What each name in scope refers to, the innermost last.
    referents: FxHashMap<Name, Vec<Referent>>,
    /// The substitutions that also reach the free variables of definitions.
    for_free: FxHashMap<Name, Vec<Substitute>>,
    /// The shifts and the substitutions for indices around, outermost first.
    on_indices: Vec<PendingOperation>,
    /// For each name, how many plain `let`s of it have their values being read.
    open_values: FxHashMap<Name, usize>,
    /// One leaf for each free variable, however often it occurs.
    free: FxHashMap<Name, Term>,
}

impl<'s> Scope<'s> {
    pub(super) fn new(
        conventions: Conventions<'s>,
        definitions: &'s Definitions,
        context: &'s mut Context,
        remarks: &'s mut Remarks,
    ) -> Scope<'s> {
        Scope {
            conventions,
            definitions,
            context,
            remarks,
            itself: None,
            hints: Vec::new(),
            referents: FxHashMap::default(),
            for_free: FxHashMap::default(),
            on_indices: Vec::new(),
            open_values: FxHashMap::default(),
            free: FxHashMap::default(),
        }
    }

    pub(super) fn genre(&self) -> Genre {
        self.conventions.genre
    }

    pub(super) fn has_indices(&self) -> bool {
        self.conventions.syntax.has_indices()
    }

    pub(super) fn is_guessed(&self) -> bool {
        self.conventions.is_guessed
    }

    pub(super) fn note(&mut self, span: Span, note: impl FnOnce() -> Diagnostic) {
        self.remarks.note(span, note);
    }

    pub(super) fn text(&self, span: Span) -> &'s str {
        self.conventions.source.slice(span)
    }

    /// Says that the statement defines this name.
    pub(super) fn define(&mut self, name: Span) {
        self.itself = (!self.genre().is_elsa()).then(|| self.name_at(name));
    }

    pub(super) fn mark(&self) -> Mark {
        Mark(self.hints.len())
    }

    pub(super) fn bind(&mut self, span: Span, binder: Binder) -> Result<(), Fault> {
        let word = self.name_at(span);
        let binder = if word.as_str().contains('-') { Binder::Whole } else { binder };
        self.remarks.see(Sighting::Binder(word, span, binder));
        for name in if binder == Binder::Whole { vec![word] } else { self.binders_in(word, span)? }
        {
            let level = Level(self.depth());
            self.referents.entry(name).or_default().push(Referent::Binder(level));
            self.enter(name, span)?;
        }
        Ok(())
    }

    /// A binder that only an index can refer to.
    pub(super) fn bind_unnamed(&mut self, hint: Option<Span>, span: Span) -> Result<(), Fault> {
        self.enter(
            hint.map_or_else(|| Name::for_level(self.hints.len()), |it| self.name_at(it)),
            span,
        )
    }

    fn enter(&mut self, hint: Name, span: Span) -> Result<(), Fault> {
        self.remarks.places.push(span);
        self.hints.push(hint);
        if self.hints.len() > MAX_NESTING { Err(Fault::too_deep(span)) } else { Ok(()) }
    }

    /// Ends the scope of the binders since `outside`, and makes `body` theirs.
    pub(super) fn close(&mut self, outside: Mark, mut body: Term) -> Term {
        while self.hints.len() > outside.0
            && let Some(hint) = self.hints.pop()
        {
            // The hint of a binder that only an index can refer to was never in scope.
            let ended = Level(self.depth());
            self.referents
                .entry(hint)
                .or_default()
                .pop_if(|referent| matches!(referent, Referent::Binder(level) if *level == ended));
            self.remarks.see(Sighting::EndOfScope);
            let is_foreign = matches!(self.conventions.syntax, Syntax::Lisp | Syntax::Tromp);
            body = Term::lam(if is_foreign { readable(hint) } else { hint }, body);
        }
        body
    }

    /// `let a = M; b = N in body` is `(λa. (λb. body) N) M`. Each value comes with the scope before
    /// its name was bound.
    pub(super) fn close_lets(&mut self, values: Vec<(Mark, Term)>, body: Term) -> Term {
        values
            .into_iter()
            .rev()
            .fold(body, |body, (outside, value)| Term::app(self.close(outside, body), value))
    }

    /// Starts the value of a `let` without `rec`.
    pub(super) fn begin_value(&mut self, name: Span) {
        *self.open_values.entry(self.name_at(name)).or_default() += 1;
    }

    pub(super) fn end_value(&mut self, name: Span) {
        self.open_values.entry(self.name_at(name)).and_modify(|open| *open -= 1);
    }

    fn is_defined(&self, name: Name) -> bool {
        self.conventions.defined_in_source.contains(&name) || self.global(name).is_some()
    }

    fn global(&self, name: Name) -> Option<Term> {
        if self.conventions.options.context.slot_of(name).is_some() {
            return None;
        }
        let has_built_ins = !self.genre().is_elsa() && self.conventions.syntax != Syntax::Tromp;
        self.definitions.get(name).cloned().or_else(|| built_in(name).filter(|_| has_built_ins))
    }

    /// Whether the name is bound here, or has a definition here.
    pub(super) fn knows(&self, name: Name) -> bool {
        self.is_bound(name) || self.itself == Some(name) || self.global(name).is_some()
    }

    pub(super) fn variable(&mut self, name: Name, span: Span) -> Result<Term, Fault> {
        match self.referents.get(&name).and_then(|all| all.last()) {
            Some(Referent::Binder(level)) => return Ok(Term::bound(level.index(self.depth()))),
            Some(Referent::Substitute(substitute)) => {
                return self.put_in(&substitute.clone(), span);
            }
            None if self.itself == Some(name) => return Ok(Term::bound(Index(self.depth()))),
            None => {}
        }
        let global = self.global(name);
        if self.open_values.get(&name).is_some_and(|open| *open > 0) {
            self.remarks.mentions_itself(name, span);
        } else if global.is_none() {
            self.remarks.free(name, span);
        } else if self.conventions.defined_in_source.contains(&name)
            && self.definitions.is_from_prelude(name)
        {
            self.remarks.used_from_prelude(name, span);
        }
        match global {
            Some(defined) => self.with_substitutes(defined, span),
            None => Ok(self.free.entry(name).or_insert_with(|| Term::free(name)).clone()),
        }
    }

    /// What the numeral was bound or defined as, or else the integer.
    pub(super) fn numeral(&mut self, digits: &str, span: Span) -> Result<Term, Fault> {
        let name = Name::new(digits.trim_start_matches('#'));
        if self.knows(name) {
            self.variable(name, span)
        } else {
            Ok(Term::integer(integer_of(digits)))
        }
    }

    fn is_bound(&self, name: Name) -> bool {
        self.referents.get(&name).is_some_and(|all| !all.is_empty())
    }

    fn depth(&self) -> u32 {
        self.hints.len() as u32
    }

    pub(super) fn name_at(&self, span: Span) -> Name {
        name_of(self.text(span))
    }
}
