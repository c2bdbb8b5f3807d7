#!/usr/bin/env python3
"""Compare the standard property sets with IfcOpenShell.

    check_psets.py definitions IFC_BINARY EXPLAINED
    check_psets.py models FILE.ifc...

`definitions` compares every set and member that `ifc schema` prints with IfcOpenShell's templates.
EXPLAINED lists the differences that are expected; one that does not occur is a failure too.

`models` reads files that were written through typed keys, each beside a table FILE.tsv of the
element, the key and the value in SI units. Each value must read back, with the template's kind and
measure, and each property that IfcOpenShell finds applicable must be there.
"""

import json
import math
import subprocess
import sys
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from fnmatch import fnmatchcase
from functools import partial
from pathlib import Path

import ifcopenshell
import ifcopenshell.util.element
import ifcopenshell.util.pset
import ifcopenshell.util.unit

from common import Json, Peer

# Our releases, with IfcOpenShell's names and the published numbers of sets and members.
RELEASES = {
    "ifc2x3": ("IFC2X3", (317, 0, 1832)),
    "ifc4": ("IFC4", (420, 93, 2726)),
    "ifc4x3": ("IFC4X3", (645, 115, 3988)),
}
ENTITIES = {
    "P_SINGLEVALUE": "IfcPropertySingleValue",
    "P_ENUMERATEDVALUE": "IfcPropertyEnumeratedValue",
    "P_BOUNDEDVALUE": "IfcPropertyBoundedValue",
    "P_LISTVALUE": "IfcPropertyListValue",
    "P_TABLEVALUE": "IfcPropertyTableValue",
    "P_REFERENCEVALUE": "IfcPropertyReferenceValue",
    "P_COMPLEX": "IfcComplexProperty",
}

# What is known about one set, by `Set aspect` or `Set.Member aspect`.
Facts = dict[str, Json]


def templates(schema: str) -> dict[str, Peer]:
    files = ifcopenshell.util.pset.PsetQto(schema).templates
    return {it.Name: it for file in files for it in file.by_type("IfcPropertySetTemplate")}


def entity_of(template: Peer) -> str:
    kind = template.TemplateType or "P_COMPLEX"
    return ENTITIES.get(kind) or f"IfcQuantity{kind[2:].capitalize()}"


def their_members(owner: str, members: Peer) -> Iterator[tuple[str, Json]]:
    for member in members:
        place, entity = f"{owner}.{member.Name}", entity_of(member)
        yield f"{place} kind", entity
        if entity == "IfcComplexProperty":
            yield from their_members(place, member.HasPropertyTemplates or ())
        elif entity == "IfcPropertyEnumeratedValue":
            values = member.Enumerators.EnumerationValues if member.Enumerators else ()
            yield f"{place} items", [it.wrappedValue.strip() for it in values]
        elif entity == "IfcPropertyTableValue":
            types = (member.PrimaryMeasureType, member.SecondaryMeasureType)
            yield f"{place} type", [(it or "").strip() for it in types]
        elif entity.startswith("IfcProperty"):
            yield f"{place} type", (member.PrimaryMeasureType or "").strip()


def our_members(owner: str, members: list[Json]) -> Iterator[tuple[str, Json]]:
    for member in members:
        place, entity = f"{owner}.{member['name']}", member["entity"]
        yield f"{place} kind", entity
        if entity == "IfcComplexProperty":
            yield from our_members(place, member["members"])
        elif entity == "IfcPropertyEnumeratedValue":
            yield f"{place} items", member["items"]
        elif entity == "IfcPropertyTableValue":
            yield f"{place} type", [member["defining_type"], member["type"]]
        elif entity.startswith("IfcProperty"):
            yield f"{place} type", member["type"]


def their_facts(template: Peer) -> Facts:
    entries = {it.strip() for it in (template.ApplicableEntity or "").split(",")} - {""}
    return {
        f"{template.Name} applicability": sorted(entries),
        f"{template.Name} template": template.TemplateType and template.TemplateType.split("_")[1],
        **dict(their_members(template.Name, template.HasPropertyTemplates)),
    }


def our_facts(release: str, printed: Json) -> Facts:
    name, entries = printed["name"], printed["applies_to"]
    if release == "ifc2x3":
        # Its templates leave out ApplicableTypeValue, which is where IFC2X3 has predefined types.
        entries = [it.split("/")[0] for it in entries]
    return {
        f"{name} applicability": sorted(set(entries)),
        f"{name} template": printed["template"],
        **dict(our_members(name, printed["members"])),
    }


def ifc_schema(ifc: str, release: str, *name: str) -> Json:
    command = [ifc, "schema", *name, "--release", release, "--format", "json"]
    return json.loads(subprocess.run(command, check=True, capture_output=True).stdout)


def check_definitions(ifc: str, explained: Path) -> Iterator[str]:
    lines = [it for it in explained.read_text().splitlines() if it and not it.startswith("#")]
    unused = set(lines)
    for release, (schema, published) in RELEASES.items():
        with ThreadPoolExecutor(2) as pool:
            names = ifc_schema(ifc, release)["property_sets"]
            sets = list(pool.map(partial(ifc_schema, ifc, release), names))
        quantity_sets = sum(it["quantities"] for it in sets)
        counts = (len(sets) - quantity_sets, quantity_sets, sum(len(it["members"]) for it in sets))
        if counts != published:
            yield f"{release} has {counts} sets, quantity sets and members, and not {published}"
        ours = {key: it for printed in sets for key, it in our_facts(release, printed).items()}
        theirs = {key: it for t in templates(schema).values() for key, it in their_facts(t).items()}
        differing = sorted(key for key in ours | theirs if ours.get(key) != theirs.get(key))
        for key in differing:
            matches = {line for line in lines if fnmatchcase(f"{release} {key}", line)}
            unused -= matches
            if not matches:
                yield f"{release} {key}: ours is {ours.get(key)!r}, theirs {theirs.get(key)!r}"
        print(f"{release}: {counts}; {len(differing)} of {len(ours)} facts differ")
    yield from (f"explained, but there is no difference: {line}" for line in sorted(unused))


