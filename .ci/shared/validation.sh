#!/usr/bin/env bash
# Reading, saving and validation, against other programs and our own cases.
set -euo pipefail
: "${ifc:?}" "${python:?}" "${shared:?}"

"$python" tools/compare_verdicts.py "$ifc" --explained tools/explained/verdicts.txt
"$python" tools/check_quirks.py "$ifc"
"$python" tools/round_trip.py "$ifc" "$shared/corpus"
