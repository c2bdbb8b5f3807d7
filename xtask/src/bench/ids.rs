//! The measurement of `ifc check --ids`.

use anyhow::Result;

use super::Bench;
use super::inputs::REAL_MODELS;
use super::measure::{print_heading, print_row, sample, seconds};
use super::suites::ERRORS_FOUND;

/// ifctester would take minutes on a larger file.
const LARGEST_FOR_PEER: f64 = 200e6;

impl Bench<'_> {
    pub(super) fn ids(&self) -> Result<()> {
        let columns = ["Input", "ifc", "Time for each copy", "ifctester"];
        print_heading("`ifc check --ids`, 20 specifications", &columns);
        let model = REAL_MODELS[0];
        let specifications = self.root.join(format!("tools/cases/ids/{}.ids", model.0));
        for &copies in &self.arguments.copies {
            let input = self.scaled(model, copies)?;
            let mut check = self.ours("ifc");
            check.arg("check").arg(&input.path);
            // JSON lists every failure, so none of the work is left out.
            check
                .arg("--ids")
                .arg(&specifications)
                .args(["--format", "json"]);
            let ours = sample(&mut check, self.arguments.runs, ERRORS_FOUND)?;
            let theirs = self.peer((&input, ours), LARGEST_FOR_PEER, || {
                let mut command = self.ifcopenshell()?;
                command.arg("ids").args([&input.path, &specifications]);
                Ok(command)
            })?;
            let each = seconds(ours.seconds / f64::from(copies));
            print_row(&[input.describe(), ours.describe(), each, theirs]);
        }
        Ok(())
    }
}
