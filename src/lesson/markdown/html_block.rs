//! Blocks of HTML, which the fence of a div has become too.

use pulldown_cmark::{Event, Tag};

use super::Reader;
use super::div::Div;
use super::html::{self, Html};
use super::lift::{Lifted, MARK};
use super::passage::Passage;
use super::tree::Opener;
use crate::lesson::element::{Element, Kind};

impl Reader<'_, '_> {
    /// Between the tags that give it structure, a block of HTML is Markdown again.
    pub(super) fn html(&mut self, block: &Passage) {
        let (text, mut done) = (&block.text, 0);
        if let Some(lifted) = text.split(MARK).nth(1).filter(|_| text.trim_start().starts_with("<!--")) {
            return self.div(lifted, block.line(0));
        }
        for range in html::tags(text) {
            let (typed, line) = (&text[range.clone()], block.line(range.start));
            let tag = Html::read(typed, line);
            if tag.is_structure() {
                self.between_tags(block, done, range.start);
                self.tag(tag, typed, line);
                done = range.end;
            }
        }
        if done > 0 {
            return self.between_tags(block, done, text.len());
        }
        let (text, line) = (text.trim(), block.line(0));
        self.tree.start(Element::new(Kind::Markdown(Event::Start(Tag::Paragraph)), line), Opener::Markdown);
        if html::tags(text).next().is_some_and(|first| !matches!(Html::read(&text[first], line), Html::Text)) {
            self.inline(text, line);
        } else {
            for range in html::tags(text) {
                self.text(&text[done..range.start], line);
                done = range.end;
                self.tag(Html::read(&text[range.clone()], line), &text[range], line);
            }
            self.text(&text[done..], line);
        }
        self.tree.end();
    }

    fn between_tags(&mut self, block: &Passage, start: usize, end: usize) {
        let text = &block.text[start..end];
        if text.trim().is_empty() {
            return;
        } else if self.tree.innermost().is_some_and(|element| matches!(element.kind, Kind::Summary)) {
            return self.inline(text, block.line(start));
        }
        // People indent what is inside a tag, and do not mean code by that.
        let indentation = |row: &str| row.len() - row.trim_start_matches([' ', '\t']).len();
        let shared = text.lines().skip(1).filter(|row| !row.trim().is_empty()).map(indentation).min().unwrap_or(0);
        let rows = text.trim_start_matches([' ', '\t']).split('\n').map(|row| &row[shared.min(indentation(row))..]);
        self.markdown(&Passage::new(rows.collect::<Vec<_>>().join("\n"), block.lines_from(start)), false);
    }

    pub(super) fn tag(&mut self, tag: Html, typed: &str, line: usize) {
        match tag {
            Html::Start(name, kind) => self.tree.start(Element::new(kind, line), Opener::Tag(name, typed.to_owned())),
            Html::End(name) if self.tree.end_tag(name) => {}
            Html::Leaf(element) => self.tree.add(element),
            Html::Comment => {}
            Html::Refused(why) => {
                self.report.warn(line, why);
                self.text(typed, line);
            }
            Html::End(_) | Html::Text => self.text(typed, line),
        }
    }

    fn div(&mut self, number: &str, line: usize) {
        let Some(Lifted::DivStart(typed)) = self.take(number) else {
            self.tree.end_tag(":::");
            return;
        };
        let Div { kind, id, title } = Div::read(&typed);
        id.into_iter().for_each(|id| self.tree.add(Element::new(Kind::Anchor(id), line)));
        self.tree.start(Element::new(kind, line), Opener::Tag(":::", String::new()));
        title.into_iter().for_each(|title| self.line(Kind::Summary, &title, line));
    }
}
