//! A redex taken out of its term, with all that the three calculi need to know of that term.
//!
//! A folded part becomes a *hole* that is applied to the variables which the part uses. The rules
//! of each calculus then do to those variables what they would do inside the part, with no rule of
//! their own for folding.

use crate::print::{Label, Outline, Part, Piece, Spelling, binders_around, binders_within};
use crate::term::{Index, Name, Subterm, Term};

pub(super) struct Scene {
    pub(super) redex: Term,
    /// The printed names of the redex's binders from the left, and of those around it from outside.
    pub(super) binders: Vec<Name>,
    pub(super) around: Vec<Name>,
    /// The free variables of the whole term.
    pub(super) free: Vec<Name>,
    pub(super) holes: Vec<Hole>,
}

pub(super) struct Hole {
    pub(super) label: Label,
    /// What it is applied to at first, each with its printed name.
    pub(super) variables: Vec<(Term, Name)>,
    /// The number of binders around it.
    pub(super) depth: u32,
}

impl Scene {
    /// With no term around it.
    pub(super) fn empty() -> Scene {
        Scene {
            redex: Term::fix(),
            binders: Vec::new(),
            around: Vec::new(),
            free: Vec::new(),
            holes: Vec::new(),
        }
    }

    pub(super) fn open(whole: &Term, redex: Subterm<'_>) -> Scene {
        Scene {
            redex: redex.term.clone(),
            binders: binders_within(whole, redex.span())
                .iter()
                .map(|(_, name)| name.name())
                .collect(),
            around: binders_around(whole, redex.at).iter().map(|it| it.name.name()).collect(),
            free: whole.free_names().into_iter().collect(),
            holes: Vec::new(),
        }
    }

    pub(super) fn folded(free: &[Name], outline: &Outline<'_, '_>) -> Scene {
        let binders = outline.tokens().into_iter().filter_map(|token| match token.piece {
            Piece::Binder { name, .. } => Some(name.name()),
            _ => None,
        });
        let mut around: Vec<Name> =
            outline.folding.names_around(outline.top).map(Spelling::name).collect();
        around.reverse();
        let mut scene =
            Scene { binders: binders.collect(), around, free: free.to_vec(), ..Scene::empty() };
        scene.redex = scene.with_holes(outline.top.sub, outline);
        scene
    }

    /// The hole that this term is, with what it is applied to now.
    pub(super) fn hole<'t>(&self, term: &'t Term) -> Option<(&Hole, Vec<&'t Term>)> {
        let (head, arguments) = (!self.holes.is_empty()).then(|| term.spine())?;
        let name = head.global_name()?;
        let (_, hole) =
            self.holes.iter().enumerate().find(|(number, _)| name == Name::unwritable(number))?;
        (hole.variables.len() == arguments.len()).then_some((hole, arguments))
    }

    fn with_holes(&mut self, sub: Subterm<'_>, outline: &Outline<'_, '_>) -> Term {
        let Some((part, label)) = outline.folds.iter().find(|(part, _)| part.sub.at == sub.at)
        else {
            return sub.term.map_children(|number, child| {
                sub.child(number).map_or_else(|| child.clone(), |it| self.with_holes(it, outline))
            });
        };
        let variables = self.variables_of(part, outline);
        let head = Term::free(Name::unwritable(self.holes.len()));
        let applied = variables.iter().fold(head, |all, (leaf, _)| Term::app(all, leaf.clone()));
        self.holes.push(Hole { label: *label, variables, depth: sub.depth });
        applied
    }

    fn variables_of<'t>(&self, part: &Part<'t>, outline: &Outline<'_, 't>) -> Vec<(Term, Name)> {
        let (used, term) = (outline.folding.variables(part), part.sub.term);
        let in_reach = (0..term.reach()).zip(outline.folding.names_around(part));
        let bound = in_reach.filter(|(index, _)| used.indices.contains(index));
        let bound = bound.map(|(index, name)| (Term::bound(Index(index)), name.name()));
        let free = used.free.iter().map(|name| (Term::free(*name), *name));
        // A binder can capture a defined name too.
        let at_risk = self
            .binders
            .iter()
            .filter(|name| term.has_defined() && term.may_have_global(name.as_str()));
        let defined = at_risk.filter_map(|name| {
            let mut leaves = term.distinct_nodes().filter(|node| node.definition().is_some());
            Some((leaves.find(|leaf| leaf.global_name() == Some(*name))?.clone(), *name))
        });
        bound.chain(free).chain(defined).collect()
    }
}
