//! Random functions with tests, mutation and jumps. One that is accepted is run on every input, and must not go wrong.

use std::rc::Rc;

use fastrand::Rng;
use whytype::Verdict;

const DECLARATIONS: &str = "$include <arith.sail>
union exception = { Stop : unit }
register r : range(0, 4) = 0
val bump : unit -> bool
val use : range(0, 2) -> unit
";

/// Why a statement does not reach its end.
enum Jump {
    Return,
    Throw,
    /// An assertion fails, or a loop has run for long enough.
    Halt,
    /// A number is outside its type.
    Wrong,
}

/// The register `r`, and the variables from the outermost on.
type Store = Vec<i64>;

type Meaning<T> = dyn Fn(&mut Store) -> Result<T, Jump>;

/// A phrase as Sail writes it, and what it does.
struct Code<T>(String, Rc<Meaning<T>>);

fn code<T>(text: String, run: impl Fn(&mut Store) -> Result<T, Jump> + 'static) -> Code<T> {
    Code(text, Rc::new(run))
}

fn within(value: i64, highest: i64) -> Result<i64, Jump> {
    if (0..=highest).contains(&value) { Ok(value) } else { Err(Jump::Wrong) }
}

/// Runs `body` with one more variable.
fn with<T>(store: &mut Store, value: i64, body: &dyn Fn(&mut Store) -> T) -> T {
    store.push(value);
    let outcome = body(store);
    store.pop();
    outcome
}

struct Generator {
    random: Rng,
    /// For each place in the store, whether it can be assigned to.
    mutable: Vec<bool>,
}

impl Generator {
    fn name(place: usize) -> String {
        if place == 0 { "r".to_owned() } else { format!("x{place}") }
    }

    fn number(&mut self, depth: u32) -> Code<i64> {
        match self.random.u32(..if depth == 0 { 4 } else { 7 }) {
            0 => {
                let value = self.random.i64(0..4);
                code(value.to_string(), move |_| Ok(value))
            }
            1..=3 => {
                let place = self.random.usize(..self.mutable.len()).max(self.random.usize(..self.mutable.len()));
                code(Self::name(place), move |store| Ok(store[place]))
            }
            4 | 5 => {
                let (Code(a, left), Code(b, right)) = (self.number(depth - 1), self.number(0));
                let (sign, factor) = if self.random.bool() { ('+', 1) } else { ('-', -1) };
                code(format!("({a} {sign} {b})"), move |store| Ok(left(store)? + factor * right(store)?))
            }
            _ => {
                let (Code(c, test), Code(a, yes), Code(b, no)) =
                    (self.condition(depth - 1), self.number(0), self.number(0));
                code(
                    format!("(if {c} then {a} else {b})"),
                    move |store| if test(store)? { yes(store) } else { no(store) },
                )
            }
        }
    }

    fn condition(&mut self, depth: u32) -> Code<bool> {
        match self.random.u32(..if depth == 0 { 7 } else { 10 }) {
            0 => code("bump()".to_owned(), |store| {
                store[0] = (store[0] + 3) % 5;
                Ok(store[0] % 2 == 0)
            }),
            choice @ 1..=6 => {
                let (Code(a, left), Code(b, right)) = (self.number(depth), self.number(0));
                let sign = ["<", "<=", ">", ">=", "==", "!="][choice as usize - 1];
                code(format!("{a} {sign} {b}"), move |store| {
                    let (a, b) = (left(store)?, right(store)?);
                    Ok([a < b, a <= b, a > b, a >= b, a == b, a != b][choice as usize - 1])
                })
            }
            choice => {
                let (Code(a, left), Code(b, right)) = (self.condition(depth - 1), self.condition(0));
                match choice {
                    7 => code(format!("({a}) & ({b})"), move |store| Ok(left(store)? && right(store)?)),
                    8 => code(format!("({a}) | ({b})"), move |store| Ok(left(store)? || right(store)?)),
                    _ => code(format!("not_bool({a})"), move |store| Ok(!left(store)?)),
                }
            }
        }
    }

    fn block_with(&mut self, is_mutable: bool, depth: u32) -> (String, Code<()>) {
        self.mutable.push(is_mutable);
        let block = (Self::name(self.mutable.len() - 1), self.block(depth));
        self.mutable.pop();
        block
    }

    /// The statements of a block, without its braces.
    fn block(&mut self, depth: u32) -> Code<()> {
        if depth == 0 {
            return self.simple_statement();
        }
        let (depth, Code(e, value)) = (depth - 1, self.number(1));
        match self.random.u32(..8) {
            0 | 1 => {
                let (x, Code(s, rest)) = self.block_with(false, depth);
                code(format!("let {x} = {e}; {s}"), move |store| value(store).and_then(|it| with(store, it, &*rest)))
            }
            2 => {
                let (x, Code(s, rest)) = self.block_with(true, depth);
                code(format!("var {x} : range(0, 4) = {e}; {s}"), move |store| {
                    within(value(store)?, 4).and_then(|it| with(store, it, &*rest))
                })
            }
            _ => {
                let (Code(a, first), Code(b, rest)) = (self.statement(depth), self.block(depth));
                code(format!("{a}; {b}"), move |store| first(store).and_then(|()| rest(store)))
            }
        }
    }

