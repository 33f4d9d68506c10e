//! The files of a course, on disk or bundled in the binary.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::SystemTime;

use include_dir::{Dir, include_dir};
use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use super::Finding;
use super::paths::{folded, is_slip, resolve};
use crate::disk;

/// Lists the files that whytype wrote into a folder, as a JSON array of paths.
pub const MANIFEST: &str = ".whytype-files";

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
    /// The paths, by their [`folded`] form.
    spellings: FxHashMap<String, String>,
    /// What was guessed about the encoding of each file that has been read.
    guesses: Mutex<BTreeMap<String, String>>,
}

impl Course {
    fn new(name: String, files: BTreeMap<String, File>) -> Self {
        let spellings = files.keys().map(|path| (folded(path), path.clone())).collect();
        Self { name, files, spellings, guesses: Mutex::default() }
    }

    pub fn empty() -> Self {
        Self::new(String::new(), BTreeMap::new())
    }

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
        Self::new("whytype".to_owned(), files)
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
        Ok(Self::new(name.unwrap_or_else(|| "Course".to_owned()), files))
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

    pub fn is_bundled(&self, path: &str) -> bool {
        matches!(self.files.get(path), Some(File::Bundled(_)))
    }

    pub fn place(&self, path: &str) -> Option<&Path> {
        if let File::OnDisk(place) = self.files.get(path)? { Some(place) } else { None }
    }

    /// The path for `written`, which is relative to the file `from`. Nothing if it leads out of the course.
    /// macOS may have saved an accent apart from its letter, which is no difference.
    pub fn resolve(&self, from: &str, written: &str) -> Option<String> {
        let path = resolve(from, written)?;
        let saved = self.spellings.get(&folded(&path)).filter(|saved| !self.has(&path) && saved.nfc().eq(path.nfc()));
        Some(saved.cloned().unwrap_or(path))
    }

    /// To follow a complaint that there is no file at `path`.
    pub fn suggestion(&self, path: &str) -> String {
        let is_near = |other: &&String| is_slip(path, other);
        let near = self.spellings.get(&folded(path)).or_else(|| self.files.keys().take(2_000).find(is_near));
        near.map_or(String::new(), |near| format!("; did you mean {near}?"))
    }

    pub fn bytes(&self, path: &str) -> Result<Vec<u8>, Finding> {
        match self.file(path)? {
            File::Bundled(bytes) => Ok(bytes.to_vec()),
            File::OnDisk(place) => disk::bytes(place).map_err(|why| Finding::unreadable(path, &why)),
        }
    }

    pub fn text(&self, path: &str) -> Result<String, Finding> {
        let text = match self.file(path)? {
            File::Bundled(bytes) => disk::text(*bytes),
            File::OnDisk(place) => disk::open(place).and_then(disk::text),
        };
        let decoded = text.map_err(|why| Finding::unreadable(path, &why))?;
        let guess = decoded.guess.map(|guess| (path.to_owned(), guess));
        self.guesses.lock().unwrap_or_else(PoisonError::into_inner).extend(guess);
        Ok(decoded.text)
    }

    pub fn take_guesses(&self) -> BTreeMap<String, String> {
        std::mem::take(&mut self.guesses.lock().unwrap_or_else(PoisonError::into_inner))
    }

    fn file(&self, path: &str) -> Result<&File, String> {
        self.files.get(path).ok_or_else(|| format!("the course has no file {path}{}", self.suggestion(path)))
    }
}
