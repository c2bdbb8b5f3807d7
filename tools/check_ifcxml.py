#!/usr/bin/env python3
"""Checks ifcXML against the public files and the official XML schemas. Needs lxml.

    check_ifcxml.py PATH/TO/ifc [--shared DIR] [--all]

1. Every public ifcXML example opens, and `ifc windows` finds the window of the one that has it.
2. For each IFC4 and IFC4X3 file, .ifc -> .ifcxml -> .ifc keeps every record, or names it as a loss.
3. The ifcXML of the real IFC4 models and of each file without errors of structure is valid by its
   XSD, but for the gaps that docs/ifcxml.md lists; and these files have every entity between them.

Without --all, only every fourth of the small test files is converted.
"""

import argparse
import json
import os
import re
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, field
from functools import cache, partial
from pathlib import Path

from lxml import etree

from common import PUBLIC

XS = "{http://www.w3.org/2001/XMLSchema}"
XSDS = {"IFC4": "IFC4_ADD2_TC1.xsd", "IFC4X3_ADD2": "IFC4X3_DEV_d423201.xsd"}
NAMESPACE_4X3 = b"https://standards.buildingsmart.org/IFC/RELEASE/IFC4/3/ADD2"
ALWAYS = {"models", "populations", "examples"}

# What an XSD cannot accept, as `Instance/Attribute/FirstChild` or `Instance@attribute`.
COMMON_GAPS = [
    r"Ifc(MapConversion\w*|RigidOperation)/SourceCRS/Ifc\w+CRS",
    r"IfcShapeAspect/PartOfProductDefinitionShape/IfcRepresentationMap",
    r"IfcRelDefinesByObject/RelatingObject/",
]
GAPS = {
    "IFC4": [
        *COMMON_GAPS,
        r"IfcMirroredProfileDef/HasProperties/\w+",
        # This breaks a rule of the schema.
        r"IfcGeometricRepresentationSubContext/(HasSubContexts|HasCoordinateOperation)/\w*",
    ],
    "IFC4X3_ADD2": [
        *COMMON_GAPS,
        r"IfcTextureCoordinateIndicesWithVoids/InnerTexCoordIndices/[\w-]+",
        # The development build is older than these declarations.
        r"Ifc(Kerb|Annotation|BuildingElementProxy|RailwayPart)(Type)?@PredefinedType",
        r"Ifc(Applied|Cost)Value@ArithmeticOperator",
        r"IfcRelAssignsTo\w+@RelatedObjectsType",
        r"IfcProjectedCRS@VerticalDatum",
    ],
}
NOT_IN_XSD = {
    "IFC4": set[str](),
    "IFC4X3_ADD2": {
        "IfcGeographicCRS",
        "IfcMapConversionScaled",
        "IfcRigidOperation",
        "IfcWellKnownText",
        "IfcURIReference-wrapper",
    },
}


@dataclass
class Outcome:
    """What became of one file."""

    schema: str = ""
    labels: list[str] = field(default_factory=list)
    failures: list[str] = field(default_factory=list)
    entities: set[str] = field(default_factory=set)


def run(*command: str | Path) -> subprocess.CompletedProcess[str]:
    return subprocess.run(command, capture_output=True, text=True, errors="replace", check=False)


@cache
def xsd_tree(shared: Path, schema: str) -> etree._Element:
    text = (shared / "ifcxml/xsd" / XSDS[schema]).read_bytes()
    if schema == "IFC4X3_ADD2":
        # The development build has a namespace of its own, and does not compile as it is.
        text = re.sub(rb"https://standards[^\"]*/DEV/\w+", NAMESPACE_4X3, text)
        text = text.replace(b'maxOccurs="?"', b'maxOccurs="unbounded"')
        text = text.replace(b'<xs:list itemType="ifc:IfcBinary"', b'<xs:list itemType="xs:hexBinary"')
        text = text.replace(b'<xs:element name="Dimensions"', b'<xs:element name="Dimensions" minOccurs="0"')
        # It lacks an element, and has an earlier IfcCurveMeasureSelect.
        mirrored = b'<xs:element name="IfcMirroredProfileDef" type="ifc:IfcMirroredProfileDef"'
        mirrored += b' substitutionGroup="ifc:IfcDerivedProfileDef" nillable="true"/>'
        text = text.replace(b"</xs:schema>", mirrored + b"</xs:schema>")
        text = re.sub(rb'(name="IfcCurveMeasureSelect">.*?)NonNegative', rb"\1", text, count=1, flags=re.S)
        text = re.sub(rb'(<xs:attribute [^>]*type="ifc:)(IfcCompoundPlaneAngleMeasure")', rb"\1List-\2", text)
    return etree.fromstring(text)


