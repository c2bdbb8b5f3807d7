#!/usr/bin/env bash
# mvdXML, against the official views and xBim's results.
set -euo pipefail
: "${ifc:?}" "${python:?}" "${shared:?}"

if [[ ! -e $shared/mvdxml/official ]]; then
  echo "Left out, since there is no $shared/mvdxml/official."
  exit
fi
"$python" tools/check_mvdxml.py "$ifc" "$shared"
