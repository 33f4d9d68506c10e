//! The table `grading`: a class hands in derivations of one goal, and one process grades them all.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::process::{Cost, Fallible, compare, whytype};

/// A function whose body is a sum of so many terms has a derivation of twice as many steps.
const TERMS: usize = 25;

fn sum(terms: usize) -> String {
    (1..terms).fold("x".to_owned(), |sum, term| format!("{sum} + {term}"))
}

fn goal() -> String {
    format!("|- \\x:int. {} : int -> int", sum(TERMS))
}

/// Every second student gives one number the wrong type.
fn submission(student: usize) -> String {
    let step = |depth: usize, claim: String| format!("{}x : int |- {claim}\n", "  ".repeat(depth));
    let sums = (2..=TERMS).rev().map(|terms| step(TERMS + 1 - terms, format!("{} : int   by T-Plus", sum(terms))));
    let numbers = (1..TERMS).map(|term| {
        let ty = if student % 2 == 1 && student % (TERMS - 1) + 1 == term { "bool" } else { "int" };
        step(TERMS + 1 - term, format!("{term} : {ty}   by T-Int"))
    });
    let premises: String = sums.chain([step(TERMS, "x : int   by T-Var".to_owned())]).chain(numbers).collect();
    format!("{}   by T-Abs\n{premises}", goal())
}

pub fn table(scratch: &Path) -> Fallible<()> {
    println!("| Submissions | Processor time | Steps a second | Peak memory |\n|---|---|---|---|");
    let grade = |students: usize| -> Fallible<Command> {
        let class = scratch.join(format!("class{students}"));
        fs::create_dir(&class)?;
        (0..students).try_for_each(|student| fs::write(class.join(format!("{student}.txt")), submission(student)))?;
        let mut command = whytype();
        // This format writes all the feedback, and succeeds whatever the verdicts are.
        command.args(["grade", "--lang", "stlc", "--format", "gradescope", "--goal", &goal()]).arg(class);
        Ok(command)
    };
    let [small, large] = [100, 1000];
    let costs = compare(&mut grade(small)?, 10, &mut grade(large)?, 3, scratch)?;
    for (students, Cost { processor_seconds, peak_megabytes, .. }) in [small, large].into_iter().zip(costs) {
        let rate = (students * 2 * TERMS) as f64 / processor_seconds;
        println!("| {students} | {processor_seconds:.2} s | {rate:.0} | {peak_megabytes:.0} MB |");
    }
    Ok(())
}
