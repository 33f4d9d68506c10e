//! Random PicoML programs, each with an OCaml program that must have the same type and value.
//!
//! Expressions are built to have a wanted type, with a slip now and then. The OCaml differs where
//! OCaml's typing does: a `let` binds a function of `()`, which the value restriction lets pass,
//! and a scrutinee goes through a parameter, because OCaml would generalise it.

use fastrand::Rng;

/// What the OCaml programs need in scope.
pub const OCAML_PRELUDE: &str = "let hd = List.hd and tl = List.tl and print (_ : string) = () \
    and (<) (a : int) b = a < b and (>=) (a : int) b = a >= b;;";

pub struct Program {
    pub picoml: String,
    /// The items of a structure. The last defines `it ()` as the last expression.
    pub ocaml: String,
}

#[derive(Clone, PartialEq)]
enum Type {
    Variable(usize),
    /// A built-in or declared type with its arguments.
    Named(String, Vec<Type>),
    Tuple(Vec<Type>),
    Function(Box<Type>, Box<Type>),
}

#[derive(Clone)]
struct Binding {
    name: String,
    ocaml: String,
    ty: Type,
    quantified: Vec<usize>,
}

#[derive(Clone)]
struct Data {
    name: String,
    parameters: Vec<usize>,
    constructors: Vec<(String, Option<Type>)>,
}

/// An expression in both languages. The PicoML has only the parentheses that its `level` calls for.
struct Code {
    level: u8,
    picoml: String,
    ocaml: String,
}

const OPEN: u8 = 0;
const CALL: u8 = 7;
const ATOM: u8 = 8;

struct Generator {
    rng: Rng,
    scope: Vec<Binding>,
    data: Vec<Data>,
    type_variables: Vec<usize>,
    counter: usize,
    /// One expression in this many ignores the type that is wanted.
    slips: u32,
}

pub fn program(seed: u64) -> Program {
    let mut rng = Rng::with_seed(seed);
    let slips = [6, 15, 40, 1000][rng.usize(..4)];
    let mut generator = Generator { rng, scope: vec![], data: vec![], type_variables: vec![], counter: 0, slips };
    let (mut picoml, mut ocaml) = (String::new(), String::new());
    for index in 0..generator.rng.usize(..5) {
        let statement =
            if index < 2 && generator.rng.bool() { generator.declaration() } else { generator.definition(3) };
        picoml += &format!("{};;\n", statement.picoml);
        ocaml += &format!("{};; ", statement.ocaml);
    }
    generator.type_variables = vec![generator.fresh(), generator.fresh()];
    let ty = generator.ty(3);
    let last = generator.expression(&ty, 4);
    Program { picoml: picoml + &last.picoml, ocaml: format!("{ocaml}let it () = {}", last.ocaml) }
}

fn named(name: &str, arguments: &[&Type]) -> Type {
    Type::Named(name.to_owned(), arguments.iter().map(|&ty| ty.clone()).collect())
}

fn function(parameter: &Type, result: &Type) -> Type {
    Type::Function(Box::new(parameter.clone()), Box::new(result.clone()))
}

fn code(level: u8, picoml: String, ocaml: String) -> Code {
    Code { level, picoml, ocaml: format!("({ocaml})") }
}

fn same(text: &str) -> Code {
    code(ATOM, text.to_owned(), text.to_owned())
}

fn apply(function: Code, argument: Code) -> Code {
    code(CALL, format!("{} {}", function.at(CALL), argument.at(ATOM)), format!("{} {}", function.ocaml, argument.ocaml))
}

fn listed(parts: &[Code], open: &str, separator: &str, close: &str) -> Code {
    let join = |text: fn(&Code) -> &str| {
        format!("{open}{}{close}", parts.iter().map(text).collect::<Vec<_>>().join(separator))
    };
    code(ATOM, join(|part| &part.picoml), join(|part| &part.ocaml))
}

impl Code {
    fn at(&self, level: u8) -> String {
        if self.level < level { format!("({})", self.picoml) } else { self.picoml.clone() }
    }
}

