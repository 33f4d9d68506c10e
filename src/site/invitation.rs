//! The links that open a program in the playground.

use askama::Template;
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};

use super::paths::{PLAYGROUND, address_from};
use crate::derivation::Recording;
use crate::playground::PROGRAM_BYTES;
use crate::render::fill;
use crate::request::Request;

#[derive(Template)]
#[template(path = "site/try.html")]
struct Invitation {
    address: String,
}

/// The part after `#` of the address that opens a program, unless it is too large for the playground,
/// is in several files, or is an exercise, which the playground would answer.
/// `templates/js/playground/link.js` reads it.
pub fn fragment(recording: &Recording, request: &Request) -> Option<String> {
    let code = recording.source.text();
    let mut fields = vec![("v", "1"), ("lang", &recording.calculus.name)];
    let switches =
        [(request.eval, ("mode", "eval")), (request.unify, ("mode", "unify")), (request.view.full, ("full", "1"))];
    fields.extend(switches.iter().filter(|switch| switch.0).map(|switch| switch.1));
    fields.extend(request.assume.iter().map(|assumption| ("assume", assumption.as_str())));
    fields.push(("code", code));
    let field = |(name, value): &(&str, &str)| format!("{name}={}", utf8_percent_encode(value, NON_ALPHANUMERIC));
    let is_exercise = request.view.blank.is_some() && !request.view.solution;
    let is_offered = code.len() <= PROGRAM_BYTES && recording.source.files().len() == 1 && !is_exercise;
    is_offered.then(|| fields.iter().map(field).collect::<Vec<_>>().join("&").replace("%20", "+"))
}

/// The markup that leads from the `page` of an example to the playground.
pub fn invitation(page: &str, fragment: Option<&str>) -> String {
    let address = |fragment| format!("{}#{fragment}", address_from(page, PLAYGROUND));
    fragment.map(|fragment| fill(&Invitation { address: address(fragment) })).unwrap_or_default()
}
