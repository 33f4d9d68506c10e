//! What one whole process costs.

use std::fs::File;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use wait4::Wait4;

use crate::Fallible;

const MOST_RUNS: usize = 5;
const TURNS: usize = 15;
const ENOUGH_SECONDS: f64 = 1.0;

#[derive(Clone, Copy)]
pub struct Cost {
    /// User and system time together, which other work on the machine disturbs least.
    pub processor_seconds: f64,
    pub wall_seconds: f64,
    pub peak_megabytes: f64,
    pub output_megabytes: f64,
}

/// The quickest of a few runs. Standard output goes to a file in `scratch`.
pub fn cost(command: &mut Command, scratch: &Path) -> Fallible<Cost> {
    let mut runs = Vec::<Cost>::new();
    while runs.len() < MOST_RUNS && runs.iter().map(|run| run.processor_seconds).sum::<f64>() < ENOUGH_SECONDS {
        runs.push(once(command, &scratch.join("output"))?);
    }
    quickest(runs)
}

/// The quickest of many runs of each. They take turns, so that a slow spell of the machine meets both.
pub fn in_turns(mut commands: [&mut Command; 2], scratch: &Path) -> Fallible<[Cost; 2]> {
    let mut runs = [Vec::new(), Vec::new()];
    for _ in 0..TURNS {
        for (command, runs) in commands.iter_mut().zip(&mut runs) {
            runs.push(once(command, &scratch.join("output"))?);
        }
    }
    let [first, second] = runs;
    Ok([quickest(first)?, quickest(second)?])
}

fn quickest(runs: Vec<Cost>) -> Fallible<Cost> {
    Ok(runs.into_iter().min_by(|a, b| a.processor_seconds.total_cmp(&b.processor_seconds)).ok_or("no run")?)
}

fn once(command: &mut Command, output: &Path) -> Fallible<Cost> {
    let start = Instant::now();
    let started = command.stdout(File::create(output)?).spawn();
    let used = started.map_err(|error| format!("cannot start {command:?}: {error}"))?.wait4()?;
    if !used.status.success() {
        return Err(format!("{command:?} ended with {}", used.status).into());
    }
    Ok(Cost {
        processor_seconds: (used.rusage.utime + used.rusage.stime).as_secs_f64(),
        wall_seconds: start.elapsed().as_secs_f64(),
        peak_megabytes: used.rusage.maxrss as f64 / 1e6,
        output_megabytes: output.metadata()?.len() as f64 / 1e6,
    })
}
