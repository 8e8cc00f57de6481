//! Call-by-need at two sizes, to show that its time and memory grow linearly, and one long outline.

#[path = "support/memory.rs"]
mod memory;

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};
use std::time::Instant;

const PROGRAM: &str = env!("CARGO_BIN_EXE_betastep");

/// The sum is left to the end, so a chain of cells as long as the loop is alive at once.
const SUM: &str = "let rec go n a = if n == 0 then a else go (n - 1) (a + n) in go COUNT 0";
const FACTORIAL: &str = "Y (λf n. iszero n 1 (mul n (f (pred n)))) 6";

fn main() {
    let [small, large] = [12_500, 125_000].map(by_need);
    println!("ten times the steps: {:.1} times the time", large.0 / small.0);
    println!("ten times the steps: {:.1} times the memory that the run adds", large.1 / small.1);

    let began = Instant::now();
    let outline =
        Command::new(PROGRAM).args(["trace", "--outline", "-e", FACTORIAL]).output().unwrap();
    assert!(String::from_utf8_lossy(&outline.stdout).contains("\n= 720\n"));
    println!("the outline of factorial 6: {:.0} ms", began.elapsed().as_secs_f64() * 1000.0);
}

/// The milliseconds and the megabytes of one run. It is a repl, so that its memory can still be
/// read.
fn by_need(count: u64) -> (f64, f64) {
    let mut repl = Command::new(PROGRAM)
        .args(["repl", "-s", "need", "--json", "--max-size", "0"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let (mut input, output) = (repl.stdin.take().unwrap(), repl.stdout.take().unwrap());
    let mut answers = BufReader::new(output).lines();
    let mut ask = |term: &str| {
        writeln!(input, "{term}").unwrap();
        serde_json::from_str::<serde_json::Value>(&answers.next().unwrap().unwrap()).unwrap()
    };
    ask("a");
    let (idle, began) = (memory::peak_megabytes(repl.id()), Instant::now());
    let answer = ask(&SUM.replace("COUNT", &count.to_string()));
    let (ms, megabytes) =
        (began.elapsed().as_secs_f64() * 1000.0, memory::peak_megabytes(repl.id()) - idle);
    assert_eq!(answer["named"], (count * (count + 1) / 2).to_string());
    let steps = answer["beta"].as_u64().unwrap() + answer["delta"].as_u64().unwrap();
    println!("call-by-need, {steps} steps: {ms:.0} ms, {megabytes:.1} MB");
    drop(input);
    repl.wait().unwrap();
    (ms, megabytes)
}
