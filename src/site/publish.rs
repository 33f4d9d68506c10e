//! Writing a site to its folder, without touching a file that whytype did not write.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Component, Path};

use super::Files;
use crate::disk;

/// Lists the files that whytype wrote into a folder, as a JSON array of paths.
pub const MANIFEST: &str = ".whytype-files";

pub fn publish(files: &Files, folder: &Path) -> Result<(), String> {
    let earlier = earlier_files(folder)?;
    for path in files.keys() {
        check_free(folder, path, &earlier)?;
    }
    let current: BTreeSet<String> = files.keys().cloned().collect();
    // If the build is interrupted, the next one must still know every file as its own.
    write_manifest(folder, &(&earlier | &current))?;
    for (path, bytes) in files {
        write(&folder.join(path), bytes)?;
    }
    for stale in earlier.difference(&current).filter(|stale| check_free(folder, stale, &earlier).is_ok()) {
        let path = folder.join(stale);
        if path.exists() {
            fs::remove_file(&path).map_err(|error| format!("cannot remove {}: {error}", path.display()))?;
        }
        // Removing a folder fails unless it is empty, which is just what is wanted.
        path.ancestors().skip(1).take(stale.matches('/').count()).for_each(|emptied| drop(fs::remove_dir(emptied)));
    }
    write_manifest(folder, &current)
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
fn check_free(folder: &Path, path: &str, earlier: &BTreeSet<String>) -> Result<(), String> {
    let target = folder.join(path);
    let is_foreign = |(index, place): &(usize, &Path)| {
        let ours =
            |found: fs::Metadata| if *index == 0 { found.is_file() && earlier.contains(path) } else { found.is_dir() };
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
