//! What instruction-set models use: scattered definitions, bitfields, mappings, options and the larger library.

use super::{OK, with_prelude};

#[test]
fn each_clause_is_checked_where_it_stands() {
    let model = |rest: &str| format!("scattered union op val run : op -> nat union clause op = Nop : unit {rest}");
    with_prelude(&[
        (
            &model(
                "function clause run(Nop()) = 0 end run end op union clause op = Wait : nat function clause run Wait(n) = n",
            ),
            OK,
        ),
        (&model("union clause op = Go : { far : bool, n : nat } function clause run(Go(g) if g.far) = g.n"), OK),
        (&model("function clause run(Nop()) = -1"), "type-error: needs -1 >= 0"),
        (&model("function clause run(Late()) = 0 union clause op = Late : unit"), "type-error: `Late` is not defined"),
        (&model("union clause op = Nop : int"), "type-error: already declared as a constructor"),
        (&model("union clause op = Twice : list(op)"), "type-error: cannot hold `op`"),
        (&model("type late = int union clause op = Go : { n : late }"), "type-error: cannot hold `late`"),
        (&model("function clause run(_) = 0 function run(_) = 1"), "type-error: a function with a body"),
        (&model("function run(_) = 1 function clause run(_) = 0"), "type-error: a function with a body"),
        (&model("function clause walk(x : int) -> int = 0"), "type-error: needs a `val`"),
        (&model("end run"), "type-error: nothing to end"),
        (&model("register r : op"), "type-error: needs an initial value"),
        ("scattered union u('a : Type) union clause u = One : 'a let x = One(1)", "u(int(1))"),
        ("scattered union u", "type-error: never gets a clause"),
        ("scattered enum e enum clause e = A let x = A", "e"),
        ("scattered enum e enum clause e = A let x = num_of_e(A)", "type-error: `num_of_e` is not defined"),
        ("scattered enum e enum clause e = A let x : e = undefined", "type-error: makes up no value"),
        ("union u = { A : unit } union clause u = B : unit", "type-error: needs `scattered union u`"),
    ]);
}

#[test]
fn a_bitfield_knows_the_width_of_each_field() {
    let with = |rest: &str| {
        format!(
            "type top : Int = 16 bitfield f : bits(top) = {{ Hi : (top - 1) .. 12, One : 3, Both : (11 .. 8 @ 0), }}
             bitfield g : bits(2) = {{ Hi : 1 }} struct s = {{ all : vector(2, f) }} register r : f register q : s {rest}"
        )
    };
    with_prelude(&[
        (
            &with("let Hi = 3 let x = (r[Hi], r[One], r[Both], r[bits], Mk_g(0b11)[Hi])"),
            "(bits(4), bits(1), bits(5), bits(16), bits(1))",
        ),
        (&with("let x = (q.all[1][Hi], r.Hi(), r.bits[0], update_Hi(r, 0xF))"), "(bits(4), bits(4), bit, f)"),
        (&with("let One = 0b1 let x = [r with One, Hi = 0x1][Hi] + 1"), "bits(4)"),
        (
            &with(
                "let x = { r[Hi] = 0x1; r[Hi][0] = bitone; q.all[0][One] = 0b1; r->Hi() = 0x2; r.bits[1 .. 0] = 0b11 }",
            ),
            "unit",
        ),
        (&with("let x = r[Hi][4]"), "type-error: needs 4 < 4"),
        (&with("let x = r[hi]"), "type-error: has no field `hi`"),
        (&with("let x = r[3]"), "type-error: must be the name of a field"),
        (&with("let x = r[3 .. 0]"), "type-error: must be the name of a field"),
        (&with("let x = r.Hi"), "type-error: has no field `Hi`"),
        (&with("let x = nope[Hi]"), "type-error: `nope` is not defined"),
        (&with("let x = [r with Both = 0xF]"), "type-error: needs 4 == 5"),
        (&with("let x = { r[One] = bitone }"), "type-error: expected `bits(1)`"),
        (&with("let x = { let c = r; c[One] = 0b1 }"), "type-error: immutable"),
        (&with("let x = { r->Hi() = 0b1 }"), "type-error: needs 1 == 4"),
        ("bitfield b : bits(8) = { X : 8 }", "type-error: needs 8 < 8"),
        ("bitfield b : bits(8) = { X : 0 .. 3 }", "type-error: needs 3 <= 0"),
        ("bitfield b : bits(8) = { X : 0, X : 1 }", "type-error: appears twice"),
        ("bitfield b : bits(8) = { bits : 0 }", "type-error: names the whole"),
        ("bitfield b : int = { X : 0 }", "type-error: holds a bit vector"),
    ]);
}

