//! The files of a course, on disk or bundled in the binary, and its `site.toml`.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use include_dir::{Dir, include_dir};

use super::publish::MANIFEST;
use crate::source::decode;
use crate::source::limits::SOURCE_BYTES;

static LESSONS: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/site");
static EXAMPLES: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/examples");

const SETTINGS: &str = "site.toml";
/// The newest format of `site.toml` and of lessons that this release reads.
const FORMAT: u32 = 1;

#[derive(Default, serde::Deserialize)]
#[serde(deny_unknown_fields)]
struct Settings {
    /// Checked before the rest is read, so that a newer file gets the right complaint.
    #[serde(rename = "format")]
    _format: Option<u32>,
    title: Option<String>,
}

/// The size of each file on disk, and when it was last written.
pub type Stamps = BTreeMap<String, (u64, Option<SystemTime>)>;

enum File {
    Bundled(&'static [u8]),
    OnDisk(PathBuf),
}

pub struct Course {
    /// The name of the folder.
    name: String,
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

    pub fn bytes(&self, path: &str) -> Result<Cow<'static, [u8]>, String> {
        match self.files.get(path) {
            Some(File::Bundled(bytes)) => Ok(Cow::Borrowed(bytes)),
            Some(File::OnDisk(place)) => {
                fs::read(place).map(Cow::Owned).map_err(|error| format!("cannot read {path}: {error}"))
            }
            None => Err(format!("the course has no file {path}")),
        }
    }

    pub fn text(&self, path: &str) -> Result<String, String> {
        let too_large = |file: &File| matches!(file, File::OnDisk(place) if fs::metadata(place).is_ok_and(|m| m.len() > SOURCE_BYTES as u64));
        if self.files.get(path).is_some_and(too_large) {
            return Err(format!("cannot read {path}: {}", crate::source::Limit::SourceBytes.message()));
        }
        decode(&self.bytes(path)?).map_err(|why| format!("cannot read {path}: {why}"))
    }

    /// The title in `site.toml`, or else the name of the folder.
    pub fn title(&self) -> Result<String, String> {
        let text = if self.has(SETTINGS) { self.text(SETTINGS)? } else { String::new() };
        let malformed = |error: toml::de::Error| format!("{SETTINGS}: {}", error.to_string().trim_end());
        let format = text.parse::<toml::Table>().map_err(malformed)?.get("format").and_then(toml::Value::as_integer);
        if let Some(format) = format.filter(|format| !(1..=FORMAT.into()).contains(format)) {
            return Err(format!("{SETTINGS} is in format {format}, but this release of whytype reads format {FORMAT}"));
        }
        let settings: Settings = toml::from_str(&text).map_err(malformed)?;
        Ok(settings.title.unwrap_or_else(|| self.name.clone()))
    }
}

/// The path from the top of the course for `relative`, as written in the file `from`.
/// Nothing if it leads out of the course.
pub fn resolve(from: &str, relative: &str) -> Option<String> {
    let mut parts: Vec<&str> = if relative.starts_with('/') { vec![""] } else { from.split('/').collect() };
    parts.pop();
    for part in relative.split(['/', '\\']) {
        match part {
            "" | "." => {}
            ".." => drop(parts.pop()?),
            _ => parts.push(part),
        }
    }
    Some(parts.join("/"))
}
