//! What instruction-set models use: scattered definitions, bitfields, mappings, options and the larger library.

use super::{OK, PRELUDE};
use crate::assert_transcript;
use crate::support::Transcript;

#[test]
fn answers_and_errors() {
    assert_transcript!(
        "sail",
        [
            each_clause_is_checked_where_it_stands,
            a_bitfield_knows_the_width_of_each_field,
            both_sides_of_a_mapping_agree,
            a_mapping_is_called_and_matched_in_either_direction,
            options_symbols_and_smaller_forms,
            every_file_of_the_library_can_be_included_alone_and_twice
        ]
    );
}

fn each_clause_is_checked_where_it_stands(programs: &mut Transcript) {
    let model = |rest: &str| format!("scattered union op val run : op -> nat union clause op = Nop : unit {rest}");
    programs.types_after(PRELUDE, &[
        (
            &model(
                "function clause run(Nop()) = 0 end run end op union clause op = Wait : nat function clause run Wait(n) = n",
            ),
            OK,
        ),
        (&model("union clause op = Go : { far : bool, n : nat } function clause run(Go(g) if g.far) = g.n"), OK),
        (&model("function clause run(Nop()) = -1"), "type-error"),
        (&model("function clause run(Late()) = 0 union clause op = Late : unit"), "type-error"),
        (&model("union clause op = Nop : int"), "type-error"),
        (&model("union clause op = Twice : list(op)"), "type-error"),
        (&model("type late = int union clause op = Go : { n : late }"), "type-error"),
        (&model("function clause run(_) = 0 function run(_) = 1"), "type-error"),
        (&model("function run(_) = 1 function clause run(_) = 0"), "type-error"),
        (&model("function clause walk(x : int) -> int = 0"), "type-error"),
        (&model("end run"), "type-error"),
        (&model("register r : op"), "type-error"),
        ("scattered union u('a : Type) union clause u = One : 'a let x = One(1)", "u(int(1))"),
        ("scattered union u", "type-error"),
        ("scattered enum e enum clause e = A let x = A", "e"),
        ("scattered enum e enum clause e = A let x = num_of_e(A)", "type-error"),
        ("scattered enum e enum clause e = A let x : e = undefined", "type-error"),
        ("union u = { A : unit } union clause u = B : unit", "type-error"),
    ]);
}

fn a_bitfield_knows_the_width_of_each_field(programs: &mut Transcript) {
    let with = |rest: &str| {
        format!(
            "type top : Int = 16 bitfield f : bits(top) = {{ Hi : (top - 1) .. 12, One : 3, Both : (11 .. 8 @ 0), }}
             bitfield g : bits(2) = {{ Hi : 1 }} struct s = {{ all : vector(2, f) }} register r : f register q : s {rest}"
        )
    };
    programs.types_after(PRELUDE, &[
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
        (&with("let x = r[Hi][4]"), "type-error"),
        (&with("let x = r[hi]"), "type-error"),
        (&with("let x = r[3]"), "type-error"),
        (&with("let x = r[3 .. 0]"), "type-error"),
        (&with("let x = r.Hi"), "type-error"),
        (&with("let x = nope[Hi]"), "type-error"),
        (&with("let x = [r with Both = 0xF]"), "type-error"),
        (&with("let x = { r[One] = bitone }"), "type-error"),
        (&with("let x = { let c = r; c[One] = 0b1 }"), "type-error"),
        (&with("let x = { r->Hi() = 0b1 }"), "type-error"),
        ("bitfield b : bits(8) = { X : 8 }", "type-error"),
        ("bitfield b : bits(8) = { X : 0 .. 3 }", "type-error"),
        ("bitfield b : bits(8) = { X : 0, X : 1 }", "type-error"),
        ("bitfield b : bits(8) = { bits : 0 }", "type-error"),
        ("bitfield b : int = { X : 0 }", "type-error"),
    ]);
}

