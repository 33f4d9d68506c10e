//! What one whole process costs.

use std::env;
use std::fs::File;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use wait4::Wait4;

use crate::choice;

pub type Fallible<T> = Result<T, Box<dyn std::error::Error>>;

#[derive(Clone, Copy)]
pub struct Cost {
    /// User and system time together, which other work on the machine disturbs least.
    pub processor_seconds: f64,
    pub wall_seconds: f64,
    pub peak_megabytes: f64,
    pub output_megabytes: f64,
}

impl Cost {
    /// By what factor time, peak memory and output have grown from `small`.
    pub fn growth_from(&self, small: &Self) -> String {
        format!(
            "{:.0} / {:.0} / {:.0}",
            self.processor_seconds / small.processor_seconds,
            self.peak_megabytes / small.peak_megabytes,
            self.output_megabytes / small.output_megabytes
        )
    }

    pub fn time_and_memory(&self) -> String {
        format!("{:.0} ms, {:.0} MB", self.wall_seconds * 1e3, self.peak_megabytes)
    }
}

pub fn whytype() -> Command {
    Command::new(env::var_os("WHYTYPE").unwrap_or_else(|| env!("CARGO_BIN_EXE_whytype").into()))
}

pub fn ocamlc(program: &Path) -> Command {
    let mut command = Command::new("ocamlc");
    command.args(["-i", "-w", "-a", "-impl"]).arg(program);
    command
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
    for _ in 1..choice::turns(turns) {
        for (best, cost) in best.iter_mut().zip(turn()?) {
            best.processor_seconds = best.processor_seconds.min(cost.processor_seconds);
            best.wall_seconds = best.wall_seconds.min(cost.wall_seconds);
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
