#!/usr/bin/env python3
"""Try `ifc check --ids` on buildingSMART's test cases, and on real models against ifctester's answers.

    check_ids.py IFC_BINARY [EXPECTED.json MODELS_DIR]

A `pass-` case must exit with 0, a `fail-` case with 1, and an `invalid-` case with 1 or 2.
EXPECTED.json maps an .ids file beside it to its model and, for each specification, the numbers of
the instances that apply and that fail. With it, the official cases are not run.

explained/ids.txt lists the instances on which ifctester is wrong by the IDS documentation:
    file.ids  specification,...  instance,...  reason
"""

import json
import pathlib
import subprocess
import sys
from collections.abc import Iterator

from common import PUBLIC, TOOLS, Json, answers

# The name of a case, and what is wrong with it.
Outcome = tuple[str, str | None]
STATUS = {"pass": {0}, "fail": {1}, "invalid": {1, 2}}


def check(binary: str, model: pathlib.Path, ids: pathlib.Path) -> subprocess.CompletedProcess[bytes]:
    return subprocess.run([binary, "check", model, "--ids", ids, "--format", "json"], capture_output=True, timeout=60)


def official(binary: str) -> Iterator[Outcome]:
    for ids in sorted((PUBLIC / "ids/testcases").rglob("*.ids")):
        run = check(binary, ids.with_suffix(".ifc"), ids)
        refused_call = b"unexpected argument" in run.stderr
        right = run.returncode in STATUS[ids.name.split("-")[0]] and not refused_call
        yield f"{ids.parent.name}/{ids.stem}", None if right else f"exit status {run.returncode}"


def explained() -> dict[tuple[str, str], set[int]]:
    rows = [line.split() for line in (TOOLS / "explained/ids.txt").read_text(encoding="utf-8").splitlines()]
    return {(row[0], title): set(map(int, row[2].split(","))) for row in rows for title in row[1].split(",")}


def real(binary: str, table: Json, folder: pathlib.Path, models: pathlib.Path) -> Iterator[Outcome]:
    known = explained()
    for name, entry in table.items():
        run = check(binary, models / entry["model"], folder / name)
        listed = json.loads(run.stdout)["specifications"] if run.returncode in (0, 1) else []
        found = {specification["name"]: specification for specification in listed}
        for title, expected in entry["specifications"].items():
            if title not in found:
                yield f"{name}: {title}", "no result"
                continue
            excused = known.get((name, title), set())
            differing = {key: sorted((set(found[title][key]) ^ set(expected[key])) - excused)[:5] for key in expected}
            yield f"{name}: {title}", f"differs on {differing}" if any(differing.values()) else None


def main(binary: str, table: str = "", models: str = "") -> bool:
    if table:
        results = list(real(binary, answers(pathlib.Path(table)), pathlib.Path(table).parent, pathlib.Path(models)))
    else:
        results = [*official(binary), *real(binary, answers("ids"), TOOLS / "cases/ids", PUBLIC / "corpus/models")]
    faults = [(name, fault) for name, fault in results if fault]
    for name, fault in faults:
        print(name, fault)
    print(f"{len(results) - len(faults)} of {len(results)} cases hold")
    return bool(faults)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if len(sys.argv) in (2, 4) else __doc__)
