//! How long the real program takes to mark a class, and how that grows with the class.

use std::path::Path;
use std::process::Command;
use std::time::Instant;

const BLOCKS: usize = 10;
const GIVEN: &str = r"let TWO = \f x -> f (f x)
let ADD = \m n f x -> m f (n f x)
let FOUR = \f x -> f (f (f (f x)))
";
const STEPS: &str = r"
  =d> (\f x -> f (f x)) (\y -> g y y) a
  =b> (\x -> (\y -> g y y) ((\y -> g y y) x)) a
  =b> (\y -> g y y) ((\y -> g y y) a)
  =b> (\y -> g y y) (g a a)
  =b> g (g a a) (g a a)";

fn main() {
    let small = seconds_to_mark(1_000);
    let large = seconds_to_mark(10_000);
    println!("1,000 submissions of {BLOCKS} blocks: {small:.2} s (target 2 s)");
    println!("10,000 submissions: {large:.2} s, {:.1} times as long", large / small);
}

/// Every other block is a derivation, and the rest test a definition. `is_wrong` picks blocks.
fn file(definition: &str, steps: &str, is_wrong: impl Fn(usize) -> bool) -> String {
    let block = |number: usize| match (number % 2, is_wrong(number)) {
        (0, false) => format!("eval b{number} : TWO (\\y -> g y y) a{steps}\n"),
        (0, true) => format!(
            "eval b{number} : TWO (\\y -> g y y) a{}\n",
            steps.replace("y) (g a a)", "y) (g a b)")
        ),
        (_, false) => format!("eval b{number} : DOUBLE TWO =~> FOUR\n"),
        (_, true) => format!("eval b{number} : DOUBLE TWO =~> TWO\n"),
    };
    format!("{GIVEN}let DOUBLE = {definition}\n{}", (0..BLOCKS).map(block).collect::<String>())
}

/// One block in five is wrong.
fn seconds_to_mark(submissions: usize) -> f64 {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &Path, text: String| std::fs::write(folder.path().join(name), text).unwrap();
    write(Path::new("sheet.lc"), file("TODO", " =d> g (g a a) (g a a)", |_| false));
    for number in 0..submissions {
        write(
            Path::new(&format!("{number}.lc")),
            file(r"\n -> ADD n n", STEPS, |block| (block + number) % 5 == 0),
        );
    }
    let start = Instant::now();
    let output = Command::new(env!("CARGO_BIN_EXE_betastep"))
        .args(["mark", "--csv", "sheet.lc", "."])
        .current_dir(&folder)
        .output()
        .unwrap();
    let seconds = start.elapsed().as_secs_f64();
    assert_eq!(String::from_utf8_lossy(&output.stdout).matches(".lc,8,10,").count(), submissions);
    seconds
}
