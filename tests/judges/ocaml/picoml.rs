//! OCaml judges the verdict, the principal type and the value of generated PicoML programs.

use whytype::{Report, Verdict};

use super::toplevel;
use crate::support::canonical;
use crate::support::picoml::{OCAML_PRELUDE, Program, program};

const PROGRAMS: u64 = 4000;
const BETWEEN: &str = "@@@";

/// What OCaml says to each program. It runs those that have a value in whytype.
fn ask(programs: &[Program], reports: &[Report]) -> Vec<String> {
    let mut script = format!("{OCAML_PRELUDE}\n");
    for (program, report) in programs.iter().zip(reports) {
        script += &format!("let it = print_endline \"{BETWEEN}\";;\ninclude struct {} end;;\n", program.ocaml);
        if report.verdict() == Verdict::Ok {
            script += "it ();;\n";
        }
    }
    toplevel(&script).split(BETWEEN).skip(1).map(str::to_owned).collect()
}

#[test]
fn ocaml_agrees_on_generated_programs() {
    let programs: Vec<_> = (0..PROGRAMS).map(program).collect();
    let reports: Vec<_> =
        programs.iter().map(|program| whytype::run("picoml", &program.picoml, 2000).unwrap()).collect();
    // The toplevel slows down as its environment grows, so each batch gets a new one.
    let answers: Vec<_> =
        programs.chunks(100).zip(reports.chunks(100)).flat_map(|(programs, reports)| ask(programs, reports)).collect();
    assert_eq!(answers.len(), programs.len());

    let (mut well_typed, mut polymorphic, mut evaluated) = (0, 0, 0);
    for (seed, ((program, report), answer)) in programs.iter().zip(&reports).zip(answers).enumerate() {
        let case = format!("seed {seed}\n{}\nwhytype: {:?}\nOCaml: {answer}", program.picoml, report.messages().next());
        assert!(!answer.contains("Syntax error") && report.verdict() != Verdict::SyntaxError, "{case}");
        assert_eq!(report.verdict() == Verdict::TypeError, answer.contains("Error:"), "{case}");
        let answer = answer.split_whitespace().collect::<Vec<_>>().join(" ");
        let Some((_, rest)) = answer.split_once("val it : unit -> ").filter(|_| !answer.contains("Error:")) else {
            continue;
        };
        let (ty, rest) = rest.split_once(" = <fun>").unwrap();
        assert_eq!(canonical(&report.type_text().unwrap()), canonical(ty), "{case}");
        well_typed += 1;
        polymorphic += usize::from(ty.contains('\''));
        if let Some(value) = report.value_text() {
            assert_eq!(rest.split_once(" = ").map(|(_, value)| value), Some(value.as_str()), "{case}");
            evaluated += 1;
        }
    }
    println!(
        "{PROGRAMS} programs: {well_typed} well-typed, {polymorphic} of them polymorphic, {evaluated} values compared"
    );
    assert!((PROGRAMS / 3..PROGRAMS * 3 / 4).contains(&well_typed) && polymorphic > 500 && evaluated > 500);
}
