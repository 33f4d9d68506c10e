//! Reading a built-in rule book.

use pulldown_cmark::HeadingLevel;

use super::markdown::{Block, Inline, blocks};
use super::schema::Vocabulary;
use super::{Book, Departure, Effect, Metavariables, Rule, RuleKind, Schema, Section};
use crate::derivation::{Line, Style, Treatment};

/// The comments that list the entries which are not drawn in full.
const TREATMENTS: [(&str, Treatment); 4] = [
    ("statements:", Treatment::Statement),
    ("relays:", Treatment::Relay),
    ("folds:", Treatment::Folded),
    ("omits:", Treatment::Routine),
];

impl Book {
    pub fn read(markdown: &str) -> Self {
        let blocks = blocks(markdown);
        let rows = blocks.iter().filter_map(|block| if let Block::Row(row) = block { Some(row) } else { None });
        let metavariables: Vec<_> = rows.filter_map(|row| Some(metavariables(row.first()?, row.get(1)?))).collect();
        let letters = metavariables.iter().flat_map(|row| row.letters.clone()).collect();
        let (vocabulary, signs) =
            (Vocabulary { letters, words: declared(&blocks, "words:") }, declared(&blocks, "judgments:"));
        let first_variable = declared(&blocks, "variables:").pop();
        let (mut book, mut sections) = (Book { metavariables, signs, first_variable, ..Book::default() }, Vec::new());
        for chunk in blocks.chunk_by(|_, next| !matches!(next, Block::Heading(..))) {
            match chunk {
                [Block::Heading(HeadingLevel::H2, title), rest @ ..] => {
                    let introduction = paragraphs(rest, &vocabulary);
                    sections.push(Section { title: title.clone(), introduction, rules: vec![] });
                }
                [Block::Heading(HeadingLevel::H3, name), rest @ ..] => {
                    match (entry(name, rest, &vocabulary), sections.last_mut()) {
                        (Ok(rule), Some(section)) => section.rules.push(rule),
                        (Ok(_), None) => book.problems.push(format!("{name} is in no section")),
                        (Err(problem), _) => book.problems.push(format!("{name} {problem}")),
                    }
                }
                _ => book.introduction.extend(paragraphs(chunk, &vocabulary)),
            }
        }
        sections.into_iter().for_each(|section| book.add(section));
        for (key, treatment) in TREATMENTS {
            book.for_each_listed(&blocks, key, |rule| rule.treatments = [treatment; 2]);
        }
        for (key, treatment) in TREATMENTS {
            book.for_each_listed(&blocks, &format!("textbook-{key}"), |rule| rule.treatments[1] = treatment);
        }
        book.for_each_listed(&blocks, "definitions:", |rule| rule.types_as_let = true);
        book
    }

    fn for_each_listed(&mut self, blocks: &[Block], key: &str, change: impl Fn(&mut Rule)) {
        for name in declared(blocks, key) {
            match self.places.get(&name).and_then(|places| places.first()) {
                Some(&(section, place)) => change(&mut self.sections[section].rules[place]),
                None => self.problems.push(format!("`{key}` lists {name}, which is no entry")),
            }
        }
    }
}

/// An entry, with its textbook form if a second fence gives one.
fn entry(name: &str, blocks: &[Block], vocabulary: &Vocabulary) -> Result<Rule, String> {
    let second = blocks.iter().position(|block| matches!(block, Block::Fence { info, .. } if info == "textbook"));
    let (own, textbook) = blocks.split_at(second.unwrap_or(blocks.len()));
    let mut whole = rule(name, own, vocabulary)?;
    if let [Block::Fence { text, .. }, rest @ ..] = textbook {
        let mut plain = rule(name, own, vocabulary)?;
        plain.schema = Schema::read(text, (plain.kind != RuleKind::Condition).then_some(name), vocabulary)?;
        plain.departure = None;
        let explanation = paragraphs(rest, vocabulary);
        if !explanation.is_empty() {
            plain.explanation = explanation;
        }
        for block in rest {
            if let Block::Quotation(inlines) = block {
                plain.sentence = prose(inlines, vocabulary);
            }
        }
        whole.textbook = Some(Box::new(plain));
    }
    Ok(whole)
}

fn rule(name: &str, blocks: &[Block], vocabulary: &Vocabulary) -> Result<Rule, String> {
    let [Block::Fence { info, text, .. }, rest @ ..] = blocks else {
        return Err("does not start with its schema".to_owned());
    };
    let kind = match info.as_str() {
        "rule" => RuleKind::Inference,
        "condition" => RuleKind::Condition,
        "step drop" => RuleKind::Step(Effect::Drop),
        "step swap" => RuleKind::Step(Effect::Swap),
        "step split" => RuleKind::Step(Effect::Split),
        "step bind" => RuleKind::Step(Effect::Bind),
        "step fit" => RuleKind::Step(Effect::Fit),
        "step merge" => RuleKind::Step(Effect::Merge),
        "step lack" => RuleKind::Step(Effect::Lack),
        "step clash" => RuleKind::Step(Effect::Clash),
        "step cycle" => RuleKind::Step(Effect::Cycle),
        _ => return Err(format!("has a schema of the unknown kind `{info}`")),
    };
    let schema = Schema::read(text, (kind != RuleKind::Condition).then_some(name), vocabulary)?;
    let (mut departure, mut sentence, mut reasons) = (None, None, Vec::new());
    for block in rest {
        match block {
            Block::Quotation(inlines) => sentence = Some(prose(inlines, vocabulary)),
            Block::Item(inlines) => reasons.push(prose(inlines, vocabulary)),
            Block::Paragraph(inlines) => {
                if let [Inline::Strong(heading), reason @ ..] = &inlines[..] {
                    let heading = heading.trim_end_matches('.').to_owned();
                    departure = Some(Departure { heading, reason: prose(reason, vocabulary) });
                }
            }
            _ => {}
        }
    }
    let explanation = paragraphs(rest, vocabulary);
    if explanation.is_empty() {
        return Err("has no explanation".to_owned());
    }
    let sentence = sentence.ok_or("has no sentence to narrate it")?;
    Ok(Rule { explanation, departure, reasons, ..Rule::new(name, kind, schema, sentence) })
}

fn declared(blocks: &[Block], key: &str) -> Vec<String> {
    let lists = blocks.iter().filter_map(|block| match block {
        Block::Declaration(words) => words.split_first().filter(|(first, _)| *first == key),
        _ => None,
    });
    lists.flat_map(|(_, words)| words.to_vec()).collect()
}

fn metavariables(letters: &str, meaning: &str) -> Metavariables {
    Metavariables { letters: letters.split(", ").map(str::to_owned).collect(), meaning: meaning.to_owned() }
}

/// The ordinary paragraphs: those that do not start with a bold heading.
fn paragraphs(blocks: &[Block], vocabulary: &Vocabulary) -> Vec<Line> {
    let ordinary = blocks.iter().filter_map(|block| match block {
        Block::Paragraph(inlines) if !matches!(inlines.first(), Some(Inline::Strong(_))) => Some(inlines),
        _ => None,
    });
    ordinary.map(|inlines| prose(inlines, vocabulary)).collect()
}

fn prose(inlines: &[Inline], vocabulary: &Vocabulary) -> Line {
    inlines.iter().fold(Line::default(), |line, inline| match inline {
        Inline::Text(text) | Inline::Strong(text) if line.is_empty() => line.then(Style::Prose, text.trim_start()),
        Inline::Text(text) | Inline::Strong(text) => line.then(Style::Prose, text),
        Inline::Code(code) => line.and(&vocabulary.code_span(code)),
    })
}
