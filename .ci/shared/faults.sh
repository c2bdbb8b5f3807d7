#!/usr/bin/env bash
# The small inputs that once gave wrong results, each against its right one.
set -euo pipefail
tools/check_faults.sh "$ifc"
