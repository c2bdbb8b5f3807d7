#!/usr/bin/env python3
"""Write an IFC file with random, well-typed instances of every entity, so that every rule runs.

    pip install ifcopenshell==0.9.0.post1
    random_population.py IFC2X3|IFC4|IFC4X3_ADD2 SEED > population.ifc

References only point backwards, so there are no cycles. The values obey types and bounds but no
WHERE rule on purpose: a validator should find thousands of violations.
"""

import random
import sys

import ifcopenshell.guid
import ifcopenshell.ifcopenshell_wrapper as wrapper

from common import Peer

ROUNDS = 4
MAX_DEPTH = 14
REALS = ["-1.", "0.", "0.25", "0.5", "1.", "1.", "2.", "3.", "10.", "400."]
TEXTS = ["a", "b", "Body", "Curve2D", "SweptSolid", "Brep", "Tessellation", "center", "red"]


class TooDeep(Exception):
    pass


def concrete(entity: Peer) -> list[Peer]:
    own = [] if entity.is_abstract() else [entity]
    return own + [leaf for subtype in entity.subtypes() for leaf in concrete(subtype)]


class Population:
    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        self.lines: list[str] = []
        self.by_entity: dict[str, list[str]] = {}

    def create(self, entity: Peer, depth: int = 0) -> str:
        if depth > MAX_DEPTH:
            raise TooDeep
        values = []
        for attribute, derived in zip(entity.all_attributes(), entity.derived(), strict=True):
            if derived:
                values.append("*")
            elif attribute.name() == "GlobalId":
                guid = ifcopenshell.guid.compress(f"{self.random.getrandbits(128):032x}")
                values.append(f"'{guid}'")
            elif attribute.optional() and (depth > 2 or self.random.random() < 0.4):
                values.append("$")
            else:
                values.append(self.value(attribute.type_of_attribute(), depth))
        reference = f"#{len(self.lines) + 1}"
        self.lines.append(f"{reference}={entity.name().upper()}({','.join(values)});")
        self.by_entity.setdefault(entity.name(), []).append(reference)
        return reference

    def value(self, kind: Peer, depth: int) -> str:
        pick = self.random.choice
        if isinstance(kind, (wrapper.named_type, wrapper.type_declaration)):
            return self.value(kind.declared_type(), depth)
        if isinstance(kind, wrapper.entity):
            entity = pick(concrete(kind))
            known = self.by_entity.get(entity.name())
            return pick(known) if known and self.random.random() < 0.9 else self.create(entity, depth + 1)
        if isinstance(kind, wrapper.enumeration_type):
            items = kind.enumeration_items()
            wanted = "USERDEFINED" in items and self.random.random() < 0.4
            return f".{'USERDEFINED' if wanted else pick(items)}."
        if isinstance(kind, wrapper.select_type):
            member = pick(kind.select_list())
            inner = self.value(member, depth)
            plain = isinstance(member, (wrapper.entity, wrapper.select_type))
            return inner if plain else f"{member.name().upper()}({inner})"
        if isinstance(kind, wrapper.aggregation_type):
            low, high = kind.bound1(), kind.bound2()
            if kind.type_of_aggregation_string() == "array":
                low = high = high - low + 1
            count = self.random.randint(max(low, 1), high if high > 0 else max(low, 1) + 2)
            members = [self.value(kind.type_of_element(), depth) for _ in range(count)]
            if kind.type_of_aggregation_string() == "set" and len(set(members)) >= low:
                members = list(dict.fromkeys(members))
            return f"({','.join(members)})"
        return {
            "string": lambda: f"'{pick(TEXTS)}'",
            "integer": lambda: pick(["-1", "0", "1", "1", "2", "2", "3", "3", "70"]),
            "boolean": lambda: pick([".T.", ".F."]),
            "logical": lambda: pick([".T.", ".F.", ".U."]),
            "binary": lambda: pick(['"0FF"', '"0FF00FF00"']),
        }.get(kind.declared_type(), lambda: pick(REALS))()


def main() -> None:
    name, seed = sys.argv[1], int(sys.argv[2])
    schema = wrapper.schema_by_name(name)
    population = Population(seed)
    entities = [entity for entity in schema.entities() if not entity.is_abstract()]
    typings = [schema.declaration_by_name("IfcRelDefinesByType")] * 80
    for entity in entities * ROUNDS + typings:
        try:
            population.create(entity)
        except TooDeep:
            continue
    print("ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');")
    print("FILE_NAME('population','2026-01-01T00:00:00',(''),(''),'','','');")
    print(f"FILE_SCHEMA(('{name}'));\nENDSEC;\nDATA;", *population.lines, sep="\n")
    print("ENDSEC;\nEND-ISO-10303-21;")


if __name__ == "__main__":
    main()
