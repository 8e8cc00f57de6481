//! The lines typed at either prompt, kept between runs in one file in rustyline's format.

use std::path::PathBuf;

use etcetera::BaseStrategy;
use rustyline::Config;
use rustyline::history::{FileHistory, History};

const MOST_LINES: usize = 1000;

pub(crate) struct Recall {
    lines: FileHistory,
    file: Option<PathBuf>,
}

impl Recall {
    pub(crate) fn in_memory() -> Recall {
        let config = Config::builder().max_history_size(MOST_LINES).unwrap_or_default().build();
        Recall { lines: FileHistory::with_config(&config), file: None }
    }

    /// A prompt works without its history, so a file that cannot be read is passed over. It is
    /// not written to either, since that would destroy it.
    pub(crate) fn stored() -> Recall {
        let mut recall = Recall::in_memory();
        let folder = etcetera::choose_base_strategy().ok().map(|base| base.data_dir());
        let file = folder.map(|folder| folder.join("betastep").join("history"));
        recall.file = file.filter(|file| !file.exists() || recall.lines.load(file).is_ok());
        recall
    }

    /// Oldest first.
    pub(crate) fn lines(&self) -> impl DoubleEndedIterator<Item = &String> {
        self.lines.iter()
    }

    pub(crate) fn add(&mut self, line: &str) {
        let _ = self.lines.add(line);
        if let Some(file) = &self.file {
            let _ = file.parent().map(std::fs::create_dir_all);
            let _ = self.lines.append(file);
        }
    }
}
