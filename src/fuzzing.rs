//! What `fuzz/` needs beyond the public API. It is compiled only under `cargo fuzz`.

use std::path::Path;

use crate::render::latex::Options;
use crate::{handout, site};

/// Makes a site of the `course`, and notes of its `lesson`. Gives what either complains of.
pub fn publish(course: &Path, lesson: &Path) -> Vec<String> {
    let faults =
        [site::make(Some(course), None, &|_, _| ()).err(), handout::notes(lesson, None, &Options::default()).err()];
    faults.into_iter().flatten().map(|fault| fault.message).collect()
}
