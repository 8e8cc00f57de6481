//! Runs a statement's postfix program to build its term, deciding what each name refers to.

use rustc_hash::{FxHashMap, FxHashSet};

use super::faults::{Fault, MAX_NESTING};
use super::lexer::is_blank;
use super::notes::Remarks;
use super::postfix::{Binder, Item, Leaf, Statement};
use super::words::{built_in, integer_of, letters_of, name_of};
use super::{Definitions, Dialect, ReadOptions, Source, Span, Syntax, grouped};
use crate::term::{Context, Index, Level, Name, Term};

/// What holds for every statement of a source.
pub(super) struct Reading<'s> {
    pub(super) source: &'s Source,
    pub(super) options: &'s ReadOptions,
    pub(super) dialect: Dialect,
    pub(super) syntax: Syntax,
    /// In letters syntax, whether a free word with no bound letter is left whole.
    pub(super) keeps_free_words: bool,
    pub(super) defined_in_source: &'s FxHashSet<Name>,
}

pub(super) struct Resolver<'s> {
    reading: &'s Reading<'s>,
    definitions: &'s Definitions,
    /// Grows by the names that are made up for free indices.
    context: &'s mut Context,
    remarks: &'s mut Remarks,
    /// The definition being made, which may mention itself.
    itself: Option<Name>,
    terms: Vec<Term>,
    /// The hints of the binders in scope, each with whether its name refers to it.
    binders: Vec<(Name, bool)>,
    /// How many of `binders` each open `Bind` brought.
    groups: Vec<usize>,
    levels: FxHashMap<Name, Vec<Level>>,
    /// The plain `let`s whose values are being read.
    values: Vec<Name>,
    values_named: FxHashMap<Name, usize>,
    free: FxHashMap<Name, Term>,
}

