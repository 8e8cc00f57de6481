//! Reading sources from files, and writing files without ever leaving half of one.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};

use crate::syntax::{Diagnostic, MAX_INPUT_BYTES, Source, printable};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Overwrite {
    Refused,
    Allowed,
}

pub(crate) fn read(path: &Path) -> Result<Source, Diagnostic> {
    let name = path.to_string_lossy();
    File::open(path)
        .map_err(|error| failure("read", &name, &error))
        .and_then(|file| read_from(&name, file))
}

pub(crate) fn read_from(name: &str, reader: impl Read) -> Result<Source, Diagnostic> {
    let mut bytes = Vec::new();
    // One byte more than the limit is enough to know, and an endless stream is no trouble.
    let mut bounded = reader.take(MAX_INPUT_BYTES as u64 + 1);
    bounded.read_to_end(&mut bytes).map_err(|error| failure("read", name, &error))?;
    Source::decode(name, &bytes)
}

/// A path typed at a prompt, where no shell has expanded `~`.
pub(crate) fn typed_path(typed: &str) -> PathBuf {
    let in_home = typed.strip_prefix("~/").zip(etcetera::home_dir().ok());
    in_home.map_or_else(|| PathBuf::from(typed), |(rest, home)| home.join(rest))
}

/// Writes beside the file and then renames. `command` is the one that can be told to overwrite.
pub(crate) fn write(
    path: &Path,
    text: &str,
    overwrite: Overwrite,
    command: &str,
) -> Result<(), Diagnostic> {
    let name = path.to_string_lossy();
    write_atomically(path, text, overwrite).map_err(|error| match error.kind() {
        ErrorKind::AlreadyExists => {
            Diagnostic::error(format!("{} exists already", printable(&name)))
                .with_help(format!(":{command}! overwrites it"))
        }
        _ => failure("write", &name, &error),
    })
}

fn write_atomically(path: &Path, text: &str, overwrite: Overwrite) -> io::Result<()> {
    // Through a link, it is the file at the other end that the user means.
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let existing = fs::metadata(&path).ok();
    if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
        return Err(io::Error::other("it is not an ordinary file"));
    }
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    // Made like any other file, so that the umask decides who may read it.
    let create = |path: &Path| File::create_new(path);
    let mut file = tempfile::Builder::new().make_in(folder.unwrap_or(Path::new(".")), create)?;
    file.write_all(text.as_bytes())?;
    if let Some(existing) = existing {
        file.as_file().set_permissions(existing.permissions())?;
    }
    file.as_file().sync_all()?;
    match overwrite {
        Overwrite::Allowed => file.persist(&path)?,
        Overwrite::Refused => file.persist_noclobber(&path)?,
    };
    Ok(())
}

fn failure(verb: &str, name: &str, error: &io::Error) -> Diagnostic {
    let cause = match error.kind() {
        ErrorKind::NotFound if verb == "write" => "there is no such folder".to_owned(),
        ErrorKind::NotFound => "there is no such file".to_owned(),
        ErrorKind::IsADirectory => "it is a folder".to_owned(),
        ErrorKind::PermissionDenied => "permission is denied".to_owned(),
        _ => error.to_string(),
    };
    Diagnostic::error(printable(&format!("cannot {verb} {name}: {cause}")))
}
