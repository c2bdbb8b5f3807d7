#!/usr/bin/env python3
"""Compare `ifc windows --format json` with what IfcOpenShell reads from the same models.

check_windows.py IFC_BINARY [EXPECTED.json ROOT]
"""

import json
import math
import pathlib
import subprocess
import sys

from common import PUBLIC, Json, answers


def comparable(window: Json) -> Json:
    panels = sorted([panel["position"], panel["operation"]] for panel in window["panels"])
    return window | {"panels": panels, "is_external": window["properties"].get("IsExternal")}


def same(found: object, expected: object) -> bool:
    if isinstance(expected, float) and isinstance(found, (int, float)):
        return math.isclose(found, expected, rel_tol=1e-6)
    return found == expected


def main() -> int:
    table = answers(pathlib.Path(sys.argv[2]) if sys.argv[2:] else "windows")
    root = pathlib.Path(sys.argv[3]) if sys.argv[3:] else PUBLIC
    total = wrong = 0
    for name, windows in table.items():
        run = subprocess.run([sys.argv[1], "windows", "--format", "json", root / name], capture_output=True, check=True)
        found = {window["id"]: comparable(window) for window in json.loads(run.stdout)}
        for expected in windows:
            window = found.pop(expected["id"], {})
            # A size the file leaves unset may be filled in from the opening.
            keys = [key for key in expected if expected[key] is not None or key not in ("width", "height")]
            faults = [key for key in keys if not same(window.get(key), expected[key])]
            total, wrong = total + 1, wrong + bool(faults)
            for key in faults:
                print(f"{name} #{expected['id']} {key}: {window.get(key)!r}, expected {expected[key]!r}")
        total, wrong = total + len(found), wrong + len(found)
    print(f"{total - wrong} of {total} windows agree")
    return 1 if wrong else 0


if __name__ == "__main__":
    sys.exit(main())
