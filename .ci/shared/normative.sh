#!/usr/bin/env bash
# `ifc validate --normative` against buildingSMART's validation service: its test files, and its answers on real models.
set -euo pipefail
"$python" tools/check_normative.py "$ifc"
