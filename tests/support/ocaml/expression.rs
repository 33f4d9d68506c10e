//! Expressions of a given type.

use super::Generator;
use super::types::{Instance, Type};

/// Text with a `#` for each part, then its type and those of its parts, in prefix order.
#[rustfmt::skip]
const FORMS: &[(&str, &str)] = &[
    ("# + #", "int int int"), ("# * # - #", "int int int int"), ("- #", "int int"), ("# mod # lsl #", "int int int int"),
    ("# +. # ** #", "float float float float"), ("-. #", "float float"), ("float #", "float int"),
    ("# ^ #", "string string string"), ("#.[#]", "char string int"),
    ("# = #", "bool 'a 'a"), ("# < # || not #", "bool 'a 'a bool"), ("# && # <> #", "bool bool 'a 'a"),
    ("# := #", "unit ref 'a 'a"), ("if # then #", "unit bool unit"), ("assert #", "unit bool"), ("ignore #", "unit 'a"),
    ("#.item <- #", "unit cell 'a 'a"), ("#.tag", "int cell 'a"), ("List.length #", "int list 'a"),
    ("#, #", "* 'a 'b 'a 'b"), ("[]", "list 'a"), ("[#]", "list 'a 'a"), ("[#; #]", "list 'a 'a 'a"),
    ("# :: #", "list 'a 'a list 'a"), ("# @ # :: #", "list 'a list 'a 'a list 'a"), ("List.rev #", "list 'a list 'a"),
    ("List.map # #", "list 'b -> 'a 'b list 'a"), ("List.map #", "-> list 'a list 'b -> 'a 'b"),
    ("None", "option 'a"), ("Some #", "option 'a 'a"), ("ref #", "ref 'a 'a"), ("{contents = #}", "ref 'a 'a"),
    ("Leaf", "tree 'a"), ("Node (#, #)", "tree 'a tree 'a 'a"), ("Forest (Trees #)", "tree 'a list tree 'a"),
    ("{tag = #; item = #}", "cell 'a int 'a"), ("{# with tag = #}", "cell 'a cell 'a int"),
    ("{left = #; right = #}", "both 'a 'b 'a 'b"), ("{# with left = #}", "both 'a 'b both 'c 'b 'a"),
    ("Sink #", "sink 'a -> 'a unit"), ("Bad (#, #)", "exn int string"), ("Not_found", "exn"),
    ("( + ) #", "-> int int int"), ("( = )", "-> 'a -> 'a bool"), ("fun x -> x", "-> 'a 'a"),
    // These have any type.
    ("if # then # else #", "'a bool 'a 'a"), ("#; #", "'a unit 'a"), ("# #", "'b -> 'a 'b 'a"), ("# |> #", "'b 'a -> 'a 'b"),
    ("!#", "'a ref 'a"), ("#.left", "'a both 'a 'b"), ("fst #", "'a * 'a 'b"), ("begin # end", "'a 'a"), ("raise #", "'a exn"),
    ("List.fold_left # # #", "'a -> 'a -> 'b 'a 'a list 'b"), ("(fun x -> x) #", "'a 'a"),
    ("let ( %> ) a _ = a in # %> #", "'a 'a 'b"),
];

impl Generator {
    pub(super) fn expression(&mut self, goal: &Type, depth: usize) -> String {
        let goal = &if self.one_in(70) { self.ty(1) } else { goal.clone() };
        let inner = depth.saturating_sub(1);
        if (depth == 0 || self.one_in(3))
            && let Some(text) = self.variable(goal, depth).or_else(|| self.constant(goal).map(str::to_owned))
        {
            return text;
        }
        let text = match self.random.usize(..if depth == 0 { 1 } else { 12 }) {
            0..=4 if goal.0 == "->" && self.one_in(5) => {
                format!("function {}", self.arms(goal.part(0), goal.part(1), inner))
            }
            0..=4 if goal.0 == "->" => self.scoped(|this| {
                format!("fun {} -> {}", this.pattern(goal.part(0), 1), this.expression(goal.part(1), inner))
            }),
            0..=4 => self.form(goal, inner, true).unwrap_or_else(|| "assert false".to_owned()),
            5..=7 => self.form(goal, inner, false).unwrap(),
            8 | 9 => self.scoped(|this| format!("let {} in {}", this.definition(inner), this.expression(goal, inner))),
            10 => {
                let ty = self.ty(2);
                format!("match {} with {}", self.expression(&ty, inner), self.arms(&ty, goal, inner))
            }
            _ if self.one_in(2) => {
                format!("try {} with {}", self.expression(goal, inner), self.arms(&Type::EXN, goal, inner))
            }
            _ => return format!("({} : {goal})", self.expression(goal, inner)),
        };
        self.enclosed(text)
    }

    /// A variable in scope, or a call of one.
    fn variable(&mut self, goal: &Type, depth: usize) -> Option<String> {
        let mut scope = self.scope.clone();
        self.random.shuffle(&mut scope);
        scope.into_iter().find_map(|(name, ty, polymorphic)| {
            let fits =
                |ty: &Type, instance: &mut Instance| if polymorphic { ty.fits(goal, instance) } else { ty == goal };
            if fits(&ty, &mut vec![]) {
                return Some(name);
            }
            let mut instance = vec![];
            (depth > 0 && ty.0 == "->" && fits(ty.part(1), &mut instance)).then(|| {
                let argument =
                    if polymorphic { self.instantiate(ty.part(0), &mut instance) } else { ty.part(0).clone() };
                format!("({name} {})", self.expression(&argument, depth - 1))
            })
        })
    }

    /// One of the `FORMS` that are made for the `goal`, if `specific`, or else one that has any type.
    fn form(&mut self, goal: &Type, depth: usize, specific: bool) -> Option<String> {
        let mut forms = FORMS.to_vec();
        self.random.shuffle(&mut forms);
        forms.into_iter().find_map(|(text, types)| {
            let (mut words, mut instance) = (types.split(' '), vec![]);
            let own = Type::read(&mut words);
            // At the end of the depth, a part that is as large as the whole would go on for ever.
            let shrinks = depth > 0 || !specific || !types.split(' ').skip(1).any(|word| word == own.0 || word == "->");
            (own.0.starts_with('\'') != specific && shrinks && own.fits(goal, &mut instance)).then(|| {
                let mut pieces = text.split('#');
                let first = pieces.next().unwrap().to_owned();
                pieces.fold(first, |text, piece| {
                    let ty = self.instantiate(&Type::read(&mut words), &mut instance);
                    let part = self.expression(&ty, depth);
                    text + if part.starts_with(['!', '-', '0', '1', '2']) { " " } else { "" } + &part + piece
                })
            })
        })
    }

    fn arms(&mut self, ty: &Type, goal: &Type, depth: usize) -> String {
        let arms = (0..self.random.usize(1..4)).map(|_| {
            self.scoped(|this| {
                let pattern = this.pattern(ty, 2);
                let guard = if this.one_in(5) {
                    format!(" when {}", this.expression(&Type::BOOL, depth))
                } else {
                    String::new()
                };
                format!("{pattern}{guard} -> {}", this.expression(goal, depth))
            })
        });
        arms.collect::<Vec<_>>().join(" | ")
    }
}
