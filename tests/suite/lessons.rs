//! The prose of the bundled lessons agrees with the figures beside it.

use std::fs;

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

use crate::support::{files_under, on, root};

/// What lies between two headings.
#[derive(Default)]
struct Section {
    prose: String,
    /// Its own, and the earlier ones that it links to, as `explain` prints them. An exercise has its answers.
    figures: Vec<String>,
}

fn sections(lesson: &str) -> Vec<Section> {
    let (mut sections, mut events) = (vec![Section::default()], Parser::new_ext(lesson, Options::all()));
    let mut all: Vec<String> = Vec::new();
    while let Some(event) = events.next() {
        let section = sections.last_mut().unwrap();
        match event {
            Event::Start(Tag::Heading { .. }) => sections.push(Section::default()),
            Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(info))) => {
                let body =
                    events.by_ref().map_while(|event| if let Event::Text(text) = event { Some(text) } else { None });
                let shown = figure(&info, &body.map(|text| text.into_string()).collect::<String>());
                section.figures.extend(shown.clone());
                all.extend(shown);
            }
            Event::Start(Tag::Link { ref dest_url, .. }) if let Some(number) = dest_url.strip_prefix("#figure-") => {
                section.figures.push(all[number.parse::<usize>().unwrap() - 1].clone());
            }
            Event::Text(text) => section.prose.push_str(&text),
            // The figures number constraints as the lessons' `$c_1$` does. Other mathematics is about any tree.
            Event::InlineMath(math) => section.prose.push_str(&subscripted(&math).unwrap_or(" ; ".to_owned())),
            Event::SoftBreak => section.prose.push(' '),
            Event::Code(_) | Event::End(TagEnd::Paragraph | TagEnd::Item) => section.prose.push_str(" ; "),
            _ => {}
        }
    }
    sections
}

fn subscripted(math: &str) -> Option<String> {
    let number: u32 = math.strip_prefix("c_")?.parse().ok()?;
    Some(format!("c{}", char::from_u32('₀' as u32 + number)?))
}

fn figure(info: &str, program: &str) -> Option<String> {
    let words: Vec<&str> = info.split(' ').collect();
    let [language, "explain", options @ ..] = &words[..] else { return None };
    let is_view_option = |option: &&&str| !["error", "half"].contains(option) && !option.starts_with("blank=");
    let flags: Vec<String> =
        options.iter().filter(is_view_option).chain(&["origins"]).map(|option| format!("--{option}")).collect();
    Some(on(language, "explain", program, &flags.iter().map(String::as_str).collect::<Vec<_>>()).out)
}

/// Such as α₄, c₂, `._0` or X1, which a figure makes up.
fn is_name(word: &str) -> bool {
    let numbered = |start| word.strip_prefix(start).is_some_and(|digits| digits.parse::<u32>().is_ok());
    word.ends_with(|c| matches!(c, '₀'..='₉')) || numbered("._") || numbered("X")
}

/// Each name in `prose`, with the signs and types that are joined to it: `α₁ ∼ string`.
fn formulas(prose: &str) -> Vec<String> {
    let words: Vec<&str> =
        prose.split(' ').map(|word| word.trim_start_matches('“').trim_end_matches([',', '.', ':', '?'])).collect();
    let is_sign = |word: &str| ["→", "⇒", "∼", "↦", "*"].contains(&word);
    let joined = words.chunk_by(|a, b| is_sign(a) || is_sign(b));
    joined
        .filter(|words| words.iter().any(|word| is_name(word)))
        .map(|words| words.join(" ").replace('∼', "~"))
        .collect()
}

/// What the legend of `figure` says of `name`.
fn meaning<'f>(figure: &'f str, name: &str) -> Option<&'f str> {
    let defines = |cell: &&str| [" = ", ": ", " made by "].iter().any(|is| cell.starts_with(&format!("{name}{is}")));
    figure.lines().flat_map(|line| line.split("   ")).map(str::trim).filter(defines).last()
}

/// A section speaks of its own figures. One that has none, or leads up to one, speaks of a neighbour's.
fn nearby(sections: &[Section], index: usize) -> impl Iterator<Item = &String> {
    let before = sections[..index].iter().flat_map(|section| &section.figures).next_back();
    let after = sections[index + 1..].iter().flat_map(|section| &section.figures).next();
    let own = &sections[index].figures;
    own.iter().chain(before.into_iter().chain(after).filter(|_| own.is_empty()))
}

/// These explain a notation, with an example of their own.
const ILLUSTRATIONS: [(&str, &str); 3] =
    [("3-unification.md", "α₁ ↦ int"), ("3-unification.md", "α₁"), ("6-unifying-as-you-go.md", "._1")];

/// If the snapshot changes, a name has come to stand for something else: read the lesson again.
#[test]
fn what_a_lesson_quotes_is_in_its_figure() {
    let (mut missing, mut meanings) = (Vec::new(), Vec::new());
    for path in files_under(&root().join("site")).iter().filter(|path| path.extension().unwrap() == "md") {
        let (file, sections) =
            (path.file_name().unwrap().to_str().unwrap(), sections(&fs::read_to_string(path).unwrap()));
        for (index, section) in sections.iter().enumerate() {
            for formula in formulas(&section.prose).iter().filter(|text| !ILLUSTRATIONS.contains(&(file, text))) {
                let Some(figure) = nearby(&sections, index).find(|figure| figure.contains(formula)) else {
                    missing.push(format!("{file}, section {index}: {formula}"));
                    continue;
                };
                let known = formula.split(' ').filter(|word| is_name(word)).filter_map(|name| meaning(figure, name));
                meanings.extend(known.map(|meaning| format!("{file}, section {index}: {meaning}")));
            }
        }
    }
    assert!(missing.is_empty(), "{missing:#?}");
    insta::assert_snapshot!(Vec::from_iter(indexmap::IndexSet::<String>::from_iter(meanings)).join("\n"));
}
