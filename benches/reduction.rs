//! The stepper and the normaliser beside the `lambda_calculus` crate in normal order.
//!
//! Each is timed from a parsed term to its finished normal form, in a process of its own, so that
//! none pays for clearing up the memory of another. `cargo bench --bench reduction -- NAME` runs one
//! workload.

#[path = "../tests/support/reference.rs"]
mod reference;

use std::hint::black_box;
use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};

use betastep::{Limits, Reader, Reduction, Status, Strategy, Term, normalize};

/// The crate recurses on terms that are millions of nodes deep.
const STACK_BYTES: usize = 4 << 30;
/// The three take turns, so that a busy spell of the machine does not fall on one alone.
const TURNS: usize = 3;
/// A turn lasts this long, and has at least two rounds unless one takes longer than `LONG`.
const TURN: Duration = Duration::from_secs(1);
const LONG: Duration = Duration::from_secs(5);

/// Each with its folder. The corpus is other people's, and is used only where it is present.
const WORKLOADS: [(&str, &str); 6] = [
    ("lennart", "../shared/corpus/normal-forms"),
    ("factorial", "benches/workloads"),
    ("random20", "../shared/corpus/normal-forms"),
    ("power", "benches/workloads"),
    ("nat5m", "benches/workloads"),
    ("tree2m", "benches/workloads"),
];

fn main() {
    let arguments: Vec<String> =
        std::env::args().skip(1).filter(|it| !it.starts_with('-')).collect();
    if let [contestant, path] = arguments.as_slice() {
        return measure(contestant, &Reader::new().read_file(path).unwrap().terms);
    }
    println!(
        "The best of repeated runs. In brackets, the best of the first runs, on fresh memory."
    );
    println!(
        "workload     β steps   crate ms  stepper ms   times faster  normalize ms     times faster"
    );
    for (name, folder) in WORKLOADS {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder).join(format!("{name}.lam"));
        if !path.exists() {
            println!("{name:10} not present");
        } else if arguments.first().is_none_or(|wanted| wanted == name) {
            compare(name, &path);
        }
    }
}

struct Figures {
    first_ms: f64,
    best_ms: f64,
    beta_steps: f64,
}

fn turn(contestant: &str, path: &Path) -> Figures {
    let output =
        Command::new(std::env::current_exe().unwrap()).arg(contestant).arg(path).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let numbers: Vec<f64> = String::from_utf8_lossy(&output.stdout)
        .split_whitespace()
        .map(|it| it.parse().unwrap())
        .collect();
    Figures { first_ms: numbers[0], best_ms: numbers[1], beta_steps: numbers[2] }
}

fn compare(name: &str, path: &Path) {
    let turns = [(); TURNS]
        .map(|()| ["crate", "stepper", "normalize"].map(|contestant| turn(contestant, path)));
    let [theirs, stepper, normaliser] = [0, 1, 2].map(|contestant| {
        let best = |figure: fn(&Figures) -> f64| {
            turns.iter().map(|turn| figure(&turn[contestant])).fold(f64::MAX, f64::min)
        };
        Figures {
            first_ms: best(|it| it.first_ms),
            best_ms: best(|it| it.best_ms),
            beta_steps: best(|it| it.beta_steps),
        }
    });
    assert_eq!(theirs.beta_steps, stepper.beta_steps, "the step counts differ");
    let ratios = |ours: &Figures| {
        format!("{:.1} ({:.1})", theirs.best_ms / ours.best_ms, theirs.first_ms / ours.first_ms)
    };
    println!(
        "{name:10} {:9} {:10.1} {:11.2} {:>14} {:13.2} {:>16}",
        stepper.beta_steps,
        theirs.best_ms,
        stepper.best_ms,
        ratios(&stepper),
        normaliser.best_ms,
        ratios(&normaliser)
    );
}

/// Prints the [`Figures`] of one contestant.
fn measure(contestant: &str, terms: &[Term]) {
    let mut times = Vec::new();
    let (began, mut steps) = (Instant::now(), 0);
    stacker::grow(STACK_BYTES, || {
        while began.elapsed() < if times.len() < 2 { LONG } else { TURN } {
            steps = round(contestant, terms, &mut times);
        }
    });
    if contestant == "normalize" {
        assert!(
            terms.iter().all(|term| normal_form(term) == step_to_the_end(term).0),
            "the normal forms differ"
        );
    }
    let first = times[0];
    times.sort_by(f64::total_cmp);
    println!("{first} {} {steps}", times[0]);
}

/// Gives the β steps, where they are counted. Results are dropped after the clock has stopped.
fn round(contestant: &str, terms: &[Term], times: &mut Vec<f64>) -> u64 {
    match contestant {
        "crate" => {
            let mut theirs: Vec<_> = terms
                .iter()
                .map(|term| reference::to_reference(term, &term.free_variables()))
                .collect();
            timed(times, || {
                theirs.iter_mut().map(|term| term.reduce(lambda_calculus::NOR, 0) as u64).sum()
            })
        }
        "stepper" => {
            let results: Vec<_> = timed(times, || terms.iter().map(step_to_the_end).collect());
            results.iter().map(|(_, beta)| beta).sum()
        }
        _ => {
            black_box(timed(times, || terms.iter().map(normal_form).collect::<Vec<_>>()));
            0
        }
    }
}

fn step_to_the_end(term: &Term) -> (Term, u64) {
    let mut reduction = Reduction::new(term, Strategy::Normal, Limits::NONE);
    assert_eq!(reduction.run(), Status::Done);
    (reduction.term(), reduction.counts().beta)
}

fn normal_form(term: &Term) -> Term {
    normalize(term, Limits::NONE).unwrap()
}

fn timed<T>(times: &mut Vec<f64>, work: impl FnOnce() -> T) -> T {
    let start = Instant::now();
    let result = work();
    times.push(start.elapsed().as_secs_f64() * 1000.0);
    result
}
