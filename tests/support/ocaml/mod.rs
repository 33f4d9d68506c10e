//! Random programs of the OCaml dialect.
//!
//! An expression is made to have a given type, so that most programs are well-typed. Now and then the generator aims
//! at the wrong type or leaves out parentheses, and it takes every definition to be polymorphic. What comes of that
//! is for the judge to say.

mod expression;
mod pattern;
pub mod tables;
mod types;

use fastrand::Rng;

use self::types::Type;

/// `num` is the only alias. OCaml may print it where whytype writes `int`.
const DECLARATIONS: &str = "type num = int
type 'a tree = Leaf | Node of 'a tree * 'a | Forest of 'a forest
and 'a forest = Trees of 'a tree list
type 'a cell = {tag : num; mutable item : 'a}
type ('a, 'b) both = {left : 'a; right : 'b}
type 'a sink = Sink of ('a -> unit)
exception Bad of int * string
";

struct Generator {
    random: Rng,
    /// Each variable in scope, its type, and whether it is taken to be polymorphic.
    scope: Vec<(String, Type, bool)>,
    names: usize,
}

/// Its last statement defines `it`.
pub fn program(seed: u64) -> String {
    let mut generator = Generator { random: Rng::with_seed(seed), scope: Vec::new(), names: 0 };
    let mut text = DECLARATIONS.to_owned();
    for _ in 0..generator.random.usize(..3) {
        text += &match generator.random.usize(..8) {
            0 => "open List\n".to_owned(),
            1 => format!(";; {} ;;\n", generator.expression(&Type::UNIT, 3)),
            _ => format!("let {}{}\n", generator.definition(3), generator.pick(&["", ";;"])),
        };
    }
    let (ty, depth) = (generator.ty(2), generator.random.usize(1..5));
    text + "let it = " + &generator.expression(&ty, depth) + "\n"
}

impl Generator {
    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())].clone()
    }

    fn one_in(&mut self, times: usize) -> bool {
        self.random.usize(..times) == 0
    }

    /// A new variable of this type, which is then in scope.
    fn bind(&mut self, ty: &Type) -> String {
        self.names += 1;
        self.scope.push((format!("v{}", self.names), ty.clone(), false));
        format!("v{}", self.names)
    }

    /// What `inside` makes. The variables that it binds go out of scope again.
    fn scoped(&mut self, inside: impl FnOnce(&mut Self) -> String) -> String {
        let outer = self.scope.len();
        let text = inside(self);
        self.scope.truncate(outer);
        text
    }

    fn enclosed(&mut self, text: String) -> String {
        if self.one_in(25) { text } else { format!("({text})") }
    }

    /// What follows `let`.
    fn definition(&mut self, depth: usize) -> String {
        let (outer, ty) = (self.scope.len(), self.ty(2));
        let text = match self.random.usize(..7) {
            0 | 1 => {
                let types: Vec<_> =
                    (0..self.random.usize(1..3)).map(|_| Type::function(self.ty(1), self.ty(1))).collect();
                let names: Vec<_> = types.iter().map(|ty| self.bind(ty)).collect();
                let bindings =
                    names.iter().zip(&types).map(|(name, ty)| format!("{name} {}", self.function(ty, depth)));
                format!("rec {}", bindings.collect::<Vec<_>>().join(" and "))
            }
            2 => {
                let ty = Type::function(self.ty(1), ty);
                let function = self.function(&ty, depth);
                format!("{} {function}", self.bind(&ty))
            }
            3 => {
                let other = self.ty(1);
                let bodies = [&ty, &other].map(|ty| self.expression(ty, depth));
                format!("{} = {} and {} = {}", self.pattern(&ty, 2), bodies[0], self.pattern(&other, 0), bodies[1])
            }
            4 if self.one_in(4) => format!("rec {} = {}", self.bind(&ty), self.expression(&ty, depth.min(2))),
            _ => {
                let body = self.expression(&ty, depth);
                format!("{} = {body}", self.bind(&ty))
            }
        };
        self.scope[outer..].iter_mut().for_each(|variable| variable.2 = true);
        text
    }

    /// `p = e`, for a function of type `ty`.
    fn function(&mut self, ty: &Type, depth: usize) -> String {
        self.scoped(|this| {
            let (parameter, result) = (this.pattern(ty.part(0), 1), ty.part(1));
            let annotation = if this.one_in(6) { format!(": {result} ") } else { String::new() };
            format!("{parameter} {annotation}= {}", this.expression(result, depth))
        })
    }
}
