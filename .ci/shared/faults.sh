#!/usr/bin/env bash
# The small inputs that once gave wrong results, each against its right one.
set -euo pipefail
"$shared/tools/check_faults.sh" "$ifc"
