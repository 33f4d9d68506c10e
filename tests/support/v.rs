//! Random V programs. They are closed, but only some are well-typed.

use fastrand::Rng;

pub fn program(seed: u64) -> String {
    Generator { rng: Rng::with_seed(seed), variables: 0 }.expression(4)
}

struct Generator {
    rng: Rng,
    variables: usize,
}

impl Generator {
    fn fields(&mut self, value: impl Fn(&mut Self) -> String) -> String {
        let labels = [&["a"][..], &["b", "a"], &["b"]][self.rng.usize(..3)];
        labels.iter().map(|label| format!("{label}: {}", value(self))).collect::<Vec<_>>().join(", ")
    }

    fn pattern(&mut self, depth: u32) -> String {
        match self.rng.usize(..if depth == 0 { 7 } else { 11 }) {
            0..5 => (format!("x{}", self.variables), self.variables += 1).0,
            5 => "_".to_owned(),
            6 => ["0", "1", "true"][self.rng.usize(..3)].to_owned(),
            7 => format!("({}, {})", self.pattern(depth - 1), self.pattern(depth - 1)),
            choice => {
                format!("{{{}{}}}", self.fields(|this| this.pattern(depth - 1)), if choice > 8 { ", ..." } else { "" })
            }
        }
    }

    /// A pattern, and what `inside` makes with its variables in scope.
    fn binding(&mut self, inside: impl FnOnce(&mut Self) -> String) -> (String, String) {
        let outer = self.variables;
        let made = (self.pattern(1), inside(self));
        self.variables = outer;
        made
    }

    fn expression(&mut self, depth: u32) -> String {
        let part = |this: &mut Self| {
            let depth = this.rng.u32(..depth);
            this.expression(depth)
        };
        match self.rng.usize(..if depth == 0 { 5 } else { 18 }) {
            0..3 if self.variables > 0 => format!("x{}", self.rng.usize(..self.variables)),
            0..5 => ["0", "1", "1", "true", "raise", "raise", "#a", "get", "(get #a)", "(get #b)"]
                [self.rng.usize(..10)]
            .to_owned(),
            5 => format!("({}, {})", part(self), part(self)),
            6 | 7 => format!("{{{}}}", self.fields(part)),
            8 | 9 => format!("({} {})", part(self), part(self)),
            10 => format!("({} {{{}}})", ["get #a", "#a 1", "#b raise"][self.rng.usize(..3)], self.fields(part)),
            11 => format!("({} {} {})", part(self), ["+", "/", "<", "&&"][self.rng.usize(..4)], part(self)),
            12..14 => {
                let (pattern, body) = self.binding(part);
                format!("((fn {pattern} => {body}) {})", if self.rng.bool() { part(self) } else { String::new() })
            }
            14..16 => {
                let (bound, (pattern, scope)) = (part(self), self.binding(part));
                format!("(let {pattern} = {bound} in {scope})")
            }
            _ => {
                let scrutinee = part(self);
                let (first, guarded) =
                    self.binding(|this| format!("when {} < 1 -> {}", this.expression(0), part(this)));
                let (second, body) = self.binding(part);
                format!("(match {scrutinee} with {first} {guarded} | {second} -> {body})")
            }
        }
    }
}
