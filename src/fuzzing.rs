//! Ways in for the fuzz targets of `.ci/fuzz`, to what the library does not offer.

use crate::calculus::{Definitions, Limits};
use crate::course::{Checker, Criteria, Verdict};
use crate::syntax::{ReadOptions, Source};
use crate::wording::{Choice, Syntax};

/// Reads the text as derivations in every syntax and in Elsa's form, and judges those that it can.
pub fn check_derivations(text: &str) {
    let limits = Limits::default().with_max_steps(20).with_max_size(500);
    let textbooks = Syntax::TABLE.iter().map(|(syntax, ..)| (*syntax, false));
    for (syntax, is_strict_elsa) in textbooks.chain([(Syntax::Auto, true)]) {
        let checker = Checker {
            definitions: Definitions::prelude(),
            read: ReadOptions { syntax, ..ReadOptions::default() },
            criteria: Criteria { must_finish: true, is_strict_elsa, limits, ..Criteria::default() },
            ..Checker::default()
        };
        let outcome = checker.read(Source::new("fuzz", text));
        if let Ok(work) = &outcome {
            for report in work.reports(checker.criteria) {
                Verdict::of(&report, &work.source, &checker);
            }
        }
        for error in outcome.err().into_iter().flatten() {
            assert!(!error.render(false, crate::wording::as_flag).contains('\x1B'));
        }
    }
}

/// The fuzzer is not part of an ordinary build, so this keeps its way in compiling.
#[test]
fn a_control_character_reaches_no_error_message() {
    check_derivations("(λx. x) a \x1B →β a");
}