impl Type {
    fn parts(&self) -> Vec<&Type> {
        match self {
            Type::Variable(_) => vec![],
            Type::Named(_, parts) | Type::Tuple(parts) => parts.iter().collect(),
            Type::Function(parameter, result) => vec![parameter, result],
        }
    }

    fn substituted(&self, values: &[(usize, Type)]) -> Type {
        let all = |parts: &[Type]| parts.iter().map(|part| part.substituted(values)).collect();
        match self {
            Type::Variable(own) => {
                values.iter().find(|(variable, _)| variable == own).map_or(self, |found| &found.1).clone()
            }
            Type::Named(name, arguments) => Type::Named(name.clone(), all(arguments)),
            Type::Tuple(parts) => Type::Tuple(all(parts)),
            Type::Function(parameter, result) => function(&parameter.substituted(values), &result.substituted(values)),
        }
    }

    /// Whether some `values` for the `quantified` variables make this type `wanted`.
    fn matches(&self, wanted: &Type, quantified: &[usize], values: &mut Vec<(usize, Type)>) -> bool {
        let same_head = match (self, wanted) {
            (Type::Variable(variable), _) if quantified.contains(variable) => {
                values.push((*variable, wanted.clone()));
                return self.substituted(values) == *wanted;
            }
            (Type::Named(ours, _), Type::Named(theirs, _)) => ours == theirs,
            (Type::Tuple(ours), Type::Tuple(theirs)) => ours.len() == theirs.len(),
            (Type::Function(..), Type::Function(..)) => true,
            _ => self == wanted,
        };
        same_head
            && self.parts().iter().zip(wanted.parts()).all(|(ours, theirs)| ours.matches(theirs, quantified, values))
    }

    fn written(&self) -> String {
        let all = |separator| self.parts().iter().map(|part| part.written()).collect::<Vec<_>>().join(separator);
        match self {
            Type::Variable(variable) => format!("'v{variable}"),
            Type::Named(name, arguments) if arguments.is_empty() => name.clone(),
            Type::Named(name, _) => format!("({}) {name}", all(", ")),
            Type::Tuple(_) => format!("({})", all(" * ")),
            Type::Function(..) => format!("({})", all(" -> ")),
        }
    }
}

impl Generator {
    fn fresh(&mut self) -> usize {
        self.counter += 1;
        self.counter
    }

    /// Few names, so that they often hide each other.
    fn name(&mut self) -> String {
        format!("x{}", self.rng.usize(..9))
    }

    fn bind(&mut self, name: &str, ty: &Type) {
        self.scope.push(Binding { name: name.to_owned(), ocaml: name.to_owned(), ty: ty.clone(), quantified: vec![] });
    }

