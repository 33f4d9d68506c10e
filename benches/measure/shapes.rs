//! Well-typed programs of any size. The PicoML ones are OCaml too.

#[derive(Clone, Copy)]
pub struct Shape {
    pub name: &'static str,
    pub extension: &'static str,
    pub program: fn(usize) -> String,
}

pub const SHAPES: [Shape; 11] = [
    Shape { name: "picoml-defs", extension: "pml", program: picoml_defs },
    Shape { name: "picoml-lets", extension: "pml", program: picoml_lets },
    Shape { name: "picoml-sum", extension: "pml", program: picoml_sum },
    Shape { name: "simplescala-defs", extension: "simplescala", program: simplescala_defs },
    Shape { name: "v-lets", extension: "v", program: v_lets },
    Shape { name: "flang-defs", extension: "fl", program: flang_defs },
    Shape { name: "sail-defs", extension: "sail", program: sail_defs },
    Shape { name: "sail-model", extension: "sail", program: sail_model },
    Shape { name: "ocaml-defs", extension: "ml", program: picoml_defs },
    Shape { name: "ocaml-and", extension: "ml", program: ocaml_and },
    Shape { name: "stlc-sum", extension: "stlc", program: stlc_sum },
];

/// `first`, then a line for each number from 1 to `n` and the number before it, then `last`.
fn lines(first: &str, n: usize, line: fn(usize, usize) -> String, last: &str) -> String {
    let middle: Vec<_> = (1..=n).map(|this| line(this, this - 1)).collect();
    format!("{first}\n{}\n{last}\n", middle.join("\n"))
}

/// Many polymorphic definitions, each of which uses the last.
fn picoml_defs(n: usize) -> String {
    let first = "type 'a pile = Bare | Top of 'a * 'a pile;;\nlet sift0 keep = fun pile -> Bare;;";
    let line = |this, last| {
        format!(
            "let rec sift{this} keep = fun pile -> match pile with Bare -> Bare | Top (item, rest) -> \
             if keep item > {this} then Top (item, sift{this} keep rest) else sift{last} keep rest;;"
        )
    };
    lines(first, n, line, "")
}

/// One long context.
fn picoml_lets(n: usize) -> String {
    let first = "let result = let same = fun a -> a in let step0 = same true in";
    lines(first, n, |this, last| format!("let step{this} = same step{last} in"), &format!("step{n};;"))
}

/// One large set of constraints.
fn picoml_sum(n: usize) -> String {
    lines("let total = fun weigh -> fun base -> 0", n, |this, _| format!("+ weigh ({this} * base)"), ";;")
}

fn simplescala_defs(n: usize) -> String {
    let first = "algebraic Pile[T] = Bare(Unit) | Top((T, Pile[T]))\ndef height0[T](pile: Pile[T]): Int = 0";
    let line = |this, last| {
        format!(
            "def height{this}[T](pile: Pile[T]): Int = pile match {{ case Top(both) => both match \
             {{ case (item, rest) => height{last}(rest) + {this} }} case Bare(nothing) => 0 }}"
        )
    };
    lines(first, n, line, &format!("height{n}(Top((1, Bare(unit))))"))
}

/// Every function is polymorphic in a record.
fn v_lets(n: usize) -> String {
    let line =
        |this, last| format!("let read{this} = fn row => match ({this}, read{last} row) with (_, found) -> found in");
    lines("let read0 = fn row => get #key row in", n, line, &format!("read{n} {{key: true, other: 0}}"))
}

fn flang_defs(n: usize) -> String {
    let line = |this, last| {
        format!(
            "fun height{this} [t] (pile : List[t]) -> Integer = \
             case pile of {{ _ :: rest => height{last} [t] rest + {this} }} {{ Nil => 0 }} end;"
        )
    };
    let first = "fun height0 [t] (pile : List[t]) -> Integer = 0;";
    lines(first, n, line, &format!("height{n} [Integer] (1 :: Nil [Integer])"))
}

/// Every function needs flow typing and proofs of its own.
fn sail_defs(n: usize) -> String {
    let line = |this, _| {
        let (half, top) = (this + 1, 2 * this + 1);
        format!(
            "val turn{this} : range(0, {top}) -> range(0, {top})\n\
             function turn{this} angle = if angle < {half} then angle + {half} else angle - {half}"
        )
    };
    lines("default Order dec\n$include <prelude.sail>", n, line, "")
}

/// An instruction set, with three lines for each instruction and a new control register for every fiftieth.
fn sail_model(n: usize) -> String {
    let first = "default Order dec\n$include <prelude.sail>\n\
                 enum size = { Byte, Half } mapping size_bit : size <-> bits(1) = { Byte <-> 0b0, Half <-> 0b1 }\n\
                 val widen : forall 'n 'm, 'm >= 'n. (implicit('m), bits('n)) -> bits('m)\n\
                 register cells : vector(32, bits(64))\n\
                 scattered union op val code : op <-> bits(32) val run : op -> unit";
    let line = |this: usize, last: usize| {
        let group = last / 50;
        let control = format!(
            "bitfield Control{group} : bits(64) = {{ On : 0, Mode : 4 .. 1 }} register control{group} : Control{group}\n\
             let limit{group} : range(0, 31) = 7\n"
        );
        format!(
            "{}union clause op = Op{this} : (bits(5), bits(10), size)\n\
             mapping clause code = Op{this}(to, high @ low, s) <-> 0x{:04X} @ low : bits(4) @ to @ size_bit(s) @ high : bits(6)\n\
             function clause run(Op{this}(to, value, _)) = let i = unsigned(to) in if control{group}[On] == 0b1 & i > limit{group} \
             then cells[i - 1] = cells[i] + widen(value[7 .. 0])",
            if last.is_multiple_of(50) { &control } else { "" },
            this % 0x10000
        )
    };
    lines(first, n, line, "end op")
}

/// One definition of many functions, each of which has all the others in its context.
fn ocaml_and(n: usize) -> String {
    lines("let rec down0 n = n", n, |this, last| format!("and down{this} n = down{last} (n - 1)"), "")
}

/// For a rule book.
fn stlc_sum(n: usize) -> String {
    lines("λweigh:int → int. λbase:int. 0", n, |this, _| format!("+ weigh ({this} × base)"), "")
}
