//! The cached facts against plain walks, and opening against closing.

use proptest::prelude::*;

use super::{Index, Kind, Level, Name, Term};
use crate::testing::{any_term, seeded, words};

fn reach_by_walking(term: &Term) -> u32 {
    let reaches = term.subterms().filter_map(|sub| match sub.term.kind() {
        Kind::Bound(index) => (index.0 + 1).checked_sub(sub.depth),
        _ => None,
    });
    reaches.max().unwrap_or(0)
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn every_subterm_has_its_true_facts_and_position(text in any_term()) {
        let term = words(&text).term;
        for (number, sub) in term.subterms().enumerate() {
            prop_assert_eq!(sub.at, number as u64);
            prop_assert_eq!(term.subterm_at(sub.at).term.address(), sub.term.address());
            prop_assert_eq!(sub.term.size(), sub.term.subterms().count() as u64);
            prop_assert_eq!(sub.term.loose_range(), reach_by_walking(sub.term));
        }
    }

    #[test]
    fn closing_undoes_opening(text in any_term()) {
        let term = words(&text).term;
        for sub in term.subterms() {
            let opened = sub.term.open_atoms(sub.depth);
            prop_assert_eq!(opened.loose_range(), 0);
            prop_assert!(opened.close_atoms(Level(0), sub.depth).has_same_names(sub.term));
        }
    }
}

#[test]
fn loose_indices_take_the_names_around_them() {
    let body = words("λa b. λc. c b a").term.subterm_at(2).term.clone();
    let named = body.open_with_names(&["p", "q"].map(Name::new));
    assert_eq!(named, words("λc. c q p").term);
}

#[test]
fn equality_ignores_only_the_hints() {
    let [first, renamed, other] = ["λx y. x", "λa b. a", "λx y. y"].map(|it| words(it).term);
    assert!(first == renamed && first != other);
    assert!(!first.has_same_names(&renamed));
}

#[test]
fn a_walk_visits_a_shared_part_once() {
    let doubled = (0..200).fold(Term::bound(Index(0)), |half, _| Term::app(half.clone(), half));
    let opened = doubled.open_with(&Term::free(Name::new("a")));
    assert_eq!((opened.size(), opened.free_variables()), (u64::MAX, vec!["a"]));
}

#[test]
fn opening_counts_the_copies_in_a_shared_part_each_time() {
    for doublings in [0, 3, 9, 10, 40] {
        let variable = Term::bound(Index(0));
        let body = (0..doublings).fold(variable, |half, _| Term::app(half.clone(), half));
        assert_eq!(body.open_counting(&Term::free(Name::new("a"))).1, 1 << doublings);
    }
}
