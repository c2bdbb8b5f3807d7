#!/usr/bin/env python3
"""Check the sample models with IfcOpenShell: no finding, and every window meshes to its stated size.

    check_sample.py [FILE...]

With no file it checks ifc-model/samples/*.ifc.
"""

import math
import pathlib
import sys
from collections.abc import Iterator

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.util.shape
import ifcopenshell.util.unit
import ifcopenshell.validate

SAMPLES: pathlib.Path = pathlib.Path(__file__).parent.parent / "ifc-model" / "samples"
TOLERANCE_IN_METRES: float = 1e-6


def findings(path: pathlib.Path) -> Iterator[str]:
    """What `python -m ifcopenshell.validate --rules` reports."""
    logger = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(str(path), logger, express_rules=True)
    for statement in logger.statements:
        yield f"{statement.get('instance')}: {statement['message']}"


def mesh(product: ifcopenshell.entity_instance, *, cut: bool = True) -> tuple[list[float], float]:
    """The extents along the product's own axes, and the volume, in metres."""
    settings = ifcopenshell.geom.settings()
    settings.set("disable-opening-subtractions", not cut)
    shape = ifcopenshell.geom.create_shape(settings, product)
    points = ifcopenshell.util.shape.get_vertices(shape.geometry)
    extents = (points.max(axis=0) - points.min(axis=0)).tolist()
    return extents, ifcopenshell.util.shape.get_volume(shape.geometry)


def geometry_faults(model: ifcopenshell.file) -> Iterator[str]:
    metres = ifcopenshell.util.unit.calculate_unit_scale(model)
    if not model.by_type("IfcWindow"):
        yield "there are no windows"
    for window in model.by_type("IfcWindow"):
        (width, _, height), _ = mesh(window)
        stated = (window.OverallWidth * metres, window.OverallHeight * metres)
        if math.dist((width, height), stated) > TOLERANCE_IN_METRES:
            yield f"{window.Name} meshes to {width} by {height} m, and states {stated}"
    # Openings that overlap, or miss their wall, take away less than their fillings' area.
    for wall in model.by_type("IfcWall"):
        openings = [voids.RelatedOpeningElement for voids in wall.HasOpenings]
        fillings = [fills.RelatedBuildingElement for opening in openings for fills in opening.HasFillings]
        area = sum(filling.OverallWidth * filling.OverallHeight for filling in fillings) * metres**2
        (_, thickness, _), whole = mesh(wall, cut=False)
        removed = whole - mesh(wall)[1]
        if not math.isclose(removed, area * thickness, abs_tol=TOLERANCE_IN_METRES):
            yield f"the openings of {wall.Name} remove {removed} m3, and should remove {area * thickness}"


def main() -> int:
    paths = [pathlib.Path(name) for name in sys.argv[1:]] or sorted(SAMPLES.glob("*.ifc"))
    failed = not paths
    for path in paths:
        model = ifcopenshell.open(path)
        faults = [*findings(path), *geometry_faults(model)]
        for fault in faults:
            print(f"{path.name}: {fault}")
        print(f"{path.name}: {len(model.by_type('IfcWindow'))} windows meshed, {len(faults)} faults")
        failed |= bool(faults)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
