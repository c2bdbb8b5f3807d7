#!/usr/bin/env bash
# Checks the generator on schemas that are not IFC: AP203 compiles, and with the crate for AP214
# each public STEP file loads, validates and saves byte for byte.
set -euo pipefail
shared=$1
crate=target/schemas/ap214

cargo xtask check "$shared/schemas/step/ap203.exp"
cargo xtask generate "$shared/schemas/step/AP214E3_2010.exp" --out $crate 2>/dev/null
cargo build --quiet --manifest-path $crate/Cargo.toml --example validate --config profile.dev.debug=false
for file in "$shared"/step-files/*.stp; do
  # The files break rules of the schema, which is exit status 1.
  $crate/target/debug/examples/validate "$file" --save $crate/copy.stp >$crate/report.txt || [[ $? == 1 ]]
  tail -n 1 $crate/report.txt
  cmp "$file" $crate/copy.stp
  rm $crate/copy.stp
  if grep -E '\[(unknown-entity|unreadable-record|attribute-count)\]|could not be evaluated' $crate/report.txt; then
    exit 1
  fi
done
