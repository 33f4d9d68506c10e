//! The links of a lesson: where they lead in the site, and whether something is there.

use percent_encoding::percent_decode_str;
use rustc_hash::{FxHashMap, FxHashSet};

use super::paths::{Files, address_from, page_in};
use crate::lesson::paths::{is_slip, scheme, split_address};
use crate::lesson::{Course, Edition, Element, Findings, Form, Kind, Link, Reason, Reporter};

/// A link to a place in the site.
pub struct Reference {
    lesson: String,
    line: usize,
    written: String,
    form: Form,
    pub target: String,
    /// Whether the target is a file of the course that must be copied.
    pub is_attachment: bool,
}

/// The address for the `link` that `element` is, and what to check later if it stays in the site. A lesson or a program
/// stands for its page. Nothing if only the link's text is to be shown, and `report` is told why.
pub fn follow(
    edition: &Edition,
    link: &Link,
    element: &Element,
    report: &mut Reporter<'_>,
) -> Option<(String, Option<Reference>)> {
    let (lesson, written, line, form) = (report.file, link.address.as_str(), element.line, link.form);
    let mut refuse = |why| {
        report.broken_link(line, form, why);
        None
    };
    match scheme(written) {
        Some(scheme) if scheme.ends_with("script") => {
            return refuse(format!("the link `{written}` would run a script"));
        }
        Some(scheme) if scheme != "data" && matches!(element.kind, Kind::Picture(_)) => {
            return refuse(format!(
                "the picture `{written}` would be fetched from elsewhere; put a copy in the course"
            ));
        }
        Some(_) => return Some((written.to_owned(), None)),
        None => {}
    }
    let (file, rest) = split_address(written);
    let path = match &*file {
        "" => Some(lesson.to_owned()),
        _ if let Some(path) = edition.file_behind(lesson, written) => Some(path),
        folder if folder.ends_with('/') => edition.course.resolve(lesson, &format!("{folder}index.html")),
        file => edition.course.resolve(lesson, file),
    };
    let Some(path) = path else { return refuse(format!("the link `{written}` leads out of the course")) };
    let is_excluded = edition.course.has(&path) && edition.is_excluded(&path);
    if let Some(reason) = edition.left_out.get(&path).copied().or(is_excluded.then_some(Reason::Excluded)) {
        report.warn(line, format!("{path} is left out ({}), so the link to it is only text", reason.words()));
        return None;
    }
    let has_page = edition.has_page(&path);
    let is_attachment = edition.course.has(&path) && !has_page;
    let target = if has_page { page_in(edition, &path) } else { path };
    let address =
        if file.is_empty() { rest.to_owned() } else { address_from(&page_in(edition, lesson), &target) + rest };
    let (lesson, written) = (lesson.to_owned(), written.to_owned());
    Some((address, Some(Reference { lesson, line, written, form, target, is_attachment })))
}

/// Reports each reference that leads to no file of the site, or to no place in its page.
pub fn check<'r>(
    references: impl Iterator<Item = &'r Reference>,
    course: &Course,
    files: &Files,
    findings: &mut Findings,
) {
    let mut anchors: FxHashMap<&str, FxHashSet<&str>> = FxHashMap::default();
    for Reference { lesson, line, written, form, target, is_attachment } in references {
        let mut broken =
            |how: String| findings.about(lesson).broken_link(*line, *form, format!("the link `{written}` {how}"));
        let Some(page) = files.get(target) else {
            broken(format!("leads to no file of the course{}", course.suggestion(target)));
            continue;
        };
        let anchor = percent_decode_str(written.split_once('#').map_or("", |parts| parts.1)).decode_utf8_lossy();
        // `#step=3` is for the script, every browser knows `#top`, and an empty page has an error of its own.
        if *is_attachment || ["", "top", "main"].contains(&&*anchor) || anchor.contains('=') || page.is_empty() {
            continue;
        }
        let known = anchors.entry(target).or_insert_with(|| anchors_of(page));
        if !known.contains(&*anchor) {
            let nearest =
                known.iter().take(2_000).filter(|known| is_slip(&anchor.to_lowercase(), &known.to_lowercase())).min();
            let hint = nearest.map_or(String::new(), |near| format!("; did you mean `#{near}`?"));
            broken(format!("leads to a page that has no `#{anchor}`{hint}"));
        }
    }
}

fn anchors_of(page: &[u8]) -> FxHashSet<&str> {
    str::from_utf8(page).unwrap_or_default().split(" id=\"").skip(1).filter_map(|rest| rest.split('"').next()).collect()
}