def in_si(file: Peer, measure: str, value: Peer) -> Json:
    if not isinstance(value, float):
        return value
    unit_type = ifcopenshell.util.unit.get_measure_unit_type(measure)
    unit = ifcopenshell.util.unit.get_project_unit(file, unit_type)
    if unit is None:
        return value
    scale = ifcopenshell.util.unit.calculate_unit_scale(file, unit_type)
    # IfcOpenShell's base unit of mass is the gram.
    return value * scale / (1000 if unit_type == "MASSUNIT" else 1)


def read(file: Peer, it: Peer) -> tuple[Json, set[str]]:
    """The value of a property in the form of the table, and the types that it has."""
    types: set[str] = set()

    def plain(value: Peer) -> Json:
        types.add(value.is_a())
        return in_si(file, value.is_a(), value.wrappedValue)

    if it.is_a("IfcPhysicalSimpleQuantity"):
        kind = it.is_a().removeprefix("IfcQuantity").replace("Weight", "Mass")
        return in_si(file, f"Ifc{kind}Measure", it[3]), types
    if it.is_a("IfcPropertyReferenceValue"):
        return it.PropertyReference.id(), types
    if it.is_a("IfcPropertySingleValue"):
        return plain(it.NominalValue), types
    if it.is_a("IfcPropertyBoundedValue"):
        return [plain(it.LowerBoundValue), plain(it.UpperBoundValue)], types
    if it.is_a("IfcPropertyTableValue"):
        rows = zip(it.DefiningValues, it.DefinedValues, strict=True)
        return [[plain(a), plain(b)] for a, b in rows], types
    if it.is_a("IfcPropertyEnumeratedValue"):
        return [value.wrappedValue.upper() for value in it.EnumerationValues], types
    return [plain(value) for value in it.ListValues], types


def is_same(a: Json, b: Json) -> bool:
    if isinstance(a, list) and isinstance(b, list):
        return len(a) == len(b) and all(map(is_same, a, b))
    return math.isclose(a, b) if isinstance(a, float) and isinstance(b, float) else bool(a == b)


def leaves(owner: str, members: Peer) -> Iterator[tuple[str, Json]]:
    """Properties or their templates by their keys, in lower case since releases differ in it."""
    for member in members:
        key = f"{owner}.{member.Name}".lower()
        parts = getattr(member, "HasProperties", getattr(member, "HasPropertyTemplates", None))
        yield from leaves(key, parts) if parts else [(key, member)]


def check_model(path: Path) -> Iterator[str]:
    file: Peer = ifcopenshell.open(path)
    standard = ifcopenshell.util.pset.PsetQto(file.schema)
    rows = [line.split("\t") for line in path.with_suffix(".tsv").read_text().splitlines()]
    for element in file.by_type("IfcWindow") + file.by_type("IfcWall"):
        written = {key.lower(): json.loads(it) for at, key, it in rows if int(at) == element.id()}
        stored: Facts = {}
        for name, values in ifcopenshell.util.element.get_psets(element).items():
            held = file.by_id(values["id"])
            stored.update(leaves(name, held.Quantities if held.is_a("IfcElementQuantity") else held.HasProperties))
        applicable = standard.get_applicable(element.is_a(), schema=file.schema)
        wanted: Peer = [it for it in applicable if "/" not in it.ApplicableEntity.split(element.is_a())[-1][:1]]
        defined = {k: it for t in wanted for k, it in leaves(t.Name, t.HasPropertyTemplates)}
        place = f"{path.name} {element.is_a()}"
        yield from (f"{place}: {key} is not set" for key in defined.keys() - written.keys())
        yield from (f"{place}: {key} is too many" for key in stored.keys() - written.keys())
        every = {k: it for name, t in templates(file.schema).items() for k, it in leaves(name, t.HasPropertyTemplates)}
        for key, expected in written.items():
            (value, types), template = read(file, stored[key]), every[key]
            if stored[key].is_a("IfcPropertyEnumeratedValue"):
                expected = [item.upper() for item in expected]
            measures = {(it or "").strip() for it in (template.PrimaryMeasureType, template.SecondaryMeasureType)}
            if not is_same(value, expected):
                yield f"{place}: {key} is {value!r}, and not {expected!r}"
            if stored[key].is_a() != entity_of(template) or not types <= measures:
                yield f"{place}: {key} is {stored[key]}, unlike {template}"
        if not written:
            yield f"{place}: nothing is set"
        print(f"{place}: {len(written)} properties, of which IfcOpenShell lists {len(defined)}")


def main() -> int:
    match sys.argv[1:]:
        case ["definitions", ifc, explained]:
            failures = list(check_definitions(ifc, Path(explained)))
        case ["models", *paths] if paths:
            failures = [it for path in paths for it in check_model(Path(path))]
        case _:
            sys.exit(__doc__)
    print("\n".join([*failures, f"{len(failures)} failures"]))
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
