//! The small course that `init` writes.

use std::path::Path;

use super::publish::write;

macro_rules! files {
    ($($path:literal),+) => {
        &[$(($path, include_str!(concat!("../../templates/site/starter/", $path)))),+]
    };
}

const FILES: &[(&str, &str)] = files!(
    "site.toml",
    "index.md",
    "1-functions.md",
    "2-errors.md",
    "3-your-own-rules.md",
    "arith.md",
    "programs/choice.arith",
    "programs/compose.pml",
    "programs/branches.pml"
);

/// Writes all the files or, if one of them is there already, none. Returns how many.
pub fn init(folder: &Path) -> Result<usize, String> {
    if folder.exists() && !folder.is_dir() {
        return Err(format!("cannot start a course in {}: it is not a folder", folder.display()));
    }
    for (path, _) in FILES {
        let target = folder.join(path);
        let is_taken = |place: &&Path| place.symlink_metadata().is_ok() && (*place == target || !place.is_dir());
        if let Some(taken) = target.ancestors().find(is_taken) {
            return Err(format!("{} exists already, so nothing was written; choose another folder", taken.display()));
        }
    }
    FILES.iter().try_for_each(|(path, text)| write(&folder.join(path), text.as_bytes()))?;
    Ok(FILES.len())
}
