#!/usr/bin/env python3
"""Compare `ifc validate` with the verdicts on which two independent validators agree.

    compare_verdicts.py IFC_BINARY [CORPUS_DIR] [--explained FILE] [--verdicts TABLE.json]

Every `violated` pair must be reported, and no other rule finding except the `disputed` ones.
A `broken` file needs an error that is not a rule; a `sound` file must have no structure error.
FILE lists differences that are right by the standard, one a line:
    corpus/relative/path.ifc  Entity.Rule|structure|instances  reason
"""

import argparse
import json
import pathlib
import subprocess
import sys
from collections.abc import Iterator

from common import PUBLIC, Json, answers


def rule_key(finding: Json) -> tuple[int | None, str]:
    if finding["instance"] is None:
        return None, finding["rule"].split(".")[0]
    return finding["instance"], finding["rule"]


def differences(binary: str, path: pathlib.Path, expected: Json) -> Iterator[tuple[str, str]]:
    run = subprocess.run([binary, "validate", "--format", "json", path], capture_output=True, timeout=60)
    if run.returncode not in (0, 1):
        yield "exit", f"exit status {run.returncode}"
        return
    report = json.loads(run.stdout)
    found = {rule_key(f) for f in report["findings"] if f["kind"] == "rule"}
    violated, disputed = ({tuple(pair) for pair in expected[key]} for key in ("violated", "disputed"))
    for instance, rule in violated - found:
        yield rule, f"missed on #{instance}"
    for instance, rule in found - violated - disputed:
        yield rule, f"false alarm on #{instance}"
    errors = {f["kind"] for f in report["findings"] if f["severity"] == "error"}
    if expected["structure"] == "broken" and not errors - {"rule"}:
        yield "structure", "missed"
    if expected["structure"] == "sound" and "structure" in errors:
        yield "structure", "false alarm"
    if expected["structure"] == "sound" and report["instances"] != expected["instances"]:
        yield "instances", f"{report['instances']}, expected {expected['instances']}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("binary")
    parser.add_argument("corpus", nargs="?", type=pathlib.Path, default=PUBLIC / "corpus")
    parser.add_argument("--explained", type=pathlib.Path)
    parser.add_argument("--verdicts", type=pathlib.Path)
    args = parser.parse_args()
    lines = args.explained.read_text().splitlines() if args.explained else []
    explained = {tuple(line.split()[:2]) for line in lines if len(line.split()) > 2}
    verdicts = answers(args.verdicts or "verdicts")
    differing = 0
    for name, expected in verdicts.items():
        found = [d for d in differences(args.binary, args.corpus / name, expected) if (name, d[0]) not in explained]
        differing += bool(found)
        for subject, what in sorted(found):
            print(name, subject, what)
    print(f"{len(verdicts) - differing} of {len(verdicts)} files agree")
    return 1 if differing else 0


if __name__ == "__main__":
    sys.exit(main())
