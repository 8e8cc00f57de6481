use proptest::prelude::{prop_assert, proptest};
use proptest::sample::select;

use super::*;
use crate::parse;
use crate::testing::seeded;

const PIECES: &str = "λ|\\|x|xy|K| |.|->|(|)|\n|\n  |;|=|let |rec | in |if | then | else |0|2|#1|-|+|{x}|{-|-}|--|,|'|\x1B|名|\n→β |\neval e :|=b>|<n*:w=|[|]|:=|/|↑1|↦|fun |=>|:|$|\\lambda |\\,|_|{|}|\\mathsf{|(define |#t|/*|∧";

proptest! {
    #![proptest_config(seeded(6000))]

    #[test]
    fn any_run_of_symbols_is_read_or_has_an_error_with_a_place(
        pieces in proptest::collection::vec(select(PIECES.split('|').collect::<Vec<_>>()), 0..14),
        genre in select(&[Genre::Terms, Genre::Derivations, Genre::Elsa, Genre::StrictElsa][..]),
        syntax in select(Syntax::CHOICES),
    ) {
        let (source, options) = (Source::new("test", &pieces.concat()), ReadOptions { syntax, ..ReadOptions::default() });
        match read(&source, genre, &options, &mut Definitions::default()) {
            Ok(program) => prop_assert!(program.terms.iter().all(|written| written.term.reach() == 0)),
            Err(errors) => prop_assert!(errors.iter().all(|it| it.location.is_some() && !it.render(false, |setting| setting.to_string()).contains('\x1B'))),
        }
    }
}

#[test]
fn a_long_line_is_cut_around_the_error_and_keeps_its_column() {
    let error =
        parse(&format!("{}){}", "a ".repeat(5_000), " b".repeat(5_000))).unwrap_err().to_string();
    assert!(error.contains(":1:10001") && error.len() < 600, "{error}");
}

#[test]
fn a_long_number_is_read_exactly() {
    let digits = "1234567890".repeat(2_000);
    assert_eq!(parse(&digits).unwrap().to_string(), digits);
}
