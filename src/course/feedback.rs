//! A page of Markdown for each student, with a verdict for each block.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;

use rustc_hash::FxHashSet;

use super::marks::{Marked, ScoredBlock};
use crate::wording::Wording;

/// Every page starts with this line. A file that does not is never written over.
const FIRST_LINE: &str = "<!-- Written by betastep mark, which replaces this page each time. -->\n";
const LONGEST_NAME: usize = 50;

pub(crate) fn write_feedback(
    folder: &Path,
    class: &[Marked],
    blocks: &[ScoredBlock],
    wording: Wording,
) -> io::Result<()> {
    fs::create_dir_all(folder)?;
    let (mut taken, inputs) =
        (FxHashSet::default(), class.iter().flat_map(|it| &it.verdicts).map(|it| it.file.as_str()));
    let inputs: FxHashSet<_> = inputs
        .filter(|it| it.ends_with(".md"))
        .filter_map(|it| Path::new(it).canonicalize().ok())
        .collect();
    for marked in class {
        // The name is the student's to choose, so only its letters and digits are kept.
        let safe = |it: char| if it.is_alphanumeric() || it == '_' { it } else { '-' };
        let stem: String = marked.short_name.chars().map(safe).take(LONGEST_NAME).collect();
        let stem = Some(stem.trim_matches('-')).filter(|it| !it.is_empty()).unwrap_or("student");
        for number in 1.. {
            let name =
                if number == 1 { format!("{stem}.md") } else { format!("{stem}-{number}.md") };
            let path = folder.join(&name);
            // Some systems take `Ada.md` and `ada.md` for one file.
            if !taken.insert(name.to_lowercase()) {
                continue;
            }
            if is_earlier_page(&path) && !inputs.contains(&path.canonicalize()?) {
                fs::remove_file(&path)?;
            }
            match File::create_new(&path) {
                Err(error) if error.kind() == io::ErrorKind::AlreadyExists => continue,
                file => file?.write_all(page(marked, blocks, wording).as_bytes())?,
            }
            break;
        }
    }
    Ok(())
}

fn is_earlier_page(path: &Path) -> bool {
    let mut start = [0; FIRST_LINE.len()];
    fs::symlink_metadata(path).is_ok_and(|it| it.is_file())
        && File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok()
        && start == FIRST_LINE.as_bytes()
}

fn page(marked: &Marked, blocks: &[ScoredBlock], wording: Wording) -> String {
    let mut page = format!(
        "{FIRST_LINE}\n# Feedback for {}\n\nScore: {}\n",
        code(&marked.short_name),
        marked.score_text(blocks)
    );
    for ((verdict, block), points) in marked.verdicts.iter().zip(blocks).zip(marked.points(blocks))
    {
        page += &format!("\n## {}: {points} of {}\n\n", code(&block.name), block.points);
        let text = verdict.in_full(wording);
        let fence = "`".repeat(3.max(longest_run(&text) + 1));
        page += &format!("{fence}text\n{text}\n{fence}\n");
    }
    page
}

/// Puts text in a code span. With more backquotes around it than it has itself, it cannot be taken
/// for Markdown.
fn code(text: &str) -> String {
    let quotes = "`".repeat(longest_run(text) + 1);
    format!("{quotes} {text} {quotes}")
}

fn longest_run(text: &str) -> usize {
    text.split(|it| it != '`').map(str::len).max().unwrap_or(0)
}
