#!/usr/bin/env bash
# The schemas.toml and the annotations of each release still generate its modules.
set -euo pipefail
: "${ifc:?}" "${python:?}" "${shared:?}"

while read -r commit; do
  workspace=$(mktemp -d)
  git archive "$commit" schemas ifc-model/Cargo.toml | tar -x -C "$workspace"
  cargo xtask --workspace "$workspace" fetch --from "$shared"
  cargo xtask --workspace "$workspace" regen | grep -v '^  '
  rm -r "$workspace"
done <tests/released/commits.txt
