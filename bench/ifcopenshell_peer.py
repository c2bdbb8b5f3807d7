"""The work of `ifc info`, `validate`, `list`, `check --ids` and `upgrade`, done by IfcOpenShell.

ifcopenshell_peer.py load FILE | validate FILE | list FILE | ids FILE SPEC | upgrade FILE OUT SCHEMA
"""

import json
import os
import sys

import ifcopenshell


def list_elements(model: ifcopenshell.file) -> None:
    from ifcopenshell.util import classification
    from ifcopenshell.util import element as util

    rows = [
        {
            "id": element.id(),
            "global_id": element.GlobalId,
            "entity": element.is_a(),
            "name": element.Name,
            "type": (it := util.get_type(element)) and it.id(),
            "container": (it := util.get_container(element)) and it.id(),
            "materials": [material.Name for material in util.get_materials(element) if material],
            "classifications": [reference[1] for reference in classification.get_references(element)],
            "properties": util.get_psets(element),
        }
        for element in model.by_type("IfcElement")
        if not element.is_a("IfcFeatureElement")
    ]
    print(json.dumps(rows, default=str), flush=True)


def main(work: str, path: str, *rest: str) -> None:
    model = ifcopenshell.open(path)
    if work == "validate":
        from ifcopenshell import validate

        log = validate.json_logger()
        validate.validate(model, log, express_rules=True)
        print(len(log.statements), "findings", flush=True)
    if work == "list":
        list_elements(model)
    if work == "ids":
        from ifctester import ids

        document = ids.open(rest[0])
        document.validate(model)
        print(sum(not each.status for each in document.specifications), "specifications fail", flush=True)
    if work == "upgrade":
        import ifcpatch

        output, schema = rest
        arguments = {"input": path, "file": model, "recipe": "Migrate", "arguments": [schema]}
        ifcpatch.write(ifcpatch.execute(arguments), output)
    # `ifc` does not free its model either.
    os._exit(0)


if __name__ == "__main__":
    main(*sys.argv[1:])