impl<'s> Resolver<'s> {
    pub(super) fn new(
        reading: &'s Reading<'s>,
        definitions: &'s Definitions,
        context: &'s mut Context,
        remarks: &'s mut Remarks,
    ) -> Resolver<'s> {
        Resolver {
            reading,
            definitions,
            context,
            remarks,
            itself: None,
            terms: Vec::new(),
            binders: Vec::new(),
            groups: Vec::new(),
            levels: FxHashMap::default(),
            values: Vec::new(),
            values_named: FxHashMap::default(),
            free: FxHashMap::default(),
        }
    }

    /// The statement's term. In a definition, a loose index is the definition itself.
    pub(super) fn resolve(mut self, statement: &Statement) -> Result<Term, Fault> {
        let can_recur = self.reading.dialect != Dialect::Elsa;
        self.itself = statement.defines.filter(|_| can_recur).map(|span| self.name_at(span));
        for item in &statement.items {
            match *item {
                Item::Leaf { leaf, span, is_argument } => self.leaf(leaf, span, is_argument)?,
                Item::Bind { binder, span, .. } => self.bind(binder, span)?,
                Item::Unbind => self.unbind(),
                Item::BeginValue(span) => {
                    let name = self.name_at(span);
                    self.values.push(name);
                    *self.values_named.entry(name).or_default() += 1;
                }
                Item::EndValue => {
                    if let Some(name) = self.values.pop() {
                        self.values_named.entry(name).and_modify(|open| *open -= 1);
                    }
                }
                Item::Apply => self.combine(|[function, argument]| Term::app(function, argument)),
                Item::ApplyFlipped => self.combine(|[value, function]| Term::app(function, value)),
                Item::Fix => self.combine(|[function]| Term::app(Term::fix(), function)),
                Item::Operate(operator) => self.combine(|[a, b]| Term::operation(operator, a, b)),
                Item::Choose => self.combine(|[test, a, b]| Term::conditional(test, a, b)),
            }
        }
        self.terms.pop().ok_or_else(|| Fault::new(statement.span, "there is no term here"))
    }

    /// Replaces the top `N` terms, which the parser has made sure of, by one.
    fn combine<const N: usize>(&mut self, build: impl FnOnce([Term; N]) -> Term) {
        if let Some(parts) = self.terms.last_chunk::<N>().cloned() {
            self.terms.truncate(self.terms.len() - N);
            self.terms.push(build(parts));
        }
    }

    fn push(&mut self, term: Term, is_argument: bool) {
        self.terms.push(term);
        if is_argument {
            self.combine(|[function, argument]| Term::app(function, argument));
        }
    }

    fn leaf(&mut self, leaf: Leaf, span: Span, is_argument: bool) -> Result<(), Fault> {
        let term = match leaf {
            Leaf::Word => return self.word(span, is_argument),
            Leaf::Number if self.reading.syntax.has_indices() => self.index(span)?,
            _ => Term::integer(integer_of(self.reading.source.slice(span), leaf == Leaf::Negative)),
        };
        self.push(term, is_argument);
        Ok(())
    }

    fn word(&mut self, span: Span, is_argument: bool) -> Result<(), Fault> {
        let word = self.name_at(span);
        let Some(letters) = self.split_variable(word) else {
            let term = self.variable(word, span);
            self.push(term, is_argument);
            return Ok(());
        };
        self.remarks.split(word, span, letters.len(), self.reading.options.max_symbols)?;
        for (number, letter) in letters.into_iter().enumerate() {
            let term = self.variable(letter, span);
            self.push(term, is_argument || number > 0);
        }
        Ok(())
    }

    fn split_variable(&self, word: Name) -> Option<Vec<Name>> {
        let letters = self.split(word).filter(|_| self.level_of(word).is_none())?;
        let stays_whole = self.reading.keeps_free_words
            && letters.iter().all(|letter| self.level_of(*letter).is_none())
            && !letters.iter().all(|letter| self.is_defined(*letter));
        (!stays_whole).then_some(letters)
    }

    fn split(&self, word: Name) -> Option<Vec<Name>> {
        let splits = self.reading.syntax == Syntax::Letters && !self.is_defined(word);
        splits.then(|| letters_of(word)).filter(|letters| letters.len() > 1)
    }

    fn is_defined(&self, name: Name) -> bool {
        self.reading.defined_in_source.contains(&name) || self.global(name).is_some()
    }

    fn global(&self, name: Name) -> Option<Term> {
        if self.reading.options.context.slot_of(name).is_some() {
            return None;
        }
        let has_built_ins = self.reading.dialect != Dialect::Elsa;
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
        if self.values_named.get(&name).is_some_and(|open| *open > 0) {
            self.remarks.mentions_itself(name, span);
        } else if global.is_none() {
            self.remarks.free(name, span);
        } else if self.reading.defined_in_source.contains(&name)
            && self.definitions.is_from_prelude(name)
        {
            self.remarks.used_from_prelude(name, span);
        }
        global.unwrap_or_else(|| self.free.entry(name).or_insert_with(|| Term::free(name)).clone())
    }

    fn index(&mut self, span: Span) -> Result<Term, Fault> {
        let written = self.reading.source.slice(span).parse().unwrap_or(u32::MAX);
        let Some(index) = written.checked_sub(self.reading.options.index_base.first()) else {
            return Err(Fault::new(span, "there is no index 0 with --index-base 1"));
        };
        let Some(slot) = index.checked_sub(self.depth()).map(|slot| slot as usize) else {
            return Ok(Term::bound(Index(index)));
        };
        if self.reading.syntax == Syntax::Nameless {
            return Err(Fault::new(span, "this index has no binder").help(
                "in nameless syntax a free variable is a name, and a number is written like `#3`",
            ));
        }
        if slot >= MAX_NESTING && self.context.name_at(slot).is_none() {
            let limit = grouped(MAX_NESTING as u64);
            return Err(Fault::new(
                span,
                format!("this index is {limit} or more past its binders"),
            )
            .help("a number is written like `#3`"));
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
        self.remarks.made_up(name, slot as u32 + self.reading.options.index_base.first(), span);
        name
    }

    fn bind(&mut self, binder: Binder, span: Span) -> Result<(), Fault> {
        let before = self.binders.len();
        match binder {
            Binder::Bare => self.binders.push((Name::for_level(before), false)),
            Binder::Hinted => {
                let is_padding = |character| matches!(character, '{' | '}') || is_blank(character);
                let hint = self.reading.source.slice(span).trim_matches(is_padding);
                self.binders.push((name_of(hint), false));
            }
            Binder::Word | Binder::Whole => {
                let word = self.name_at(span);
                let letters = self.split(word).filter(|_| binder == Binder::Word);
                if let Some(letters) = &letters {
                    self.remarks.split(
                        word,
                        span,
                        letters.len(),
                        self.reading.options.max_symbols,
                    )?;
                }
                for name in letters.unwrap_or_else(|| vec![word]) {
                    let level = Level(self.depth());
                    self.levels.entry(name).or_default().push(level);
                    self.binders.push((name, true));
                }
            }
        }
        self.groups.push(self.binders.len() - before);
        if self.binders.len() > MAX_NESTING { Err(Fault::too_deep(span)) } else { Ok(()) }
    }

    fn unbind(&mut self) {
        for _ in 0..self.groups.pop().unwrap_or(0) {
            let Some((hint, binds_name)) = self.binders.pop() else { return };
            if binds_name {
                self.levels.entry(hint).or_default().pop();
            }
            self.combine(|[body]| Term::lam(hint, body));
        }
    }

    fn level_of(&self, name: Name) -> Option<Level> {
        self.levels.get(&name)?.last().copied()
    }

    fn depth(&self) -> u32 {
        self.binders.len() as u32
    }

    fn name_at(&self, span: Span) -> Name {
        name_of(self.reading.source.slice(span))
    }
}
