//! The files of a course, on disk or bundled in the binary.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use include_dir::{Dir, include_dir};

use super::publish::MANIFEST;
use crate::disk;
use crate::lesson::Fault;

static LESSONS: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/site");
static EXAMPLES: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/examples");

/// The size of each file on disk, and when it was last written.
pub type Stamps = BTreeMap<String, (u64, Option<SystemTime>)>;

enum File {
    Bundled(&'static [u8]),
    OnDisk(PathBuf),
}

pub struct Course {
    /// The name of the folder.
    pub name: String,
    /// By path from the top of the course, with `/` between folders.
    files: BTreeMap<String, File>,
}

impl Course {
    pub fn bundled() -> Self {
        let mut files = BTreeMap::new();
        for (prefix, top) in [("", &LESSONS), ("examples/", &EXAMPLES)] {
            let mut folders = vec![top];
            while let Some(folder) = folders.pop() {
                folders.extend(folder.dirs());
                let path = |file: &include_dir::File<'_>| {
                    format!("{prefix}{}", file.path().to_string_lossy().replace('\\', "/"))
                };
                files.extend(folder.files().map(|file| (path(file), File::Bundled(file.contents()))));
            }
        }
        Self { name: "whytype".to_owned(), files }
    }

    /// Leaves out hidden files, folders that hold a built site, and links to folders, which may loop.
    pub fn read(top: &Path) -> Result<Self, String> {
        let (mut files, mut folders) = (BTreeMap::new(), vec![(String::new(), top.to_owned())]);
        if !top.is_dir() {
            let why = if top.exists() { "it is not a folder" } else { "there is no such folder" };
            return Err(format!("cannot read the course {}: {why}", top.display()));
        }
        while let Some((prefix, folder)) = folders.pop() {
            let unreadable = |error: std::io::Error| format!("cannot read {}: {error}", folder.display());
            for entry in fs::read_dir(&folder).map_err(unreadable)? {
                let entry = entry.map_err(unreadable)?;
                let (name, path) = (entry.file_name().to_string_lossy().into_owned(), entry.path());
                if name.starts_with('.') || path.join(MANIFEST).exists() {
                    continue;
                } else if entry.file_type().map_err(unreadable)?.is_dir() {
                    folders.push((format!("{prefix}{name}/"), path));
                } else if path.is_file() {
                    files.insert(format!("{prefix}{name}"), File::OnDisk(path));
                }
            }
        }
        let name = fs::canonicalize(top).ok().and_then(|top| Some(top.file_name()?.to_string_lossy().into_owned()));
        Ok(Self { name: name.unwrap_or_else(|| "Course".to_owned()), files })
    }

    /// In alphabetical order.
    pub fn paths(&self) -> impl Iterator<Item = &str> {
        self.files.keys().map(String::as_str)
    }

    pub fn stamps(self) -> Stamps {
        let stamp = |(path, file)| match file {
            File::OnDisk(place) => fs::metadata(place).ok().map(|found| (path, (found.len(), found.modified().ok()))),
            File::Bundled(_) => None,
        };
        self.files.into_iter().filter_map(stamp).collect()
    }

    pub fn has(&self, path: &str) -> bool {
        self.files.contains_key(path)
    }

    pub fn bytes(&self, path: &str) -> Result<Vec<u8>, Fault> {
        match self.file(path)? {
            File::Bundled(bytes) => Ok(bytes.to_vec()),
            File::OnDisk(place) => disk::bytes(place).map_err(|why| Fault::unreadable(path, &why)),
        }
    }

    pub fn text(&self, path: &str) -> Result<String, Fault> {
        let text = match self.file(path)? {
            File::Bundled(bytes) => disk::text(*bytes),
            File::OnDisk(place) => disk::open(place).and_then(disk::text),
        };
        text.map_err(|why| Fault::unreadable(path, &why))
    }

    fn file(&self, path: &str) -> Result<&File, String> {
        self.files.get(path).ok_or_else(|| format!("the course has no file {path}"))
    }
}
