//! Random PicoML programs, each with an OCaml program that must have the same type and value.
//!
//! Expressions are built to have a wanted type, with a slip now and then. The OCaml differs where
//! OCaml's typing does: a `let` binds a function of `()`, which the value restriction lets pass,
//! and a scrutinee goes through a parameter, because OCaml would generalise it.

mod code;
mod expression;
mod matching;
mod types;

use fastrand::Rng;

use self::code::{Code, OPEN};
use self::types::{Type, function, named};

/// What the OCaml programs need in scope.
pub const OCAML_PRELUDE: &str = "let hd = List.hd and tl = List.tl and print (_ : string) = () \
    and (<) (a : int) b = a < b and (>=) (a : int) b = a >= b;;";

pub struct Program {
    pub picoml: String,
    /// The items of a structure. The last defines `it ()` as the last expression.
    pub ocaml: String,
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
}
