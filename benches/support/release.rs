//! Builds the benchmark of an earlier commit, so that the two can be timed by turns.

use std::path::{Path, PathBuf};
use std::process::Command;

/// The executable of this benchmark, as it was at the commit.
pub fn benchmark_at(commit: &str, name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(commit);
    if !folder.exists() {
        run(Command::new("git")
            .args(["clone", "--quiet", env!("CARGO_MANIFEST_DIR")])
            .arg(&folder));
    }
    run(Command::new("git").args(["checkout", "--quiet", commit]).current_dir(&folder));
    let messages = run(Command::new(env!("CARGO"))
        .args(["bench", "--locked", "--no-run", "--message-format=json", "--bench", name])
        .args(["--target-dir", "target"])
        .current_dir(&folder));
    let mut built =
        messages.lines().map(|it| serde_json::from_str::<serde_json::Value>(it).unwrap());
    let benchmark = built.rfind(|it| it["target"]["kind"][0] == "bench").unwrap();
    benchmark["executable"].as_str().unwrap().into()
}

fn run(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}