#[test]
fn both_sides_of_a_mapping_agree() {
    let clause = |clause: &str| {
        format!(
            "$include <hex_bits.sail>\nenum e = {{A, B}} mapping flag : e <-> bits(1) = {{ A <-> 0b0, B <-> 0b1 }}
             val widen : bits(2) <-> bits(3) union op = {{ J : (bits(6), e), K : nat, T : bool }} register R : bits(1)
             val code : op <-> bits(8) val text : op <-> string mapping clause {clause}"
        )
    };
    with_prelude(&[
        (&clause("code = J(x, f) <-> 0b1 @ x @ flag(f)"), OK),
        (&clause("code = J(hi @ lo, A) <-> lo : bits(2) @ 0b11 @ hi : bits(4)"), OK),
        (&clause("code = J(x, B) if x != 0b000000 <-> x[2 .. 0] @ 0b11 @ x[5 .. 3] if R == 0b1"), OK),
        (&clause("code = J(widen(x) @ 0b000, A) <-> x @ 0b000000"), OK),
        (&clause("code = J(widen(x : bits(3)) @ 0x0, A) <-> x @ 0b00000"), OK),
        (&clause("code = forwards K(_) => 0x00"), OK),
        (&clause("code = K(n) if n > 0 => 0x00"), OK),
        (&clause("code = backwards v => K(unsigned(v))"), OK),
        (&clause("text = J(x, A) <-> \"j \" ^ hex_bits_6(x)"), OK),
        (
            &clause("text = J(x, A) <-> \"j \" ^ hex_bits_5(x)"),
            "type-error: `x` is a `bits(6)` on the left, but a `bits(5)`",
        ),
        (&clause("text = J(x, A) <-> \"j \" ^ x"), "type-error: but a `string` on the right"),
        (&clause("code = J(x, f) <-> 0b11 @ x @ flag(f)"), "type-error: `x` is a `bits(6)` on the left"),
        (&clause("code = J(x, A) <-> 0b1 @ x : bits(6)"), "type-error: needs 1 + 6 == 8"),
        (&clause("code = J(x, f) <-> 0b11 @ x"), "type-error: `f` is on only one side"),
        (&clause("code = J(x, _) <-> 0b11 @ x"), "type-error: cannot stand beside `<->`"),
        (&clause("code = J(x @ x, A) <-> 0b11 @ x"), "type-error: appears twice"),
        (&clause("code = J(x @ y, A) <-> 0b11 @ y @ x"), "type-error: only one part"),
        (&clause("code = J(x, A) <-> x[7 .. 0]"), "type-error: it has no bit 7"),
        (&clause("code = J(R @ 0b00000, A) <-> R @ 0b0000000"), "type-error: already declared as a register"),
        (&clause("code = J(x, A) if x <-> 0b11 @ x"), "type-error: expected `bool`"),
        (&clause("code = J(x @ y, A) <-> x : bits(3) @ y : bits(3) @ flag(3) @ 0b1"), "type-error: expected `e`"),
        (&clause("code = backwards v => K(signed(v))"), "type-error: fails for"),
        (&clause("text = K(n) <-> flag(n)"), "type-error: cannot match"),
        ("mapping m : bit <-> {1, 2} = { bitone <-> 3 }", "type-error: needs 3 in {1, 2}"),
        ("mapping m : bit <-> nat = { bitone <-> (-1 : int) }", "type-error: does not fit `nat`"),
        ("val a : bit <-> int mapping m : nat <-> string = { a(bitone) <-> \"a\" }", "type-error: does not fit `nat`"),
        ("mapping m : {'n, 'n < 3. (int('n), bit)} <-> bit = { (2, v) <-> v }", OK),
        ("mapping m : {'n, 'n < 3. (int('n), bit)} <-> bit = { (3, v) <-> v }", "type-error: cannot match"),
        ("mapping m : nat <-> int = { (x : int) <-> x }", "type-error: `x` is a `nat` on the left"),
    ]);
}

#[test]
fn a_mapping_is_called_and_matched_in_either_direction() {
    let with = |rest: &str| {
        format!("val m : forall 'n, 'n > 0. (int('n), bit) <-> bits('n) val w : bits(2) <-> bits(3) {rest}")
    };
    with_prelude(&[
        (
            &with("let x = (m(4, bitone), m(0b11), w(0b11), w(0b111), w_forwards_matches(0b11))"),
            "(bits(4), (int(2), bit), bits(3), bits(2), bool)",
        ),
        (&with("overload f = {w, not_bool} let x = (f(0b111), f(true))"), "(bits(2), bool(false))"),
        (&with("let x = match 0b11 { w(y) => y }"), "bits(3)"),
        (&with("let x = match 0xF { m(n, _) => n }"), "int(4)"),
        (&with("let x = match sail_zeros(0) { m(n, _) => n }"), "type-error: needs 0 > 0"),
        (&with("let x = w(true)"), "type-error: fits neither direction"),
        (&with("let x = w(0xF)"), "type-error: needs 4 == 2"),
        (&with("function w_forwards(x) = 0b0 @ x"), OK),
        (&with("function w(x) = x"), "type-error: as a mapping"),
        (&with("mapping w : bits(2) <-> bits(3) = { x <-> 0b0 @ x }"), OK),
        (&with("mapping w : bits(2) <-> bits(4) = { x <-> 0b00 @ x }"), "type-error: the `val` says"),
        ("val m : bits(1) <-> bitvector(1)", "type-error: both sides"),
        ("mapping m = { 1 <-> 2 }", "type-error: needs a `val`"),
        ("scattered mapping m : bit <-> bool mapping clause m = bitone <-> true let x = m(true)", "bit"),
    ]);
}

