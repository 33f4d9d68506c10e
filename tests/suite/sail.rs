//! Sail: which programs are accepted, and what is said about the others. Every recording is audited.

mod files;
mod generated;
mod models;
mod soundness;

use crate::assert_transcript;
use crate::support::Transcript;

const OK: &str = "none";
const PRELUDE: &str = "default Order dec\n$include <prelude.sail>\n";

#[test]
fn answers_and_errors() {
    assert_transcript!(
        "sail",
        [
            an_expression_alone_has_the_prelude,
            conditions_teach_their_branches,
            existentials_are_opened_and_given_witnesses,
            calls_resolve_their_quantifiers,
            assignments_respect_declared_types,
            patterns_bind_and_must_fit,
            declarations_are_well_formed,
            the_prover_knows_products_powers_and_quotients,
            what_is_outside_the_fragment_is_named
        ]
    );
}

fn an_expression_alone_has_the_prelude(programs: &mut Transcript) {
    programs.types(&[
        ("1 + 2 * 3", "int(7)"),
        ("2 ^ 4 - 1", "int(15)"),
        ("0xF @ 0b01", "bits(6)"),
        ("unsigned(0xFF) + 1", "range(1, 256)"),
        ("unsigned(0xFF) + signed(0xF)", "range(-8, 262)"),
        ("unsigned(0xFF) - signed(0xF)", "range(-7, 263)"),
        ("(1 : nat) + unsigned(0xF)", "nat"),
        ("(1 : nat) - unsigned(0xF)", "{'n 'n₁, 'n >= 0 & 0 <= 'n₁ <= 15. int('n - 'n₁)}"),
        ("signed(0xFF)", "range(-128, 127)"),
        ("0xAB[7 .. 4]", "bits(4)"),
        ("0xAB[2, 3]", "bits(3)"),
        ("[0xAB with 0 = bitone, 7 .. 6 = 0b00]", "bits(8)"),
        ("0 <= 3 < 8", "bool(0 <= 3 & 3 < 8)"),
        ("let x = 3 in (x, \"a\")", "(int(3), string)"),
        ("[|1, 2, 1|]", "list({1, 2})"),
        ("Some(0b1)", "option(bits(1))"),
        ("(3 : int) + 1", "int"),
        ("(3 : nat) > 1", "{'n, 'n >= 0. bool('n > 1)}"),
        ("max_int(2, 3) : int(3)", "int(3)"),
        ("match Some(1) : option(nat) { Some(n) => n, None() => exit() }", "nat"),
        ("0xAB[8]", "type-error"),
        ("0xAB[4 .. 7]", "type-error"),
        ("None()", "type-error"),
        ("[]", "type-error"),
        ("1 + true", "type-error"),
        ("1 + nope", "type-error"),
    ]);
}

