//! Notation. A form is one way to build a term: `if _ then _ else _`, `_ → _`, `_ ⊢ _ : ?`.
//!
//! A form is declared once, as a `static`, and serves three purposes: it is the term's
//! constructor, it says how the term is written, and it is what a rule's schema is matched against.
//! The forms of a rule book that runs are made when it is read, and [`super::intern`]ed.

/// What kind of text a piece of a formula is. Each renderer picks the typeface.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Style {
    /// A keyword of the programming language.
    Keyword,
    /// Any other program text.
    Code,
    /// A number or a string.
    Literal,
    /// The name of a type.
    Type,
    /// A mathematical symbol or bracket.
    Math,
    /// A word inside a formula, such as `solve`.
    Word,
    /// A type that is still to be found: α₁.
    Unknown,
    /// A quantified or rigid type variable: 'a.
    Quantified,
    /// A metavariable, or the name given to a context, constraint or sub-derivation: Γ₂.
    Name,
    /// Running text.
    Prose,
    /// The name of a rule in running text. A course may rename it in LaTeX.
    RuleName,
}

impl Style {
    pub fn is_prose(self) -> bool {
        matches!(self, Self::Prose | Self::RuleName)
    }

    pub fn is_code(self) -> bool {
        matches!(self, Self::Code | Self::Keyword | Self::Literal)
    }
}

/// What the language-neutral code must know about a form.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    Plain,
    /// The conclusion of a rule.
    Judgment,
    /// A side condition. Its entry in the rule book has no bar.
    Condition,
    /// `[left, right]`: an equation that the solver must make true.
    Constraint,
    /// A set whose arguments are constraints and other such sets.
    Constraints,
    /// What a solver returns. Its content is in the trace.
    Solution,
    /// `[parent, bindings]`, or no arguments for the initial context.
    Context,
    /// `[name, value]`: an entry of a context or a substitution.
    Binding,
    /// A variable that unification may bind.
    Unknown,
    /// A variable that unification may not bind.
    Quantified,
    /// A name that is part of a type's head, as `list` is. It is compared, never unified.
    Label,
    /// A piece of its parent that is no type or expression by itself, such as a list of arguments.
    Part,
    /// A value that cannot be compared or written out.
    Function,
    /// A list of `[label, type]` fields in the order of their labels.
    Record,
    /// `[variable, fields]`: the variable stands for a record that has at least these fields.
    Requirement,
    /// See [`MISSING`].
    Missing,
}

/// How a form is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Shape {
    /// `_` is an argument. In a judgment, `?` is an argument that the rule computes.
    Template(&'static str),
    /// Any number of arguments.
    List(List),
    /// A leaf that holds its text.
    Text,
    /// A leaf that holds a string, written with quotes and escapes.
    Quoted,
    /// A leaf that holds an integer.
    Integer,
    /// A leaf written as this prefix and a number: in subscript after a Greek letter.
    Numbered(&'static str),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct List {
    pub open: &'static str,
    pub separator: &'static str,
    pub close: &'static str,
    /// Written for no arguments, if not just the brackets.
    pub empty: Option<&'static str>,
}

/// The `_` and `?` of a template.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Holes {
    count: u8,
    /// One bit for each, set for a `?`.
    outputs: u16,
}

impl Holes {
    const fn of(shape: Shape, [input, output]: [u8; 2]) -> Self {
        let mut holes = Self { count: 0, outputs: 0 };
        let Shape::Template(template) = shape else { return holes };
        let mut rest = template.as_bytes();
        while let [first, others @ ..] = rest {
            holes.outputs |= ((*first == output) as u16) << holes.count;
            holes.count += (*first == input || *first == output) as u8;
            rest = others;
        }
        holes
    }
}

/// The level of a term that never needs parentheses. Level 0 is the loosest.
pub const ATOM: u8 = 100;

/// What stands for an argument, and for one that the rule computes, in the template of [`Form::declared`].
pub const HOLES: [char; 2] = ['\u{1}', '\u{2}'];

