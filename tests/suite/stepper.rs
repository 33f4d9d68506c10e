//! The stepper, driven by lines of commands.

use crate::support::{examples, root, whytype_in};

/// Each step that is printed, from its heading on.
fn steps(arguments: &[&str], commands: &str) -> Vec<String> {
    let out = whytype_in(root(), &[&["step"], arguments].concat(), commands.as_bytes()).out;
    format!("\n{out}").split("\nstep ").skip(1).map(|step| step.trim_end().to_owned()).collect()
}

fn numbers(commands: &str) -> Vec<usize> {
    let shown = steps(&["-l", "picoml", "-e", "fun f -> f 1"], commands);
    shown.iter().map(|step| step.split('/').next().unwrap().parse().unwrap()).collect()
}

#[test]
fn commands_move_as_they_say() {
    assert_eq!(numbers("\nn\nb\nb\nb\nend\nn\ng 5\nq\nn\n"), [1, 2, 3, 2, 1, 1, 17, 17, 5]);
    // T-App is entered at 3 and concluded at 12, and its first premise takes 4 to 6.
    assert_eq!(numbers("g 3\nover\ng 4\nover\nout\n"), [1, 3, 12, 4, 6, 12]);
    assert_eq!(numbers("g 0\ng 99\njump\n"), [1]);
}

#[test]
fn a_unification_step() {
    insta::assert_snapshot!(steps(&["examples/picoml/twice.pml"], "g 26\n")[1]);
}

#[test]
fn a_step_looks_the_same_going_back_as_going_forward() {
    for example in examples() {
        let last = &steps(&[&example], "end\n")[1];
        let count: usize = last.split('/').next().unwrap().parse().unwrap();
        let there_and_back = steps(&[&example], &("n\n".repeat(count - 1) + &"b\n".repeat(count - 1)));
        assert_eq!(there_and_back.len(), 2 * count - 1, "{example}");
        assert!(there_and_back.iter().eq(there_and_back.iter().rev()), "{example}");
        assert_eq!(&there_and_back[count - 1], last, "{example}");
    }
}

#[test]
fn the_failure_shows_only_when_it_is_reached() {
    let failing = &steps(&["examples/picoml/error_occurs.pml"], "f\n")[1];
    assert!(failing.contains("Occurs: ") && failing.contains("why:"), "{failing}");
    let number: usize = failing.split('/').next().unwrap().parse().unwrap();
    let shown = steps(&["examples/picoml/error_occurs.pml"], &"n\n".repeat(number));
    assert!(!shown[..number].iter().any(|step| step.contains('✗')));
    assert!(shown[number].contains("Here it stops") && shown[number].contains('✗'), "{shown:#?}");
}

#[test]
fn the_last_step_has_the_whole_tree() {
    let last = &steps(&["examples/picoml/twice.pml", "--solved"], "end\n")[1];
    assert!(last.matches("─ T-").count() == 7 && !last.contains('α'), "{last}");
}

#[test]
fn a_program_with_no_steps_says_so() {
    let out = whytype_in(root(), &["step", "-l", "sail", "-e", "default Order dec"], b"").ok();
    assert!(out.contains("nothing to step through"), "{out}");
}
