#!/usr/bin/env python3
"""Runs `ifc check` and `ifc extract` on the published mvdXML files.

Usage: check_mvdxml.py IFC_BINARY SHARED_FOLDER [SAMPLE_MODEL]

The sample model is an IFC4 file from the window builder. Exits with 1 if any check fails.
"""

from __future__ import annotations

import csv
import json
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

from common import Json

# By root and wall number: whether the rules hold, or None if the root does not apply.
Matrix = dict[tuple[str, int], bool | None]

SAMPLE = Path(__file__).resolve().parent.parent / "ifc-model/samples/house-ifc4.ifc"
WALLS = [666, 589, 278, 161, 435, 513, 354]
# The relation that gives a window each concept.
PARTS = {
    "Property Sets for Objects": ("IFCRELDEFINESBYPROPERTIES", "'Pset_WindowCommon'"),
    "Object Typing": ("IFCRELDEFINESBYTYPE", "IFCWINDOWTYPE("),
    "Quantity Sets": ("IFCRELDEFINESBYPROPERTIES", "'Qto_WindowBaseQuantities'"),
    "Spatial Containment": ("IFCRELCONTAINEDINSPATIALSTRUCTURE", "IFCBUILDINGSTOREY("),
}


class Failure(Exception):
    """A check that does not hold."""


def expect(found: object, expected: object, what: str) -> None:
    if found != expected:
        raise Failure(f"{what}: expected {expected!r}, found {found!r}")


@dataclass(frozen=True)
class Runner:
    binary: Path
    shared: Path
    sample: Path
    scratch: Path

    @property
    def house(self) -> Path:
        return self.shared / "corpus/models/AC20-FZK-Haus.ifc"

    @property
    def general_usage(self) -> Path:
        return self.shared / "mvdxml/official/GeneralUsage_IFC4_ADD2.mvdxml"

    def xbim(self, name: str) -> Path:
        return self.shared / "mvdxml/xbim" / name

    def write(self, name: str, text: str) -> Path:
        path = self.scratch / name
        path.write_text(text, encoding="utf-8")
        return path

    def ifc(self, *args: str | Path) -> Json:
        call = [str(part) for part in (self.binary, *args, "--format", "json")]
        run = subprocess.run(call, capture_output=True, encoding="utf-8", timeout=300, check=False)
        if run.returncode not in (0, 1):
            raise Failure(f"{' '.join(call)} ended with {run.returncode}: {run.stderr}")
        printed = json.loads(run.stdout)
        if args[0] == "check":
            is_broken = any(result["severity"] == "error" for result in printed["results"])
            expect(run.returncode, int(is_broken), f"the status of {' '.join(call)}")
        return printed

    def check(self, model: Path, *views: Path) -> Json:
        report: Json = self.ifc("check", model, "--mvd", *views)
        return report

    def rows(self, model: Path, view: Path, template: str) -> list[Json]:
        return list(self.ifc("extract", model, "--mvd", view, "--template", template))


def window_attributes(runner: Runner) -> str:
    """The table against `ifc windows`."""
    typed = {window["id"]: window for window in runner.ifc("windows", runner.house)}
    for view in (runner.shared / "spec/blocks/WindowAttributes-concept.mvdxml", runner.general_usage):
        rows = runner.rows(runner.house, view, "Window Attributes")
        expect(len(rows), 11, f"the rows of {view.name}")
        expect([row["instance"] for row in rows], sorted(typed), "the windows")
        for row in rows:
            window = typed[row["instance"]]
            partitioning = row["PartitioningType"] or row["TypePartitioningType"]
            expect(
                (row["OverallWidth"], row["OverallHeight"], partitioning),
                (window["width"], window["height"], window["partitioning"]),
                f"#{row['instance']}",
            )
    return "11 windows, as `ifc windows` gives them"


def without_relations(text: str, relation: str, target: str) -> str:
    """The model without the relations of that entity that end in a record with `target` in it."""
    records = dict(re.findall(r"^#(\d+) ?= ?(.*)$", text, re.MULTILINE))

    def prune(record: re.Match[str]) -> str:
        return "" if target in records[record[1]] else record[0]

    pruned = re.sub(rf"^#\d+ ?= ?{relation}\(.*#(\d+)\);$", prune, text, flags=re.MULTILINE)
    expect(pruned != text, True, f"the sample has {target}")
    return pruned


