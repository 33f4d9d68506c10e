//! The types that expressions are built to have.

#[derive(Clone, PartialEq)]
pub enum Type {
    Variable(usize),
    /// A built-in or declared type with its arguments.
    Named(String, Vec<Type>),
    Tuple(Vec<Type>),
    Function(Box<Type>, Box<Type>),
}

pub fn named(name: &str, arguments: &[&Type]) -> Type {
    Type::Named(name.to_owned(), arguments.iter().map(|&ty| ty.clone()).collect())
}

pub fn function(parameter: &Type, result: &Type) -> Type {
    Type::Function(Box::new(parameter.clone()), Box::new(result.clone()))
}

impl Type {
    pub fn parts(&self) -> Vec<&Type> {
        match self {
            Type::Variable(_) => vec![],
            Type::Named(_, parts) | Type::Tuple(parts) => parts.iter().collect(),
            Type::Function(parameter, result) => vec![parameter, result],
        }
    }

    pub fn substituted(&self, values: &[(usize, Type)]) -> Type {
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
    pub fn matches(&self, wanted: &Type, quantified: &[usize], values: &mut Vec<(usize, Type)>) -> bool {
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

    pub fn written(&self) -> String {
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
