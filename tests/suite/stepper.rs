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
    assert_eq!(numbers("\nn\nb\nb\nb\nend\nn\ng 5\nq\nn\n"), [1, 2, 3, 2, 1, 1, 20, 20, 5]);
    // T-App is entered at 4 and concluded at 13, and its first premise takes 5 to 7.
    assert_eq!(numbers("g 4\nover\ng 5\nover\nout\n"), [1, 4, 13, 5, 7, 13]);
    assert_eq!(numbers("g 0\ng 99\njump\n"), [1]);
}

#[test]
fn a_unification_step() {
    insta::assert_snapshot!(steps(&["examples/picoml/twice.pml"], "g 28\n")[1]);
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
    let shown = steps(&["examples/picoml/error_occurs.pml"], &"n\n".repeat(17));
    assert!(!shown[..17].iter().any(|step| step.contains('✗')));
    assert!(shown.last().unwrap().contains("Here it stops"), "{shown:#?}");
}
