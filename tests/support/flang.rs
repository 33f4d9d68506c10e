//! Random Flang types, kept without names so that substitution in them cannot capture.

use fastrand::Rng;

/// A type whose variables have no names: each is the number of binders between it and its own.
#[derive(Clone, PartialEq)]
pub enum Type {
    Variable(usize),
    Function(Box<Type>, Box<Type>),
    Forall(Box<Type>),
}

impl Type {
    pub fn random(rng: &mut Rng, scope: usize, depth: u32) -> Self {
        match rng.usize(..if depth == 0 { 1 } else { 5 }) {
            0 => Self::Variable(rng.usize(..scope)),
            1 | 2 => Self::Forall(Box::new(Self::random(rng, scope + 1, depth - 1))),
            _ => Self::Function(
                Box::new(Self::random(rng, scope, depth - 1)),
                Box::new(Self::random(rng, scope, depth - 1)),
            ),
        }
    }

    /// Replaces each variable, given its number and the binders passed on the way to it.
    pub fn map(&self, passed: usize, replace: &impl Fn(usize, usize) -> Self) -> Self {
        match self {
            Self::Variable(number) if *number < passed => self.clone(),
            Self::Variable(number) => replace(number - passed, passed),
            Self::Function(from, to) => {
                Self::Function(Box::new(from.map(passed, replace)), Box::new(to.map(passed, replace)))
            }
            Self::Forall(body) => Self::Forall(Box::new(body.map(passed + 1, replace))),
        }
    }

    fn mentions(&self, number: usize) -> bool {
        self.map(0, &|found, passed| Self::Variable(passed + if found == number { 99 } else { found })) != *self
    }

    /// Each binder gets any name that hides no variable which its body mentions.
    pub fn written(&self, rng: &mut Rng, names: &[&str]) -> String {
        match self {
            Self::Variable(number) => names[names.len() - 1 - number].to_owned(),
            Self::Function(from, to) => format!("({} -> {})", from.written(rng, names), to.written(rng, names)),
            Self::Forall(body) => {
                let hides = |name: &str| {
                    names.iter().rev().enumerate().any(|(number, &other)| other == name && self.mentions(number))
                };
                let free: Vec<&str> = NAMES.into_iter().filter(|name| !hides(name)).take(3).collect();
                let name = *rng.choice(&free).unwrap();
                format!("([{name}] {})", body.written(rng, &[names, &[name]].concat()))
            }
        }
    }
}

const NAMES: [&str; 8] = ["a", "b", "a1", "b1", "a2", "c", "d", "e"];
