//! Decides what each name and number of a statement refers to.

use rustc_hash::{FxHashMap, FxHashSet};

use super::auto::Sighting;
use super::faults::{Fault, MAX_NESTING};
use super::notes::Remarks;
use super::operands::Operands;
use super::words::{built_in, integer_of, letters_of, name_of};
use super::{
    Definitions, Genre, IndexBase, Prose, ReadOptions, Setting, Source, Span, Syntax, grouped,
};
use crate::term::{Context, Index, Level, Name, Term};

/// What holds for every statement of a source.
#[derive(Clone, Copy)]
pub(super) struct Conventions<'s> {
    pub(super) source: &'s Source,
    pub(super) options: &'s ReadOptions,
    pub(super) genre: Genre,
    pub(super) syntax: Syntax,
    /// In letters syntax, whether a free word with no bound letter is left whole.
    pub(super) keeps_free_words: bool,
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

pub(super) struct Scope<'s> {
    conventions: Conventions<'s>,
    definitions: &'s Definitions,
    /// Grows by the names that are made up for free indices.
    context: &'s mut Context,
    remarks: &'s mut Remarks,
    /// The definition being made, which may mention itself.
    itself: Option<Name>,
    /// The hints of the binders around, outermost first.
    hints: Vec<Name>,
    levels: FxHashMap<Name, Vec<Level>>,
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
            levels: FxHashMap::default(),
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

    pub(super) fn text(&self, span: Span) -> &'s str {
        self.conventions.source.slice(span)
    }

    /// Says that the statement defines this name.
    pub(super) fn define(&mut self, name: Span) {
        self.itself = (self.genre() != Genre::Elsa).then(|| self.name_at(name));
    }

    pub(super) fn mark(&self) -> Mark {
        Mark(self.hints.len())
    }

    pub(super) fn bind(&mut self, span: Span, binder: Binder) -> Result<(), Fault> {
        let word = self.name_at(span);
        self.remarks.see(Sighting::Binder(word, span, binder));
        let letters = self.split(word).filter(|_| binder != Binder::Whole);
        if let Some(letters) = &letters {
            self.remarks.split(word, span, letters.len(), self.conventions.options.max_symbols)?;
        }
        for name in letters.unwrap_or_else(|| vec![word]) {
            let level = Level(self.depth());
            self.levels.entry(name).or_default().push(level);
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
        self.hints.push(hint);
        if self.hints.len() > MAX_NESTING { Err(Fault::too_deep(span)) } else { Ok(()) }
    }

    /// Ends the scope of the binders since `outside`, and makes `body` theirs.
    pub(super) fn close(&mut self, outside: Mark, mut body: Term) -> Term {
        while self.hints.len() > outside.0
            && let Some(hint) = self.hints.pop()
        {
            let level = Level(self.depth());
            self.levels.get_mut(&hint).and_then(|levels| levels.pop_if(|last| *last == level));
            self.remarks.see(Sighting::EndOfScope);
            body = Term::lam(hint, body);
        }
        body
    }

    /// Starts the value of a `let` without `rec`.
    pub(super) fn begin_value(&mut self, name: Span) {
        *self.open_values.entry(self.name_at(name)).or_default() += 1;
    }

    pub(super) fn end_value(&mut self, name: Span) {
        self.open_values.entry(self.name_at(name)).and_modify(|open| *open -= 1);
    }

    /// Adds the one variable that a word is, or in letters syntax the several.
    pub(super) fn word(&mut self, span: Span, operands: &mut Operands) -> Result<(), Fault> {
        let word = self.name_at(span);
        self.remarks.see(Sighting::Variable(word, span));
        let Some(letters) = self.split_variable(word) else {
            operands.atom(self.variable(word, span));
            return Ok(());
        };
        self.remarks.split(word, span, letters.len(), self.conventions.options.max_symbols)?;
        letters.into_iter().for_each(|letter| operands.atom(self.variable(letter, span)));
        Ok(())
    }

    fn split_variable(&self, word: Name) -> Option<Vec<Name>> {
        let letters = self.split(word).filter(|_| self.level_of(word).is_none())?;
        let stays_whole = self.conventions.keeps_free_words
            && letters.iter().all(|letter| self.level_of(*letter).is_none())
            && !letters.iter().all(|letter| self.is_defined(*letter));
        (!stays_whole).then_some(letters)
    }

    fn split(&self, word: Name) -> Option<Vec<Name>> {
        let splits = self.conventions.syntax == Syntax::Letters && !self.is_defined(word);
        splits.then(|| letters_of(word)).filter(|letters| letters.len() > 1)
    }

    fn is_defined(&self, name: Name) -> bool {
        self.conventions.defined_in_source.contains(&name) || self.global(name).is_some()
    }

    fn global(&self, name: Name) -> Option<Term> {
        if self.conventions.options.context.slot_of(name).is_some() {
            return None;
        }
        let has_built_ins = self.genre() != Genre::Elsa;
        self.definitions.get(name).cloned().or_else(|| built_in(name).filter(|_| has_built_ins))
    }

    fn variable(&mut self, name: Name, span: Span) -> Term {
        if let Some(level) = self.level_of(name) {
            return Term::bound(level.index(self.depth()));
        }
        if self.itself == Some(name) {
            return Term::bound(Index(self.depth()));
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
        global.unwrap_or_else(|| self.free.entry(name).or_insert_with(|| Term::free(name)).clone())
    }

    /// An integer or an index, as the syntax has it.
    pub(super) fn number(&mut self, span: Span) -> Result<Term, Fault> {
        if self.has_indices() {
            self.index(span)
        } else {
            Ok(Term::integer(integer_of(self.text(span))))
        }
    }

    fn index(&mut self, span: Span) -> Result<Term, Fault> {
        let written = self.text(span).parse().unwrap_or(u32::MAX);
        let Some(index) = written.checked_sub(self.conventions.options.index_base.first()) else {
            let message =
                Prose::from("there is no index 0 with ") + Setting::IndexBase(IndexBase::One);
            return Err(Fault::new(span, message));
        };
        let Some(slot) = index.checked_sub(self.depth()).map(|slot| slot as usize) else {
            return Ok(Term::bound(Index(index)));
        };
        if self.conventions.syntax == Syntax::Nameless {
            return Err(Fault::new(span, "this index has no binder").help(
                "in nameless syntax a free variable is a name, and a number is written like `#3`",
            ));
        }
        if slot >= MAX_NESTING && self.context.name_at(slot).is_none() {
            let message =
                format!("this index is {} or more past its binders", grouped(MAX_NESTING as u64));
            return Err(Fault::new(span, message).help("a number is written like `#3`"));
        }
        let name = self.context.name_at(slot).unwrap_or_else(|| self.make_up_name(slot, span));
        Ok(Term::free(name))
    }

    fn make_up_name(&mut self, slot: usize, span: Span) -> Name {
        let mut name = Name::from_series(&['a', 'b', 'c', 'd', 'e', 'f', 'g', 'h'], slot);
        while self.is_defined(name) || self.context.slot_of(name).is_some() {
            name = Name::new(&format!("{name}'"));
        }
        self.context.set(slot, Some(name));
        self.remarks.made_up(name, slot as u32 + self.conventions.options.index_base.first(), span);
        name
    }

    fn level_of(&self, name: Name) -> Option<Level> {
        self.levels.get(&name)?.last().copied()
    }

    fn depth(&self) -> u32 {
        self.hints.len() as u32
    }

    fn name_at(&self, span: Span) -> Name {
        name_of(self.text(span))
    }
}
