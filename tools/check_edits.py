#!/usr/bin/env python3
"""Edit real models, and check each result with `ifc validate` and with IfcOpenShell.

    check_edits.py IFC_BINARY EDIT_JOBS_BINARY MODEL... [--thorough]

No edit may add an error, normative ones included. The products that should remain must be there,
and IfcOpenShell must mesh them to the shapes that they had. Without --thorough, several jobs run on
one copy of a model, and a sample of the products is meshed.
"""

import argparse
import collections
import json
import pathlib
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from typing import NamedTuple

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.util.element
import numpy

from common import Json, Peer

DESCRIBING = [
    "set-property",
    "set-quantity",
    "remove-properties",
    "assign-type",
    "assign-material",
    "classify",
    "assign-container",
]
QUICK = [DESCRIBING, ["remove-some", "remove-places"], ["subset-storey"], ["copy-to-feet"], ["random-1"]]
THOROUGH = [
    *DESCRIBING,
    "remove-windows",
    "remove-walls",
    "remove-some",
    "remove-places",
    "subset-storey",
    "subset-walls",
    "copy-to-millimetres",
    "copy-to-feet",
    "random-1",
    "random-2",
    "random-3",
]
SAMPLE = 8
SETTINGS: Peer = ifcopenshell.geom.settings()
SETTINGS.set("use-world-coords", True)


class Shape(NamedTuple):
    """What does not depend on how a surface is cut into triangles."""

    bounds: list[float]
    area: float

    def is_like(self, other: "Shape") -> bool:
        return numpy.allclose(self.bounds, other.bounds, rtol=0, atol=1e-4) and bool(
            numpy.isclose(self.area, other.area, rtol=1e-3, atol=1e-6)
        )


def mesh(product: Peer) -> Shape | None:
    try:
        shape: Peer = ifcopenshell.geom.create_shape(SETTINGS, product)
    except RuntimeError:
        return None
    points = numpy.array(shape.geometry.verts).reshape(-1, 3)
    if not len(points):
        return None
    a, b, c = points[numpy.array(shape.geometry.faces, dtype=int).reshape(-1, 3).T]
    area = numpy.linalg.norm(numpy.cross(b - a, c - a), axis=1).sum() / 2
    return Shape([*points.min(axis=0), *points.max(axis=0)], float(area))


def products_of(model: Peer) -> dict[str, Peer]:
    """By GlobalId, without those whose GlobalId is repeated."""
    products = model.by_type("IfcProduct")
    counts = collections.Counter(product.GlobalId for product in products)
    return {product.GlobalId: product for product in products if counts[product.GlobalId] == 1}


def errors_of(ifc: str, path: pathlib.Path) -> list[Json] | None:
    command = [ifc, "validate", "--normative", "--all", "--format", "json", str(path)]
    run = subprocess.run(command, capture_output=True, check=False)
    if not run.stdout:
        return None
    return [finding for finding in json.loads(run.stdout)["findings"] if finding["severity"] == "error"]


def is_plain_element(product: Peer) -> bool:
    return bool(product.is_a("IfcElement") and not product.is_a("IfcFeatureElement"))


def with_parts(products: list[Peer]) -> set[int]:
    found, pending = set(), list(products)
    while pending:
        product = pending.pop()
        if product.id() not in found:
            found.add(product.id())
            for inverse in ("IsDecomposedBy", "IsNestedBy"):
                pending += [part for it in getattr(product, inverse, ()) for part in it.RelatedObjects]
    return found


