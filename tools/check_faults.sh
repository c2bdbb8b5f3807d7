#!/usr/bin/env bash
# check_faults.sh IFC_BINARY [FOLDER]: runs the cases of FOLDER/cases.sh, by default cases/faults.
# A case is `expect NAME COMMAND`. It runs in a copy of the folder, and holds if it exits with 0.
set -u
PATH=$(dirname "$(realpath "$1")"):$PATH
folder=$(realpath "${2:-$(dirname "$0")/cases/faults}")
held=0 all=0

# window FILE CONDITION: a Python condition on `w`, the last window, and `p`, its properties.
window() {
  ifc windows "$1" --format json | python3 -c "
import json, sys
w = json.load(sys.stdin)[-1]
p = w['properties']
near = lambda a, b: a is not None and abs(a - b) <= 1e-9 * abs(b)
sys.exit(not ($2))"
}
warns() { "$@" 2>&1 >/dev/null | grep -q warning; }
export -f window warns

expect() {
  local scratch
  scratch=$(mktemp -d)
  cp -r --no-preserve=mode "$folder/." "$scratch"
  chmod 755 "$scratch"
  all=$((all + 1))
  if (cd "$scratch" && bash -ec "$2") >/dev/null 2>&1; then held=$((held + 1)); else echo "fails: $1"; fi
  rm -rf "$scratch"
}

. "$folder/cases.sh"
echo "$held of $all cases hold"
[ "$held" = "$all" ]
