//! Builds or installs what is measured.

use std::path::PathBuf;
use std::process::Command;

use anyhow::Result;

use super::Bench;
use super::measure::prepare;

/// IfcOpenShell's rule checker needs pytest.
const PYTHON_PEERS: [&str; 4] = [
    "ifcopenshell==0.9.0.post1",
    "ifcpatch==0.9.0",
    "ifctester==0.9.0",
    "pytest",
];

impl Bench<'_> {
    /// Cargo, building into `target`, whatever the environment says.
    pub(super) fn cargo(&self, arguments: &str, target: PathBuf) -> Command {
        let mut cargo = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
        cargo
            .args(arguments.split(' '))
            .current_dir(self.root)
            .env("CARGO_TARGET_DIR", target);
        cargo
    }

    pub(super) fn build_ours(&self) -> Result<()> {
        let build = "build --quiet --release -p ifc-cli -p ifc-model --bin ifc --example rename \
                     --no-default-features --features ifc-cli/all_releases";
        prepare(&mut self.cargo(build, self.root.join("target")))
    }

    pub(super) fn ours(&self, program: &str) -> Command {
        Command::new(self.root.join("target/release").join(program))
    }

    pub(super) fn rust_peers(&self) -> Result<Command> {
        let build = "build --quiet --release --manifest-path bench/peers/Cargo.toml";
        prepare(&mut self.cargo(build, self.folder.join("peers")))?;
        Ok(Command::new(self.folder.join("peers/release/peers")))
    }

    pub(super) fn ifcopenshell(&self) -> Result<Command> {
        let (environment, done) = (
            self.folder.join("python"),
            self.folder.join("python/installed"),
        );
        let python = environment.join(if cfg!(windows) {
            "Scripts/python"
        } else {
            "bin/python"
        });
        let wanted = PYTHON_PEERS.join(" ");
        if !std::fs::read_to_string(&done).is_ok_and(|installed| installed == wanted) {
            prepare(
                Command::new("python3")
                    .args(["-m", "venv"])
                    .arg(&environment),
            )?;
            let install = ["-m", "pip", "install", "--quiet"];
            prepare(Command::new(&python).args(install).args(PYTHON_PEERS))?;
            std::fs::write(done, wanted)?;
        }
        let mut command = Command::new(python);
        command.arg(self.root.join("bench/ifcopenshell_peer.py"));
        Ok(command)
    }
}
