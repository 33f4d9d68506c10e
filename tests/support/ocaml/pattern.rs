//! Patterns for a given type.

use super::Generator;
use super::types::Type;

impl Generator {
    /// Its variables are then in scope.
    pub(super) fn pattern(&mut self, ty: &Type, depth: usize) -> String {
        let Some(inner) = depth.checked_sub(1) else {
            return if self.one_in(4) { "_".to_owned() } else { self.bind(ty) };
        };
        let text = match self.random.usize(..12) {
            0..=2 => return self.pattern(ty, 0),
            3 => return format!("({} : {ty})", self.pattern(ty, inner)),
            4 => format!("{} as {}", self.pattern(ty, depth), self.bind(ty)),
            5 => {
                let one = self.pattern(ty, depth);
                format!("{one} | {}", if one.contains('v') { one.clone() } else { self.shape(ty, inner) })
            }
            _ => self.shape(ty, inner),
        };
        self.enclosed(text)
    }

    fn shape(&mut self, ty: &Type, depth: usize) -> String {
        let (choice, mut part) = (self.random.usize(..3), |ty: &Type| self.pattern(ty, depth));
        match (ty.0, choice) {
            ("*", _) => format!("{}, {}", part(ty.part(0)), part(ty.part(1))),
            ("list", 0) => "[]".to_owned(),
            ("list", 1) => format!("[{}; {}]", part(ty.part(0)), part(ty.part(0))),
            ("list", _) => format!("{} :: {}", part(ty.part(0)), part(ty)),
            ("option", 0) => "None".to_owned(),
            ("option", _) => format!("Some {}", part(ty.part(0))),
            ("tree", 0) => "Leaf".to_owned(),
            ("tree", 1) => "Node _".to_owned(),
            ("tree", _) => format!("Node ({}, {})", part(ty), part(ty.part(0))),
            ("ref", _) => format!("{{contents = {}}}", part(ty.part(0))),
            ("cell", _) => format!("{{item = {}; _}}", part(ty.part(0))),
            ("both", _) => format!("{{right = {}; left = {}}}", part(ty.part(1)), part(ty.part(0))),
            ("exn", 0) => "Not_found".to_owned(),
            ("exn", _) => format!("Bad ({}, _)", part(&Type("int", vec![]))),
            ("char", 0) => "'a'..'z'".to_owned(),
            _ => self.constant(ty).unwrap_or("_").to_owned(),
        }
    }

    pub(super) fn constant(&mut self, ty: &Type) -> Option<&'static str> {
        Some(self.pick(match ty.0 {
            "int" => &["0", "1", "0x2A", "(-3)"],
            "float" => &["0.", "1.5", "2e3", "(-1.)"],
            "bool" => &["true", "false"],
            "string" => &["\"\"", "\"s\\n\""],
            "char" => &["'c'", "'\\n'"],
            "unit" => &["()"],
            _ => return None,
        }))
    }
}