    fn simple_statement(&mut self) -> Code<()> {
        let (Code(e, value), place) = (self.number(1), self.random.usize(..self.mutable.len()));
        match self.random.u32(..8) {
            0 => code("return ()".to_owned(), |_| Err(Jump::Return)),
            1 => code("throw Stop()".to_owned(), |_| Err(Jump::Throw)),
            2 | 3 if self.mutable[place] => code(format!("{} = {e}", Self::name(place)), move |store| {
                store[place] = within(value(store)?, 4)?;
                Ok(())
            }),
            2..=4 => code("()".to_owned(), |_| Ok(())),
            _ => code(format!("use({e})"), move |store| within(value(store)?, 2).map(drop)),
        }
    }

    fn statement(&mut self, depth: u32) -> Code<()> {
        let (Code(c, test), Code(a, first), Code(b, second)) =
            (self.condition(1), self.block(depth / 2), self.block(0));
        match self.random.u32(..9) {
            0 => code(format!("assert({c})"), move |store| test(store)?.then_some(()).ok_or(Jump::Halt)),
            1 | 2 => code(
                format!("if {c} then return ()"),
                move |store| if test(store)? { Err(Jump::Return) } else { Ok(()) },
            ),
            3 => code(format!("if {c} then {{ {a} }}"), move |store| if test(store)? { first(store) } else { Ok(()) }),
            4 => code(format!("if {c} then {{ {a} }} else {{ {b} }}"), move |store| {
                if test(store)? { first(store) } else { second(store) }
            }),
            5 => code(format!("try {{ {a} }} catch {{ _ => {b} }}"), move |store| match first(store) {
                Err(Jump::Throw) => second(store),
                outcome => outcome,
            }),
            6 => code(format!("while {c} do {{ {a} }}"), move |store| {
                for _ in 0..8 {
                    if !test(store)? {
                        return Ok(());
                    }
                    first(store)?;
                }
                Err(Jump::Halt)
            }),
            7 => {
                let (Code(e, subject), literal) = (self.number(1), self.random.i64(0..3));
                code(format!("match {e} {{ {literal} if {c} => {{ {a} }}, _ => {b} }}"), move |store| {
                    if subject(store)? == literal && test(store)? { first(store) } else { second(store) }
                })
            }
            _ => self.foreach(depth / 2),
        }
    }

    fn foreach(&mut self, depth: u32) -> Code<()> {
        let [Code(a, from), Code(b, to), Code(c, by)] = [0, 0, 1].map(|depth| self.number(depth));
        let (x, Code(s, body)) = self.block_with(false, depth);
        code(format!("foreach ({x} from {a} to {b} by {c}) {{ {s} }}"), move |store| {
            let (first, last, step) = (from(store)?, to(store)?, by(store)?);
            let counters =
                Vec::from_iter((0..8).map(|round| first + round * step).take_while(|&counter| counter <= last));
            counters.iter().try_for_each(|&counter| with(store, counter, &*body))?;
            if counters.len() < 8 { Ok(()) } else { Err(Jump::Halt) }
        })
    }
}

#[test]
fn accepted_functions_do_not_go_wrong() {
    let mut generator = Generator { random: Rng::with_seed(1), mutable: vec![true, false, false] };
    let (mut proved, mut caught) = (0, 0);
    for round in 0..2500 {
        let Code(body, run) = generator.block(1 + round % 4);
        let program = format!("{DECLARATIONS}function f(x1 : range(-1, 3), x2 : range(0, 4)) -> unit = {{ {body} }}");
        let report = whytype::check("sail", &program).unwrap();
        let mut inputs = (0..125).map(|input| vec![input % 5, input / 5 % 5 - 1, input / 25]);
        let wrong = inputs.find(|input| matches!(run(&mut input.clone()), Err(Jump::Wrong)));
        match report.verdict() {
            Verdict::Ok => assert_eq!(wrong, None, "{program}"),
            verdict => assert_eq!(verdict, Verdict::TypeError, "{program}"),
        }
        if round % 10 == 0 {
            assert_eq!(report.audit(), Vec::<String>::new(), "{program}");
        }
        proved += usize::from(report.verdict() == Verdict::Ok && body.contains("use(x"));
        caught += usize::from(wrong.is_some());
    }
    println!("accepted with a proof about a variable: {proved}; going wrong: {caught}");
    assert!(proved >= 25 && caught >= 250);
}
