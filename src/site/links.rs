//! The links of a lesson: where they lead in the site, and whether something is there.

use percent_encoding::percent_decode_str;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Files;
use super::course::Course;
use super::paths::{Kind, address_from, page_of, resolve};
use crate::lesson::scheme;

/// A link to a place in the site.
pub struct Reference {
    /// The lesson's file and line.
    place: String,
    written: String,
    pub target: String,
    /// Whether the target is a file of the course that must be copied.
    pub is_attachment: bool,
}

/// The address for a link that is `written` at `place` in `lesson`, and what to check later if it stays
/// in the site. A lesson or a program stands for its page.
pub fn follow(
    course: &Course,
    lesson: &str,
    place: String,
    written: &str,
    is_picture: bool,
) -> Result<(String, Option<Reference>), String> {
    let (file, rest) = written.split_at(written.find(['#', '?']).unwrap_or(written.len()));
    let scheme = scheme(written);
    if scheme.as_deref().is_some_and(|scheme| scheme.ends_with("script")) {
        return Err(format!("the link `{written}` would run a script"));
    } else if scheme.is_some() {
        return match is_picture && scheme.as_deref() != Some("data") {
            true => Err(format!("the picture `{written}` would be fetched from elsewhere; put a copy in the course")),
            false => Ok((written.to_owned(), None)),
        };
    }
    let file = percent_decode_str(file).decode_utf8_lossy();
    let path = match &*file {
        "" => Some(lesson.to_owned()),
        folder if folder.ends_with('/') => resolve(lesson, &format!("{folder}index.html")),
        file => resolve(lesson, file),
    };
    let path = path.ok_or_else(|| format!("the link `{written}` leads out of the course"))?;
    let has_page = course.has(&path) && !matches!(Kind::of(&path), Kind::Other);
    let (is_attachment, target) = (course.has(&path) && !has_page, if has_page { page_of(&path) } else { path });
    let address = if file.is_empty() { rest.to_owned() } else { address_from(lesson, &target) + rest };
    Ok((address, Some(Reference { place, written: written.to_owned(), target, is_attachment })))
}

/// Names the first reference that leads to no file of the site, or to no place in its page.
pub fn check<'r>(references: impl Iterator<Item = &'r Reference>, files: &Files) -> Result<(), String> {
    let mut anchors: FxHashMap<&str, FxHashSet<&str>> = FxHashMap::default();
    for Reference { place, written, target, is_attachment } in references {
        let page =
            files.get(target).ok_or_else(|| format!("{place}: the link `{written}` leads to no file of the course"))?;
        let anchor = percent_decode_str(written.split_once('#').map_or("", |parts| parts.1)).decode_utf8_lossy();
        // `#step=3` is for the script.
        if *is_attachment || anchor.is_empty() || anchor.contains('=') {
            continue;
        }
        if !anchors.entry(target).or_insert_with(|| anchors_of(page)).contains(&*anchor) {
            return Err(format!("{place}: the link `{written}` leads to a page that has no `#{anchor}`"));
        }
    }
    Ok(())
}

fn anchors_of(page: &[u8]) -> FxHashSet<&str> {
    str::from_utf8(page).unwrap_or_default().split(" id=\"").skip(1).filter_map(|rest| rest.split('"').next()).collect()
}
