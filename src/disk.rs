//! Reading the files that people give to the front ends, and writing files whole.

use std::fs::{File, Permissions};
use std::io::{self, ErrorKind, Read, Write};
use std::path::Path;

use crate::source::limits::SOURCE_BYTES;
use crate::source::{Decoded, Unreadable, decode};

pub fn open(path: &Path) -> Result<File, Unreadable> {
    if path.is_dir() {
        return Err(Unreadable::Because("it is a folder, not a file".to_owned()));
    }
    Ok(File::open(path)?)
}

/// In any encoding that [`decode`] knows. Reads no more than it takes to see that the limit is passed.
pub fn text(reader: impl Read) -> Result<Decoded, Unreadable> {
    let mut bytes = Vec::new();
    if reader.take(SOURCE_BYTES as u64 + 1).read_to_end(&mut bytes)? > SOURCE_BYTES {
        return Err(Unreadable::TooLarge);
    }
    decode(&bytes).map_err(Unreadable::Because)
}

/// Of any size, for a file that is only copied.
pub fn bytes(path: &Path) -> Result<Vec<u8>, Unreadable> {
    let mut bytes = Vec::new();
    open(path)?.read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Writes into `folder`, where `path` is, and renames, so that the file is either the old one or the whole new one.
pub fn replace(folder: &Path, path: &Path, bytes: &[u8], permissions: Option<Permissions>) -> io::Result<()> {
    // A plain temporary file could be read by its owner alone, and so not by a web server.
    let mut file = tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
    file.write_all(bytes)?;
    if let Some(permissions) = permissions {
        file.as_file().set_permissions(permissions)?;
    }
    Ok(file.persist(path).map(drop)?)
}

impl From<io::Error> for Unreadable {
    fn from(error: io::Error) -> Self {
        Self::Because(match error.kind() {
            ErrorKind::NotFound | ErrorKind::NotADirectory => "there is no such file".to_owned(),
            _ => error.to_string(),
        })
    }
}
