#!/usr/bin/env bash
# No edit adds a validation error, and IfcOpenShell meshes what remains to the same shapes.
# Add --thorough to run each edit alone and to mesh every product, which takes much longer.
set -euo pipefail

# With the features of `ifc`, so that nothing but the example is compiled.
cargo build --quiet --release -p ifc-cli -p ifc-model --example edit_jobs \
  --no-default-features --features ifc-cli/all_releases
"${python:?}" tools/check_edits.py "${ifc:?}" "$(dirname "$ifc")/examples/edit_jobs" \
  "${shared:?}"/corpus/{models,examples,exporters}/*.ifc "$@"
