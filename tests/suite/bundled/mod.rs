//! The bundled rule books define the systems that they are named for.

mod agreement;
mod examples;

use crate::assert_transcript;
use crate::support::Transcript;

#[test]
fn stlc() {
    fn typing(programs: &mut Transcript) {
        programs.types(&[
            (r"\x:int. x + 1", "int → int"),
            (r"\p:int * bool. (snd p, fst p)", "int × bool → bool × int"),
            (r"\x:int. \x:bool. x", "int → bool → bool"),
            (r"fix f:int -> int. \n:int. f n", "int → int"),
            (r"(\x:int. x) true", "type-error"),
            ("if true then 1 else false", "type-error"),
            ("let x = x in x", "type-error"),
            ("1 < 2 < 3", "syntax-error"),
        ]);
    }
    fn evaluation(programs: &mut Transcript) {
        programs.values(&[
            ("10 - 2 - 3 * 4", "-4"),
            (r"(fix f:int -> int. \n:int. if n < 1 then 1 else n * f (n - 1)) 5", "120"),
            (r"let x = 1 in (\x:int. x) 2 + x", "3"),
            (r"(\x:int. \y:int. x) 7", "λy:int. 7"),
            ("if 1 < 2 then 3 else fix x:int. x", "3"),
        ]);
    }
    assert_transcript!("stlc", [typing, evaluation]);
}

#[test]
fn hm() {
    fn typing(programs: &mut Transcript) {
        programs.types(&[
            ("fun f g x -> f (g x)", "('a → 'b) → ('c → 'a) → 'c → 'b"),
            ("let id x = x in (id 1, id true)", "int * bool"),
            ("let rec length l = match l with [] -> 0 | x :: r -> 1 + length r in length", "'a list → int"),
            ("fun x -> let y = x in (y 1, y true)", "type-error"),
            ("let rec f x = f 1 + f true in f", "type-error"),
            ("fun x -> x x", "type-error"),
            ("[1; 2; true]", "type-error"),
        ]);
    }
    assert_transcript!("hm", [typing]);
}

#[test]
fn systemf() {
    fn typing(programs: &mut Transcript) {
        programs.types(&[
            (r"/\a. \x:a. x", "∀a. a → a"),
            (r"\f:forall a. a -> a. f [int] 1", "(∀a. a → a) → int"),
            (r"(\f:forall a. a -> a. 0) (/\b. \x:b. x)", "int"),
            (r"/\a. \x:a. (/\a. x) [int]", "∀a. a → a"),
            (r"/\b. \y:b. (/\a. /\b. \x:a. x) [b] [int] y", "∀b. b → b"),
            (r"(/\a. \x:a. x) 1", "type-error"),
            (r"/\a. \x:a. x + 1", "type-error"),
        ]);
    }
    fn evaluation(programs: &mut Transcript) {
        programs.values(&[
            (r"(/\a. \x:a. x) [int]", "λx:int. x"),
            (r"(/\a. \s:a -> a. \z:a. s (s z)) [int] (\n:int. n + n) 3", "12"),
        ]);
    }
    assert_transcript!("systemf", [typing, evaluation]);
}

#[test]
fn subtyping() {
    fn typing(programs: &mut Transcript) {
        programs.types(&[
            (r"(\p:{y : int}. p) {x = true, y = 2}", "{y : int}"),
            (r"(\p:top. 1) as {x : int} -> top", "{x : int} → top"),
            ("if true then {x = 1, y = {a = 1, b = 2}} else {y = {b = 3}, z = 4}", "{y : {b : int}}"),
            (r"(\p:{x : int}. 1) as {} -> int", "type-error"),
            ("{x = 1} as {x : bool}", "type-error"),
            ("({x = 1} as {}).x", "type-error"),
            ("{x = 1, x = 2}", "type-error"),
            ("if true then 1 else false", "type-error"),
        ]);
    }
    assert_transcript!("subtyping", [typing]);
}

#[test]
fn bidirectional() {
    fn typing(programs: &mut Transcript) {
        programs.types(&[
            (r"(\x. x : int -> int) 1", "int"),
            (r"(\f. f 1 : (int -> int) -> int) (\n. n + n)", "int"),
            (r"(let n = 1 in (inl n, \b. b) : (int + bool) * (bool -> bool))", "(int + bool) × (bool → bool)"),
            (r"\x. x", "type-error"),
            ("(inr 1 : int + bool)", "type-error"),
            (r"(\x. x : int)", "type-error"),
        ]);
    }
    assert_transcript!("bidirectional", [typing]);
}

#[test]
fn imp() {
    fn evaluation(programs: &mut Transcript) {
        programs.values(&[
            ("x := 1; y := 2; x := x + y", "x ↦ 3, y ↦ 2"),
            ("n := 4; s := 0; while 0 < n do s := s + n; n := n - 1 end", "n ↦ 0, s ↦ 10"),
            ("x := (0 - 7) / 2", "x ↦ -3"),
            ("if true or 1 / 0 = 1 then x := 1 else x := y end", "x ↦ 1"),
            ("x := y", "run-error"),
            ("x := 1 / 0", "run-error"),
        ]);
    }
    assert_transcript!("imp", [evaluation]);
}
