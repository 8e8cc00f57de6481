//! The line being typed.

use tui_input::Input;

use crate::app::session::as_command;
use crate::calculus::Position;
use crate::syntax::{Diagnostic, SourceTerm};

pub(crate) struct Prompt {
    pub(crate) purpose: Purpose,
    pub(crate) input: Input,
    pub(crate) preview: Preview,
    /// How many lines back in the history the user has gone, and what they had typed before.
    pub(crate) recalled: Option<(usize, String)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Purpose {
    Edit,
    Command,
    Rename(Position),
    Answer,
}

/// What the typed text would give if it were accepted now.
#[derive(Default)]
pub(crate) struct Preview {
    pub(crate) term: Option<Box<SourceTerm>>,
    pub(crate) remark: String,
    pub(crate) is_error: bool,
    /// The number of the character at which the text goes wrong.
    pub(crate) caret: Option<usize>,
}

impl Preview {
    pub(crate) fn remark(remark: impl Into<String>) -> Preview {
        Preview { remark: remark.into(), ..Preview::default() }
    }

    pub(crate) fn error(remark: impl Into<String>) -> Preview {
        Preview { is_error: true, ..Preview::remark(remark) }
    }

    /// The preview for text that has errors.
    pub(crate) fn of_errors(errors: &[Diagnostic], text: &str) -> Preview {
        let first = errors.first();
        let caret = first.and_then(|error| text.get(..error.location.as_ref()?.span.range().start));
        let caret = caret.map(|before| before.chars().count());
        Preview {
            caret,
            ..Preview::error(first.map(|error| error.sentence(as_command)).unwrap_or_default())
        }
    }
}
