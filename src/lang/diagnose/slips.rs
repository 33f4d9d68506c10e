//! The classic slips. Each is a small edit of the text, and is suggested only if a trial shows that the edit helps.

use super::{Bench, Outcome};
use crate::derivation::{Form, NodeId, Recording};
use crate::solve::Trial;
use crate::solve::why::{excerpt, quotation, spine};
use crate::source::{Cursor, Kind, Span, Token};

/// An operator, one that may have been meant, and what tells them apart.
const CONFUSED: &[(&str, &str, &str)] = &[
    ("+", "+.", "`+` is for integers; floats are added with `+.`"),
    ("-", "-.", "`-` is for integers; floats have `-.`"),
    ("*", "*.", "`*` is for integers; floats are multiplied with `*.`"),
    ("/", "/.", "`/` is for integers; floats are divided with `/.`"),
    ("+.", "+", "`+.` is for floats; integers are added with `+`"),
    ("-.", "-", "`-.` is for floats; integers have `-`"),
    ("*.", "*", "`*.` is for floats; integers are multiplied with `*`"),
    ("/.", "/", "`/.` is for floats; integers are divided with `/`"),
    ("::", "@", "`::` puts one element before a list; two lists are joined with `@`"),
    ("@", "::", "`@` joins two lists; one element is put before a list with `::`"),
    ("+", "^", "`+` is for integers; strings are joined with `^`"),
    ("@", "^", "`@` is for lists; strings are joined with `^`"),
    ("^", "@", "`^` is for strings; lists are joined with `@`"),
];

/// Parentheses are tried only in calls with this many arguments at most.
const ARGUMENTS: usize = 8;

pub struct Slip {
    /// The expression that the edit changes.
    pub node: NodeId,
    pub hint: String,
    /// Places in order, and what to write in each.
    edits: Vec<(Span, &'static str)>,
}

impl Slip {
    /// The number of conflicts after the edit, if the run gets as far as it did `before`.
    pub fn conflicts(&self, bench: &Bench<'_>, before: &Outcome) -> Option<usize> {
        let after = bench.run(&edited(bench.recording.source.text(), 0, &self.edits), Trial::default())?;
        let growth: i64 = self.edits.iter().map(|(span, new)| new.len() as i64 - span.range().len() as i64).sum();
        let gets_as_far = after.stopped.is_none_or(|now| {
            before.stopped.is_some_and(|then| i64::from(now.start) == i64::from(then.start) + growth)
        });
        gets_as_far.then_some(after.trial.solver.conflicts)
    }
}

/// `text`, which starts at `offset`, after the `edits`.
fn edited(text: &str, offset: u32, edits: &[(Span, &str)]) -> String {
    let (mut result, mut done) = (String::new(), 0);
    for (span, new) in edits {
        result.extend([text.get(done..(span.start - offset) as usize).unwrap_or_default(), new]);
        done = (span.end - offset) as usize;
    }
    result + text.get(done..).unwrap_or_default()
}

fn at(offset: u32) -> Span {
    Span { start: offset, end: offset }
}

/// The tokens in `span`, each with the number of brackets around it.
fn tokens(recording: &Recording, span: Span) -> Vec<(Token, i32)> {
    let (cursor, mut depth) = (Cursor::new(recording.source.slice(span), recording.calculus.lexicon), 0);
    let placed = |token: &Token| {
        let (opens, closes) =
            (matches!(token.kind, Kind::Fixed("(" | "[" | "{")), matches!(token.kind, Kind::Fixed(")" | "]" | "}")));
        depth += i32::from(opens) - i32::from(closes);
        let span = Span { start: span.start + token.span.start, end: span.start + token.span.end };
        (Token { span, ..*token }, depth - i32::from(opens))
    };
    cursor.rest().iter().filter(|token| token.kind != Kind::End).map(placed).collect()
}

/// The premises of `node` that are about its parts.
pub fn parts(recording: &Recording, node: NodeId) -> Vec<NodeId> {
    let premises = recording.derivation.premises(node).into_iter().map(|premise| premise.node);
    premises.filter(|&premise| recording.typing(premise).is_some()).collect()
}

/// The slips that may have been made in the expression at `node`.
pub fn in_expression(recording: &Recording, node: NodeId, arrow: &Form) -> Vec<Slip> {
    let slips = Slips { recording, arrow, node, span: recording.derivation[node].span, parts: parts(recording, node) };
    if slips.span.range().len() > 10_000 {
        return vec![];
    }
    [
        slips.operator(),
        slips.commas_in_list(),
        slips.arguments(),
        slips.operand_of_call(),
        slips.whole_number(),
        slips.missing_else(),
    ]
    .into_iter()
    .flatten()
    .collect()
}

struct Slips<'r> {
    recording: &'r Recording,
    /// The form of function types.
    arrow: &'r Form,
    node: NodeId,
    span: Span,
    parts: Vec<NodeId>,
}

