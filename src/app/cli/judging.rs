//! The flags that `check` and `mark` share.

use super::options::Options;
use crate::app::session::Session;
use crate::course::{Criteria, DerivationFile, VerdictOptions};
use crate::syntax::{Diagnostic, Source};
use crate::wording::as_flag;

#[derive(clap::Args)]
pub(super) struct Judging {
    /// Do not show a right next term after a wrong one
    #[arg(long)]
    no_hints: bool,
    /// Require that the strategy has no step left after the last term
    #[arg(long)]
    finished: bool,
    /// Take names and literals as mere abbreviations, so that I a →β a holds
    #[arg(long, conflicts_with = "elsa")]
    abbreviations: bool,
    /// Allow at most one step for each arrow, even for = and ->*
    #[arg(long)]
    single_steps: bool,
    /// Give the verdict of the Elsa grader, which has one syntax and compares names exactly
    #[arg(long)]
    pub(super) elsa: bool,
}

impl Judging {
    pub(super) fn read(
        &self,
        source: Source,
        session: &Session,
    ) -> Result<DerivationFile, Vec<Diagnostic>> {
        DerivationFile::read(source, &session.definitions, &session.read, self.elsa)
    }

    pub(super) fn criteria(&self, options: &Options, session: &Session) -> Criteria {
        let (method, limits) = (options.method(), session.plan.limits);
        Criteria {
            method,
            must_finish: self.finished,
            is_strict_elsa: self.elsa,
            abbreviates: self.abbreviations,
            has_single_steps: self.single_steps,
            max_effort: u64::MAX,
            limits,
        }
    }

    pub(super) fn verdict_options(&self, session: &Session) -> VerdictOptions {
        VerdictOptions {
            print: session.print,
            has_hints: !self.no_hints,
            limits: session.plan.limits,
            wording: as_flag,
        }
    }
}
