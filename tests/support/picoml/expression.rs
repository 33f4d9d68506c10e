//! Random expressions of a wanted type.

use super::code::{ATOM, CALL, Code, OPEN, apply, code, listed, same};
use super::types::{Type, function, named};
use super::{Binding, Generator};

impl Generator {
    fn visible(&self) -> Vec<Binding> {
        let is_last = |(index, binding): &(usize, &Binding)| {
            self.scope[index + 1..].iter().all(|later| later.name != binding.name)
        };
        self.scope.iter().enumerate().filter(is_last).map(|(_, binding)| binding.clone()).collect()
    }

    pub(super) fn expression(&mut self, wanted: &Type, depth: u32) -> Code {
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
}
