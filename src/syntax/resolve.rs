//! The one resolver, which turns a surface tree into a term under one reading.
//!
//! It walks the tree and keeps a [`Scope`]. The scope says whether a name is bound, defined or
//! free. `letters` splits words, `indices` reads indices, `operands` puts a run together, and
//! `substitutes` carries out the substitutions that were written in the term.

mod exercise;
mod indices;
mod letters;
mod operands;
mod scope;
mod substitutes;

pub(crate) use exercise::{Exercise, Operation};
use operands::{Operands, Prefix};
pub(super) use scope::{Reading, Scope};

use super::faults::Fault;
use super::tree::{Binder, Kind, Node, Recursion};
use super::{Diagnostic, Span};
use crate::term::{Index, Name, Term, deeper, effort};
use crate::wording::{Prose, Setting, Syntax};

type Resolved = Result<Term, Fault>;

impl Scope<'_> {
    /// The term of a whole statement. In a definition, a loose index is the definition itself.
    pub(super) fn statement(&mut self, node: &Node<'_>, defines: Option<Span>) -> Resolved {
        self.begin_statement(node.span, defines);
        let term = self.term(node)?;
        self.check_shifts(&term)?;
        // Cells are how a derivation shows a term that would be too large to write out.
        let is_shared = self.findings.has_substitution
            || self.findings.has_cells && self.reading.genre == super::Genre::Terms;
        if is_shared {
            self.check_size(&term, defines.unwrap_or(node.span))?;
        }
        Ok(term)
    }

    fn term(&mut self, node: &Node<'_>) -> Resolved {
        deeper(|| match (node.kind, node.children) {
            (Kind::Run, run) => self.run(run, node.span),
            (Kind::Word | Kind::Operated | Kind::Operator(_), _) => self.run(&[*node], node.span),
            (Kind::Abstraction, [binders @ .., body]) => self.abstraction(binders, body),
            (Kind::Let, [bindings @ .., body]) => self.local(bindings, body),
            (Kind::If, [condition, then, otherwise]) => Ok(Term::conditional(
                self.term(condition)?,
                self.term(then)?,
                self.term(otherwise)?,
            )),
            (Kind::List, items) => self.list(items, node.span),
            (Kind::Where, [term, cells @ ..]) => self.with_cells(term, cells),
            (Kind::Cell, [name]) => {
                (self.cells.get(&self.name_at(name.span)).cloned()).ok_or_else(|| {
                    Fault::new(node.span, "no `where` after this says what it stands for")
                })
            }
            (Kind::Keyword, [special, plain]) => {
                self.term(if self.knows(self.name_at(node.span)) { plain } else { special })
            }
            _ => self.leaf(node),
        })
    }

    fn leaf(&mut self, &Node { kind, span, .. }: &Node<'_>) -> Resolved {
        self.findings.places.push(span);
        match kind {
            Kind::Name => self.variable(self.name_at(span), span),
            Kind::Number if self.has_indices() => self.index_written(self.text(span), span),
            Kind::Number | Kind::Literal => {
                self.note_bits(span);
                self.numeral(self.text(span), span)
            }
            Kind::Constant(term) => Ok(term.clone()),
            Kind::Faulty(fault) => Err(fault.clone()),
            _ => Err(Fault::new(span, "this cannot stand here")),
        }
    }

    /// Nobody writes a number with a 0 in front, and every term of the binary λ-calculus starts so.
    fn note_bits(&mut self, span: Span) {
        let digits = self.text(span);
        let are_bits = digits.len() >= "0010".len()
            && digits.starts_with('0')
            && digits.bytes().all(|it| it <= b'1');
        if self.reading.is_guessed && are_bits {
            self.note(span, || {
                let help =
                    Prose::from("for the binary λ-calculus, use ") + Setting::Syntax(Syntax::Blc);
                Diagnostic::note("read these digits as a decimal number").with_help(help)
            });
        }
    }

    fn run(&mut self, run: &[Node<'_>], whole: Span) -> Resolved {
        let mut operands = Operands::default();
        for node in run {
            match node.kind {
                Kind::Operator(operator) if operands.has_term() => {
                    self.end_application(&mut operands)?;
                    operands.operator(operator);
                }
                Kind::Operator(operator) => operands.begin(Prefix::Operator(operator), node.span),
                Kind::Operated => self.operated_atom(node, run, &mut operands)?,
                _ => self.atom(node, &mut operands)?,
            }
        }
        self.end_application(&mut operands)?;
        operands.finish().ok_or_else(|| Fault::new(whole, "there is no term here"))
    }

    /// A word may add several atoms, and even an operator.
    fn atom(&mut self, node: &Node<'_>, operands: &mut Operands) -> Result<(), Fault> {
        match node.kind {
            Kind::Word if !operands.has_term() && self.is_bare_if(node.span) => {
                operands.begin(Prefix::If(Term::free(self.name_at(node.span))), node.span);
            }
            Kind::Word => self.word(node.span, operands)?,
            _ => operands.atom(self.term(node)?),
        }
        Ok(())
    }

    /// `auto` takes `if c a b` for a conditional, unless that `if` means something else.
    fn is_bare_if(&self, span: Span) -> bool {
        self.reading.is_guessed && self.text(span) == "if" && !self.knows(self.name_at(span))
    }

    fn end_application(&mut self, operands: &mut Operands) -> Result<(), Fault> {
        if let Some(span) = operands.end_application()? {
            self.note(span, || {
                let help = Prose::from("for a free variable called `if`, use ")
                    + Setting::Syntax(Syntax::Words);
                Diagnostic::note("read `if C M N` as `if C then M else N`").with_help(help)
            });
        }
        Ok(())
    }

    fn abstraction(&mut self, binders: &[Node<'_>], body: &Node<'_>) -> Resolved {
        let outside = self.mark();
        for node in binders {
            match node.kind {
                Kind::Binder(Binder::Unnamed) => {
                    self.bind_unnamed(node.children.first().map(|hint| hint.span), node.span)?;
                }
                Kind::Binder(binder) => self.bind(node.span, binder)?,
                _ => drop(self.leaf(node)?),
            }
        }
        let body = self.term(body)?;
        Ok(self.close(outside, body))
    }

    /// `[a, b]` is `λc. λn. c a (c b n)`, as the prelude makes it.
    fn list(&mut self, items: &[Node<'_>], span: Span) -> Resolved {
        self.findings.places.give_up();
        let items: Vec<Term> =
            items.iter().map(|item| self.term(item)).collect::<Result<_, _>>()?;
        let (before, mut list) = (effort(), Term::bound(Index(0)));
        for item in items.iter().rev() {
            list = Term::app(Term::app(Term::bound(Index(1)), item.lifted(2)), list);
        }
        self.charge(effort() - before, span)?;
        Ok(Term::lam(Name::new("c"), Term::lam(Name::new("n"), list)))
    }

    /// `let a = M; b = N in body` is `(λa. (λb. body) N) M`.
    fn local(&mut self, bindings: &[Node<'_>], body: &Node<'_>) -> Resolved {
        self.findings.places.give_up();
        let mut values = Vec::new();
        for binding in bindings {
            let (Kind::Binding(recursion), [name, value]) = (binding.kind, binding.children) else {
                return self.leaf(binding);
            };
            values.push((self.mark(), self.value(name.span, value, recursion)?));
            self.bind(name.span, Binder::Whole)?;
        }
        let body = self.term(body)?;
        let apply = |body, (outside, value)| Term::app(self.close(outside, body), value);
        Ok(values.into_iter().rev().fold(body, apply))
    }

    fn value(&mut self, name: Span, value: &Node<'_>, recursion: Recursion<'_>) -> Resolved {
        let itself = [Node::binder(Binder::Whole, name)];
        match recursion {
            Recursion::Never => {
                self.begin_value(name);
                self.term(value).inspect(|_| self.end_value(name))
            }
            Recursion::Always => Ok(Term::app(Term::fix(), self.abstraction(&itself, value)?)),
            Recursion::IfMentioned(combinator) => {
                let (function, before) = (self.abstraction(&itself, value)?, effort());
                let Some(body) = function.child(0).filter(|it| !it.uses_nearest_binder()) else {
                    self.remarks.recursive_binding.get_or_insert(name);
                    return Ok(Term::app(combinator.clone(), function));
                };
                let value = body.map_loose(|index, depth| Term::bound(Index(index.0 + depth - 1)));
                self.charge(effort() - before, name).map(|()| value)
            }
        }
    }

    /// Each cell uses only those that are written after it.
    fn with_cells(&mut self, term: &Node<'_>, cells: &[Node<'_>]) -> Resolved {
        self.findings.places.give_up();
        self.findings.has_cells = true;
        for [name, value] in cells.as_chunks().0.iter().rev() {
            let value = self.term(value)?;
            self.cells.insert(self.name_at(name.span), value);
        }
        self.term(term)
    }
}