#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Form {
    pub(super) shape: Shape,
    /// The bytes that stand for an input and for an output in its template.
    pub(super) marks: [u8; 2],
    arguments: Holes,
    /// The style of a leaf, or of a template's symbols.
    pub(super) style: Style,
    pub(super) level: u8,
    /// The least level that each argument may have without parentheses. The last entry repeats.
    pub(super) holes: &'static [u8],
    pub(super) role: Role,
    pub(super) letter: Option<&'static str>,
    pub(super) always_named: bool,
    pub(super) enclosed: bool,
    pub(super) routine: bool,
    pub(super) typing: bool,
    /// The positions of the expression and its type, where [`Form::typing`] would guess wrong.
    pub(super) typed_at: Option<[usize; 2]>,
    threaded: bool,
    entailment: bool,
    pub(super) chain: Option<&'static Form>,
    pub(super) entry: Option<&'static str>,
    /// See [`Form::in_textbook`].
    pub(super) textbook: Option<(&'static Form, &'static [usize])>,
    pub(super) binders: &'static [(usize, u16)],
    pub(super) is_extension: bool,
    pub(super) is_computed: bool,
}

/// The place of a result that was never reached, or that an error left open.
pub static MISSING: Form = Form::new(Shape::Template("\0"), Style::Math).role(Role::Missing);
/// An integer.
pub static NUMBER: Form = Form::new(Shape::Integer, Style::Literal);
/// `[unknown, type]`: what unification has found.
pub static MAPS_TO: Form = Form::math("_ ↦ _").role(Role::Binding);
pub static REQUIRES: Form = Form::math("_: _").role(Role::Requirement);
/// Terms with commas between them.
pub static ITEMS: Form = Form::list(Style::Math, "", ", ", "").role(Role::Part);

impl Form {
    const fn new(shape: Shape, style: Style) -> Self {
        Self {
            shape,
            marks: *b"_?",
            arguments: Holes::of(shape, *b"_?"),
            style,
            level: ATOM,
            holes: &[],
            role: Role::Plain,
            letter: None,
            always_named: false,
            enclosed: false,
            routine: false,
            typing: false,
            typed_at: None,
            threaded: false,
            entailment: false,
            chain: None,
            entry: None,
            textbook: None,
            binders: &[],
            is_extension: false,
            is_computed: false,
        }
    }

    /// Program text. Its words are keywords.
    pub const fn code(template: &'static str) -> Self {
        Self::new(Shape::Template(template), Style::Code)
    }

    /// Mathematics, types included.
    pub const fn math(template: &'static str) -> Self {
        Self::new(Shape::Template(template), Style::Math)
    }

    /// A form of the user's, whose text may have `_` and `?`. Its arguments are marked by [`HOLES`].
    pub const fn declared(style: Style, template: &'static str) -> Self {
        let (shape, marks) = (Shape::Template(template), [HOLES[0] as u8, HOLES[1] as u8]);
        Self { marks, arguments: Holes::of(shape, marks), ..Self::new(shape, style) }
    }

    pub const fn judgment(template: &'static str) -> Self {
        Self::math(template).role(Role::Judgment)
    }

    /// The judgment that gives an expression its type: its last input has the type that is its first output.
    pub const fn typing(template: &'static str) -> Self {
        Self { typing: true, ..Self::judgment(template) }
    }

    /// As [`Form::typing`], for a judgment that has the expression and its type at these positions.
    pub const fn types(self, expression: usize, ty: usize) -> Self {
        Self { typing: true, typed_at: Some([expression, ty]), ..self }
    }

    /// A side condition, which the rule book explains under `entry`.
    pub const fn condition(entry: &'static str, template: &'static str) -> Self {
        Self::math(template).explained_under(entry)
    }

    /// Makes it a side condition.
    pub const fn explained_under(self, entry: &'static str) -> Self {
        Self { entry: Some(entry), ..self.role(Role::Condition) }
    }

    /// The arguments that bind a name, each with one bit for each argument in its scope.
    pub const fn binding(self, binders: &'static [(usize, u16)]) -> Self {
        Self { binders, ..self }
    }