fn conditions_teach_their_branches(programs: &mut Transcript) {
    programs.types_after(
        PRELUDE,
        &[
            ("function f(x : range(0, 63)) -> range(0, 63) = if x >= 32 then x - 32 else x + 32", OK),
            ("function f(x : range(0, 63)) -> range(0, 63) = if x > 32 then x - 32 else x + 32", "type-error"),
            ("function f(x : range(0, 63)) -> range(0, 63) = { y = x; if y < 32 then { y = 31 }; y }", "type-error"),
            ("function f(x : int) -> nat = if not_bool(x < 0) then x else negate(x)", OK),
            ("function f(x : int) -> nat = { var y : int = x; if y < 0 then 0 else y }", "type-error"),
            ("function f(x : int, y : int) -> nat = if x > 0 & y > x then y - 2 else 0", OK),
            ("function f(x : int, y : int) -> nat = if x > 0 | y > x then y else 0", "type-error"),
            ("function f(x : int) -> nat = { let ok = x > 0; assert(ok); x }", OK),
            ("function f(x : int) -> nat = { if x < 0 then return 0; x }", OK),
            ("function f(x : int) -> nat = { if x < 0 then exit(); x }", "type-error"),
            ("union exception = {E : unit} function f(x : int) -> nat = { if x < 0 then { throw E() }; x }", OK),
            ("function f(x : int) -> nat = match x { n if n > 0 => n, _ => 0 }", OK),
            ("function f(x : nat) -> nat = match x { 0 => 0, _ => x - 1 }", "type-error"),
            ("function f(x : int) -> unit = while x > 0 do _prove(constraint('_x >= 1))", OK),
            ("function f(v : bits(8)) -> unit = foreach (i from 7 downto 0) { let _ = v[i] }", OK),
            ("function f(v : bits(8)) -> unit = foreach (i from 7 to 0 by 1 in dec) { let _ = v[i] }", OK),
            ("function f(v : bits(8)) -> unit = foreach (i from 0 to 8) { let _ = v[i] }", "type-error"),
            ("function f() -> bits(8) = if 1 == 2 then 0b1 else 0xFF", OK),
            ("function f() -> bits(8) = if 1 == 2 then \"a\" else 0xFF", "type-error"),
            ("val f : forall 'n, 'n == 1 & 'n == 2. int('n) -> int(5) function f(_) = 6", OK),
            (
                "val never : unit -> {('p : Bool), false. bool('p)}
          function f() -> unit = if true | never() then _not_prove(constraint(false))",
                OK,
            ),
            (
                "val never : unit -> {('p : Bool), false. bool('p)}
          function f() -> unit = { let _ = false & never(); _prove(constraint(false)) }",
                "type-error",
            ),
            ("register r : bool function f() -> int = { let x = if r then return 1 else 2; x }", OK),
        ],
    );
}

