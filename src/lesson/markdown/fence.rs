//! The first line of a fenced block, as whytype, Pandoc, Quarto and mdBook spell it:
//! `picoml explain solved`, `{.picoml .explain solved}`, `{picoml}` and `picoml,explain,solved`.

use crate::lang::Registry;
use crate::lesson::block::is_option;

pub struct Fence {
    /// In whytype's spelling, and without their quotes.
    pub words: Vec<String>,
    pub has_open_quote: bool,
    pub id: Option<String>,
    pub body: String,
    /// Quarto runs a cell, and shows how that ends.
    pub is_cell: bool,
    pub is_hidden: bool,
}

impl Fence {
    pub fn read(info: &str, body: String, registry: &Registry) -> Self {
        let mut info = info.replace(['“', '”'], "\"").replace('\u{a0}', " ");
        let mut start = info.split_whitespace();
        let (first, second) = (start.next().unwrap_or(""), start.next().unwrap_or(""));
        let is_cell = first.strip_prefix('{').is_some_and(|rest| rest.starts_with(char::is_alphabetic));
        if first.contains([',', '{']) || second.starts_with('{') {
            info = respelled(&info);
        }
        let words = shlex::split(&info);
        let has_open_quote = words.is_none();
        let mut words = words.unwrap_or_else(|| info.split_whitespace().map(str::to_owned).collect());
        let id = words.extract_if(.., |word| word.starts_with("id=")).last().map(|word| word[3..].to_owned());
        let mut fence = Self { words, has_open_quote, id, body, is_cell, is_hidden: false };
        if is_cell {
            fence.read_cell_options(registry);
        }
        fence
    }

    /// The lines such as `#| echo: false` that a cell starts with.
    fn read_cell_options(&mut self, registry: &Registry) {
        let (mut done, mut options) = (0, Vec::new());
        for line in self.body.split_inclusive('\n').take_while(|line| line.starts_with("#|")) {
            let (key, value) = line[2..].split_once(':').unwrap_or_default();
            match (key.trim(), value.trim().trim_matches('"')) {
                ("include", "false") => self.is_hidden = true,
                ("eval", "false") => self.is_cell = false,
                ("echo", "false") => options.push("omit=source".to_owned()),
                ("fig-cap", caption) => options.push(format!("caption={caption}")),
                ("label", id) => self.id = Some(id.to_owned()),
                _ => {}
            }
            done += line.len();
        }
        self.body.replace_range(..done, "");
        if self.is_cell && self.words.first().is_some_and(|word| registry.named(word).is_ok()) {
            self.words.retain(|word| word != "explain");
            self.words.insert(1, "explain".to_owned());
            self.words.extend(options);
        }
    }
}

/// Without braces, the dots of classes, and commas other than those in `omit=source,legend`.
fn respelled(info: &str) -> String {
    let (mut plain, mut quote) = (String::new(), None);
    for (at, c) in info.char_indices() {
        let starts_word = plain.is_empty() || plain.ends_with(' ');
        let continues_list = || {
            let next = info[at + 1..].split(|c: char| !c.is_alphabetic()).next().unwrap_or("");
            plain.rsplit(' ').next().is_some_and(|word| word.starts_with("omit=")) && is_option(&format!("omit={next}"))
        };
        match c {
            _ if quote.is_some() => {
                quote = quote.filter(|&open| open != c);
                plain.push(c);
            }
            '"' | '\'' => {
                quote = Some(c);
                plain.push(c);
            }
            ',' if continues_list() => plain.push(c),
            ',' | '{' | '}' => plain.push(' '),
            '.' if starts_word => {}
            '#' if starts_word => plain.push_str("id="),
            _ => plain.push(c),
        }
    }
    plain
}