@cache
def validator(shared: Path, schema: str) -> etree.XMLSchema:
    return etree.XMLSchema(xsd_tree(shared, schema))


def local(element: etree._Element) -> str:
    return str(etree.QName(element).localname)


def is_gap(path: str, element: etree._Element, schema: str) -> bool:
    if path.startswith("IfcRelDefinesByProperties/RelatedObjects/"):
        # A type object here breaks a rule of the schema.
        return any(re.search("Type$|Style$|^IfcType", local(member)) for member in element)
    return any(re.fullmatch(gap, path) for gap in GAPS[schema])


def take_out_gaps(root: etree._Element, schema: str) -> set[str]:
    """A validator skips what follows an error, so the known ones must not get to it."""
    gaps = set[str]()
    for instance in root.findall("*"):
        name = local(instance)
        for key in instance.keys():
            if is_gap(f"{name}@{key}", instance, schema):
                gaps.add(f"{name}@{key}")
                del instance.attrib[key]
        for child in instance.findall("*"):
            if is_gap(f"{name}/{local(child)}/{local(child[0]) if len(child) else ''}", child, schema):
                gaps.add(f"{name}/{local(child)}")
                instance.remove(child)
        if name in NOT_IN_XSD[schema]:
            gaps.add(name)
            root.remove(instance)
    return gaps


def take_out_surplus(root: etree._Element) -> None:
    """The random populations give several members to inverses that may have only one."""
    for reference in root.findall("*[@ref]"):
        if not any(local(child) in ("HasFillings", "HasOpenings", "HasProjections") for child in reference):
            root.remove(reference)


def check_xsd(shared: Path, xml: Path, is_random: bool, outcome: Outcome) -> None:
    root = etree.parse(xml, etree.XMLParser(huge_tree=True, remove_comments=True, remove_blank_text=True)).getroot()
    outcome.entities = {local(instance) for instance in root.findall("*")}
    if is_random:
        take_out_surplus(root)
    gaps = take_out_gaps(root, outcome.schema)
    schema = validator(shared, outcome.schema)
    schema.validate(root)
    # References to an entity that the XSD lacks, and values of such a type.
    missing = NOT_IN_XSD[outcome.schema]
    excused = {e.line for e in schema.error_log if any(f"{name}'" in e.message for name in missing)}
    errors = [e for e in schema.error_log if e.line not in excused]
    outcome.failures += [f"line {e.line} of its XML: {re.sub(r'{http[^}]*}', '', e.message)[:300]}" for e in errors[:5]]
    outcome.labels += [f"XSD gap {name}" for name in gaps]
    if not errors:
        outcome.labels.append("valid by the XSD but for its gaps" if gaps else "valid by the XSD")


def records(path: Path) -> list[tuple[str, str]]:
    """The header records and the instances of a normalized file. `*` and a missing value are `$`."""
    tokens = re.sub(
        r"'[^']*'|/\*.*?\*/|\*", lambda m: {"'": m[0], "/": "", "*": "$"}[m[0][0]], path.read_text(), flags=re.S
    )
    found = re.findall(r"^(#\d+|FILE_\w+)=?(.*)\);$", tokens, flags=re.M)
    return [(name, re.sub(r"(,?\$)+$", "", values)) for name, values in found]


