//! Pandoc's attributes: `{#id .class key=value}`.

use std::fmt;

#[derive(Default)]
pub struct Attributes {
    pub id: Option<String>,
    pub classes: Vec<String>,
    pub values: Vec<(String, String)>,
}

/// The width or height of a picture.
#[derive(Clone, Copy)]
pub struct Length {
    pub amount: f64,
    pub unit: &'static str,
}

impl Attributes {
    /// `text` has its braces. There are none if it is something else, such as a set or a record.
    pub fn read(text: &str) -> Option<Self> {
        let inside = text.strip_prefix('{')?.strip_suffix('}')?.replace(['“', '”'], "\"");
        let is_name = |name: &str| !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || "-_:.".contains(c));
        let mut attributes = Self::default();
        // To shlex a `#` would start a comment.
        for word in shlex::split(&format!(" {inside}").replace(" #", " id=")).filter(|words| !words.is_empty())? {
            match word.split_once('=') {
                Some(("id", id)) if is_name(id) => attributes.id = Some(id.to_owned()),
                Some((key, value)) if is_name(key) => attributes.values.push((key.to_owned(), value.to_owned())),
                None if word == "-" => attributes.classes.push("unnumbered".to_owned()),
                _ => {
                    let class = word.strip_prefix('.').filter(|class| class.starts_with(char::is_alphabetic))?;
                    attributes.classes.push(class.to_owned());
                }
            }
        }
        Some(attributes)
    }

    pub fn value(&self, key: &str) -> Option<&str> {
        self.values.iter().find(|pair| pair.0 == key).map(|pair| pair.1.as_str())
    }

    pub fn length(&self, key: &str) -> Option<Length> {
        let text = self.value(key)?.trim();
        let unit = ["%", "px", "pt", "cm", "mm", "in", "em"].into_iter().find(|unit| text.ends_with(unit));
        let amount = text[..text.len() - unit.map_or(0, str::len)].trim().parse().ok()?;
        (0.01..10_000.0).contains(&amount).then_some(Length { amount, unit: unit.unwrap_or("px") })
    }
}

impl fmt::Display for Length {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.amount, self.unit)
    }
}
