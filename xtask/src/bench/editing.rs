//! The measurements of editing. The example `edit_jobs` times the load and each job itself.

use std::io::{self, Write};

use anyhow::{Result, ensure};

use super::Bench;
use super::inputs::{Input, REAL_MODELS};
use super::measure::{median, prepare, print_heading, print_row, seconds};

const ON_REAL_MODELS: [(&str, &str); 5] = [
    ("Set a property on every wall", "set-property"),
    ("Remove every window", "remove-windows"),
    ("Remove every wall", "remove-walls"),
    ("Move every element to one storey", "assign-container"),
    ("Extract every wall", "subset-walls"),
];

const ON_ONE_STOREY: [(&str, &str); 5] = [
    ("Set a property of the set that all share", "set-property"),
    ("Classify each", "classify"),
    ("Remove all in one call", "remove-walls"),
    ("Remove each with `remove_products`", "remove-walls-singly"),
    (
        "Remove each with `detach_and_remove`",
        "detach-walls-singly",
    ),
];

impl Bench<'_> {
    pub(super) fn editing(&self) -> Result<()> {
        let build = "build --quiet --release -p ifc-cli -p ifc-model --example edit_jobs \
                     --no-default-features --features ifc-cli/all_releases";
        prepare(&mut self.cargo(build, self.root.join("target")))?;

        let columns = ["Job", "x4", "x40", "x40 / x4", "x40 / its load"];
        print_heading("Editing AC20-FZK-Haus", &columns);
        let [small, large] = [4, 40].map(|copies| self.scaled(REAL_MODELS[0], copies));
        self.compare_sizes(&ON_REAL_MODELS, &small?, &large?, true)?;

        let columns = ["Job", "n = 4,000", "n = 40,000", "Ratio"];
        print_heading("Editing the n walls of one storey", &columns);
        let [small, large] = [4_000, 40_000].map(|walls| self.shaped("Storey", one_storey, walls));
        self.compare_sizes(&ON_ONE_STOREY, &small?, &large?, false)
    }

    fn compare_sizes(
        &self,
        jobs: &[(&str, &str)],
        small: &Input,
        large: &Input,
        with_load: bool,
    ) -> Result<()> {
        for (name, job) in jobs {
            let ([_, small], [load, large]) =
                (self.time_job(small, job)?, self.time_job(large, job)?);
            let mut row = vec![(*name).to_owned(), seconds(small), seconds(large)];
            row.push(format!("{:.1}", large / small));
            row.extend(with_load.then(|| format!("{:.2}", large / load)));
            print_row(&row);
        }
        Ok(())
    }

    /// The seconds of the load and of the job, which includes building the indexes that it needs.
    fn time_job(&self, input: &Input, job: &str) -> Result<[f64; 2]> {
        let mut times = [Vec::new(), Vec::new()];
        for _ in 0..self.arguments.runs {
            let run = self
                .ours("examples/edit_jobs")
                .arg(&input.path)
                .args(["-", job])
                .output()?;
            ensure!(
                run.status.success(),
                "{job}: {}",
                String::from_utf8_lossy(&run.stderr)
            );
            for (times, line) in times.iter_mut().zip(String::from_utf8(run.stdout)?.lines()) {
                times.push(line.parse()?);
            }
        }
        Ok(times.map(median))
    }
}

/// Walls that have the same storey, property set and origin.
fn one_storey(out: &mut dyn Write, count: u32) -> io::Result<()> {
    let walls = (5..5 + count).map(|at| 2 * at);
    let all = Vec::from_iter(walls.clone().map(|wall| format!("#{wall}"))).join(",");
    writeln!(out, "#1=IFCBUILDINGSTOREY('{:022}',$,$,$,$,$,$,$,$,$);", 1)?;
    writeln!(
        out,
        "#2=IFCRELCONTAINEDINSPATIALSTRUCTURE('{:022}',$,$,$,({all}),#1);",
        2
    )?;
    writeln!(
        out,
        "#3=IFCPROPERTYSINGLEVALUE('FireRating',$,IFCLABEL('REI 30'),$);"
    )?;
    writeln!(
        out,
        "#4=IFCPROPERTYSET('{:022}',$,'Pset_WallCommon',$,(#3));",
        4
    )?;
    writeln!(
        out,
        "#5=IFCRELDEFINESBYPROPERTIES('{:022}',$,$,$,({all}),#4);",
        5
    )?;
    writeln!(
        out,
        "#6=IFCCARTESIANPOINT((0.,0.,0.));\n#7=IFCAXIS2PLACEMENT3D(#6,$,$);"
    )?;
    for wall in walls {
        let placement = wall + 1;
        writeln!(
            out,
            "#{wall}=IFCWALL('{wall:022}',$,$,$,$,#{placement},$,$,$);"
        )?;
        writeln!(out, "#{placement}=IFCLOCALPLACEMENT($,#7);")?;
    }
    Ok(())
}