impl Slips<'_> {
    fn span_of(&self, node: NodeId) -> Span {
        self.recording.derivation[node].span
    }

    /// `advice`, and then the expression as it would be written.
    fn rewritten(&self, advice: &str, edits: Vec<(Span, &'static str)>) -> Slip {
        let text = edited(self.recording.source.slice(self.span), self.span.start, &edits);
        let hint = format!("{advice}: did you mean `{}`?", quotation(self.recording, &text.replace("( ", "("), 70));
        Slip { node: self.node, hint, edits }
    }

    /// The operator of a unary or binary expression.
    fn symbol(&self) -> Option<Token> {
        let between = match (self.recording.derivation[self.node].rule?, &self.parts[..]) {
            ("T-Monop", &[operand]) => Span { start: self.span.start, end: self.span_of(operand).start },
            ("T-Binop" | "T-Op", &[left, right]) => {
                Span { start: self.span_of(left).end, end: self.span_of(right).start }
            }
            _ => return None,
        };
        let is_bracket = |token: &Token| matches!(token.kind, Kind::Fixed("(" | ")" | "begin" | "end"));
        tokens(self.recording, between).into_iter().map(|(token, _)| token).find(|token| !is_bracket(token))
    }

    fn operator(&self) -> Vec<Slip> {
        let Some(symbol) = self.symbol() else { return vec![] };
        let confused = CONFUSED.iter().filter(|(written, ..)| *written == self.recording.source.slice(symbol.span));
        let slip = |&(_, meant, hint): &(&str, &'static str, &str)| {
            let edits = vec![(at(symbol.span.start), " "), (symbol.span, meant), (at(symbol.span.end), " ")];
            Slip { node: self.node, hint: hint.to_owned(), edits }
        };
        confused.map(slip).collect()
    }

    fn commas_in_list(&self) -> Vec<Slip> {
        if self.recording.derivation[self.node].rule != Some("T-List") || self.parts.len() != 1 {
            return vec![];
        }
        let commas = tokens(self.recording, self.span)
            .into_iter()
            .filter(|&(token, depth)| token.kind == Kind::Fixed(",") && depth == 1);
        let edits: Vec<_> = commas.map(|(comma, _)| (comma.span, ";")).collect();
        let advice = "commas make one tuple, and the elements of a list are separated by `;`";
        if edits.is_empty() { vec![] } else { vec![self.rewritten(advice, edits)] }
    }

    /// How many more arguments a call has than its function is known to take. Nothing if it has fewer.
    fn surplus(&self, spine: &[NodeId]) -> Option<usize> {
        let (terms, function) = (&self.recording.terms, self.recording.typing(*spine.first()?).map(|(_, ty)| ty));
        let results = std::iter::successors(function, |&ty| terms.split(ty, self.arrow).map(|[_, result]| result));
        spine.len().checked_sub(results.count())
    }

    /// `f g x` for `f (g x)`, `f a b` for `f (a, b)`, and the other way round.
    fn arguments(&self) -> Vec<Slip> {
        let spine = spine(self.recording, self.node);
        if spine.last() != Some(&self.node) || !(2..=ARGUMENTS + 1).contains(&spine.len()) {
            return vec![];
        }
        let ends: Vec<Span> = spine.iter().map(|&part| at(self.span_of(part).end)).collect();
        let (surplus, mut slips) = (self.surplus(&spine).unwrap_or(0), Vec::new());
        for (first, &open) in ends.iter().enumerate() {
            // Parentheses that leave the function short of arguments only hide the conflict.
            for &close in ends.iter().skip(first + 2).take(surplus) {
                slips.push(
                    self.rewritten("an argument that is a call needs parentheses", vec![(open, " ("), (close, ")")]),
                );
            }
        }
        if let [open, between @ .., close] = &ends[..]
            && (1..=surplus).contains(&between.len())
        {
            let edits = [(*open, " (")].into_iter().chain(between.iter().map(|&end| (end, ","))).chain([(*close, ")")]);
            slips.push(self.rewritten("this function takes one tuple, not several arguments", edits.collect()));
        } else if let [_, tuple] = self.parts[..]
            && spine.len() == 2
        {
            slips.extend(self.spread(tuple));
        }
        slips
    }

    /// `(a, b)` as `a b`.
    fn spread(&self, tuple: NodeId) -> Option<Slip> {
        let (span, components) = (self.span_of(tuple), parts(self.recording, tuple));
        let inside = tokens(self.recording, span);
        let commas: Vec<Span> = inside
            .iter()
            .filter(|&&(token, depth)| token.kind == Kind::Fixed(",") && depth == 1)
            .map(|comma| comma.0.span)
            .collect();
        let (open, close) =
            (inside.first().filter(|open| open.0.kind == Kind::Fixed("("))?.0.span, inside.last()?.0.span);
        if components.len() != commas.len() + 1 || commas.is_empty() {
            return None;
        }
        // Only a component of several words keeps parentheses.
        let bounds: Vec<Span> = [open].into_iter().chain(commas).chain([close]).collect();
        let is_word = |pair: &[Span]| {
            let words = tokens(self.recording, Span { start: pair[0].end, end: pair[1].start });
            words.iter().filter(|&&(token, depth)| depth == 0 && !matches!(token.kind, Kind::Fixed(")" | "]"))).count()
                == 1
        };
        let bare: Vec<bool> = [true].into_iter().chain(bounds.windows(2).map(is_word)).chain([true]).collect();
        let edits = bounds
            .iter()
            .zip(bare.windows(2))
            .map(|(&bound, bare)| (bound, [[") (", ") "], [" (", " "]][usize::from(bare[0])][usize::from(bare[1])]));
        Some(self.rewritten("this function takes its arguments one by one, not as a tuple", edits.collect()))
    }

    /// `f n - 1` for `f (n - 1)`, and `f -1` for `f (-1)`.
    fn operand_of_call(&self) -> Vec<Slip> {
        let (Some(symbol), &[left, _]) = (self.symbol(), &self.parts[..]) else { return vec![] };
        let spine = spine(self.recording, left);
        let negative = Some(&left).filter(|_| matches!(symbol.kind, Kind::Fixed("-" | "-.")));
        let advice = "a call binds more tightly than any operator";
        let slip = |&before: &NodeId| {
            self.rewritten(advice, vec![(at(self.span_of(before).end), " ("), (at(self.span.end), ")")])
        };
        let is_bare = self.span_of(left).start == self.span.start;
        let last_argument = spine.iter().rev().nth(1).filter(|_| self.surplus(&spine).is_some());
        last_argument.into_iter().chain(negative).filter(|_| is_bare).map(slip).collect()
    }

    fn missing_else(&self) -> Vec<Slip> {
        let hint = "an `if` that gives a value needs an `else`".to_owned();
        let edits = vec![(at(self.span.end), " else assert false")];
        let is_lone = self.recording.derivation[self.node].rule == Some("T-IfThen");
        if is_lone { vec![Slip { node: self.node, hint, edits }] } else { vec![] }
    }

    /// `2` for `2.0`.
    fn whole_number(&self) -> Vec<Slip> {
        let is_number = self.recording.source.slice(self.span).bytes().all(|byte| byte.is_ascii_digit());
        let advice = "an integer is never taken for a float";
        if is_number { vec![self.rewritten(advice, vec![(at(self.span.end), ".0")])] } else { vec![] }
    }
}

