//! The written cases of `tests/cases`, whose format is at the top of `core.toml`.

use serde_json::Value;

use crate::program::run;

fn run_cases(text: &str) {
    let file: Value = toml::from_str(text).unwrap();
    for case in file["case"].as_array().unwrap() {
        println!("{}", case["name"]);
        let texts = |key: &str| {
            case[key]
                .as_array()
                .map(|all| all.iter().map(|it| it.as_str().unwrap()).collect::<Vec<_>>())
        };
        let arguments = texts("args").unwrap_or(vec!["eval", "--json"]);
        let mut outcome = run(&arguments, case["input"].as_str().unwrap_or(""))
            .exits(case["exit"].as_i64().unwrap_or(0) as i32);
        if let Some(whole) = case["stdout"].as_str() {
            outcome = outcome.prints(whole);
        }
        if let Some(pieces) = texts("stderr") {
            assert_eq!(pieces.is_empty(), outcome.stderr.is_empty(), "{}", outcome.stderr);
            outcome = pieces.into_iter().fold(outcome, |outcome, piece| outcome.says(piece));
        }
        if case["last"].is_object() {
            assert_has(&outcome.last(), &case["last"]);
        }
        if let Some(lines) = case["lines"].as_array() {
            assert_eq!(outcome.objects().len(), lines.len());
            outcome.objects().iter().zip(lines).for_each(|(got, wanted)| assert_has(got, wanted));
        }
    }
}

fn assert_has(object: &Value, keys: &Value) {
    for (key, value) in keys.as_object().unwrap() {
        assert_eq!(&object[key], value, "{key} of {object}");
    }
}

#[test]
fn core() {
    run_cases(include_str!("../cases/core.toml"));
}

#[test]
fn language() {
    run_cases(include_str!("../cases/language.toml"));
}

#[test]
fn proofs() {
    run_cases(include_str!("../cases/proofs.toml"));
}

#[test]
fn every_single_step_of_every_strategy() {
    for line in include_str!("../cases/strategies.jsonl").lines() {
        let case: Value = serde_json::from_str(line).unwrap();
        for (strategy, steps) in case["traces"].as_object().unwrap() {
            let traced =
                run(&["trace", "--json", "-s", strategy], case["term"].as_str().unwrap()).objects();
            let traced: Value = traced.iter().map(|step| step["debruijn"].clone()).collect();
            assert_eq!(&traced, steps, "{strategy}: {}", case["term"]);
        }
    }
}
