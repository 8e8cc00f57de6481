//! The flags of `betastep mark`.

use std::path::PathBuf;

use crate::app::cli::judging::Judging;
use crate::course::Claim;

#[derive(clap::Args)]
pub(crate) struct MarkArguments {
    /// The file that the students were given, or a folder of such files
    pub(super) template: PathBuf,
    /// The folder of the class, or single files
    #[arg(value_name = "SUBMISSION", required = true)]
    pub(super) submissions: Vec<PathBuf>,
    /// Give no points to a block that uses this arrow, unless the template uses it there too; may
    /// be repeated
    #[arg(long, value_name = "ARROW", value_parser = Claim::parse, allow_hyphen_values = true)]
    pub(super) forbid: Vec<Claim>,
    /// Also run these blocks on each student's definitions, without showing them; may be repeated
    #[arg(long, value_name = "FILE")]
    pub(super) tests: Vec<PathBuf>,
    /// Write a page of Markdown for each student into this folder
    #[arg(long, value_name = "FOLDER")]
    pub(super) feedback: Option<PathBuf>,
    /// Mark the rest of a file that has a syntax error in some of its blocks
    #[arg(long)]
    pub(super) partial: bool,
    /// Print the marks as CSV
    #[arg(long, conflicts_with = "gradescope")]
    pub(super) csv: bool,
    /// Print one submission's marks as Gradescope's results.json
    #[arg(long)]
    pub(super) gradescope: bool,
    #[command(flatten)]
    pub(super) judging: Judging,
}