/// The variable at `node` may be meant as a call of the definition that it stands in.
pub fn recursive_use(recording: &Recording, node: NodeId) -> Option<Slip> {
    let (derivation, name) = (&recording.derivation, recording.source.slice(recording.derivation[node].span));
    let below = std::iter::successors(Some(node), |&node| derivation.parent(node));
    let defines_it = |inner: NodeId| {
        let outer = derivation.parent(inner).filter(|&outer| parts(recording, outer).first() == Some(&inner))?;
        let head = tokens(recording, Span { start: derivation[outer].span.start, end: derivation[inner].span.start });
        let [(keyword, _), (defined, _), ..] = head[..] else { return None };
        (keyword.kind == Kind::Fixed("let") && recording.source.slice(defined.span) == name).then_some(keyword.span)
    };
    let keyword =
        below.take(1_000).find_map(defines_it).filter(|_| recording.calculus.lexicon.keywords.contains(&"rec"))?;
    let hint = format!("{} is used in its own definition, which needs `let rec`", excerpt(recording, node));
    Some(Slip { node, hint, edits: vec![(at(keyword.end), " rec")] })
}

/// The hint for a name that is not defined at `place`, if `rec` would define it.
pub fn missing_rec(bench: &Bench<'_>, place: Span) -> Option<String> {
    let (recording, derivation) = (bench.recording, &bench.recording.derivation);
    let node = derivation.nodes().rfind(|&node| derivation[node].span == place && recording.typing(node).is_some())?;
    let slip = recursive_use(recording, node)?;
    let after = bench.run(&edited(recording.source.text(), 0, &slip.edits), Trial::default())?;
    after.stopped.is_none_or(|stop| stop.start > place.start + " rec".len() as u32).then_some(slip.hint)
}
