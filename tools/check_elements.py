#!/usr/bin/env python3
"""Compare `ifc list` with what IfcOpenShell's helpers read, for every element of some models.

    check_elements.py IFC_BINARY MODEL...

It compares the type, the container, the names of materials, the codes of classifications, and each
property or quantity that is a plain value or a list of them, in the file's own units.
"""

import json
import math
import subprocess
import sys
from collections.abc import Iterator

import ifcopenshell
import ifcopenshell.util.classification
import ifcopenshell.util.element as util

from common import Json, Peer


def same(found: Json, expected: Peer) -> bool:
    if isinstance(expected, (list, tuple)):
        found = found if isinstance(found, list) else [found]
        return len(found) == len(expected) and all(map(same, found, expected))
    if isinstance(expected, float) and isinstance(found, (int, float)):
        return math.isclose(found, expected, rel_tol=1e-12)
    return bool(found == expected)


def plain_properties(element: Peer) -> Iterator[tuple[str, str, Peer]]:
    for set_name, values in util.get_psets(element).items():
        definition = element.file.by_id(values.pop("id"))
        if set_name and definition.is_a() in ("IfcPropertySet", "IfcElementQuantity"):
            for name, value in values.items():
                if name and not isinstance(value, dict) and value != "UNKNOWN":
                    yield set_name, name, value


def differences(element: Peer, row: Json) -> Iterator[str]:
    references = ifcopenshell.util.classification.get_references(element)
    expected = {
        "type": (it := util.get_type(element)) and it.id(),
        "container": (it := util.get_container(element)) and it.id(),
        "materials": {material.Name for material in util.get_materials(element) if material},
        "classifications": {it[1] for it in references if it.is_a("IfcClassificationReference")} - {None},
    }
    found = {
        "type": row["type"],
        "container": row["container"],
        "materials": set(row["materials"]),
        "classifications": {it["code"] for it in row["classifications"]} - {None},
    }
    yield from (f"{key}: {found[key]!r}, expected {expected[key]!r}" for key in expected if found[key] != expected[key])
    for set_name, name, value in plain_properties(element):
        ours = row["properties"].get(set_name, {}).get(name, "<absent>")
        if not same(ours, value):
            yield f"{set_name}.{name}: {ours!r}, expected {value!r}"


def main(binary: str, *paths: str) -> bool:
    agreeing = total = 0
    for path in paths:
        try:
            model = ifcopenshell.open(path)
        except ifcopenshell.Error:
            print(path, "skipped: IfcOpenShell does not open it")
            continue
        run = subprocess.run([binary, "list", path, "--units", "file", "--format", "json"], capture_output=True)
        rows = {row["id"]: row for row in json.loads(run.stdout)} if run.returncode == 0 else {}
        shown = 0
        for element in model.by_type("IfcElement"):
            if not element.is_a("IfcFeatureElement"):
                fault = next(differences(element, rows[element.id()]), None) if element.id() in rows else "not listed"
                total += 1
                agreeing += not fault
                if fault and (shown := shown + 1) <= 5:
                    print(f"{path} #{element.id()} {fault}")
    print(f"{agreeing} of {total} elements agree")
    return agreeing != total or not total


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if len(sys.argv) > 2 else __doc__)
