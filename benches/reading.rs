//! How long the real program takes to read large files.
//!
//! With `BASELINE=path/to/another/betastep`, that program is timed by turns with this one.

use std::process::{Command, Stdio};
use std::time::Instant;

const LINES: usize = 50_000;
const ROUNDS: usize = 5;

type LineMaker = fn(usize) -> String;

fn main() {
    let files: [(&str, LineMaker); 4] = [
        ("words", |n| format!("step{n} = λacc item. cons (succ item) (fold add acc nil)\n")),
        ("words with free names", |n| format!("step{n} = λacc item. combine (succ item) acc\n")),
        ("letters", |n| format!("D{n} = λxyz.xz(yz)(λuv.vu)\n")),
        ("indices", |n| format!("D{n} = λ λ λ 2 0 (1 0) (λ λ 0 1)\n")),
    ];
    let programs =
        std::iter::once(env!("CARGO_BIN_EXE_betastep").to_owned()).chain(std::env::var("BASELINE"));
    let programs: Vec<String> = programs.collect();
    for (name, line) in files {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, (0..LINES).map(line).collect::<String>() + "K\n").unwrap();
        let mut best = vec![f64::MAX; programs.len()];
        for (number, program) in programs.iter().enumerate().cycle().take(ROUNDS * programs.len()) {
            let start = Instant::now();
            let status = Command::new(program)
                .arg("show")
                .arg(file.path())
                .stdout(Stdio::null())
                .stderr(Stdio::null())
                .status();
            assert!(status.unwrap().success());
            best[number] = best[number].min(start.elapsed().as_secs_f64());
        }
        let ratio =
            best.get(1).map(|baseline| format!(", {:.2} times the baseline", best[0] / baseline));
        println!("{name}: {:.2} s{}", best[0], ratio.unwrap_or_default());
    }
}
