//! Files: what kind each is, how its markup comes off, and how it is loaded.

mod document;
pub(crate) mod files;
mod fragment;
mod kind;
mod loader;
mod macros;
mod markdown;
mod tex;

pub(crate) use document::{Content, Markup, read_document};
pub(crate) use kind::FileKind;
pub(crate) use loader::{LoadedFile, Loader};