#[test]
fn options_symbols_and_smaller_forms() {
    let wide = "$option --abstract-types\ntype w : Int constraint w in {8, 16}";
    with_prelude(&[
        (&format!("{wide} let x : bits(w) = sail_zeros(sizeof(w)) let y = x[7]"), "bit"),
        (&format!("{wide} function f(x : bits(w)) -> bit = x[8]"), "type-error: fails for w = 8"),
        (&format!("{wide} constraint w > 16"), "type-error: contradict each other"),
        ("type w : Int", "type-error: needs a definition"),
        ("$option -strict_var\nlet x = { y = 1; y }", "type-error: only `var`"),
        ("$option -c_prefix p -D FAST\n$ifdef FAST\nlet x = 1\n$endif any text", "int(1)"),
        ("$ifdef FEATURE_IMPLICITS\n$ifdef _VECTOR\n$ifndef _DEFAULT_INC\nlet x = 1\n$endif\n$endif\n$endif", "int(1)"),
        ("$ifdef X", "syntax-error: expected `$endif`"),
        ("$include_error too old", "syntax-error: too old"),
        ("$option -string_literal_type\nlet x = (\"a\", concat_str(\"a\", \"b\"))", "(string_literal, string)"),
        ("let x : string_literal = \"a\"", "type-error: does not fit"),
        ("$include <real.sail>\nlet x = -0.5 * to_real(2)", "real"),
        ("$include <real.sail>\nlet x = 0.5 + 1", "type-error: no overload"),
        ("$[note { text = \"]\\\"\" }] let x = (__LINE__, __FILE__)", "(int(3), string)"),
        ("function { n => n } f(n : nat) -> nat = n termination_measure f while 1, repeat 2", OK),
        ("function f(n : nat) -> nat = n termination_measure f n = n > 0", "type-error: expected `int`"),
        ("function f() -> unit = while termination_measure { 1 } true do ()", OK),
        ("val cast f : int -> bit let x : bit = 1", "type-error: expected `bit`"),
        ("let x : bits(ite(1 < 2, 4, 8)) = 0xF", "bits(4)"),
        ("let x = _not_check(1 : nat)", "type-error: is well-typed"),
        ("function sail_ones(n) = sail_zeros(n)", "type-error: a function with a body"),
        ("function undefined_int(x : bit) -> bit = x let x = undefined_int(bitone)", "bit"),
        ("let x = undefined_range(1, 0)", "type-error: needs 1 <= 0"),
        ("let x = match \"a\" { \"a\" ^ rest => rest }", "string"),
    ]);
}

#[test]
fn every_file_of_the_library_can_be_included_alone_and_twice() {
    let files = "arith elf exception exception_basic flow generic_equality hex_bits hex_bits_signed mapping mono_rewrites \
                 option real regfp result reverse_endianness smt string vector vector_dec vector_inc";
    for file in files.split_whitespace() {
        let program = format!("$include <{file}.sail>\n$include <{file}.sail>\nlet x = ()");
        crate::support::assert_types("sail", &[(&program, "unit")]);
    }
}

#[test]
fn what_depends_on_something_skipped_is_skipped_and_the_rest_is_checked() {
    let program = "$include <prelude_of_another.sail>
        outcome fetch : unit -> int = { val helper : unit -> unit }
        instantiation fetch with 'a = register(int), g = h
        val next : unit -> int function next() = fetch()
        val same : bit -> bit overload step = {same, absent}
        function other() -> int = step(next())
        function either(x : int) -> int = let y = x in match y { 1 | 2 => 0 }
        let fine = next()";
    let report = whytype::check("sail", program).unwrap();
    let named = [
        "<prelude_of_another.sail>",
        "outcomes",
        "outcomes",
        "`function next`",
        "`overload step`",
        "`function other`",
        "alternatives",
    ];
    assert_eq!(report.messages().count(), named.len());
    assert!(
        report.messages().zip(named).all(|(message, name)| message.contains(name)),
        "{:?}",
        Vec::from_iter(report.messages())
    );
    assert_eq!((report.verdict(), report.type_text().as_deref()), (whytype::Verdict::Unsupported, Some("int")));
    assert_eq!(report.audit(), Vec::<String>::new());
    let wrong = whytype::check("sail", &format!("{program} function wrong() -> bit = next()")).unwrap();
    assert_eq!(wrong.verdict(), whytype::Verdict::TypeError);
}
