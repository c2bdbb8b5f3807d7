//! The measurement of `ifc list`.

use anyhow::Result;

use super::Bench;
use super::measure::{print_heading, print_row, sample};

/// IfcOpenShell is left out on a larger file, to bound the run.
const MOST_PEER_BYTES: f64 = 200e6;

impl Bench<'_> {
    pub(super) fn list(&self) -> Result<()> {
        print_heading(
            "`ifc list --format json`",
            &["Input", "ifc", "Per MB", "Load alone", "IfcOpenShell"],
        );
        for input in &self.large_inputs()? {
            if input.name.starts_with("Triangulated") {
                continue;
            }
            let mut list = self.ours("ifc");
            list.arg("list").arg(&input.path).args(["--format", "json"]);
            let ours = sample(&mut list, self.arguments.runs, 0)?;
            let peer = self.peer((input, ours), MOST_PEER_BYTES, || {
                let mut command = self.ifcopenshell()?;
                command.arg("list").arg(&input.path);
                Ok(command)
            })?;
            print_row(&[
                input.describe(),
                ours.describe(),
                format!("{:.2} ms", ours.seconds * 1e9 / input.bytes),
                self.ifc("info", input)?.describe(),
                peer,
            ]);
        }
        Ok(())
    }
}
