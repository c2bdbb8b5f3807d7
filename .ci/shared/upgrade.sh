#!/usr/bin/env bash
# Upgrades against IfcOpenShell's reading of both models, and against our own checks.
set -euo pipefail
models=("${shared:?}"/corpus/{models,examples,exporters}/*.ifc*)
"${python:?}" tools/check_upgrade.py "${ifc:?}" "${models[@]}"
"$python" tools/check_upgrade_results.py "$ifc" "${models[@]}" "$shared"/windows/*.ifc \
  --clean "$shared/corpus/models/duplex.ifc" \
  --populations "$shared"/corpus/populations/IFC{2X3,4}-*.ifc \
  --explained tools/explained/upgrade.txt
