//! Source with a span underlined, as plain or coloured text.

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use unicode_width::UnicodeWidthStr;

use super::{Diagnostic, Link, Source, Span, Verdict, visible};

/// An underline stops after this many bytes: nobody reads more, and drawing it is slow.
const LONGEST_MARK: u32 = 2000;

/// A diagnostic as a compiler prints it.
pub fn underline_diagnostic(source: &Source, diagnostic: &Diagnostic, colour: bool) -> String {
    let is_warning = diagnostic.verdict == Verdict::Ok;
    let level = if is_warning { Level::WARNING } else { Level::ERROR.with_name(diagnostic.verdict.heading()) };
    let mut group = Group::with_title(level.primary_title(visible(&diagnostic.message)));
    let has_text = !source.text().trim().is_empty();
    if has_text && (diagnostic.verdict != Verdict::Limit || diagnostic.span != Span::default()) {
        let marks = marks(source, diagnostic);
        let marks = marks.iter().map(|(span, label)| (*span, label.as_str()));
        let mut by_file = indexmap::IndexMap::<&str, Vec<_>>::new();
        marks.for_each(|mark| by_file.entry(&source.file(mark.0.start).name).or_default().push(mark));
        for (index, (name, marks)) in by_file.into_iter().enumerate() {
            group = group.element(snippet(source, &marks, index == 0).path(visible(name)));
        }
    } else {
        group = group.element(annotate_snippets::Origin::path(visible(source.name())));
    }
    if let Some(suspect) = &diagnostic.suspect {
        let advice = format!("look first at {}. {}", source.place(suspect.span.start), suspect.sentence);
        group = group.element(Level::HELP.message(visible(&advice).into_owned()));
    }
    // No rule is broken by what whytype only does not explain.
    let rule = diagnostic
        .rule
        .filter(|_| diagnostic.verdict != Verdict::Unsupported)
        .map(|rule| format!("the rule that fails is {rule}"));
    for note in diagnostic.notes.iter().chain(&rule) {
        group = group.element(Level::NOTE.message(visible(note).into_owned()));
    }
    let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
    let heading = if diagnostic.chain.is_empty() { "" } else { "\nwhy:\n" };
    let width = link_number(diagnostic.chain.len()).len();
    let links = list_chain(source, &diagnostic.chain, 78 - width).into_iter().zip(1..).flat_map(|(lines, number)| {
        let margins = std::iter::once(link_number(number)).chain(std::iter::repeat(String::new()));
        lines.into_iter().zip(margins).map(move |(line, margin)| format!("  {margin:>width$}{line}"))
    });
    renderer.term_width(100).render(&[group]) + heading + &links.collect::<Vec<_>>().join("\n")
}

fn link_number(number: usize) -> String {
    format!("({number})")
}

/// The places of a diagnostic, the main one first. Each has its words, and the numbers of the links that stand there.
fn marks(source: &Source, diagnostic: &Diagnostic) -> Vec<(Span, String)> {
    let links = diagnostic.chain.iter().zip(1..).filter_map(|(link, number)| Some((link.span?, link_number(number))));
    let suspect = diagnostic.suspect.iter().map(|suspect| (suspect.span, "(look here first)".to_owned()));
    let mut marks = vec![(diagnostic.span, diagnostic.label.clone())];
    let related = diagnostic.related.iter().cloned().map(|mark| (mark, "; "));
    for ((span, label), separator) in related.chain(links.chain(suspect).map(|mark| (mark, " "))) {
        // Many marks that each run over several lines would hide the program.
        let first_line = source.slice(span).lines().next().filter(|_| !diagnostic.chain.is_empty());
        let short = first_line.map_or(span, |line| Span { start: span.start, end: span.start + line.len() as u32 });
        match marks.iter_mut().find(|mark| mark.0 == span || mark.0 == short) {
            Some((_, words)) => words.extend([if words.is_empty() { "" } else { separator }, &label]),
            None => marks.push((short, label)),
        }
    }
    marks
}

/// For each link of a chain, its place, its rule and its sentence in lines of about `width`.
pub fn list_chain(source: &Source, chain: &[Link], width: usize) -> Vec<Vec<String>> {
    let place = |link: &Link| link.span.map(|span| source.place(span.start)).unwrap_or_default();
    let widest = |cell: &dyn Fn(&Link) -> usize| chain.iter().map(cell).max().unwrap_or(0);
    let (places, rules) = (widest(&|link| place(link).len()), widest(&|link| link.rule.unwrap_or_default().len()));
    let lines = |link: &Link| {
        let margin = format!("  {:places$}  {:rules$}  ", place(link), link.rule.unwrap_or_default());
        let mut lines = vec![margin.clone()];
        for word in visible(&link.sentence).split(' ') {
            if lines.last().is_some_and(|line| line.len() > margin.len() && line.width() + word.width() > width) {
                lines.push(" ".repeat(margin.len()));
            }
            lines.last_mut().into_iter().for_each(|line| line.extend([word, " "]));
        }
        lines.iter().map(|line| line.trim_end().to_owned()).collect()
    };
    chain.iter().map(lines).collect()
}

/// The lines that `span` touches, with `span` underlined.
pub fn underline(source: &Source, span: Span, width: usize) -> String {
    let group = Group::with_level(Level::INFO).element(snippet(source, &[(span, "")], true));
    let drawn = Renderer::plain().term_width(width).render(&[group]);
    drawn.lines().skip_while(|line| line.trim() == "|").collect::<Vec<_>>().join("\n")
}

/// `marks` are in one file. If the snippet `is_main`, so is the first of them.
fn snippet(
    source: &Source,
    marks: &[(Span, &str)],
    is_main: bool,
) -> Snippet<'static, annotate_snippets::Annotation<'static>> {
    let clip = |span: Span| {
        let end = span.end.min(span.start + LONGEST_MARK) as usize;
        let end = (0..=end).rfind(|&at| source.text().is_char_boundary(at)).unwrap_or(0);
        Span::new(span.start as usize, end)
    };
    let all = marks.iter().map(|(span, _)| clip(*span)).reduce(Span::to).unwrap_or_default();
    let (first, last) = (source.row(all.start), source.row(all.end));
    let lines = source.line(first).unwrap_or(all).to(source.line(last).unwrap_or(all));
    // Pictures of control characters are longer than the characters, so offsets move.
    let offset = |at: u32| visible(source.slice(Span { start: lines.start, end: at })).len();
    let annotations = marks.iter().enumerate().map(|(index, &(span, label))| {
        let kind = if is_main && index == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
        let label = (!label.is_empty()).then(|| visible(label).into_owned());
        kind.span(offset(span.start)..offset(clip(span).end)).label(label)
    });
    Snippet::source(visible(source.slice(lines)).into_owned())
        .line_start(source.position(all.start).line)
        .annotations(annotations)
}