def check_file(ifc: Path, shared: Path, path: Path) -> Outcome:
    report = run(ifc, "validate", "--format", "json", path)
    if report.returncode == 2 or (verdict := json.loads(report.stdout))["schema"] not in XSDS:
        return Outcome()
    is_sound = not any(
        it["severity"] == "error" and it["kind"] in ("syntax", "structure") for it in verdict["findings"]
    )
    outcome = Outcome(verdict["schema"])
    with tempfile.TemporaryDirectory() as folder:
        xml, before, after = (Path(folder, name) for name in ("model.ifcxml", "before.ifc", "after.ifc"))
        converted = run(ifc, "convert", path, xml)
        is_lossy = converted.returncode != 0
        if is_lossy:
            if xml.exists() or "--lossy" not in converted.stderr:
                outcome.failures.append(f"was not refused cleanly: {converted.stderr}")
            converted = run(ifc, "convert", "--lossy", path, xml)
        back = run(ifc, "convert", "--normalize", xml, after) if converted.returncode == 0 else converted
        if back.returncode != 0:
            outcome.failures.append(back.stderr.strip())
            return outcome
        outcome.labels.append(("sound" if is_sound else "unsound") + (", losses named" if is_lossy else ", kept whole"))
        if run(ifc, "convert", "--normalize", path, before).returncode == 0:
            old, new = records(before), records(after)
            changed = {name for name, _ in set(old) ^ set(new)}
            named = set(re.findall(r"#\d+", converted.stderr)) if is_lossy else set()
            if is_lossy and "header" in converted.stderr:
                changed = {name for name in changed if name.startswith("#")}
            if changed - named and not re.search(r"and \d+ more$", converted.stderr, flags=re.M):
                outcome.failures.append(f"changed without a word: {sorted(changed - named)[:5]}")
            elif not is_lossy and old != new:
                outcome.failures.append("the order of the records changed")
        elif not is_lossy:
            outcome.failures.append("has text that is not read, and no loss is named")
        is_random = path.parent.name == "populations"
        if is_sound or is_random or (path.parent.name, outcome.schema) == ("models", "IFC4"):
            check_xsd(shared, xml, is_random, outcome)
    return outcome


def check_examples(ifc: Path, shared: Path) -> list[str]:
    examples = sorted(it for it in (shared / "ifcxml").rglob("*") if it.suffix.lower() == ".ifcxml")
    failures = [] if examples else ["there are no examples"]
    for path in examples:
        info = run(ifc, "info", "--format", "json", path)
        if info.returncode != 0 or json.loads(info.stdout)["instances"] == 0:
            failures.append(f"{path.name} does not open: {info.stderr}")
    windows = run(ifc, "windows", "--format", "json", shared / "ifcxml/pairs/wall-with-opening-and-window.ifcxml")
    if (
        windows.returncode != 0
        or len(json.loads(windows.stdout)) != 1
        or "0tA4DSHd50le6Ov9Yu0I9X" not in windows.stdout
    ):
        failures.append(f"`ifc windows` does not find the window: {windows.stderr}")
    print(f"{len(examples)} examples read")
    return failures


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("ifc", type=Path)
    parser.add_argument("--shared", type=Path, default=PUBLIC)
    parser.add_argument("--all", action="store_true")
    arguments = parser.parse_args()
    ifc, shared = arguments.ifc.resolve(), arguments.shared
    failures = check_examples(ifc, shared)
    corpus = sorted((shared / "corpus").rglob("*.ifc"))
    paths = [it for at, it in enumerate(corpus) if arguments.all or at % 4 == 0 or it.parent.name in ALWAYS]
    with ProcessPoolExecutor(os.cpu_count()) as pool:
        outcomes = list(pool.map(partial(check_file, ifc, shared), paths, chunksize=4))
    failures += [
        f"{path.relative_to(shared)}: {text}" for path, it in zip(paths, outcomes, strict=True) for text in it.failures
    ]
    for schema in XSDS:
        own = [it for it in outcomes if it.schema == schema]
        print(f"{schema}: {len(own)} files")
        for label, count in sorted(Counter(label for it in own for label in it.labels).items()):
            print(f"  {count:5} {label}")
        elements = xsd_tree(shared, schema).findall(f"{XS}element[@substitutionGroup]")
        concrete = {it.get("name") for it in elements if it.get("abstract") != "true"} - {"ifcXML"}
        if unseen := concrete.difference(*(it.entities for it in own)):
            failures.append(f"{schema}: no file that was validated has {sorted(unseen)}")
        print(f"  {len(concrete) - len(unseen):5} of {len(concrete)} entities validated")
    for failure in failures:
        print("FAIL", failure)
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
