//! Writing a site to its folder, without touching a file that whytype did not write.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Component, Path};

use super::paths::Files;
use crate::disk;
use crate::lesson::MANIFEST;
use crate::lesson::paths::folded;

/// Without it, GitHub Pages leaves out every name that starts with `_`.
pub const NO_JEKYLL: &str = ".nojekyll";

pub fn publish(files: &Files, folder: &Path) -> Result<(), String> {
    let earlier = earlier_files(folder)?;
    let is_theirs = |path: &str| !earlier.contains(path) && folder.join(path).symlink_metadata().is_ok();
    let current = files.keys().filter(|path| *path != NO_JEKYLL || !is_theirs(path));
    let current: BTreeSet<String> = current.cloned().collect();
    let ignores_case = ignores_case(folder);
    if let Some(clash) = namesakes(files).into_iter().next().filter(|_| ignores_case) {
        return Err(format!("cannot write the site to {}: {clash}", folder.display()));
    }
    let key = |path: &str| if ignores_case { folded(path) } else { path.to_owned() };
    let ours: BTreeSet<String> = earlier.iter().map(|path| key(path)).collect();
    for path in &current {
        check_free(folder, path, ours.contains(&key(path)))?;
    }
    // If the build is interrupted, the next one must still know every file as its own.
    write_manifest(folder, &(&earlier | &current))?;
    // These go first, as one may be a new file's namesake.
    for stale in earlier.difference(&current).filter(|stale| check_free(folder, stale, true).is_ok()) {
        let path = folder.join(stale);
        if path.exists() {
            fs::remove_file(&path).map_err(|error| format!("cannot remove {}: {error}", path.display()))?;
        }
        // Removing a folder fails unless it is empty, which is just what is wanted.
        path.ancestors().skip(1).take(stale.matches('/').count()).for_each(|emptied| drop(fs::remove_dir(emptied)));
    }
    for (path, bytes) in files.iter().filter(|file| current.contains(file.0)) {
        write(&folder.join(path), bytes)?;
    }
    write_manifest(folder, &current)
}

/// A complaint for each two files of which one would replace the other on macOS and Windows.
pub fn namesakes(files: &Files) -> Vec<String> {
    let mut seen = BTreeMap::new();
    let pairs = files.keys().filter_map(|path| Some((seen.insert(folded(path), path)?, path)));
    let complaint = |(one, other)| {
        format!(
            "{one} and {other} differ only in case, and are one file on macOS and Windows; rename the course's file"
        )
    };
    pairs.map(complaint).collect()
}

/// Tried with a temporary file, in the nearest folder that is there.
fn ignores_case(folder: &Path) -> bool {
    let there = folder.ancestors().find(|place| place.is_dir()).unwrap_or(Path::new("."));
    tempfile::Builder::new()
        .prefix(".whytype-")
        .tempfile_in(there)
        .is_ok_and(|file| file.path().file_name().is_some_and(|name| there.join(name.to_ascii_uppercase()).exists()))
}

fn earlier_files(folder: &Path) -> Result<BTreeSet<String>, String> {
    let manifest = folder.join(MANIFEST);
    if let Some(file) = folder.ancestors().find(|place| place.exists() && !place.is_dir()) {
        return Err(format!("cannot write the site to {}: {} is not a folder", folder.display(), file.display()));
    } else if !manifest.exists() {
        return Ok(BTreeSet::new());
    }
    let listed: Option<BTreeSet<String>> =
        fs::read(&manifest).ok().and_then(|bytes| serde_json::from_slice(&bytes).ok());
    let inside = |path: &String| Path::new(path).components().all(|part| matches!(part, Component::Normal(_)));
    listed.filter(|paths| paths.iter().all(inside)).ok_or_else(|| {
        format!(
            "{} is damaged, so whytype cannot tell which files are its own; choose an empty folder with `-o`",
            manifest.display()
        )
    })
}

/// The place for `path` must be empty or hold an earlier build's file, and be reached through plain folders.
fn check_free(folder: &Path, path: &str, is_earlier: bool) -> Result<(), String> {
    let target = folder.join(path);
    let is_foreign = |(index, place): &(usize, &Path)| {
        let ours = |found: fs::Metadata| if *index == 0 { found.is_file() && is_earlier } else { found.is_dir() };
        fs::symlink_metadata(place).is_ok_and(|found| !ours(found))
    };
    match target.ancestors().take(path.matches('/').count() + 1).enumerate().find(is_foreign) {
        Some((_, place)) => Err(format!(
            "{} is in the way, and whytype did not write it; move it, or choose another folder with `-o`",
            place.display()
        )),
        None => Ok(()),
    }
}

fn write_manifest(folder: &Path, paths: &BTreeSet<String>) -> Result<(), String> {
    write(&folder.join(MANIFEST), &serde_json::to_vec_pretty(paths).unwrap_or_default())
}

/// A full disk leaves no half of a page, or of the manifest.
pub fn write(path: &Path, bytes: &[u8]) -> Result<(), String> {
    let folder = path.parent().unwrap_or(path);
    let written = fs::create_dir_all(folder).and_then(|()| disk::replace(folder, path, bytes, None));
    written.map_err(|error| format!("cannot write {}: {error}", path.display()))
}
