//! What each block of a template is worth: `points: 2`, in any comment above it or on its first
//! line.

use crate::course::file::DerivationFile;
use crate::course::mistake::repeated_name;
use crate::syntax::Diagnostic;

/// The points of each block. It fails for a template that could not be marked.
pub(super) fn of(template: &DerivationFile) -> Result<Vec<f64>, Diagnostic> {
    let source = &template.source;
    if let Some((_, error)) = template.unreadable.first() {
        return Err(error.clone());
    }
    if template.derivations.is_empty() {
        return Err(Diagnostic::error(format!("there is no block to mark in {}", source.name())));
    }
    if let Some(second) = template.repeated_block() {
        return Err(Diagnostic::error(repeated_name(&second.name)).at(source, second.span));
    }
    // A comment belongs to a block only if no other statement stands between them.
    let ends = template
        .derivations
        .iter()
        .map(|it| it.last().span.end_only())
        .chain(template.places_of_definitions());
    let mut taken: Vec<usize> = ends.map(|span| source.line_of(span)).collect();
    taken.sort_unstable();
    let lines: Vec<&str> = source.text().lines().collect();
    let points = template.derivations.iter().map(|block| {
        let line = source.line_of(block.span);
        let above = taken[..taken.partition_point(|it| *it < line)].last().copied().unwrap_or(0);
        let comments = lines.get(above..line).unwrap_or_default();
        let Some(text) = comments
            .iter()
            .rev()
            .find_map(|it| Some(it.to_lowercase().split_once("points:")?.1.trim().to_owned()))
        else {
            return Ok(1.0);
        };
        let number =
            text.split([' ', '\t', '*', ')']).next().map(|it| it.trim_end_matches(['-', '}', '>']));
        number
            .and_then(|it| it.parse().ok())
            .filter(|it: &f64| it.is_finite() && *it >= 0.0)
            .ok_or_else(|| {
                Diagnostic::error("the points above this block are no number")
                    .with_help("write `-- points: 3`")
                    .at(source, block.span)
            })
    });
    points.collect()
}
