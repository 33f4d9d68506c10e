//! Random matches and their patterns.

use super::Generator;
use super::code::{Code, OPEN, code};
use super::types::{Type, named};

impl Generator {
    pub(super) fn matching(&mut self, wanted: &Type, depth: u32) -> Code {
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
