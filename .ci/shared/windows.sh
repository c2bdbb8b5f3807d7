#!/usr/bin/env bash
# Our sample houses and the windows of real models, against IfcOpenShell's reading.
set -euo pipefail
: "${ifc:?}" "${python:?}" "${shared:?}"

"$python" tools/check_sample.py
if [[ ! -e $shared/windows ]]; then
  echo "Left out, since there is no $shared/windows."
  exit
fi
"$python" tools/check_windows.py "$ifc"
