//! Reading sources from files, and writing files without ever leaving half of one.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};

use crate::syntax::{Diagnostic, MAX_INPUT_BYTES, Source, printable};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Overwrite {
    Refused,
    Allowed,
}

/// As many links in a row as Linux follows.
const MAX_LINKS: usize = 40;

pub(crate) fn read(path: &Path) -> Result<Source, Diagnostic> {
    Source::decode(&path.to_string_lossy(), &read_bytes(path)?)
}

pub(super) fn read_bytes(path: &Path) -> Result<Vec<u8>, Diagnostic> {
    File::open(path)
        .and_then(bounded)
        .map_err(|error| failure("read", &path.to_string_lossy(), &error))
}

pub(crate) fn read_from(name: &str, reader: impl Read) -> Result<Source, Diagnostic> {
    Source::decode(name, &bounded(reader).map_err(|error| failure("read", name, &error))?)
}

/// Reads at most one byte past the limit on input. That is enough to refuse it, even if the stream
/// is endless.
fn bounded(reader: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader.take(MAX_INPUT_BYTES as u64 + 1).read_to_end(&mut bytes).map(|_| bytes)
}

/// A path typed at a prompt, where no shell has taken off its quotes or expanded `~`.
pub(super) fn typed_path(typed: &str) -> PathBuf {
    let unquoted =
        ['"', '\''].into_iter().find_map(|quote| typed.strip_prefix(quote)?.strip_suffix(quote));
    let plain = match unquoted {
        None if cfg!(unix) => typed.replace("\\ ", " "),
        _ => unquoted.unwrap_or(typed).to_owned(),
    };
    let in_home = plain.strip_prefix("~/").zip(etcetera::home_dir().ok());
    in_home.map_or_else(|| PathBuf::from(&plain), |(rest, home)| home.join(rest))
}

/// The file that a path leads to, whether or not that exists yet.
pub(super) fn identity(path: &Path) -> PathBuf {
    let follow = |path: &PathBuf| Some(folder_of(path).join(fs::read_link(path).ok()?));
    let end = std::iter::successors(Some(path.to_owned()), follow)
        .take(MAX_LINKS)
        .last()
        .unwrap_or_default();
    let in_real_folder = || Some(fs::canonicalize(folder_of(&end)).ok()?.join(end.file_name()?));
    fs::canonicalize(&end).ok().or_else(in_real_folder).unwrap_or(end)
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Writes a file safely. If it exists already, the error says that `command` can be told to
/// overwrite it.
pub(super) fn write(
    path: &Path,
    bytes: &[u8],
    overwrite: Overwrite,
    command: &str,
) -> Result<(), Diagnostic> {
    let name = path.to_string_lossy();
    replace(path, overwrite, |beside| fs::write(beside, bytes)).map_err(|error| {
        match error.kind() {
            ErrorKind::AlreadyExists => {
                Diagnostic::error(format!("{} exists already", printable(&name)))
                    .with_help(format!(":{command}! overwrites it"))
            }
            _ => failure("write", &name, &error),
        }
    })
}

/// Lets `fill` write a new file beside the old, and then renames it. If anything fails, the old
/// file is as it was.
pub(super) fn replace(
    path: &Path,
    overwrite: Overwrite,
    fill: impl FnOnce(&Path) -> io::Result<()>,
) -> io::Result<()> {
    let path = identity(path);
    let existing = fs::symlink_metadata(&path).ok();
    if let Some(existing) = &existing {
        if !existing.is_file() {
            return Err(io::Error::other("it is not an ordinary file"));
        }
        // A rename would replace even a read-only file, so that is checked here.
        if existing.permissions().readonly() || File::options().append(true).open(&path).is_err() {
            return Err(io::Error::other("it is read-only"));
        }
    }
    // The new file is created in the ordinary way, so that the umask decides who may read it.
    let create = |path: &Path| File::create_new(path);
    let file = tempfile::Builder::new().make_in(folder_of(&path), create)?;
    if let Some(existing) = &existing {
        file.as_file().set_permissions(existing.permissions())?;
    }
    fill(file.path())?;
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
