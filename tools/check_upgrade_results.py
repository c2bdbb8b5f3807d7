#!/usr/bin/env python3
"""Upgrade models to their own and to each later release, and compare the results with the sources.

A real model must keep its windows, and must break no rule of buildingSMART that it obeyed before.
A random population must get no error of structure that it did not have.
"""

import argparse
import collections
import json
import pathlib
import subprocess
import sys
import tempfile
from collections.abc import Iterator

from common import Json

RELEASES = {"IFC2X3": "ifc2x3", "IFC4": "ifc4", "IFC4X3_ADD2": "ifc4x3"}


def run(binary: str, *arguments: str) -> Json:
    """What a call prints as JSON, or None if it fails."""
    done = subprocess.run([binary, *arguments, "--format", "json"], capture_output=True, check=False)
    return json.loads(done.stdout) if done.returncode < 2 else None


def errors(report: Json, *kinds: str) -> collections.Counter[tuple[int | None, str]]:
    found = (it for it in report["findings"] if it["severity"] == "error" and it["kind"] in kinds)
    return collections.Counter((it["instance"], it["check"]) for it in found)


class Source:
    """A model, with what the command says of it before the upgrade."""

    def __init__(self, binary: str, path: str, is_population: bool) -> None:
        self.binary, self.path, self.is_population = binary, path, is_population
        self.report = self.validate(path)
        self.windows = None if is_population else run(binary, "windows", path)

    def validate(self, path: str) -> Json:
        return run(self.binary, "validate", "--all", *([] if self.is_population else ["--normative"]), path)

    def targets(self) -> list[str]:
        names = list(RELEASES)
        return [RELEASES[name] for name in names[names.index(self.report["schema"]) :]]

    def faults(self, release: str, output: str, must_be_clean: bool, explained: set[str]) -> Iterator[str]:
        upgrade = run(self.binary, "upgrade", self.path, output, "--release", release, "--lossy")
        if upgrade is None:
            yield "the upgrade fails"
            return
        report = self.validate(output)
        kinds = ("syntax", "structure") if self.is_population else ("normative",)
        warned = {note["instance"] for note in upgrade["warnings"]}
        before = errors(self.report, *kinds)
        for instance, check in errors(report, *kinds) - before:
            # A rule of buildingSMART may give one finding or several for the same fault.
            was_broken = not self.is_population and (instance, check) in before
            is_explained = check in explained and instance in warned
            if not (was_broken or is_explained or f"{check}:{pathlib.Path(self.path).name}" in explained):
                yield f"#{instance} has a new error: {check}"
        if not self.is_population and run(self.binary, "windows", output) != self.windows:
            yield "the windows differ"
        if must_be_clean and (upgrade["losses"] or upgrade["unmended"]):
            yield "there are losses or unmended errors"
        if must_be_clean and errors(report, "syntax", "header", "structure", "rule", "unevaluated"):
            yield "the result is not valid"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary")
    parser.add_argument("models", nargs="*")
    parser.add_argument("--populations", nargs="*", default=[])
    parser.add_argument("--clean", nargs="*", default=[], help="models that must have no error and no loss")
    parser.add_argument("--explained", type=pathlib.Path, required=True)
    arguments = parser.parse_args()
    lines = arguments.explained.read_text().splitlines()
    explained = {line.split()[0] for line in lines if line and not line.startswith("#")}

    sound = total = 0
    with tempfile.TemporaryDirectory() as folder:
        output = str(pathlib.Path(folder, "upgraded.ifc"))
        for path in dict.fromkeys(arguments.models + arguments.clean + arguments.populations):
            source = Source(arguments.binary, path, path in arguments.populations)
            if source.report is None:
                print(path, "cannot be read")
                return 1
            for release in source.targets():
                faults = list(source.faults(release, output, path in arguments.clean, explained))
                total += 1
                sound += not faults
                for fault in faults[:5]:
                    print(path, release, fault)
    print(f"{sound} of {total} upgrades hold")
    return int(sound != total or not total)


if __name__ == "__main__":
    sys.exit(main())
