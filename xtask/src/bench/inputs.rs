//! The models that are measured. Each is written once, and then kept.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::PathBuf;
use std::process::Command;

use anyhow::Result;

use super::Bench;
use super::measure::prepare;

const IFC4: &str = "IFC4_ADD2_TC1.exp";
pub const REAL_MODELS: [(&str, &str); 2] = [("AC20-FZK-Haus", IFC4), ("duplex", "IFC2X3_TC1.exp")];

pub struct Input {
    pub name: String,
    pub path: PathBuf,
    pub bytes: f64,
    /// The file name of its schema.
    pub schema: &'static str,
}

impl Input {
    pub fn describe(&self) -> String {
        format!("{} ({:.0} MB)", self.name, self.bytes / 1e6)
    }
}

/// Writes the records of a model with `size` of its repeated part.
pub type Shape = fn(&mut dyn Write, u32) -> io::Result<()>;

pub const SHAPES: [(&str, Shape); 4] = [
    ("One relationship with n members", one_relationship),
    ("One instance with n referrers", many_referrers),
    ("One property set with n names", many_names),
    (
        "One long list behind a derived attribute, used n times",
        shared_derivation,
    ),
];

impl Bench<'_> {
    pub(super) fn large_inputs(&self) -> Result<Vec<Input>> {
        let mut inputs = Vec::new();
        for (model, schema) in REAL_MODELS {
            for &copies in &self.arguments.copies {
                inputs.push(self.scaled((model, schema), copies)?);
            }
        }
        inputs.push(self.shaped("Triangulated face sets", face_sets, 40)?);
        Ok(inputs)
    }

    /// A real model, repeated.
    pub(super) fn scaled(
        &self,
        (model, schema): (&str, &'static str),
        copies: u32,
    ) -> Result<Input> {
        self.input(format!("{model} x{copies}"), schema, |file| {
            let mut scale = Command::new("python3");
            scale.arg(self.root.join("tools/scale_model.py"));
            scale.arg(self.shared.join(format!("corpus/models/{model}.ifc")));
            prepare(scale.arg(copies.to_string()).stdout(file))
        })
    }

    pub(super) fn shaped(&self, name: &str, shape: Shape, size: u32) -> Result<Input> {
        self.input(format!("{name} x{size}"), IFC4, |file| {
            let mut out = BufWriter::new(file);
            writeln!(out, "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');")?;
            writeln!(
                out,
                "FILE_NAME('','2026-01-01T00:00:00',(''),(''),'','','');"
            )?;
            writeln!(out, "FILE_SCHEMA(('IFC4'));\nENDSEC;\nDATA;")?;
            shape(&mut out, size)?;
            writeln!(out, "ENDSEC;\nEND-ISO-10303-21;")?;
            Ok(out.flush()?)
        })
    }

    fn input(
        &self,
        name: String,
        schema: &'static str,
        write: impl FnOnce(File) -> Result<()>,
    ) -> Result<Input> {
        let path = self.folder.join(name.replace([' ', ','], "-") + ".ifc");
        if !path.exists() {
            let partial = path.with_extension("partial");
            write(File::create(&partial)?)?;
            fs::rename(partial, &path)?;
        }
        Ok(Input {
            name,
            bytes: fs::metadata(&path)?.len() as f64,
            path,
            schema,
        })
    }
}

fn join(items: impl Iterator<Item = String>) -> String {
    Vec::from_iter(items).join(",")
}

pub fn references(first: u32, count: u32) -> String {
    join((first..first + count).map(|number| format!("#{number}")))
}

/// Terrains of 200 by 200 points.
fn face_sets(out: &mut dyn Write, count: u32) -> io::Result<()> {
    const SIDE: u32 = 200;
    for set in 0..count {
        let points = join((0..SIDE * SIDE).map(|point| {
            let (x, y) = (
                f64::from(point % SIDE + set) * 1.37,
                f64::from(point / SIDE) * 0.73,
            );
            format!("({x:.6},{y:.6},{:.6})", x.sin() * y.cos())
        }));
        let corners = (1..SIDE * (SIDE - 1)).filter(|corner| corner % SIDE != 0);
        let triangles = join(corners.map(|a| {
            format!(
                "({a},{b},{c}),({b},{d},{c})",
                b = a + 1,
                c = a + SIDE,
                d = a + SIDE + 1
            )
        }));
        let (list, faces) = (2 * set + 1, 2 * set + 2);
        writeln!(out, "#{list}=IFCCARTESIANPOINTLIST3D(({points}));")?;
        writeln!(
            out,
            "#{faces}=IFCTRIANGULATEDFACESET(#{list},$,.F.,({triangles}),$);"
        )?;
    }
    Ok(())
}

fn one_relationship(out: &mut dyn Write, count: u32) -> io::Result<()> {
    writeln!(
        out,
        "#1=IFCWINDOWTYPE('{:022}',$,'W',$,$,$,$,$,$,.WINDOW.,.SINGLE_PANEL.,$,$);",
        1
    )?;
    writeln!(
        out,
        "#2=IFCRELDEFINESBYTYPE('{:022}',$,$,$,({}),#1);",
        2,
        references(3, count)
    )?;
    (3..3 + count).try_for_each(|number| {
        writeln!(
            out,
            "#{number}=IFCWINDOW('{number:022}',$,$,$,$,$,$,$,$,$,$,$,$);"
        )
    })
}

fn many_referrers(out: &mut dyn Write, count: u32) -> io::Result<()> {
    writeln!(
        out,
        "#1=IFCWALL('{:022}',$,$,$,$,$,$,$,$);\n#2=IFCPROPERTYSINGLEVALUE('A',$,$,$);",
        1
    )?;
    (2..2 + count)
        .map(|at| (2 * at, 2 * at + 1))
        .try_for_each(|(set, link)| {
            writeln!(
                out,
                "#{set}=IFCPROPERTYSET('{set:022}',$,'Set {set}',$,(#2));"
            )?;
            writeln!(
                out,
                "#{link}=IFCRELDEFINESBYPROPERTIES('{link:022}',$,$,$,(#1),#{set});"
            )
        })
}

fn many_names(out: &mut dyn Write, count: u32) -> io::Result<()> {
    writeln!(
        out,
        "#1=IFCPROPERTYSET('{:022}',$,'Set',$,({}));",
        1,
        references(2, count)
    )?;
    (2..2 + count).try_for_each(|number| {
        writeln!(
            out,
            "#{number}=IFCPROPERTYSINGLEVALUE('Name {number}',$,$,$);"
        )
    })
}

/// Each profile's rules ask for the dimension of one curve with many segments.
fn shared_derivation(out: &mut dyn Write, count: u32) -> io::Result<()> {
    writeln!(
        out,
        "#1=IFCCARTESIANPOINT((0.,0.));\n#2=IFCCARTESIANPOINT((1.,0.));\n#3=IFCPOLYLINE((#1,#2));"
    )?;
    writeln!(out, "#4=IFCCOMPOSITECURVE(({}),.F.);", references(5, count))?;
    (5..5 + count).try_for_each(|number| {
        writeln!(
            out,
            "#{number}=IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.T.,#3);"
        )?;
        writeln!(
            out,
            "#{}=IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,#4);",
            number + count
        )
    })
}