fn both_sides_of_a_mapping_agree(programs: &mut Transcript) {
    let clause = |clause: &str| {
        format!(
            "$include <hex_bits.sail>\nenum e = {{A, B}} mapping flag : e <-> bits(1) = {{ A <-> 0b0, B <-> 0b1 }}
             val widen : bits(2) <-> bits(3) union op = {{ J : (bits(6), e), K : nat, T : bool }} register R : bits(1)
             val code : op <-> bits(8) val text : op <-> string mapping clause {clause}"
        )
    };
    programs.types_after(
        PRELUDE,
        &[
            (&clause("code = J(x, f) <-> 0b1 @ x @ flag(f)"), OK),
            (&clause("code = J(hi @ lo, A) <-> lo : bits(2) @ 0b11 @ hi : bits(4)"), OK),
            (&clause("code = J(x, B) if x != 0b000000 <-> x[2 .. 0] @ 0b11 @ x[5 .. 3] if R == 0b1"), OK),
            (&clause("code = J(widen(x) @ 0b000, A) <-> x @ 0b000000"), OK),
            (&clause("code = J(widen(x : bits(3)) @ 0x0, A) <-> x @ 0b00000"), OK),
            (&clause("code = forwards K(_) => 0x00"), OK),
            (&clause("code = K(n) if n > 0 => 0x00"), OK),
            (&clause("code = backwards v => K(unsigned(v))"), OK),
            (&clause("text = J(x, A) <-> \"j \" ^ hex_bits_6(x)"), OK),
            (&clause("text = J(x, A) <-> \"j \" ^ hex_bits_5(x)"), "type-error"),
            (&clause("text = J(x, A) <-> \"j \" ^ x"), "type-error"),
            (&clause("code = J(x, f) <-> 0b11 @ x @ flag(f)"), "type-error"),
            (&clause("code = J(x, A) <-> 0b1 @ x : bits(6)"), "type-error"),
            (&clause("code = J(x, f) <-> 0b11 @ x"), "type-error"),
            (&clause("code = J(x, _) <-> 0b11 @ x"), "type-error"),
            (&clause("code = J(x @ x, A) <-> 0b11 @ x"), "type-error"),
            (&clause("code = J(x @ y, A) <-> 0b11 @ y @ x"), "type-error"),
            (&clause("code = J(x, A) <-> x[7 .. 0]"), "type-error"),
            (&clause("code = J(R @ 0b00000, A) <-> R @ 0b0000000"), "type-error"),
            (&clause("code = J(x, A) if x <-> 0b11 @ x"), "type-error"),
            (&clause("code = J(x @ y, A) <-> x : bits(3) @ y : bits(3) @ flag(3) @ 0b1"), "type-error"),
            (&clause("code = backwards v => K(signed(v))"), "type-error"),
            (&clause("text = K(n) <-> flag(n)"), "type-error"),
            ("mapping m : bit <-> {1, 2} = { bitone <-> 3 }", "type-error"),
            ("mapping m : bit <-> nat = { bitone <-> (-1 : int) }", "type-error"),
            ("val a : bit <-> int mapping m : nat <-> string = { a(bitone) <-> \"a\" }", "type-error"),
            ("mapping m : {'n, 'n < 3. (int('n), bit)} <-> bit = { (2, v) <-> v }", OK),
            ("mapping m : {'n, 'n < 3. (int('n), bit)} <-> bit = { (3, v) <-> v }", "type-error"),
            ("mapping m : nat <-> int = { (x : int) <-> x }", "type-error"),
        ],
    );
}

