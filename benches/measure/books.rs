//! The table `books`: rule books that run, beside OCaml and beside the same rules in Prolog.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::choice::chosen;
use crate::process::{Fallible, compare, ocamlc, whytype};

#[derive(Clone, Copy)]
struct Case {
    name: &'static str,
    book: &'static str,
    command: &'static str,
    /// The larger one. The smaller is a tenth of it.
    size: usize,
    program: fn(usize) -> String,
    /// The program as a term of `rules.pl`, with what is asked about it.
    query: fn(usize) -> String,
    is_ocaml: bool,
}

const CASES: [Case; 2] = [
    Case {
        name: "hm-lets",
        book: "hm",
        command: "check",
        size: 5000,
        program: lets,
        query: lets_query,
        is_ocaml: true,
    },
    Case { name: "imp-loop", book: "imp", command: "run", size: 5000, program: sum, query: sum_query, is_ocaml: false },
];

fn lets(n: usize) -> String {
    let lets: String = (1..=n).map(|this| format!("let step{this} = same step{} in\n", this - 1)).collect();
    format!("let same = fun a -> a in let step0 = same true in\n{lets}step{n}\n")
}

fn lets_query(n: usize) -> String {
    let lets: String =
        (1..=n).map(|this| format!("let(step{this}, app(var(same), var(step{})),\n", this - 1)).collect();
    let opening = "let(same, fun(a, var(a)), let(step0, app(var(same), bool(true)),";
    format!("check({opening}\n{lets}var(step{n}){}).\n", ")".repeat(n + 2))
}

/// Each round of the loop applies twelve rules.
fn sum(rounds: usize) -> String {
    format!("i := 0; s := 0; while i < {rounds} do s := s + i; i := i + 1 end\n")
}

fn sum_query(rounds: usize) -> String {
    let body = "seq(assign(s, plus(var(s), var(i))), assign(i, plus(var(i), num(1))))";
    format!("run(seq(assign(i, num(0)), seq(assign(s, num(0)), while(less(var(i), num({rounds})), {body})))).\n")
}

pub fn table(scratch: &Path) -> Fallible<()> {
    println!("| Case | whytype | Growth of time / memory | `ocamlc -i` | SWI-Prolog |\n|---|---|---|---|---|");
    for case in chosen(&CASES, |case| case.name) {
        let path = |size: usize| scratch.join(format!("program{size}.{}", case.book));
        let ours = |size: usize| -> Fallible<Command> {
            fs::write(path(size), (case.program)(size))?;
            let mut command = whytype();
            command.args([case.command, "--lang", case.book]).arg(path(size));
            Ok(command)
        };
        let [small, large] = compare(&mut ours(case.size / 10)?, 10, &mut ours(case.size)?, 7, scratch)?;
        let growth = (large.processor_seconds / small.processor_seconds, large.peak_megabytes / small.peak_megabytes);
        // A rival's time is given as a multiple of ours in the same turns.
        let rival = |mut command: Command| -> Fallible<String> {
            let [ours, theirs] = compare(&mut ours(case.size)?, 1, &mut command, 7, scratch)?;
            Ok(format!("{:.1} ({})", theirs.wall_seconds / ours.wall_seconds, theirs.time_and_memory()))
        };
        let query = scratch.join("query.pl");
        fs::write(&query, (case.query)(case.size))?;
        let mut prolog = Command::new("swipl");
        prolog.args(["-O", concat!(env!("CARGO_MANIFEST_DIR"), "/benches/rules.pl"), "--"]).arg(query);
        let ocaml = if case.is_ocaml { rival(ocamlc(&path(case.size)))? } else { String::new() };
        println!(
            "| {} | {} | {:.0} / {:.0} | {ocaml} | {} |",
            case.name,
            large.time_and_memory(),
            growth.0,
            growth.1,
            rival(prolog)?
        );
    }
    Ok(())
}
