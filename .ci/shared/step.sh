#!/usr/bin/env bash
# The generator, on schemas that are not IFC.
set -euo pipefail
: "${ifc:?}" "${python:?}" "${shared:?}"

tools/check_step.sh "$shared"