class Source:
    def __init__(self, ifc: str, path: pathlib.Path, errors: list[Json]) -> None:
        self.ifc, self.path, self.errors = ifc, path, errors
        self.model: Peer = ifcopenshell.open(str(path))
        self.products = products_of(self.model)
        self.shapes: dict[str, Shape | None] = {}
        self.storey: Peer = next(iter(self.in_order("IfcBuildingStorey")), None)

    def in_order(self, entity: str) -> list[Peer]:
        return sorted(self.model.by_type(entity), key=lambda instance: instance.id())

    def expected(self, jobs: list[str]) -> set[int] | None:
        """The numbers of the elements that the result must have, no more and no fewer."""
        elements = {it.id() for it in self.products.values() if is_plain_element(it)}
        if jobs in (["remove-windows"], ["remove-walls"]):
            return elements - with_parts(self.in_order("IfcWall" if "walls" in jobs[0] else "IfcWindow"))
        if jobs == ["subset-storey"]:
            # This includes a door of another storey if it fills an opening in a wall of this one.
            below = {self.storey, *ifcopenshell.util.element.get_decomposition(self.storey)}
            return elements & {it.id() for it in below if ifcopenshell.util.element.get_container(it) in below}
        if jobs == ["remove-places"] or jobs[0] in DESCRIBING or jobs[0].startswith("copy"):
            return elements
        return None

    def new_errors(self, jobs: list[str], result: pathlib.Path) -> Iterator[str]:
        errors = errors_of(self.ifc, result)
        if errors is None:
            yield "the result cannot be read"
            return
        copies_all = jobs[0].startswith(("copy", "random"))

        def key(error: Json) -> tuple[Json, ...]:
            """A copy has a new number and the errors of its original. A shared set is copied to be changed."""
            is_copied = copies_all or error["entity"] in ("IfcPropertySet", "IfcElementQuantity")
            return error["check"], error["entity"], error["name"] if is_copied else error["instance"]

        known = {key(error) for error in self.errors}
        added = {error["check"]: error for error in errors if key(error) not in known}
        for check, error in added.items():
            yield f"new error {check} on #{error['instance']} {error['entity']}: {error['message']}"

    def changes(self, jobs: list[str], result: pathlib.Path, tally: collections.Counter[str]) -> Iterator[str]:
        model = ifcopenshell.open(str(result))
        pairs = [(self.products[key], it) for key, it in products_of(model).items() if key in self.products]
        expected = self.expected(jobs)
        found = {old.id() for old, _ in pairs if is_plain_element(old)}
        if expected is not None and found != expected:
            yield f"lacks {sorted(expected - found)[:5]} and should not have {sorted(found - expected)[:5]}"
        if jobs == ["set-property"]:
            for _, wall in (pair for pair in pairs if pair[0].is_a("IfcWall")):
                if ifcopenshell.util.element.get_pset(wall, "Pset_WallCommon", "FireRating") != "REI 90":
                    yield f"#{wall.id()} lacks the new property"
        pairs = [pair for pair in pairs if pair[0].Representation]
        for old, new in pairs if ARGUMENTS.thorough else pairs[:: max(1, -(-len(pairs) // SAMPLE))]:
            if old.GlobalId not in self.shapes:
                self.shapes[old.GlobalId] = mesh(old)
            if before := self.shapes[old.GlobalId]:
                tally["shapes"] += 1
                after = mesh(new)
                if not after or not before.is_like(after):
                    yield f"#{old.id()} {old.is_a()} changed from {before} to {after}"

    def run(self, jobs: list[str], result: pathlib.Path, tally: collections.Counter[str]) -> Iterator[str]:
        command = [ARGUMENTS.edit_jobs, str(self.path), str(result), *jobs]
        if jobs == ["subset-storey"]:
            if self.storey is None:
                return
            command = [self.ifc, "subset", str(self.path), str(result), f"#{self.storey.id()}"]
        run = subprocess.run(command, capture_output=True, text=True, check=False)
        tally["edits"] += len(jobs)
        if run.returncode:
            yield f"failed: {run.stderr.strip()}"
            return
        yield from self.new_errors(jobs, result)
        yield from self.changes(jobs, result, tally)


def open_source(path: pathlib.Path) -> Source | None:
    """None if either program cannot read the model."""
    errors = errors_of(ARGUMENTS.ifc, path)
    try:
        return None if errors is None else Source(ARGUMENTS.ifc, path, errors)
    except (ifcopenshell.Error, OSError, RuntimeError):
        return None


def main() -> int:
    tally: collections.Counter[str] = collections.Counter()
    with tempfile.TemporaryDirectory() as folder:
        for path in ARGUMENTS.models:
            source = open_source(path)
            if source is None:
                print(f"{path.name}: skipped, as it cannot be read")
                continue
            tally["models"] += 1
            for jobs in [[job] for job in THOROUGH] if ARGUMENTS.thorough else QUICK:
                for fault in source.run(jobs, pathlib.Path(folder, "result.ifc"), tally):
                    tally["faults"] += 1
                    print(f"{path.name}, {' '.join(jobs)}: {fault}", flush=True)
    print(", ".join(f"{tally[key]} {key}" for key in ("models", "edits", "shapes", "faults")))
    return 1 if tally["faults"] or not tally["shapes"] else 0


if __name__ == "__main__":
    PARSER = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    PARSER.add_argument("ifc")
    PARSER.add_argument("edit_jobs")
    PARSER.add_argument("models", nargs="+", type=pathlib.Path)
    PARSER.add_argument("--thorough", action="store_true")
    ARGUMENTS = PARSER.parse_args()
    sys.exit(main())
