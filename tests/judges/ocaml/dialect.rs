//! OCaml judges the verdicts and types of the dialect: for generated programs, for the suite's tables, and the library.

use std::process::Command;

use whytype::Verdict;

use super::toplevel;
use crate::support::ocaml::program;
use crate::support::ocaml::tables::{CHECKED, LEFT_OUT};
use crate::support::{canonical, folder_with, root, run};

const PROGRAMS: u64 = 3000;
const BETWEEN: &str = "@@@";

/// What OCaml says to each program, on one line. It reads them from files, so that an error ends only one.
fn ask(programs: &[String]) -> Vec<String> {
    let names: Vec<_> = (0..programs.len()).map(|index| format!("p{index}.ml")).collect();
    let folder =
        folder_with(&names.iter().zip(programs).map(|(name, text)| (&name[..], &text[..])).collect::<Vec<_>>());
    let read = |name| format!("let () = print_endline \"{BETWEEN}\";;\n#use {:?};;\n", folder.path().join(name));
    let answers = toplevel(&names.iter().map(read).collect::<String>());
    answers.split(BETWEEN).skip(1).map(|answer| answer.split_whitespace().collect::<Vec<_>>().join(" ")).collect()
}

/// What OCaml's compiler says of a program, on one line. Nothing is run.
fn interface(program: &str) -> String {
    let folder = folder_with(&[("p.ml", program)]);
    let ran = run(Command::new("ocamlc").args(["-i", "-w", "-a", "-color", "never", "p.ml"]).current_dir(&folder), b"");
    (ran.out + &ran.err).split_whitespace().collect::<Vec<_>>().join(" ")
}

fn verdict(answer: &str) -> Verdict {
    match answer.split_once("Error: ") {
        Some((_, message)) if message.starts_with("Syntax error") => Verdict::SyntaxError,
        Some(_) => Verdict::TypeError,
        None => Verdict::Ok,
    }
}

/// A type up to the names of its variables, and which of those are weak.
fn shape(ty: &str) -> (String, Vec<bool>) {
    (canonical(ty), ty.split('\'').skip(1).map(|variable| variable.starts_with('_')).collect())
}

#[test]
fn ocaml_agrees_on_generated_programs() {
    let programs: Vec<_> = (0..PROGRAMS).map(program).collect();
    let answers = programs.iter().map(|program| interface(program));
    let (mut verdicts, mut polymorphic, mut weak, mut wrong) = (Vec::new(), 0, 0, Vec::new());
    for (seed, (program, answer)) in programs.iter().zip(answers).enumerate() {
        let report = whytype::check("ocaml", program).unwrap();
        let theirs = answer.rsplit_once("val it : ").map(|(_, ty)| ty.replace("num", "int").replace("List.t", "list"));
        let ours = report.type_text().filter(|_| report.verdict() == Verdict::Ok);
        // Without its parentheses, a phrase may become an array's index or a label.
        let agrees = report.verdict() == verdict(&answer)
            || report.verdict() == Verdict::Unsupported && verdict(&answer) != Verdict::Ok;
        let findings = if seed % 4 == 0 { report.audit() } else { vec![] };
        if !agrees || ours.as_deref().map(shape) != theirs.as_deref().map(shape) || !findings.is_empty() {
            let said = report.messages().next();
            wrong.push(format!(
                "seed {seed}\n{program}whytype: {ours:?} {said:?} {findings:?}\nOCaml: {}",
                theirs.unwrap_or(answer)
            ));
        }
        verdicts.push(report.verdict());
        polymorphic += usize::from(ours.as_ref().is_some_and(|ty| ty.contains("'a")));
        weak += usize::from(ours.is_some_and(|ty| ty.contains("'_weak")));
    }
    wrong.sort_by_key(String::len);
    assert!(wrong.is_empty(), "{} differ:\n{}", wrong.len(), wrong[..wrong.len().min(10)].join("\n\n"));
    let count = |wanted| verdicts.iter().filter(|&&verdict| verdict == wanted).count();
    let [well, ill, unread, left_out] =
        [Verdict::Ok, Verdict::TypeError, Verdict::SyntaxError, Verdict::Unsupported].map(count);
    println!(
        "{PROGRAMS} programs: {well} well-typed ({polymorphic} polymorphic, {weak} weak), {ill} type errors, \
         {unread} syntax errors, {left_out} unsupported"
    );
    assert!(well > 900 && ill > 600 && polymorphic > 200 && weak > 50 && left_out < 40);
}

#[test]
fn ocaml_agrees_with_the_tables_of_the_suite() {
    for &(program, expected) in CHECKED.into_iter().flatten() {
        let answer = ask(&[program.to_owned()]).remove(0);
        let (wanted, ty) = match expected {
            "syntax-error" => (Verdict::SyntaxError, None),
            "type-error" => (Verdict::TypeError, None),
            _ => (Verdict::Ok, Some(expected)),
        };
        assert_eq!(verdict(&answer), wanted, "{program}\n{answer}");
        let last = answer.rsplit_once(" : ").and_then(|(_, rest)| rest.split(" = ").next());
        assert!(ty.is_none_or(|ty| Some(shape(ty)) == last.map(shape)), "{program}\n{answer}");
    }
    for &program in LEFT_OUT {
        assert_eq!(verdict(&ask(&[program.to_owned()])[0]), Verdict::Ok, "{program}");
    }
}

#[test]
fn the_library_has_the_types_that_ocaml_has() {
    let library = std::fs::read_to_string(root().join("src/lang/ocaml/library.txt")).unwrap();
    let (mut module, mut programs) = ("", Vec::new());
    for line in library.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
        match line.split_once(" : ") {
            Some((_, "?")) => {}
            Some((names, _)) => programs.extend(names.split(' ').map(|name| {
                let is_word = name.starts_with(char::is_alphabetic)
                    && !"or mod land lor lxor lsl lsr asr".split(' ').any(|word| word == name);
                if is_word { format!("let it = {module}.{name}") } else { format!("let it = ( {name} )") }
            })),
            None => module = line,
        }
    }
    assert!(programs.len() > 200);
    for (program, answer) in programs.iter().zip(ask(&programs)) {
        let theirs = answer.split_once("val it : ").and_then(|(_, rest)| rest.split(" = ").next()).unwrap_or(&answer);
        let theirs = theirs.replace("String.t", "string").replace("Char.t", "char");
        assert_eq!(
            whytype::check("ocaml", program).unwrap().type_text().as_deref().map(canonical),
            Some(canonical(&theirs)),
            "{program}"
        );
    }
}
