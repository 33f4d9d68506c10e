//! Front matter: YAML between lines of `---`, or TOML between lines of `+++`.

use yaml_rust2::parser::{Event, Parser};

use crate::lesson::findings::Reporter;

#[derive(Default)]
pub struct Front {
    pub title: Option<String>,
    pub is_draft: bool,
    /// The bytes that it takes.
    pub length: usize,
}

type Fields = Vec<(String, String)>;

/// A lesson may also start with a rule across the page, so front matter must start with a key.
pub fn read(text: &str, report: &mut Reporter<'_>) -> Front {
    let comment = if text.trim_start().starts_with("<!--") { text.find("-->").map_or(0, |end| end + 3) } else { 0 };
    let mut lines = text[comment..].split_inclusive('\n').scan(comment, |end, line| {
        *end += line.len();
        Some((line.trim_end(), *end - line.len(), *end))
    });
    let Some((mark @ ("---" | "+++"), _, start)) = lines.find(|line| !line.0.is_empty()) else {
        return Front::default();
    };
    let Some((_, end, length)) = lines.find(|line| line.0 == mark || line.0 == "...") else { return Front::default() };
    let (matter, is_yaml) = (&text[start..end], mark == "---");
    let sign = if is_yaml { ':' } else { '=' };
    let first = matter.lines().find(|line| !line.trim().is_empty() && !line.starts_with('#'));
    if is_yaml && !matter.is_empty() && first.and_then(|line| field(line, sign)).is_none() {
        return Front::default();
    }
    let fields = if is_yaml { yaml(matter) } else { toml(matter) }.unwrap_or_else(|why| {
        report.warn(1, format!("the front matter is read line by line, since it has a slip: {why}"));
        matter.lines().filter_map(|line| field(line, sign)).collect()
    });
    let value = |key: &str| fields.iter().rfind(|field| field.0.eq_ignore_ascii_case(key)).map(|field| field.1.trim());
    let is_no = |value: &str| ["false", "no", "off", "0"].iter().any(|no| value.eq_ignore_ascii_case(no));
    let is_draft =
        value("draft").is_some_and(|value| !value.is_empty() && !is_no(value)) || value("published").is_some_and(is_no);
    Front { title: value("title").filter(|title| !title.is_empty()).map(str::to_owned), is_draft, length }
}

fn field(line: &str, sign: char) -> Option<(String, String)> {
    let unquoted = |text: &str| text.trim().trim_matches(['"', '\'', '“', '”']).to_owned();
    let (key, value) = line.split_once(sign).map(|(key, value)| (unquoted(key), unquoted(value)))?;
    (!key.is_empty() && key.chars().all(|c| c.is_alphanumeric() || "-_".contains(c))).then_some((key, value))
}

/// The keys at the top whose values are scalars. Reading events, unlike loading, expands no aliases.
fn yaml(matter: &str) -> Result<Fields, String> {
    let (mut parser, mut depth, mut top) = (Parser::new_from_str(matter), 0, Vec::new());
    loop {
        match parser.next_token().map_err(|error| error.info().to_owned())?.0 {
            Event::StreamEnd => break,
            Event::Scalar(text, ..) if depth == 1 => top.push(text),
            Event::Alias(_) if depth == 1 => top.push(String::new()),
            Event::MappingStart(..) | Event::SequenceStart(..) => {
                top.extend((depth == 1).then(String::new));
                depth += 1;
            }
            Event::MappingEnd | Event::SequenceEnd => depth -= 1,
            _ => {}
        }
    }
    if top.len() == 1 {
        return Err("a space must follow the colon".to_owned());
    }
    Ok(top.chunks_exact(2).map(|pair| (pair[0].clone(), pair[1].clone())).collect())
}

fn toml(matter: &str) -> Result<Fields, String> {
    let table = matter.parse::<toml::Table>().map_err(|error| error.message().to_owned())?;
    let text = |value: toml::Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
    Ok(table.into_iter().map(|(key, value)| (key, text(value))).collect())
}
