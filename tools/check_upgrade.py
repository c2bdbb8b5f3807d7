#!/usr/bin/env python3
"""Upgrade models to each later release, and let IfcOpenShell compare the result with the source.

    check_upgrade.py IFC_BINARY MODEL...

Every product must keep its number, GlobalId, name, container and properties, and a sample of them
its shape. An instance that had no error may get none, unless the upgrade's report lists it under
`unmended`, and then only from a rule. The last line counts those, and the losses that the reports admit.
"""

import json
import math
import pathlib
import subprocess
import sys
import tempfile
from collections.abc import Iterator

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.util.element as util

from check_elements import plain_properties
from common import Json, Peer

LATER = {"IFC2X3": ["ifc4", "ifc4x3"], "IFC4": ["ifc4x3"]}
OPTIONS = ["--lossy", "--format", "json"]
SHAPES = 30
SETTINGS = ifcopenshell.geom.settings()
SETTINGS.set("use-world-coords", True)


def errors(binary: str, path: str) -> list[Json]:
    run = subprocess.run([binary, "validate", "--all", "--format", "json", path], capture_output=True)
    return [finding for finding in json.loads(run.stdout)["findings"] if finding["severity"] == "error"]


def box(product: Peer) -> list[float]:
    try:
        shape = ifcopenshell.geom.create_shape(SETTINGS, product)
    except RuntimeError:
        return []
    points = shape.geometry.verts
    return [bound(points[axis::3], default=0) for axis in range(3) for bound in (min, max)]


def identity(product: Peer) -> tuple[Peer, ...]:
    container = util.get_container(product)
    return product.GlobalId, product.Name, container and container.GlobalId


def changes(old: Peer, new: Peer) -> Iterator[str]:
    products = old.by_type("IfcProduct")
    upgraded = {product.id(): product for product in new.by_type("IfcProduct")}
    for index, before in enumerate(products):
        after = upgraded.get(before.id())
        if after is None or identity(before) != identity(after):
            yield f"#{before.id()} is lost or changed"
            continue
        kept = {(set_name, name): value for set_name, name, value in plain_properties(after)}
        for set_name, name, value in plain_properties(before):
            if not isinstance(value, ifcopenshell.entity_instance) and kept.get((set_name, name)) != value:
                yield f"#{before.id()} lost {set_name}.{name}"
        if before.Representation and index % (len(products) // SHAPES + 1) == 0 and (was := box(before)):
            now = box(after)
            if not now or not all(math.isclose(a, b, abs_tol=1e-4) for a, b in zip(was, now, strict=True)):
                yield f"#{before.id()} has another shape"


def faults(binary: str, path: str, old: Peer, release: str, output: str, totals: dict[str, int]) -> Iterator[str]:
    run = subprocess.run([binary, "upgrade", path, output, "--release", release, *OPTIONS], capture_output=True)
    if run.returncode != 0:
        yield f"exit status {run.returncode}"
        return
    report = json.loads(run.stdout)
    totals["losses"] += len(report["losses"])
    declared = {entry["instance"] for entry in report["unmended"]}
    broken_before = {finding["instance"] for finding in errors(binary, path)}
    for finding in errors(binary, output):
        if finding["instance"] not in broken_before:
            if finding["kind"] == "rule" and finding["instance"] in declared:
                totals["unmended"] += 1
            else:
                yield f"#{finding['instance']} has a new error: {finding['check']}"
    new = ifcopenshell.open(output)
    if new.schema.lower() != release:
        yield f"the result is {new.schema}"
    yield from changes(old, new)


def main(binary: str, *paths: str) -> bool:
    sound, total, totals = 0, 0, {"losses": 0, "unmended": 0}
    for path in paths:
        try:
            old = ifcopenshell.open(path)
        except ifcopenshell.Error:
            continue
        for release in LATER.get(old.schema_identifier, []):
            with tempfile.TemporaryDirectory() as folder:
                found = list(faults(binary, path, old, release, str(pathlib.Path(folder, "new.ifc")), totals))
            total += 1
            sound += not found
            for fault in found[:5]:
                print(path, release, fault)
    print(f"{sound} of {total} upgrades are sound; {totals['losses']} losses, {totals['unmended']} unmended")
    return sound != total or not total


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if len(sys.argv) > 2 else __doc__)
