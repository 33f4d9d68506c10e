//! Measures whole processes side by side, and prints the tables of `docs/performance.md`.
//!
//! `cargo bench -- WORDS` picks tables, shapes and views by name, and `quick` takes fewer turns.
//! `WHYTYPE` names another build to measure.

mod books;
mod choice;
mod grading;
mod process;
mod shapes;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use self::choice::chosen;
use self::process::{Cost, Fallible, compare, ocamlc, whytype};
use self::shapes::{SHAPES, Shape};

type Table = fn(&Path) -> Fallible<()>;

const TABLES: [(&str, Table); 6] = [
    ("ocaml", against_ocaml),
    ("growth", growth),
    ("books", books::table),
    ("grading", grading::table),
    ("site", courses),
    ("steps", steps),
];
const SMALL: usize = 500;
const LARGE: usize = 5000;
/// The first three are compared with OCaml.
const VIEWS: [(&str, &[&str]); 5] = [
    ("check", &["check"]),
    ("explain", &["explain"]),
    ("latex", &["latex"]),
    ("html", &["explain", "--format", "html"]),
    ("json", &["explain", "--format", "json"]),
];

fn main() -> Fallible<()> {
    let scratch = tempfile::tempdir()?;
    for (_, table) in chosen(&TABLES, |table| table.0) {
        table(scratch.path())?;
        println!();
    }
    Ok(())
}

fn print_header(views: &[(&str, &[&str])]) {
    let names: Vec<_> = views.iter().map(|view| view.0).collect();
    println!("| Shape | {} |\n|---{}|", names.join(" | "), "|---".repeat(names.len()));
}

fn write(shape: &Shape, n: usize, folder: &Path) -> Fallible<PathBuf> {
    let path = folder.join(format!("program{n}.{}", shape.extension));
    fs::write(&path, (shape.program)(n))?;
    Ok(path)
}

/// Each cell has whytype's wall time as a multiple of OCaml's, then its own time and memory.
fn against_ocaml(scratch: &Path) -> Fallible<()> {
    let views = chosen(&VIEWS[..3], |view| view.0);
    print_header(&[&[("`ocamlc -i`", &[][..])], &views[..]].concat());
    for shape in chosen(&SHAPES[..3], |shape| shape.name) {
        let program = write(&shape, LARGE, scratch)?;
        let measure = |&(_, view): &(_, &[&str])| {
            compare(whytype().args(view).arg(&program), 1, &mut ocamlc(&program), 7, scratch)
        };
        let costs = views.iter().map(measure).collect::<Fallible<Vec<_>>>()?;
        let cell = |[ours, theirs]: &[Cost; 2]| {
            format!("{:.2} ({})", ours.wall_seconds / theirs.wall_seconds, ours.time_and_memory())
        };
        let cells: Vec<_> = costs.iter().map(cell).collect();
        println!("| {} | {} | {} |", shape.name, costs[0][1].time_and_memory(), cells.join(" | "));
    }
    Ok(())
}

/// Each cell has the growth of time, peak memory and output, and the time at the larger size.
fn growth(scratch: &Path) -> Fallible<()> {
    let views = chosen(&VIEWS, |view| view.0);
    print_header(&views);
    for shape in chosen(&SHAPES, |shape| shape.name) {
        let (small, large) = (write(&shape, SMALL, scratch)?, write(&shape, LARGE, scratch)?);
        let cell = |&(_, view): &(_, &[&str])| {
            let costs = compare(whytype().args(view).arg(&small), 10, whytype().args(view).arg(&large), 3, scratch);
            let Ok([small, large]) = costs else { return "fails".to_owned() };
            format!("{} ({:.2} s)", large.growth_from(&small), large.processor_seconds)
        };
        println!("| {} | {} |", shape.name, views.iter().map(cell).collect::<Vec<_>>().join(" | "));
    }
    Ok(())
}

fn courses(scratch: &Path) -> Fallible<()> {
    println!("| Examples | Wall time | Processor time | Peak memory |\n|---|---|---|---|");
    let build = |examples: usize| -> Fallible<Command> {
        let course = scratch.join(format!("course{examples}"));
        fs::create_dir(&course)?;
        // A course does not publish the programs of the later shapes unasked.
        for (number, shape) in SHAPES[..8].iter().cycle().take(examples).enumerate() {
            fs::write(course.join(format!("example{number}.{}", shape.extension)), (shape.program)(1 + number % 3))?;
        }
        let mut command = whytype();
        command.arg("site").arg(&course).arg("-o").arg(course.with_extension("out"));
        Ok(command)
    };
    let [small, large] = [100, 1000];
    for (examples, cost) in
        [small, large].into_iter().zip(compare(&mut build(small)?, 10, &mut build(large)?, 2, scratch)?)
    {
        let Cost { wall_seconds, processor_seconds, peak_megabytes, .. } = cost;
        println!("| {examples} | {wall_seconds:.2} s | {processor_seconds:.2} s | {peak_megabytes:.0} MB |");
    }
    Ok(())
}

/// Pages of about 2,000 rule applications: one large statement, and many small ones.
fn steps(scratch: &Path) -> Fallible<()> {
    println!(
        "| Shape | Rule applications | Steps | Opens in | Median step | 95th percentile |\n|---{}|",
        "|---".repeat(5)
    );
    for (shape, n) in [(&SHAPES[2], 334), (&SHAPES[0], 65)] {
        let (program, page) = (write(shape, n, scratch)?, scratch.join("page.html"));
        whytype().args(["explain", "--format", "html", "-o"]).args([&page, &program]).status()?;
        let browsed = Command::new("node").arg("benches/steps.js").arg(&page).output()?;
        if !browsed.status.success() {
            return Err(String::from_utf8_lossy(&browsed.stderr).into());
        }
        println!("| {} | {} |", shape.name, String::from_utf8(browsed.stdout)?.trim());
    }
    Ok(())
}