fn a_mapping_is_called_and_matched_in_either_direction(programs: &mut Transcript) {
    let with = |rest: &str| {
        format!("val m : forall 'n, 'n > 0. (int('n), bit) <-> bits('n) val w : bits(2) <-> bits(3) {rest}")
    };
    programs.types_after(
        PRELUDE,
        &[
            (
                &with("let x = (m(4, bitone), m(0b11), w(0b11), w(0b111), w_forwards_matches(0b11))"),
                "(bits(4), (int(2), bit), bits(3), bits(2), bool)",
            ),
            (&with("overload f = {w, not_bool} let x = (f(0b111), f(true))"), "(bits(2), bool(false))"),
            (&with("let x = match 0b11 { w(y) => y }"), "bits(3)"),
            (&with("let x = match 0xF { m(n, _) => n }"), "int(4)"),
            (&with("let x = match sail_zeros(0) { m(n, _) => n }"), "type-error"),
            (&with("let x = w(true)"), "type-error"),
            (&with("let x = w(0xF)"), "type-error"),
            (&with("function w_forwards(x) = 0b0 @ x"), OK),
            (&with("function w(x) = x"), "type-error"),
            (&with("mapping w : bits(2) <-> bits(3) = { x <-> 0b0 @ x }"), OK),
            (&with("mapping w : bits(2) <-> bits(4) = { x <-> 0b00 @ x }"), "type-error"),
            ("val m : bits(1) <-> bitvector(1)", "type-error"),
            ("mapping m = { 1 <-> 2 }", "type-error"),
            ("scattered mapping m : bit <-> bool mapping clause m = bitone <-> true let x = m(true)", "bit"),
        ],
    );
}

fn options_symbols_and_smaller_forms(programs: &mut Transcript) {
    let wide = "$option --abstract-types\ntype w : Int constraint w in {8, 16}";
    programs.types_after(
        PRELUDE,
        &[
            (&format!("{wide} let x : bits(w) = sail_zeros(sizeof(w)) let y = x[7]"), "bit"),
            (&format!("{wide} function f(x : bits(w)) -> bit = x[8]"), "type-error"),
            (&format!("{wide} constraint w > 16"), "type-error"),
            ("type w : Int", "type-error"),
            ("$option -strict_var\nlet x = { y = 1; y }", "type-error"),
            ("$option -c_prefix p -D FAST\n$ifdef FAST\nlet x = 1\n$endif any text", "int(1)"),
            (
                "$ifdef FEATURE_IMPLICITS\n$ifdef _VECTOR\n$ifndef _DEFAULT_INC\nlet x = 1\n$endif\n$endif\n$endif",
                "int(1)",
            ),
            ("$ifdef X", "syntax-error"),
            ("$include_error too old", "syntax-error"),
            ("$option -string_literal_type\nlet x = (\"a\", concat_str(\"a\", \"b\"))", "(string_literal, string)"),
            ("let x : string_literal = \"a\"", "type-error"),
            ("$include <real.sail>\nlet x = -0.5 * to_real(2)", "real"),
            ("$include <real.sail>\nlet x = 0.5 + 1", "type-error"),
            ("$[note { text = \"]\\\"\" }] let x = (__LINE__, __FILE__)", "(int(3), string)"),
            ("function { n => n } f(n : nat) -> nat = n termination_measure f while 1, repeat 2", OK),
            ("function f(n : nat) -> nat = n termination_measure f n = n > 0", "type-error"),
            ("function f() -> unit = while termination_measure { 1 } true do ()", OK),
            ("val cast f : int -> bit let x : bit = 1", "type-error"),
            ("let x : bits(ite(1 < 2, 4, 8)) = 0xF", "bits(4)"),
            ("let x = _not_check(1 : nat)", "type-error"),
            ("function sail_ones(n) = sail_zeros(n)", "type-error"),
            ("function undefined_int(x : bit) -> bit = x let x = undefined_int(bitone)", "bit"),
            ("let x = undefined_range(1, 0)", "type-error"),
            ("let x = match \"a\" { \"a\" ^ rest => rest }", "string"),
        ],
    );
}

fn every_file_of_the_library_can_be_included_alone_and_twice(programs: &mut Transcript) {
    let files = "arith elf exception exception_basic flow generic_equality hex_bits hex_bits_signed mapping mono_rewrites \
                 option real regfp result reverse_endianness smt string vector vector_dec vector_inc";
    for file in files.split_whitespace() {
        let program = format!("$include <{file}.sail>\n$include <{file}.sail>\nlet x = ()");
        programs.types(&[(&program, "unit")]);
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