def published_roots(runner: Runner) -> str:
    text = runner.sample.read_text(encoding="utf-8")
    general = runner.general_usage.read_text(encoding="utf-8")
    # Its own root for IfcWindow has the same concepts, and would hide a root that does not run.
    templates = runner.write("templates.mvdxml", re.sub(r"(?s)<Views>.*</Views>", "", general))
    windows = 0
    for name in ("IfcWindow-IFC4.mvdxml", "IfcWindow-IFC4X3-RC4.mvdxml"):
        root = runner.shared / "spec/blocks" / name

        def outcomes(report: Json, concept: str) -> set[str]:
            return {r["outcome"] for r in report["results"] if r["concept"] == concept}

        report = runner.check(runner.sample, root, templates)
        windows = len({result["instance"] for result in report["results"]})
        expect(outcomes(report, "Door Attributes"), {"not applicable"}, f"{name}: Door Attributes")
        problems = [p["message"] for p in report["problems"] if p["file"] == str(root)]
        for cause in ("Door Attributes", "applicability"):
            expect(sum(cause in problem for problem in problems), 1, f"{name}: notes on {cause}")
        merged = runner.check(runner.sample, root, runner.general_usage)["results"]
        expect([r for r in report["results"] if r not in merged], [], f"{name} with the whole view")
        for removed in (None, *PARTS):
            if removed is not None:
                model = runner.write("pruned.ifc", without_relations(text, *PARTS[removed]))
                report = runner.check(model, root, templates)
            for concept in PARTS:
                expected = {"fail" if concept == removed else "pass"}
                expect(outcomes(report, concept), expected, f"{name}, less {removed}: {concept}")
    return f"4 concepts pass on {windows} windows, and each fails without its part"


def xbim_assertions(runner: Runner) -> str:
    first = runner.check(runner.xbim("MinimalWindow.ifc"), runner.xbim("MinimalWindow.mvdXML"))
    expect([(r["instance"], r["outcome"]) for r in first["results"]], [(13, "pass")], "the window")

    model = runner.xbim("mvdXML_ifc4_unit-test.ifc")
    view = runner.xbim("mvdXMLUnitTestsforIFC4_2.mvdxml")
    results = runner.check(model, view)["results"]
    for uuid, wall in (("029085", 589), ("029095", 278)):
        found = [r["outcome"] for r in results if r["uuid"].endswith(uuid) and r["instance"] == wall]
        expect(found, ["pass"], f"the root {uuid} on #{wall}")

    def rows(template: str, instance: int) -> list[Json]:
        table = [row for row in runner.rows(model, view, template) if row["instance"] == instance]
        return [{key: row[key] for key in list(row)[2:]} for row in table]

    quantities = [
        {"Set": "Qto_WallBaseQuantities", "Property": name, "Value": value}
        for name, value in (("Height", 2.9), ("Length", 10.9), ("Width", 0.36))
    ]
    expect(rows("10000000-0000-0000-0001-000000000008", 10693), quantities, "#10693")
    flag = [{"Property": "LoadBearing", "Value": True}]
    expect(rows("88b4aaa9-0925-447c-b009-fe357b7c754e", 606), flag, "#606")

    draft = runner.check(model, runner.xbim("mvdXML_V1-1d_test.xml"))["results"]
    expect((len({r["root"] for r in draft}), len({r["uuid"] for r in draft})), (1, 3), "the draft")
    for template in ("Object Properties", "Partial Templates"):
        view = runner.xbim("mvdXML_V1-1d_test.xml")
        runner.ifc("extract", model, "--mvd", view, "--template", template, "--entity", "IfcWall")
    return "all hold"


def computed_matrix(runner: Runner, model: str, view: str) -> Matrix:
    # The sheets tell whether the rules hold, whatever the requirement.
    view = re.sub(r'requirement="[^"]*"', 'requirement="mandatory"', view)
    report = runner.check(runner.xbim(f"{model}.ifc"), runner.write("view.mvdxml", view))
    truth = {"pass": True, "fail": False, "not applicable": None}
    return {(r["root"], r["instance"]): truth[r["outcome"]] for r in report["results"]}


