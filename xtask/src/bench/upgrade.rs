//! The measurements of `ifc upgrade`.

use anyhow::Result;

use super::Bench;
use super::inputs::REAL_MODELS;
use super::measure::{print_heading, print_row, sample, sample_in_turns, seconds};

/// The position of a model among the real ones, and the release to upgrade it to. Last comes that
/// release's name in ifcpatch, unless ifcpatch fails on the model.
const UPGRADES: [(usize, &str, Option<&str>); 3] = [
    (0, "ifc4x3", Some("IFC4X3")),
    (1, "ifc4", Some("IFC4")),
    (1, "ifc4x3", None),
];

/// Larger models add minutes and no insight.
const MOST_COPIES: u32 = 40;
const MOST_COPIES_FOR_PEER: u32 = 4;

impl Bench<'_> {
    pub(super) fn upgrade(&self) -> Result<()> {
        let columns = ["Input", "To", "ifc", "Load", "Upgrade / load", "ifcpatch"];
        print_heading("`ifc upgrade`", &columns);
        let (output, runs) = (self.folder.join("upgraded.ifc"), self.arguments.runs);
        for (model, release, peer_release) in UPGRADES {
            for &copies in self
                .arguments
                .copies
                .iter()
                .filter(|&&it| it <= MOST_COPIES)
            {
                let input = self.scaled(REAL_MODELS[model], copies)?;
                let (mut info, mut upgrade) = (self.ours("ifc"), self.ours("ifc"));
                info.arg("info").arg(&input.path);
                upgrade.arg("upgrade").args([&input.path, &output]);
                upgrade.args(["--release", release]);
                let [load, ours] = sample_in_turns([&mut info, &mut upgrade], runs, 0)?;
                let peer = match peer_release {
                    None => "fails".to_owned(),
                    Some(_) if self.arguments.no_peers || copies > MOST_COPIES_FOR_PEER => {
                        "not run".to_owned()
                    }
                    Some(release) => {
                        let mut command = self.ifcopenshell()?;
                        command
                            .arg("upgrade")
                            .args([&input.path, &output])
                            .arg(release);
                        let theirs = sample(&mut command, runs, 0)?;
                        format!(
                            "{}: {:.1}x",
                            theirs.describe(),
                            theirs.seconds / ours.seconds
                        )
                    }
                };
                print_row(&[
                    input.describe(),
                    release.to_owned(),
                    ours.describe(),
                    seconds(load.seconds),
                    format!("{:.1}", ours.seconds / load.seconds),
                    peer,
                ]);
                std::fs::remove_file(&output)?;
            }
        }
        Ok(())
    }
}
