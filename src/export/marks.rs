//! The marks of a class: as a table, JSON, CSV, and Gradescope's results.

use std::io::{self, Write};

use indexmap::IndexMap;
use serde_json::{Value, json};
use unicode_width::UnicodeWidthStr;

use super::verdict::{UNREADABLE, Verdict};
use crate::check::Sheet;
use crate::syntax::{Wording, count};

const COMMONEST_MISTAKES: usize = 5;

/// One submission, with a verdict for each block of the sheet.
pub(crate) struct Marked {
    pub(crate) file: String,
    pub(crate) verdicts: Vec<Verdict>,
}

impl Marked {
    fn points<'m>(&'m self, sheet: &'m Sheet) -> impl Iterator<Item = f64> {
        self.verdicts
            .iter()
            .zip(&sheet.points)
            .map(|(verdict, points)| if verdict.failure.is_none() { *points } else { 0.0 })
    }

    pub(crate) fn has_full_marks(&self, sheet: &Sheet) -> bool {
        total(self.points(sheet)) == out_of(sheet)
    }

    pub(crate) fn json(&self, sheet: &Sheet) -> Value {
        let blocks: Vec<Value> = self.verdicts.iter().map(Verdict::json).collect();
        json!({ "file": self.file, "score": number(total(self.points(sheet))), "out_of": number(out_of(sheet)), "blocks": blocks })
    }

    pub(crate) fn for_gradescope(&self, sheet: &Sheet, wording: Wording) -> Value {
        let test = |((verdict, score), most): ((&Verdict, f64), &f64)| {
            let output = verdict
                .failure
                .as_ref()
                .map_or(verdict.summary.clone(), |it| it.diagnostic.render(false, wording));
            json!({ "name": verdict.name, "score": number(score), "max_score": number(*most), "output": output })
        };
        let tests: Vec<Value> =
            self.verdicts.iter().zip(self.points(sheet)).zip(&sheet.points).map(test).collect();
        json!({ "score": number(total(self.points(sheet))), "tests": tests })
    }
}

/// Rounded, so that 0.1 and 0.2 make 0.3.
fn total(points: impl Iterator<Item = f64>) -> f64 {
    const PRECISION: f64 = 1e6;
    (points.fold(0.0, |sum, more| sum + more) * PRECISION).round() / PRECISION
}

fn out_of(sheet: &Sheet) -> f64 {
    total(sheet.points.iter().copied())
}

/// A whole number has no `.0`.
fn number(points: f64) -> Value {
    if points == points as u32 as f64 { (points as u32).into() } else { points.into() }
}

pub(crate) fn write_csv(
    class: &[Marked],
    sheet: &Sheet,
    output: &mut impl Write,
) -> io::Result<()> {
    let as_text = |cell: &str| {
        if cell.trim_start_matches(' ').starts_with(['=', '+', '-', '@', '\t', '\r']) {
            format!("'{cell}")
        } else {
            cell.to_owned()
        }
    };
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer
        .write_record(["file", "score", "out_of"].into_iter().chain(sheet.names()).map(as_text))?;
    for marked in class {
        let numbers =
            [total(marked.points(sheet)), out_of(sheet)].into_iter().chain(marked.points(sheet));
        writer.write_record(
            [as_text(&marked.file)].into_iter().chain(numbers.map(|it| it.to_string())),
        )?;
    }
    // By way of a buffer, since the crate's errors hide a closed pipe.
    output.write_all(&writer.into_inner().map_err(|error| error.into_error())?)
}

pub(crate) fn write_table(
    class: &[Marked],
    sheet: &Sheet,
    wording: Wording,
    output: &mut impl Write,
) -> io::Result<()> {
    let row = |first: &str, cells: &mut dyn Iterator<Item = String>, last: String| -> Vec<String> {
        [first.to_owned()].into_iter().chain(cells).chain([last]).collect()
    };
    let mut rows = vec![row("file", &mut sheet.names().map(str::to_owned), "score".to_owned())];
    for marked in class {
        let score = format!("{}/{}", total(marked.points(sheet)), out_of(sheet));
        rows.push(row(&marked.file, &mut marked.points(sheet).map(|it| it.to_string()), score));
    }
    let share = |earned: usize| format!("{earned}/{}", class.len());
    let earned = |block: usize| {
        share(class.iter().filter(|it| it.verdicts[block].failure.is_none()).count())
    };
    let full = share(class.iter().filter(|it| it.has_full_marks(sheet)).count());
    rows.push(row("full marks", &mut (0..sheet.points.len()).map(earned), full));

    let widths: Vec<usize> = (0..rows[0].len())
        .map(|at| rows.iter().map(|row| row[at].width()).max().unwrap_or(0))
        .collect();
    for (number, row) in rows.iter().enumerate() {
        let padding = |at: usize| " ".repeat(widths[at] - row[at].width());
        write!(output, "{}{}", row[0], padding(0))?;
        (1..row.len()).try_for_each(|at| write!(output, "  {}{}", padding(at), row[at]))?;
        let first =
            number.checked_sub(1).and_then(|at| class.get(at)?.verdicts.first()?.failure.as_ref());
        if let Some(failure) = first.filter(|failure| failure.mistake == UNREADABLE) {
            let line = failure
                .diagnostic
                .location
                .as_ref()
                .map_or(String::new(), |at| format!("line {}: ", at.line));
            write!(output, "  {line}{}", failure.diagnostic.message.worded(wording))?;
        }
        writeln!(output)?;
    }
    write_commonest(class, output)
}

fn write_commonest(class: &[Marked], output: &mut impl Write) -> io::Result<()> {
    let mut tally: IndexMap<&str, u64> = IndexMap::new();
    for failure in
        class.iter().flat_map(|marked| &marked.verdicts).filter_map(|it| it.failure.as_ref())
    {
        *tally.entry(failure.mistake).or_default() += 1;
    }
    tally.sort_by(|_, a, _, b| b.cmp(a));
    let listed: Vec<String> = tally
        .iter()
        .take(COMMONEST_MISTAKES)
        .map(|(it, times)| format!("{it} ({})", count(*times, "block")))
        .collect();
    if listed.is_empty() {
        Ok(())
    } else {
        writeln!(output, "\ncommonest mistakes: {}", listed.join(", "))
    }
}
