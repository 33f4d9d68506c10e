//! Measures whole processes side by side, and prints the tables of `docs/performance.md`.
//!
//! `cargo bench -- ocaml growth site steps` picks tables, and the name of a shape a row of `growth`.
//! `WHYTYPE` names another build to measure.

mod process;
mod shapes;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use self::process::{Cost, compare};
use self::shapes::{SHAPES, Shape};

type Fallible<T> = Result<T, Box<dyn std::error::Error>>;
type Table = fn(&Path) -> Fallible<()>;

const SMALL: usize = 500;
const LARGE: usize = 5000;
const VIEWS: [(&str, &[&str]); 5] = [
    ("check", &["check"]),
    ("text", &["explain"]),
    ("html", &["explain", "--format", "html"]),
    ("json", &["explain", "--format", "json"]),
    ("latex", &["latex"]),
];

fn main() -> Fallible<()> {
    let tables: [(&str, Table); 4] =
        [("ocaml", against_ocaml), ("growth", growth), ("site", courses), ("steps", steps)];
    let wanted: Vec<_> = env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let scratch = tempfile::tempdir()?;
    for (name, table) in tables {
        if wanted.is_empty() || wanted.iter().any(|wanted| wanted == name) {
            table(scratch.path())?;
            println!();
        }
    }
    Ok(())
}

fn whytype() -> Command {
    Command::new(env::var_os("WHYTYPE").unwrap_or_else(|| env!("CARGO_BIN_EXE_whytype").into()))
}

fn write(shape: &Shape, n: usize, folder: &Path) -> Fallible<PathBuf> {
    let path = folder.join(format!("program{n}.{}", shape.extension));
    fs::write(&path, (shape.program)(n))?;
    Ok(path)
}

fn against_ocaml(scratch: &Path) -> Fallible<()> {
    println!("| Shape | `whytype check` | `ocamlc -i` | Times faster |\n|---|---|---|---|");
    let shown = |cost: Cost| format!("{:.0} ms, {:.0} MB", cost.processor_seconds * 1e3, cost.peak_megabytes);
    for shape in SHAPES.iter().filter(|shape| shape.extension == "pml") {
        let program = write(shape, LARGE, scratch)?;
        let mut ocaml = Command::new("ocamlc");
        ocaml.args(["-i", "-w", "-a", "-impl"]).arg(&program);
        let [ours, theirs] = compare(whytype().arg("check").arg(&program), 5, &mut ocaml, 15, scratch)?;
        let ratio = theirs.processor_seconds / ours.processor_seconds;
        println!("| {} | {} | {} | {ratio:.1} |", shape.name, shown(ours), shown(theirs));
    }
    Ok(())
}

/// Each cell has the growth of time, peak memory and output, and the time at the larger size.
fn growth(scratch: &Path) -> Fallible<()> {
    println!("| Shape | {} |\n|---{}|", VIEWS.map(|(name, _)| name).join(" | "), "|---".repeat(VIEWS.len()));
    let is_named = |shape: &Shape| env::args().any(|argument| argument == shape.name);
    for shape in SHAPES.iter().filter(|shape| is_named(shape) || !SHAPES.iter().any(is_named)) {
        let (small, large) = (write(shape, SMALL, scratch)?, write(shape, LARGE, scratch)?);
        let cells = VIEWS.map(|(_, view)| {
            let costs = compare(whytype().args(view).arg(&small), 10, whytype().args(view).arg(&large), 3, scratch);
            let Ok([small, large]) = costs else { return "fails".to_owned() };
            format!(
                "{:.0} / {:.0} / {:.0} ({:.2} s)",
                large.processor_seconds / small.processor_seconds,
                large.peak_megabytes / small.peak_megabytes,
                large.output_megabytes / small.output_megabytes,
                large.processor_seconds
            )
        });
        println!("| {} | {} |", shape.name, cells.join(" | "));
    }
    Ok(())
}

fn courses(scratch: &Path) -> Fallible<()> {
    println!("| Examples | Wall time | Processor time | Peak memory |\n|---|---|---|---|");
    let build = |examples: usize| -> Fallible<Command> {
        let course = scratch.join(format!("course{examples}"));
        fs::create_dir(&course)?;
        for (number, shape) in SHAPES.iter().cycle().take(examples).enumerate() {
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
