//! Defined names. Each is a leaf that carries what it stands for, so a term needs no environment.

use super::{Definition, Kind, Name, Term};

impl Term {
    /// The leaf for `name = body`. A loose index in `body` is the definition itself.
    pub(crate) fn define(name: Name, body: Term) -> Term {
        let is_recursive = body.reach() > 0;
        let body = if is_recursive { Term::app(Term::fix(), Term::lam(name, body)) } else { body };
        Term::defined(name, body, is_recursive)
    }

    pub(crate) fn defined(name: Name, body: Term, is_recursive: bool) -> Term {
        let expansion = body.expanded();
        let has_eta_redex = body.has_eta_redex();
        let definition = Definition { name, body, is_recursive, expansion, has_eta_redex };
        Term::new(Kind::Defined(Box::new(definition)))
    }

    pub(crate) fn definition(&self) -> Option<&Definition> {
        match self.kind() {
            Kind::Defined(definition) => Some(definition),
            _ => None,
        }
    }

    /// What a defined name stands for, as it was written. Any other term stands for itself.
    pub(crate) fn unfolded(&self) -> Term {
        let Some(definition) = self.definition() else { return self.clone() };
        match definition.body.child(1).and_then(|function| function.child(0)) {
            Some(written) if definition.is_recursive => written.open_with(self),
            _ => definition.body.clone(),
        }
    }

    /// The term with every defined name replaced by what it stands for. A recursive definition
    /// `f = M` becomes `fix (λf. M)`.
    ///
    /// ```
    /// assert_eq!(betastep::parse("f I")?.expanded().to_string(), "f (λx. x)");
    /// # Ok::<(), betastep::ParseError>(())
    /// ```
    pub fn expanded(&self) -> Term {
        self.map_defined(|term| term.expansion().clone())
    }

    pub(crate) fn map_defined(&self, replace: impl Fn(&Term) -> Term) -> Term {
        self.rewrite(|term, _| match term.kind() {
            _ if !term.has_defined() => Some(term.clone()),
            Kind::Defined(_) => Some(replace(term)),
            _ => None,
        })
    }

    /// Looks through a defined name at the top.
    pub(crate) fn expansion(&self) -> &Term {
        self.definition().map_or(self, |definition| &definition.expansion)
    }

    fn has_eta_redex(&self) -> bool {
        self.distinct_nodes().any(|term| {
            term.eta_function().is_some()
                || term.definition().is_some_and(|definition| definition.has_eta_redex)
        })
    }
}
