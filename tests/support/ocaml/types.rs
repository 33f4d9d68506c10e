//! The types that the generator aims at.

use std::fmt;

use super::Generator;

/// A name and its arguments. A name that starts with `'` is a variable.
#[derive(Clone, PartialEq)]
pub struct Type(pub &'static str, pub Vec<Type>);

/// What each variable stands for.
pub type Instance = Vec<(&'static str, Type)>;

impl Type {
    pub const UNIT: Self = Self("unit", vec![]);
    pub const BOOL: Self = Self("bool", vec![]);
    pub const EXN: Self = Self("exn", vec![]);

    pub fn function(parameter: Self, result: Self) -> Self {
        Self("->", vec![parameter, result])
    }

    /// From words in prefix order, such as `-> 'a list 'a`.
    pub fn read(words: &mut impl Iterator<Item = &'static str>) -> Self {
        let name = words.next().unwrap();
        let arity = match name {
            "->" | "*" | "both" => 2,
            "list" | "option" | "ref" | "tree" | "cell" | "sink" => 1,
            _ => 0,
        };
        Self(name, (0..arity).map(|_| Self::read(words)).collect())
    }

    pub fn part(&self, index: usize) -> &Self {
        &self.1[index]
    }

    /// Whether the variables can be chosen so that this is `goal`.
    pub fn fits(&self, goal: &Self, instance: &mut Instance) -> bool {
        if !self.0.starts_with('\'') {
            return self.0 == goal.0 && self.1.iter().zip(&goal.1).all(|(own, goal)| own.fits(goal, instance));
        }
        instance.push((self.0, goal.clone()));
        instance.iter().all(|(variable, ty)| *variable != self.0 || ty == goal)
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.0, &self.1[..]) {
            ("->" | "*", [left, right]) => write!(f, "({left} {} {right})", self.0),
            (name, [left, right]) => write!(f, "({left}, {right}) {name}"),
            (name, [only]) => write!(f, "{only} {name}"),
            (name, _) => write!(f, "{name}"),
        }
    }
}

impl Generator {
    pub(super) fn ty(&mut self, depth: usize) -> Type {
        if depth == 0 || self.one_in(4) {
            return Type(
                self.pick(&["int", "int", "float", "bool", "string", "char", "unit", "'a", "'a", "'b"]),
                vec![],
            );
        }
        let name =
            self.pick(&["->", "->", "->", "*", "*", "both", "list", "list", "option", "ref", "tree", "cell", "sink"]);
        let arity = if matches!(name, "->" | "*" | "both") { 2 } else { 1 };
        Type(name, (0..arity).map(|_| self.ty(depth - 1)).collect())
    }

    /// `ty` under `instance`, which grows by any types for the variables that it lacks.
    pub(super) fn instantiate(&mut self, ty: &Type, instance: &mut Instance) -> Type {
        if !ty.0.starts_with('\'') {
            return Type(ty.0, ty.1.iter().map(|part| self.instantiate(part, instance)).collect());
        } else if let Some((_, known)) = instance.iter().find(|(variable, _)| *variable == ty.0) {
            return known.clone();
        }
        instance.push((ty.0, self.ty(1)));
        instance[instance.len() - 1].1.clone()
    }
}
