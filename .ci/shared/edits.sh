#!/usr/bin/env bash
# No edit adds a validation error, and IfcOpenShell meshes what remains to the same shapes.
# It needs the example edit_jobs, built like `ifc`.
# Add --thorough to run each edit alone and to mesh every product, which takes much longer.
set -euo pipefail

"${python:?}" tools/check_edits.py "${ifc:?}" "$(dirname "$ifc")/examples/edit_jobs" \
  "${shared:?}"/corpus/{models,examples,exporters}/*.ifc "$@"
