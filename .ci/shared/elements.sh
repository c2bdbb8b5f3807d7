#!/usr/bin/env bash
# `ifc list` against what IfcOpenShell's helpers read, for every element of the real models.
set -euo pipefail
"$python" tools/check_elements.py "$ifc" "$shared"/corpus/{models,examples,exporters}/*.ifc*
