#!/usr/bin/env bash
# The standard property sets against IfcOpenShell: their definitions, and models written through keys.
set -euo pipefail
"$python" tools/check_psets.py definitions "$ifc" tools/explained/psets.txt
# With --workspace this shares the build of the project's own tests.
cargo test --workspace --locked --test psets every_key
"$python" tools/check_psets.py models "${CARGO_TARGET_DIR:-target}"/tmp/psets-{ifc2x3,ifc4,ifc4x3}.ifc
