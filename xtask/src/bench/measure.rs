//! Times processes, and prints Markdown tables.

use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use wait4::Wait4;

/// A run this long varies too little to be worth repeating.
const LONG_SECONDS: f64 = 5.0;

/// The medians of a program's runs.
#[derive(Clone, Copy)]
pub struct Sample {
    pub seconds: f64,
    pub peak_bytes: f64,
}

impl Sample {
    pub fn describe(self) -> String {
        format!("{}, {:.0} MB", seconds(self.seconds), self.peak_bytes / 1e6)
    }
}

pub fn seconds(seconds: f64) -> String {
    match seconds {
        ..0.01 => format!("{:.1} ms", seconds * 1e3),
        ..1.0 => format!("{:.0} ms", seconds * 1e3),
        ..10.0 => format!("{seconds:.2} s"),
        _ => format!("{seconds:.1} s"),
    }
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// Runs a program that must end with a status up to `worst_status`.
pub fn sample(command: &mut Command, runs: u32, worst_status: i32) -> Result<Sample> {
    let [sample] = sample_in_turns([command], runs, worst_status)?;
    Ok(sample)
}

/// The same for several programs. They take turns, so that a change in the machine's speed does not
/// show in the ratio of their times.
pub fn sample_in_turns<const N: usize>(
    mut commands: [&mut Command; N],
    runs: u32,
    worst_status: i32,
) -> Result<[Sample; N]> {
    let mut all = [const { Vec::<Sample>::new() }; N];
    for _ in 0..runs {
        for (done, command) in all.iter_mut().zip(&mut commands) {
            if done.first().is_none_or(|it| it.seconds < LONG_SECONDS) {
                done.push(run_once(command, worst_status)?);
            }
        }
    }
    Ok(all.map(|done| Sample {
        seconds: median(done.iter().map(|it| it.seconds).collect()),
        peak_bytes: median(done.iter().map(|it| it.peak_bytes).collect()),
    }))
}

fn run_once(command: &mut Command, worst_status: i32) -> Result<Sample> {
    let start = Instant::now();
    let child = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn();
    let usage = child
        .with_context(|| format!("cannot run {command:?}"))?
        .wait4()?;
    let seconds = start.elapsed().as_secs_f64();
    let status = usage.status;
    ensure!(
        status.code().is_some_and(|code| code <= worst_status),
        "{command:?} ended with {status}"
    );
    Ok(Sample {
        seconds,
        peak_bytes: usage.rusage.maxrss as f64,
    })
}

/// Runs a step that is not measured.
pub fn prepare(command: &mut Command) -> Result<()> {
    let status = command
        .status()
        .with_context(|| format!("cannot run {command:?}"))?;
    ensure!(status.success(), "{command:?} ended with {status}");
    Ok(())
}

pub fn print_heading(title: &str, columns: &[&str]) {
    println!(
        "\n### {title}\n\n| {} |\n|{}",
        columns.join(" | "),
        "---|".repeat(columns.len())
    );
}

pub fn print_row(cells: &[String]) {
    println!("| {} |", cells.join(" | "));
}