    /// `[parent, entries]`, written as its template has it, but without a parent that is an empty list.
    pub const fn extension(self) -> Self {
        Self { is_extension: true, ..self }
    }

    /// In a schema it stands for its result, as a substitution does. No derivation has it.
    pub const fn computed(self) -> Self {
        Self { is_computed: true, ..self }
    }

    pub const fn list(style: Style, open: &'static str, separator: &'static str, close: &'static str) -> Self {
        Self::new(Shape::List(List { open, separator, close, empty: None }), style)
    }

    /// A list in braces, or `∅`.
    pub const fn set() -> Self {
        Self::list(Style::Math, "{", ", ", "}").or_empty("∅")
    }

    /// For a list form: what is written in place of the brackets if it has no arguments.
    pub const fn or_empty(self, empty: &'static str) -> Self {
        let Shape::List(list) = self.shape else { return self };
        Self { shape: Shape::List(List { empty: Some(empty), ..list }), ..self }
    }

    pub const fn text(style: Style) -> Self {
        Self::new(Shape::Text, style)
    }

    pub const fn quoted() -> Self {
        Self::new(Shape::Quoted, Style::Literal)
    }

    pub const fn unknown(prefix: &'static str) -> Self {
        Self::new(Shape::Numbered(prefix), Style::Unknown).role(Role::Unknown)
    }

    /// Sets the form's own level, and the levels its arguments need.
    pub const fn level(self, level: u8, holes: &'static [u8]) -> Self {
        Self { level, holes, ..self }
    }

    /// Sets the form's own level alone.
    pub const fn at_level(self, level: u8) -> Self {
        Self { level, ..self }
    }

    pub const fn role(self, role: Role) -> Self {
        Self { role, ..self }
    }

    /// Terms of this form get names such as Γ₁ and a line in the legend, except under `--full`.
    pub const fn named(self, letter: &'static str) -> Self {
        Self { letter: Some(letter), ..self }
    }

    /// As [`Form::named`], but under `--full` too: written out, such a term might never end.
    pub const fn always_named(self, letter: &'static str) -> Self {
        Self { always_named: true, ..self.named(letter) }
    }

    /// A state that the rules hand on. It grows as a context does.
    pub const fn threaded(self) -> Self {
        Self { threaded: true, ..self.role(Role::Context) }
    }

    /// A judgment whose derivation is a proof of arithmetic, which a reader may want left out.
    /// As a side condition, a fact that such a proof cites.
    pub const fn entailment(self) -> Self {
        Self { entailment: true, ..self }
    }

    /// Always written in parentheses, which a schema may leave out.
    pub const fn enclosed(self) -> Self {
        Self { enclosed: true, ..self }
    }

    /// A condition that tells the reader nothing new. It is drawn only if it fails, or under `--full`.
    pub const fn routine(self) -> Self {
        Self { routine: true, ..self }
    }

    /// The textbook tree writes this judgment or side condition as `form`, with just these of its `arguments`.
    pub const fn in_textbook(self, form: &'static Form, arguments: &'static [usize]) -> Self {
        Self { textbook: Some((form, arguments)), ..self }
    }

    /// `[head, tail]` cells that are shown together as one `list`.
    pub const fn chain(self, list: &'static Form) -> Self {
        Self { chain: Some(list), ..self }
    }

    pub fn is_threaded(&self) -> bool {
        self.threaded
    }

    pub fn is_entailment(&self) -> bool {
        self.entailment
    }

    pub fn is_routine(&self) -> bool {
        self.routine
    }

    pub fn is(&self, other: &Form) -> bool {
        std::ptr::eq(self, other)
    }

    pub(super) fn hole_level(&self, index: usize) -> u8 {
        self.holes.get(index).or(self.holes.last()).copied().unwrap_or(0)
    }

    /// For each argument in turn, whether the rule computes it.
    pub(super) fn outputs(&self) -> impl Iterator<Item = bool> {
        let Holes { count, outputs } = self.arguments;
        (0..count).map(move |index| outputs >> index & 1 == 1)
    }
}
