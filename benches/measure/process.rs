//! What one whole process costs.

use std::fs::File;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use wait4::Wait4;

use crate::Fallible;

#[derive(Clone, Copy)]
pub struct Cost {
    /// User and system time together, which other work on the machine disturbs least.
    pub processor_seconds: f64,
    pub wall_seconds: f64,
    pub peak_megabytes: f64,
    pub output_megabytes: f64,
}

/// The best turn of each command. A machine has slow spells, which a short run slips through more easily than a
/// long one. So the two take turns, and a turn of the `quick` one is the mean of `repeats` runs.
pub fn compare(
    quick: &mut Command,
    repeats: u32,
    slow: &mut Command,
    turns: u32,
    scratch: &Path,
) -> Fallible<[Cost; 2]> {
    let output = scratch.join("output");
    let mut turn = || -> Fallible<_> { Ok([mean(quick, repeats, &output)?, once(slow, &output)?]) };
    let mut best = turn()?;
    for _ in 1..turns {
        for (best, cost) in best.iter_mut().zip(turn()?) {
            if cost.processor_seconds < best.processor_seconds {
                *best = cost;
            }
        }
    }
    Ok(best)
}

fn mean(command: &mut Command, runs: u32, output: &Path) -> Fallible<Cost> {
    let costs = (0..runs).map(|_| once(command, output)).collect::<Fallible<Vec<_>>>()?;
    let mean = |of: fn(&Cost) -> f64| costs.iter().map(of).sum::<f64>() / f64::from(runs);
    Ok(Cost {
        processor_seconds: mean(|cost| cost.processor_seconds),
        wall_seconds: mean(|cost| cost.wall_seconds),
        ..costs[0]
    })
}

fn once(command: &mut Command, output: &Path) -> Fallible<Cost> {
    let file = File::create(output)?;
    let start = Instant::now();
    let started = command.stdout(file).stderr(Stdio::null()).spawn();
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