fn existentials_are_opened_and_given_witnesses(programs: &mut Transcript) {
    programs.types_after(PRELUDE, &[
        ("function f() -> {'q, 'q in {0, 1}. int(2 * 'q)} = 2", OK),
        ("function f() -> {'q, 'q in {0, 1}. int(2 * 'q)} = 3", "type-error"),
        ("function f() -> {'q, 'q in {0, 1}. int(2 * 'q)} = 4", "type-error"),
        ("function f() -> {'n, 'n > 0. bits(8 * 'n)} = 0xABCD", OK),
        ("function f() -> {'n, 0 <= 'n <= 4. bits(2 ^ 'n)} = 0xAB", OK),
        ("function f() -> {'n, 0 <= 'n <= 4. bits(2 ^ 'n)} = 0xABC", "type-error"),
        ("function f(x : {8, 16}) -> {'n 'm, 'n == 2 * 'm. int('n)} = x", OK),
        ("function f() -> {'d 'n, 'd in {32, 64} & 0 <= 'n < 'd. (int('d), int('n))} = (64, unsigned(0b111111))", OK),
        ("function f() -> {'d 'n, 'd in {32, 64} & 0 <= 'n < 'd. (int('d), int('n))} = (32, unsigned(0b111111))", "type-error"),
        ("union u = { C : {'n, 'n in {4, 8}. (int('n), bits('n))} }
          function f(x : u) -> bit = match x { C(n, v) => v[n - 1] } function g() -> u = C(4, 0xF)", OK),
        ("union u = { C : {'n, 'n in {4, 8}. (int('n), bits('n))} } function g() -> u = C(8, 0xF)", "type-error"),
        ("val f : forall 'n 'b. (bool('b), int('n)) -> {'m, 'b & 'm == 'n | not('b) & 'm == 3. int('m)}
          function f(b, n) = if b then n else 3", OK),
        ("val f : forall 'n 'b. (bool('b), int('n)) -> {'m, 'b & 'm == 'n | not('b) & 'm == 3. int('m)}
          function f(b, n) = if b then n else 4", "type-error"),
        ("infixr 1 --> type operator -->('p : Bool, 'q : Bool) -> Bool = not('p) | 'q
          infix 1 <--> type operator <-->('p : Bool, 'q : Bool) -> Bool = ('p --> 'q) & ('q --> 'p)
          val flip : forall ('p : Bool). bool('p) -> {('q : Bool), 'q <--> not('p). bool('q)}
          function flip(p) = not_bool(p)
          function f(x : int) -> nat = if flip(x < 0) then x else 0", OK),
        ("val g : unit -> {'n, 'n >= 1. bits('n)} function f() -> bit = g()[0]", OK),
        ("val g : unit -> {'n, 'n >= 1. bits('n)} function f() -> unit = { let _ = g() + g() }", "type-error"),
        ("val g : unit -> int function f() -> unit = { let y = { let 'x = g(); x }; () }", "type-error"),
        ("val g : unit -> int function f() -> unit = { let y : int = { let 'x = g(); x }; () }", OK),
        ("val g : unit -> {8, 16} function f() -> unit = { let 'n = g(); let v : bits('n) = sail_zeros(n); () }", OK),
        ("function f(l : list(nat)) -> {'n, true. list(int('n))} = l", "type-error"),
        ("val g : forall 'n. int('n) -> {'m, 'm > 'n. int('m)} val f : forall 'm. int('m) -> {'k, 'k > 'm + 1. int('k)}
          function f(m) = g(g(m))", OK),
        ("let x : {'n, 'n in {8, 16}. range(0, 'n)} = 12", "{'n, 'n in {8, 16}. range(0, 'n)}"),
        ("let x : {'n, 'n in {8, 16}. range(0, 'n)} = 17", "type-error"),
        ("struct s('n) = { v : bits('n) } function f() -> {'n, 'n > 2. s('n)} = struct { v = 0xF }", OK),
        ("function f() -> unit = { let x : range(1, 0) = undefined; () }", "type-error"),
    ]);
}

fn calls_resolve_their_quantifiers(programs: &mut Transcript) {
    let ext = "val ext : forall 'n 'm, 'm >= 'n. (implicit('m), bits('n)) -> bits('m) function ext(m, v) = sail_zero_extend(v, m)";
    programs.types_after(
        PRELUDE,
        &[
            (&format!("{ext} let x : bits(8) = ext(0xF)"), "bits(8)"),
            (&format!("{ext} let x = ext(8, 0xF)"), "bits(8)"),
            (&format!("{ext} let x = ext(0xF) + 0xAB"), "bits(8)"),
            (&format!("{ext} let x = 0xAB == ext(0xF)"), "bool"),
            (&format!("{ext} let x : bits(12) = 0xA @ ext(0xF)"), "bits(12)"),
            (&format!("{ext} let x : bits(2) = ext(0xF)"), "type-error"),
            (&format!("{ext} let x = ext(0xF)"), "type-error"),
            (&format!("{ext} val f : forall 'n. bits('n) -> bits(2 * 'n) function f(v) = ext(v)"), OK),
            (&format!("{ext} val f : forall 'n, 'n >= 4. unit -> bits('n) function f() = ext(0xF)"), "type-error"),
            ("val f : forall 'n. (bits(8), implicit('n)) -> unit", "type-error"),
            ("val f : forall 'n, 'n >= 0. (bits(8 * 'n), int('n)) -> unit let x = f(0xABCD, 2)", "unit"),
            ("val f : forall 'n, 'n >= 0. (bits(8 * 'n), int('n)) -> unit let x = f(0xABCD, 3)", "type-error"),
            ("val f : forall 'n 'm. (bits('n + 'm), bits('n)) -> bits('m) let x = f(0xABC, 0xA)", "bits(8)"),
            ("val f : forall 'n. (range(0, 'n), int('n)) -> unit let x = f(3, 5)", "unit"),
            ("val f : forall 'n. (range(0, 'n), int('n)) -> unit let x = f(6, 5)", "type-error"),
            ("val f : forall (constant 'n : Int). int('n) -> unit let x = f(6)", "unit"),
            ("val f : forall (constant 'n : Int). int('n) -> unit let x = f(6 : nat)", "type-error"),
            ("val f : (int, int) -> int let x = f(1)", "type-error"),
            ("val f : forall 'a. 'a -> 'a function f(x) = 1", "type-error"),
            ("val f : forall 'a 'b. ('a, 'b) -> 'a function f(x, y) = y", "type-error"),
            (
                "union either('a, 'b) = { L : 'a, R : 'b } function f(x : option(int)) -> either(int, unit) =
          match x { Some(n) => L(n), None() => R() }",
                OK,
            ),
            ("register r : range(0, 3) function f() -> int = *(ref r)", OK),
            (
                "register r : range(0, 3) val set : register(int) -> unit function f() -> unit = set(ref r)",
                "type-error",
            ),
            (
                "infix 4 <_u val operator <_u : forall 'n. (bits('n), bits('n)) -> bool let x = 0x1 + 0x1 <_u 0x2",
                "bool",
            ),
            ("overload ~ = {not_bool, not_vec} let x = (~(true), ~(0xF))", "(bool(false), bits(4))"),
            (
                "val a : int(1) -> string val b : int -> bit overload f = {a} overload f = {b} let x = (f(1), f(2))",
                "(string, bit)",
            ),
            ("val a : unit -> string val b : unit -> bit overload f = {a, b} let x : bit = f()", "bit"),
            ("enum e = {A, B} let x = (num_of_e(B), e_of_num(1))", "(range(0, 1), e)"),
            ("enum e = {A, B} let x = e_of_num(2)", "type-error"),
            ("$[enum_number_conversions { to_enum = up, from_enum = down }] enum e = A | B let x = up(down(A))", "e"),
        ],
    );
}

fn assignments_respect_declared_types(programs: &mut Transcript) {
    let body = |statements: &str| {
        format!("struct s = {{ a : bits(4), b : int }} register R : s function f() -> unit = {{ {statements} }}")
    };
    programs.types_after(
        PRELUDE,
        &[
            (&body("var x = 1; x = 1"), OK),
            (&body("var x = 1; x = 2"), "type-error"),
            (&body("var x : int = 1; var x : int = 2; ()"), "type-error"),
            (&body("x : range(0, 10) = 9; x : range(0, 5) = 3; x = 7"), "type-error"),
            (&body("x : range(0, 5) = 3; x : range(0, 10) = 7"), "type-error"),
            (&body("(x, y) = (1, 0xF); y = 0xA"), OK),
            (&body("(x : int, y : int) = (1, 2); (x, y) = (y, x)"), OK),
            (&body("var x : int = 1; var y : int = 1; (x, y) = 2"), "type-error"),
            (&body("{ x = 1 }; let y = x; ()"), "type-error"),
            (&body("if true then x = 1"), "type-error"),
            (&body("R.a[3 .. 2] = 0b11; R.a[0] = bitone; R.b = 5"), OK),
            (&body("R.a[4] = bitone"), "type-error"),
            (&body("R.a[1 .. 0] = 0b111"), "type-error"),
            (&body("R.c = 1"), "type-error"),
            (&body("q.a = 0xF"), "type-error"),
            (&body("let q = R; q.b = 1"), "type-error"),
            (&body("foreach (i from 0 to 1) i = 0"), "type-error"),
            (&body("let R = 1; ()"), "type-error"),
            (&body("1 + 1 = 2"), "type-error"),
            (&body("var v : vector(2, bits(4)) = [0x0, undefined]; v[1][3] = bitone"), OK),
            (&body("R = struct { b = 1, a = 0xF, a = 0xF }"), "type-error"),
            (&body("let a = 0xF; let b = 1; R = struct { a, b }; R = { R with b = 2 }"), OK),
            (&body("let q = struct s { a = 0xF, b = 1 }; R = q"), OK),
            (&body("1; ()"), "type-error"),
        ],
    );
}

fn patterns_bind_and_must_fit(programs: &mut Transcript) {
    let arm = |ty: &str, arm: &str| format!("enum e = {{A, B}} function f(x : {ty}) -> unit = match x {{ {arm} }}");
    programs.types_after(PRELUDE, &[
        (&arm("bits(8)", "0b1 @ rest => { let _ : bits(7) = rest }"), OK),
        (&arm("bits(8)", "(a : bits(2) @ 0b11) as b @ _ : bits(4) => ()"), "syntax-error"),
        (&arm("bits(8)", "((a : bits(2) @ 0b11) as b) @ _ => { let _ : bits(4) = b }"), OK),
        (&arm("bits(8)", "a : bits(k) @ b => ()"), "type-error"),
        (&arm("bits(8)", "a @ b => ()"), "type-error"),
        (&arm("bits(8)", "0xF @ 0b1 => ()"), "type-error"),
        (&arm("bits(8)", "0xF => ()"), "type-error"),
        (&arm("vector(3, int)", "[1, y] @ _ => ()"), OK),
        (&arm("(bits(2), int)", "(0b1 @ _, -1) => ()"), OK),
        (&arm("(int, int)", "(a, b, c) => ()"), "type-error"),
        (&arm("int", "A => ()"), "type-error"),
        (&arm("int", "y : nat => ()"), "type-error"),
        (&arm("string", "\"a\" => (), _ => ()"), OK),
        (&arm("e", "Some(_) => ()"), "type-error"),
        (&arm("list(int)", "a :: a => ()"), "type-error"),
        (&arm("(int, int)", "~(1, ~(2)) => ()"), OK),
        (&arm("(int, int)", "~(1, y) => ()"), "type-error"),
        (&format!("struct s = {{ a : int }} {}", arm("s", "struct s { a = 1 } => ()")), OK),
        (&format!("struct s = {{ a : int }} {}", arm("s", "struct t { a = 1 } => ()")), "type-error"),
        (&arm("{1, 2}", "'n => _prove(constraint('n < 3))"), OK),
        (&arm("string", "'n => ()"), "type-error"),
        (&arm("bits(4)", "y[2 .. 0] @ y[1] => ()"), "type-error"),
        (
            "val f : forall 'b. bool('b) -> unit function f(true) = _prove(constraint('b)) and f(false) = _prove(constraint(not('b)))",
            OK,
        ),
    ]);
}

fn declarations_are_well_formed(programs: &mut Transcript) {
    programs.types_after(
        PRELUDE,
        &[
            ("type xlen : Int = 2 ^ 5 type word = bits(xlen) let w : word = sail_zeros(sizeof(xlen))", "bits(32)"),
            (
                "type small('n) -> Bool = 'n < 4 val f : forall 'n, small('n). int('n) -> unit let x = f(4)",
                "type-error",
            ),
            ("type t = bits(int)", "type-error"),
            ("type t : Int = bool", "type-error"),
            ("val f : 3 -> unit", "type-error"),
            ("val f : forall 'n, 'n. int('n) -> unit", "type-error"),
            ("val f : int('n) -> unit", "type-error"),
            ("val f : forall 'n 'n. int('n) -> unit", "type-error"),
            ("val f : option -> unit", "type-error"),
            ("val f : forall 'n. int('n) -> bits('n - 1)", "type-error"),
            ("val f : forall ('n : Int). bits('n) -> unit", OK),
            ("val f : forall 'n 'a. vector('n, 'a) -> unit let x = f(0xF)", "type-error"),
            ("val f : forall 'n 'a. vector('n, 'a) -> 'a let x = f(0xF : vector(4, bit))", "bit"),
            ("let x = _prove(constraint(true))", "unit"),
            ("val f : int", "type-error"),
            ("struct s('n : Int) = { v : bits('n) }", "type-error"),
            ("struct s('n) = { v : bits('n) } register r : s(-1)", "type-error"),
            ("struct s = { next : s }", "type-error"),
            ("type t = list(t)", "type-error"),
            ("type int = bit", "type-error"),
            ("enum e = {A} enum e = {B}", "type-error"),
            ("register r : int register r : int", "type-error"),
            ("function f() -> unit = () function f() -> unit = ()", "type-error"),
            ("function f(x : int) -> int = 1 and f(x) -> bool = 1", "syntax-error"),
            ("function f(x) = x", "type-error"),
            ("val f : unit -> int function f() -> bool = 1", "type-error"),
            ("union u('a) = { C : { x : 'a, y : int } } function f(C(r) : u(bit)) -> bit = r.x", OK),
            ("union u = { C : { /* first */ x : int } } let r = match C(struct { x = 1 }) { C(r) => r.x }", "int"),
            ("type one : Int = 1 union u = { C : {one, 2} } let x = C(3)", "type-error"),
            ("newtype n = N : int let N(x) = N(1)", "n"),
            ("let x = return 1", "type-error"),
            ("function f() -> unit = throw 1", "type-error"),
            ("default Order inc", "type-error"),
            ("$define A\n$ifdef A\nlet x = 1\n$ifndef A\nno Sail\n$endif\n$else\nno Sail\n$endif", "int(1)"),
            ("let v : vector(4, dec, bit) = 0xF let w : {|1, 2|} = 1 let n : atom(4) = length(v)", "int(4)"),
        ],
    );
}

fn the_prover_knows_products_powers_and_quotients(programs: &mut Transcript) {
    let claim = |facts: &str, goal: &str| {
        format!("val f : forall 'n 'm 'k, {facts}. unit -> unit function f() = _prove(constraint({goal}))")
    };
    programs.types_after(
        PRELUDE,
        &[
            (&claim("true", "('n + 'm) * ('n - 'm) == 'n * 'n - 'm * 'm"), OK),
            (&claim("true", "'n * 'n >= 0"), OK),
            (&claim("'n >= 0", "2 ^ ('n + 1) == 2 * 2 ^ 'n"), OK),
            (&claim("true", "2 ^ ('n + 1) == 2 * 2 ^ 'n"), "type-error"),
            (&claim("'n >= 0 & 'm >= 0", "2 ^ ('n + 'm) == 2 ^ 'm * 2 ^ 'n"), OK),
            (&claim("0 <= 'n <= 64", "2 ^ 'n <= 2 ^ 64"), OK),
            (&claim("'n in {5, 6}", "2 ^ 'n in {32, 64}"), OK),
            (&claim("0 <= 'n <= 64", "2 ^ 'n < 2 ^ 64"), "type-error"),
            (&claim("0 <= 'k < 'n & 'm > 0", "'k * 'm + 'm <= 'n * 'm"), OK),
            (&claim("'n in {8, 16} & 'm in {2, 4}", "'n * 'm <= 64 & mod('n, 'm) == 0"), OK),
            (&claim("'m > 0 & mod('n, 'm) == 0", "'m * div('n, 'm) == 'n"), OK),
            (&claim("'n >= 0 & 'm >= 0", "div('n, 'm) >= 0"), "type-error"),
            (&claim("true", "2 * 'n != 2 * 'm + 1"), OK),
            (&claim("27 <= 11 * 'n + 13 * 'm <= 45 & -10 <= 7 * 'n - 9 * 'm <= 4", "false"), OK),
            (&claim("true", "abs('n) >= 'n & div(-7, 2) == -4 & mod(-7, 2) == 1"), OK),
            (&claim("'n > 0 & 'm > 0 & 'k > 0", "'n * 'n * 'n + 'm * 'm * 'm != 'k * 'k * 'k"), "limit"),
        ],
    );
}

fn what_is_outside_the_fragment_is_named(programs: &mut Transcript) {
    programs.types_after(
        PRELUDE,
        &[
            ("private val f : int -> bit", "unsupported"),
            ("$start_module# A", "unsupported"),
            ("$option --non-lexical-flow", "unsupported"),
            ("$include <float.sail>", "unsupported"),
            ("let x : bit = bitone outcome o : unit -> unit", "unsupported"),
            ("let x : bit = 1 outcome o : unit -> unit", "type-error"),
            ("mutual { function f() -> unit = () }", "unsupported"),
            ("type t = bits(3 ^ 2)", "unsupported"),
            ("function f() -> unit = { () () }", "syntax-error"),
            ("let x = 0xG", "syntax-error"),
        ],
    );
}

#[test]
fn the_library_reads_no_file() {
    let report = whytype::check("sail", "$include \"other.sail\"").unwrap();
    assert_eq!(report.verdict(), whytype::Verdict::Unsupported);
    assert!(report.messages().any(|message| message.contains("no files are read here")));
}
