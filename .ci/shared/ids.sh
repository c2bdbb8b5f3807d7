#!/usr/bin/env bash
# IDS: the official cases, the specifications on real models, and published IDS files.
set -euo pipefail
"$python" tools/check_ids.py "$ifc"
"$python" tools/check_ids_files.py "$ifc"
