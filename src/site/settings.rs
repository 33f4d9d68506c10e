//! A course's `site.toml`.

use super::course::Course;
use crate::lesson::Fault;

const FILE: &str = "site.toml";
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

/// The title in the settings, or else the name of the folder.
pub fn title(course: &Course) -> Result<String, Fault> {
    let settings = if course.has(FILE) { parse(&course.text(FILE)?)? } else { Settings::default() };
    Ok(settings.title.filter(|title| !title.trim().is_empty()).unwrap_or_else(|| course.name.clone()))
}

fn parse(typed: &str) -> Result<Settings, String> {
    // A word processor's quotes and spaces are taken for TOML's only if need be, as a title may have them too.
    let plain = typed.replace(['“', '”', '„'], "\"").replace('\u{a0}', " ");
    let plainer = plain.replace(['‘', '’'], "'");
    let text = [typed, &plain, &plainer].into_iter().find(|text| text.parse::<toml::Table>().is_ok()).unwrap_or(typed);
    let malformed = |error: toml::de::Error| format!("{FILE}: {}", error.to_string().trim_end());
    let format = text.parse::<toml::Table>().map_err(malformed)?.get("format").and_then(toml::Value::as_integer);
    if let Some(format) = format.filter(|format| !(1..=FORMAT.into()).contains(format)) {
        return Err(format!("{FILE} is in format {format}, but this release of whytype reads format {FORMAT}"));
    }
    toml::from_str(text).map_err(malformed)
}