    fn scoped<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        let length = self.scope.len();
        let result = inside(self);
        self.scope.truncate(length);
        result
    }

    fn ty(&mut self, depth: u32) -> Type {
        match self.rng.usize(..if depth == 0 { 5 } else { 13 }) {
            0..2 if !self.type_variables.is_empty() => Type::Variable(*self.rng.choice(&self.type_variables).unwrap()),
            0..5 => named(["int", "int", "bool", "string", "unit"][self.rng.usize(..5)], &[]),
            5 | 6 => named("list", &[&self.ty(depth - 1)]),
            7 | 8 => Type::Tuple((0..self.rng.usize(2..4)).map(|_| self.ty(depth - 1)).collect()),
            9 | 10 if !self.data.is_empty() => self.data_type(depth - 1),
            _ => function(&self.ty(depth - 1), &self.ty(depth - 1)),
        }
    }

    fn data_type(&mut self, depth: u32) -> Type {
        let data = self.rng.choice(&self.data).unwrap().clone();
        Type::Named(data.name, data.parameters.iter().map(|_| self.ty(depth)).collect())
    }

    fn declaration(&mut self) -> Code {
        let (name, parameters) =
            (format!("t{}", self.fresh()), (0..self.rng.usize(..3)).map(|_| self.fresh()).collect::<Vec<_>>());
        let head = Type::Named(name.clone(), parameters.iter().map(|&parameter| Type::Variable(parameter)).collect());
        self.data.push(Data { name, parameters: parameters.clone(), constructors: vec![] });
        self.type_variables = parameters;
        if self.rng.u32(..self.slips * 3) == 0 {
            self.type_variables.push(0);
        }
        let constructors: Vec<_> = (0..self.rng.usize(1..4))
            .map(|index| (format!("C{}", self.fresh()), (index > 0 || self.rng.bool()).then(|| self.ty(2))))
            .collect();
        self.type_variables.clear();
        let written = constructors
            .iter()
            .map(|(name, argument)| argument.as_ref().map_or(name.clone(), |ty| format!("{name} of {}", ty.written())));
        let text = format!("type {} = {}", head.written(), written.collect::<Vec<_>>().join(" | "));
        for (name, argument) in &constructors {
            let ocaml = if argument.is_some() { format!("fun v -> {name} v") } else { name.clone() };
            let ty = argument.as_ref().map_or(head.clone(), |argument| function(argument, &head));
            self.scope.push(Binding {
                name: name.clone(),
                ocaml,
                ty,
                quantified: self.data.last().unwrap().parameters.clone(),
            });
        }
        self.data.last_mut().unwrap().constructors = constructors;
        Code { level: OPEN, picoml: text.clone(), ocaml: text }
    }

    /// `let … = …` without its `in`. The name stays in scope.
    fn definition(&mut self, depth: u32) -> Code {
        let (name, quantified) = (self.name(), vec![self.fresh()]);
        self.type_variables.extend(&quantified);
        let (ty, picoml, ocaml, used_as) = if self.rng.u32(..3) == 0 {
            let (parameter, argument, result) = (self.name(), self.ty(1), self.ty(1));
            let ty = function(&argument, &result);
            let body = self.scoped(|this| {
                this.bind(&name, &ty);
                this.bind(&parameter, &argument);
                this.expression(&result, depth)
            });
            let start = format!("let rec {name} {parameter} =");
            (ty, format!("{start} {}", body.picoml), format!("{start} {}", body.ocaml), name.clone())
        } else {
            let ty = self.ty(2);
            let body = self.expression(&ty, depth);
            (
                ty,
                format!("let {name} = {}", body.picoml),
                format!("let {name} () = {}", body.ocaml),
                format!("{name} ()"),
            )
        };
        self.type_variables.pop();
        self.scope.push(Binding { name, ocaml: used_as, ty, quantified });
        Code { level: OPEN, picoml, ocaml }
    }

    fn visible(&self) -> Vec<Binding> {
        let is_last = |(index, binding): &(usize, &Binding)| {
            self.scope[index + 1..].iter().all(|later| later.name != binding.name)
        };
        self.scope.iter().enumerate().filter(is_last).map(|(_, binding)| binding.clone()).collect()
    }

    fn expression(&mut self, wanted: &Type, depth: u32) -> Code {
        if self.rng.u32(..self.slips) == 0 {
            let visible = self.visible();
            return match self.rng.choice(&visible).filter(|_| self.rng.u32(..3) > 0) {
                Some(any) => code(ATOM, any.name.clone(), any.ocaml.clone()),
                None => {
                    let other = self.ty(1);
                    self.literal(&other, depth.saturating_sub(1))
                }
            };
        }
        let inner = depth.saturating_sub(1);
        match self.rng.usize(..if depth == 0 { 4 } else { 15 }) {
            0 | 1 | 2 | 4 | 5 => self.use_of_a_name(wanted, depth).unwrap_or_else(|| self.literal(wanted, depth)),
            6 => {
                let [condition, yes, no] = [&named("bool", &[]), wanted, wanted].map(|ty| self.expression(ty, inner));
                let text =
                    |part: fn(&Code) -> &str| format!("if {} then {} else {}", part(&condition), part(&yes), part(&no));
                code(OPEN, text(|part| &part.picoml), text(|part| &part.ocaml))
            }
            7 | 8 => self.scoped(|this| {
                let (definition, scope) = (this.definition(inner), this.expression(wanted, inner));
                code(
                    OPEN,
                    format!("{} in {}", definition.picoml, scope.picoml),
                    format!("{} in {}", definition.ocaml, scope.ocaml),
                )
            }),
            9 | 10 => self.matching(wanted, inner),
            11 => {
                let argument = self.ty(1);
                apply(self.expression(&function(&argument, wanted), inner), self.expression(&argument, inner))
            }
            12 => match (self.rng.usize(..5), self.ty(1)) {
                (0, _) => self.monop("hd", &named("list", &[wanted]), inner),
                (1 | 2, other) => self.monop("fst", &Type::Tuple(vec![wanted.clone(), other]), inner),
                (_, other) => self.monop("snd", &Type::Tuple(vec![other, wanted.clone()]), inner),
            },
            _ => self.literal(wanted, depth),
        }
    }

    /// A variable or constructor, applied to as many arguments as make it `wanted`.
    fn use_of_a_name(&mut self, wanted: &Type, depth: u32) -> Option<Code> {
        let mut uses = Vec::new();
        for binding in self.visible() {
            let (mut result, mut parameters) = (binding.ty.clone(), Vec::new());
            loop {
                let mut values = Vec::new();
                if result.matches(wanted, &binding.quantified, &mut values) {
                    uses.push((binding.clone(), parameters.clone(), values));
                }
                let (Type::Function(parameter, rest), true) = (result, depth > 0) else { break };
                parameters.push(*parameter);
                result = *rest;
            }
        }
        let (binding, parameters, mut values) = self.rng.choice(uses)?;
        values.extend(binding.quantified.iter().map(|&variable| (variable, self.ty(1))).collect::<Vec<_>>());
        let arguments: Vec<_> =
            parameters.iter().map(|ty| self.expression(&ty.substituted(&values), depth - 1)).collect();
        Some(arguments.into_iter().fold(code(ATOM, binding.name, binding.ocaml), apply))
    }

    /// An expression whose outermost form is one that builds a `wanted`.
    fn literal(&mut self, wanted: &Type, depth: u32) -> Code {
        let (inner, choice) = (depth.saturating_sub(1), if depth == 0 { 0 } else { self.rng.usize(..5) });
        let int = named("int", &[]);
        match wanted {
            Type::Tuple(parts) => {
                listed(&parts.iter().map(|part| self.expression(part, inner)).collect::<Vec<_>>(), "(", ", ", ")")
            }
            Type::Function(parameter, result) => self.scoped(|this| {
                let name = this.name();
                this.bind(&name, parameter);
                let body = this.expression(result, inner);
                code(OPEN, format!("fun {name} -> {}", body.picoml), format!("fun {name} -> {}", body.ocaml))
            }),
            Type::Named(name, arguments) => match (name.as_str(), choice) {
                ("int", 0) => same(&self.rng.u32(..10).to_string()),
                ("int", 1) => self.monop("~", wanted, inner),
                ("int", _) => {
                    self.binop(&[("+", 5), ("-", 5), ("*", 6), ("/", 6), ("mod", 6)], [wanted, wanted], inner)
                }
                ("bool", 0) => same(if self.rng.bool() { "true" } else { "false" }),
                ("bool", 1) => self.monop("not", wanted, inner),
                ("bool", 2) => self.binop(&[("||", 1), ("&&", 2)], [wanted, wanted], inner),
                ("bool", 3) => self.binop(&[("<", 3), (">=", 3)], [&int, &int], inner),
                ("bool", _) => {
                    let compared = self.ty(1);
                    self.binop(&[("=", 3), ("<>", 3)], [&compared, &compared], inner)
                }
                ("string", 0..3) => same(["\"\"", "\"a\"", "\"b\\n\\\"\""][self.rng.usize(..3)]),
                ("string", _) => self.binop(&[("^", 5)], [wanted, wanted], inner),
                ("unit", 0..4) => same("()"),
                ("unit", _) => self.monop("print", &named("string", &[]), inner),
                ("list", 0) => same("[]"),
                ("list", 1) => self.monop("tl", wanted, inner),
                ("list", 2) => self.binop(&[("::", 4)], [&arguments[0], wanted], inner),
                ("list", _) => {
                    listed(&[self.expression(&arguments[0], inner), self.expression(&arguments[0], 0)], "[", "; ", "]")
                }
                _ => self.anything(wanted, depth),
            },
            Type::Variable(_) => self.anything(wanted, depth),
        }
    }

    fn anything(&mut self, wanted: &Type, depth: u32) -> Code {
        self.use_of_a_name(wanted, depth).unwrap_or_else(|| code(CALL, "hd []".to_owned(), "hd []".to_owned()))
    }

    fn monop(&mut self, operator: &str, operand: &Type, depth: u32) -> Code {
        let operand = self.expression(operand, depth);
        code(
            CALL,
            format!("{operator} {}", operand.at(ATOM)),
            format!("{} {}", operator.replace('~', "~-"), operand.ocaml),
        )
    }

    fn binop(&mut self, operators: &[(&str, u8)], operands: [&Type; 2], depth: u32) -> Code {
        let &(operator, level) = self.rng.choice(operators).unwrap();
        let [left, right] = operands.map(|ty| self.expression(ty, depth));
        let (left_level, right_level) = if operator == "::" { (level + 1, level) } else { (level, level + 1) };
        let picoml = format!("{} {operator} {}", left.at(left_level), right.at(right_level));
        code(level, picoml, format!("{} {operator} {}", left.ocaml, right.ocaml))
    }

    fn matching(&mut self, wanted: &Type, depth: u32) -> Code {
        let ty = self.scrutinee_type();
        let scrutinee = self.expression(&ty, depth);
        let (mut picoml, mut ocaml) = (Vec::new(), Vec::new());
        let count = self.rng.usize(1..4);
        for index in 0..count {
            let matched = if self.rng.u32(..self.slips) == 0 { self.scrutinee_type() } else { ty.clone() };
            let (pattern, body) = self.scoped(|this| (this.pattern(&matched), this.expression(wanted, depth)));
            picoml.push(format!("{pattern} -> {}", body.at(if index + 1 < count { OPEN + 1 } else { OPEN })));
            ocaml.push(format!("{pattern} -> {}", body.ocaml));
        }
        let picoml = format!("match {} with {}", scrutinee.picoml, picoml.join(" | "));
        code(OPEN, picoml, format!("(fun s -> match s with {}) {}", ocaml.join(" | "), scrutinee.ocaml))
    }

    fn scrutinee_type(&mut self) -> Type {
        match self.rng.usize(..6) {
            0..3 if !self.data.is_empty() => self.data_type(1),
            0 | 3 => named("bool", &[]),
            _ => named("list", &[&self.ty(1)]),
        }
    }

    /// Two variables of one pattern are the same now and then, which both languages reject.
    fn pattern_variable(&mut self, ty: &Type) -> String {
        if self.rng.u32(..4) == 0 {
            return "_".to_owned();
        }
        let name = self.name();
        self.bind(&name, ty);
        name
    }

    fn pattern(&mut self, ty: &Type) -> String {
        let (Type::Named(name, arguments), true) = (ty, self.rng.u32(..6) > 0) else {
            return self.pattern_variable(ty);
        };
        let Some(data) = self.data.iter().find(|data| data.name == *name).cloned() else {
            return match (name.as_str(), self.rng.bool()) {
                ("bool", value) => value.to_string(),
                (_, true) => "[]".to_owned(),
                (_, false) => format!("{} :: {}", self.pattern_variable(&arguments[0]), self.pattern_variable(ty)),
            };
        };
        let values: Vec<_> = data.parameters.iter().copied().zip(arguments.iter().cloned()).collect();
        let (constructor, argument) = self.rng.choice(&data.constructors).unwrap();
        match argument.as_ref().map(|argument| argument.substituted(&values)) {
            _ if self.rng.u32(..self.slips * 2) == 0 => {
                let variables = [vec![], vec!["p"], vec!["p", "q"]][self.rng.usize(..3)].clone();
                variables.iter().for_each(|name| self.bind(name, ty));
                if variables.is_empty() {
                    constructor.clone()
                } else {
                    format!("{constructor} ({})", variables.join(", "))
                }
            }
            None => constructor.clone(),
            Some(Type::Tuple(fields)) if self.rng.u32(..4) > 0 => {
                format!(
                    "{constructor} ({})",
                    fields.iter().map(|field| self.pattern_variable(field)).collect::<Vec<_>>().join(", ")
                )
            }
            Some(argument) => format!("{constructor} {}", self.pattern_variable(&argument)),
        }
    }
}
