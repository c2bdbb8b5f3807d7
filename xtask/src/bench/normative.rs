//! The measurement of `ifc validate --normative`.

use std::f64::consts::TAU;
use std::io::{self, Write};

use anyhow::Result;

use super::Bench;
use super::inputs::{Input, REAL_MODELS, Shape, references};
use super::measure::{Sample, print_heading, print_row, sample, seconds};
use super::suites::ERRORS_FOUND;

const SHAPES: [(&str, Shape); 2] = [
    ("One profile with n corners, as a star", star),
    ("One closed shell with n faces", cone),
];

impl Bench<'_> {
    fn with_normative_rules(&self, input: &Input) -> Result<Sample> {
        let mut command = self.ours("ifc");
        command.args(["validate", "--normative"]).arg(&input.path);
        sample(&mut command, self.arguments.runs, ERRORS_FOUND)
    }

    pub(super) fn normative(&self) -> Result<()> {
        print_heading(
            "`ifc validate --normative`",
            &["Input", "Plain", "With the rules", "Ratio", "Per MB"],
        );
        for &copies in &self.arguments.copies {
            let input = self.scaled(REAL_MODELS[0], copies)?;
            let (plain, all) = (
                self.ifc("validate", &input)?,
                self.with_normative_rules(&input)?,
            );
            print_row(&[
                input.describe(),
                plain.describe(),
                all.describe(),
                format!("{:.2}", all.seconds / plain.seconds),
                format!("{:.2} ms", all.seconds * 1e9 / input.bytes),
            ]);
        }
        print_heading(
            "The geometric rules on one large item",
            &["Shape", "n = 30,000", "n = 300,000", "Ratio"],
        );
        for (name, shape) in SHAPES {
            let time = |size| self.with_normative_rules(&self.shaped(name, shape, size)?);
            let (small, large) = (time(30_000)?.seconds, time(300_000)?.seconds);
            let ratio = format!("{:.1}", large / small);
            print_row(&[name.to_owned(), seconds(small), seconds(large), ratio]);
        }
        Ok(())
    }
}

/// The coordinates of one of `count` points on a circle.
fn on_circle(at: u32, count: u32, radius: f64) -> String {
    let (sin, cos) = (f64::from(at) / f64::from(count) * TAU).sin_cos();
    format!("{:.6},{:.6}", radius * cos, radius * sin)
}

/// The edges are long and close together, which defeats a search by bounding boxes.
fn star(out: &mut dyn Write, count: u32) -> io::Result<()> {
    writeln!(out, "#1=IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,#2);")?;
    writeln!(out, "#2=IFCPOLYLINE(({},#3));", references(3, count))?;
    (0..count).try_for_each(|at| {
        let point = on_circle(at, count, if at % 2 == 0 { 100.0 } else { 1000.0 });
        writeln!(out, "#{}=IFCCARTESIANPOINT(({point}));", at + 3)
    })
}

/// Triangles that all meet at the tip, and one base with as many corners.
fn cone(out: &mut dyn Write, count: u32) -> io::Result<()> {
    let (corners, faces) = (4, 4 + count);
    let (bounds, loops) = (faces + count + 1, faces + 2 * (count + 1));
    writeln!(
        out,
        "#1=IFCFACETEDBREP(#2);\n#3=IFCCARTESIANPOINT((0.,0.,500.));"
    )?;
    writeln!(
        out,
        "#2=IFCCLOSEDSHELL(({}));",
        references(faces, count + 1)
    )?;
    for at in 0..=count {
        let (face, bound, polygon) = (faces + at, bounds + at, loops + at);
        let (points, orientation) = if at < count {
            let point = on_circle(at, count, 1000.0);
            writeln!(out, "#{}=IFCCARTESIANPOINT(({point},0.));", corners + at)?;
            (
                format!("#3,#{},#{}", corners + at, corners + (at + 1) % count),
                "T",
            )
        } else {
            (references(corners, count), "F")
        };
        writeln!(
            out,
            "#{face}=IFCFACE((#{bound}));\n#{polygon}=IFCPOLYLOOP(({points}));"
        )?;
        writeln!(
            out,
            "#{bound}=IFCFACEOUTERBOUND(#{polygon},.{orientation}.);"
        )?;
    }
    Ok(())
}