def sheet_matrix(runner: Runner, model: str, roots: set[str]) -> Matrix:
    """A root is called `concept : group : walls`, and the sheet has those rows in reverse order."""
    with runner.xbim(f"Testdescription_{model}.tsv").open(encoding="utf-8") as file:
        sheet = [[cell.strip() for cell in row] for row in csv.reader(file, delimiter="\t")]
    matrix: Matrix = {}
    for root in roots:
        remaining: Iterator[list[str]] = iter(sheet)
        names = reversed(root.split(" : "))
        rows = [next((row for row in remaining if row[0] == name), None) for name in names]
        if rows[0] is None or rows[-1] is None:
            continue
        for column, wall in enumerate(WALLS, start=2):
            holds = column < len(rows[-1]) and "yes" in rows[-1][column]
            matrix[root, wall] = holds if rows[0][column] == "yes" else None
    return matrix


def differences(runner: Runner, model: str, view: str) -> tuple[int, int]:
    """How many cells differ from the sheet, and of how many."""
    computed = computed_matrix(runner, model, view)
    sheet = sheet_matrix(runner, model, {root for root, _ in computed})
    return sum(computed.get(key) != holds for key, holds in sheet.items()), len(sheet)


def xbim_matrices(runner: Runner) -> str:
    """Each difference that docs/mvdxml.md explains goes away once the view is fixed so."""
    view = runner.xbim("mvdXMLUnitTestsforIFC4_2.mvdxml").read_text(encoding="utf-8")
    by_type = '<EntityRule EntityName="IfcRelDefinesByType"'
    attribute = '<AttributeRule AttributeName="IsTypedBy"><EntityRules>'
    typed = view.replace(by_type, f"</EntityRules></AttributeRule>{attribute}{by_type}")
    valued = re.sub(r"(T_|)Property\[Value\]='FireRating'", r"\g<0> AND \1Value[Exists]=TRUE", view)
    cases = [
        ("", view, (0, 154)),
        ("_type", typed, (4, 154)),
        ("_not-empty-fireRating", valued, (5, 7)),
    ]
    notes = []
    for suffix, fixed, counts in cases:
        model = f"mvdXML_ifc4_unit-test{suffix}"
        expect(differences(runner, model, view), counts, f"{model}: cells that differ")
        expect(differences(runner, model, fixed)[0], 0, f"{model}: cells that differ once fixed")
        notes.append(f"{counts[1] - counts[0]} of {counts[1]}")
    return f"{', '.join(notes)} cells agree, and all do with the view fixed"


def every_view_runs(runner: Runner) -> str:
    files = (runner.shared / "mvdxml").glob("*/*")
    views = [path for path in files if path.suffix.lower() in (".mvdxml", ".xml")]
    views += (runner.shared / "spec/blocks").glob("*.mvdxml")
    expect(len(views) >= 17, True, "the views are there")
    for view in views:
        for model in ("mvdXML_ifc4_unit-test.ifc", "mvdXML_test.ifc"):
            runner.check(runner.xbim(model), view)
    summary = runner.check(runner.house, runner.general_usage)["summary"]
    expect(summary["unevaluated"], 0, "what General Usage leaves open")
    expect(summary["pass"] > 1000, True, "General Usage finds its concepts")
    return f"{len(views)} files on an IFC2X3 and an IFC4 model; General Usage gives {summary}"


CHECKS: list[Callable[[Runner], str]] = [
    window_attributes,
    published_roots,
    xbim_assertions,
    xbim_matrices,
    every_view_runs,
]


def main(args: list[str]) -> int:
    if len(args) not in (2, 3):
        print(__doc__, file=sys.stderr)
        return 2
    failures = 0
    with tempfile.TemporaryDirectory() as scratch:
        binary, shared, sample = [*map(Path, args), SAMPLE][:3]
        runner = Runner(binary.resolve(), shared, sample, Path(scratch))
        for check in CHECKS:
            try:
                print(f"ok    {check.__name__}: {check(runner)}")
            except Failure as failure:
                print(f"FAIL  {check.__name__}: {failure}")
                failures += 1
    return int(failures > 0)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
