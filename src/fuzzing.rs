//! What `fuzz/` needs beyond the public API. It is compiled only under `cargo fuzz`.

use std::path::Path;

use crate::lesson::{Audience, Findings};
use crate::render::latex::Options;
use crate::{handout, site};

/// Makes a site of the `course`, and notes of its `lesson`. Gives what either complains of.
pub fn publish(course: &Path, lesson: &Path) -> Vec<String> {
    let mut findings = Findings::default();
    site::make(Some(course), Audience::Site, None, &|_, _| (), &mut findings);
    handout::notes(lesson, None, &Options::default(), &mut findings);
    findings.errors.into_iter().map(|error| error.message).collect()
}
