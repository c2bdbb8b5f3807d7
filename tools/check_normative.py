#!/usr/bin/env python3
"""Compare `ifc validate --normative` with buildingSMART's validation service.

    check_normative.py IFC_BINARY [EXPECTED.json MODELS_DIR]

A test file's name gives the outcome of its own rule. EXPECTED.json gives, for real models, the rules
that the service finds broken; rules that it stopped on are `undecided`. Only the rule must agree, as
the service may name another instance for the same fault. With EXPECTED.json, the test files are not run.

explained/normative.txt lists where the service is wrong by its own specification, one case a line:
    file  rule  reason
In such a case our verdict must be the opposite of the service's.
"""

import json
import pathlib
import subprocess
import sys
from collections.abc import Iterator

from common import PUBLIC, TOOLS, Json, answers

# The name of a file, and what is wrong with its result.
Outcome = tuple[str, str | None]
ACTIVE_RULES = """
ALB002 ALB003 ALB004 ALB010 ALB012 ALB015 ALB021 ALB022 ALB023 ALB030 ALB031 ALB032 ALS004 ALS005 ALS006 ALS007
ALS008 ALS010 ALS011 ALS012 ALS015 ALS016 ALS017 BBX001 BLT001 BLT002 BLT003 BRP002 BRP003 GEM001 GEM002 GEM003
GEM004 GEM011 GEM051 GEM052 GEM111 GEM112 GEM113 GRF001 GRF003 GRF004 GRF005 GRF006 GRF007 GRF008 GRP001 IFC101
IFC102 IFC106 LIP002 MPD001 OJP001 OJT001 PJS001 PJS002 PJS003 PJS101 PSE001 PSE002 QTY001 SPS001 SPS002 SPS003
SPS005 SPS007 SPS008 SWE001 SWE002
"""
ACTIVE = set(ACTIVE_RULES.split())
# These need the EPSG register or the geometry of alignment curves.
LEFT_OUT = {"GRF004", "GRF007", "ALS016", "ALS017", "LIP002"}
WANTED = ACTIVE - LEFT_OUT
EXPLAINED = [line.split(maxsplit=2) for line in (TOOLS / "explained/normative.txt").read_text().splitlines()]


def reversed_verdicts(name: str) -> set[str]:
    return {rule for file, rule, _reason in EXPLAINED if file == name}


def broken_rules(binary: str, path: pathlib.Path) -> set[str] | None:
    run = subprocess.run([binary, "validate", "--normative", "--format", "json", path], capture_output=True, timeout=60)
    if run.returncode not in (0, 1):
        return None
    return {group["check"] for group in json.loads(run.stdout)["groups"] if group["kind"] == "normative"}


def test_files(binary: str) -> Iterator[Outcome]:
    for path in sorted((PUBLIC / "normative/files").rglob("*.ifc")):
        outcome, rule = path.name.split("-")[0], path.name.split("-")[1][:6].upper()
        if rule in WANTED:
            found = broken_rules(binary, path)
            if found is None:
                # A file of a release that is not supported cannot pass IFC101 either.
                yield path.name, None if (outcome, rule) == ("fail", "IFC101") else "not read"
            elif (rule in found ^ reversed_verdicts(path.name)) != (outcome == "fail"):
                yield path.name, "false alarm" if rule in found else "missed"
            else:
                yield path.name, None


def real(binary: str, table: Json, models: pathlib.Path) -> Iterator[Outcome]:
    for name, entry in table.items():
        found = broken_rules(binary, models / name)
        judged = WANTED - set(entry["undecided"])
        if found is None:
            yield name, "not read"
            continue
        broken = set(entry["broken"]) ^ reversed_verdicts(name)
        missed, extra = sorted(judged & broken - found), sorted(judged & found - broken)
        yield name, f"missed {missed}, false alarms {extra}" if missed or extra else None


def main(binary: str, table: str = "", models: str = "") -> bool:
    if table:
        results = list(real(binary, answers(pathlib.Path(table)), pathlib.Path(models)))
    else:
        results = [*test_files(binary), *real(binary, answers("normative"), PUBLIC / "corpus")]
    faults = [(name, fault) for name, fault in results if fault]
    for name, fault in faults:
        print(name, fault)
    print(f"{len(results) - len(faults)} of {len(results)} files agree")
    return bool(faults)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if len(sys.argv) in (2, 4) else __doc__)
