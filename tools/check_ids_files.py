#!/usr/bin/env python3
"""Try `ifc check --ids` on published IDS files, and on the published table for IFC2X3.

    check_ids_files.py IFC_BINARY

Every real IDS must load and run, with well-formed reports. Every faulty example of the IDS Audit
tool must be named with a line. Each row of the IFC2X3 table must select its pair of occurrence and
type.
"""

import io
import json
import re
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree

from common import PUBLIC

# The name of a case, and its fault if it has one.
Result = tuple[str, str | None]


def check(binary: str, model: Path, ids: Path, form: str) -> subprocess.CompletedProcess[bytes]:
    return subprocess.run([binary, "check", model, "--ids", ids, "--format", form], capture_output=True, timeout=120)


def real_files(binary: str, folder: Path, model: Path) -> Iterator[Result]:
    for ids in sorted(folder.rglob("*.ids")):
        done = check(binary, model, ids, "json")
        if done.returncode not in (0, 1):
            yield ids.name, done.stderr.decode()
            continue
        expected = len(ElementTree.parse(ids).findall(".//{*}specification"))
        cases = ElementTree.fromstring(check(binary, model, ids, "junit").stdout).findall(".//testcase")
        with zipfile.ZipFile(io.BytesIO(check(binary, model, ids, "bcf").stdout)) as archive:
            for name in archive.namelist():
                if not name.endswith("/"):
                    ElementTree.fromstring(archive.read(name))
        counts = (len(json.loads(done.stdout)["specifications"]), len(cases))
        yield ids.name, None if counts == (expected, expected) else f"{counts} results for {expected}"


def faulty_files(binary: str, folder: Path, model: Path) -> Iterator[Result]:
    for ids in sorted(folder.glob("*.ids")):
        said = check(binary, model, ids, "json").stderr
        yield ids.name, None if re.search(rb"\.ids:\d+: |line \d+", said) else "no fault is named"


def ifc2x3_table(binary: str, table: Path, scratch: Path) -> Iterator[Result]:
    rows = re.findall(r"^\| (Ifc\w+) +\| (Ifc\w+) +\| (Ifc\w+) +\|", table.read_text(encoding="utf-8"), re.MULTILINE)
    if not rows:
        yield table.name, "the table has no rows"
    records = []
    for row, (_, occurrence, kind) in enumerate(rows):
        # The table names one abstract entity, which no instance can be of.
        entity = occurrence.replace("IfcElementComponent", "IfcDiscreteAccessory")
        at = 3 * row + 1
        records.append(f"#{at}={entity}($);#{at + 1}={kind}($);")
        records.append(f"#{at + 2}=IfcRelDefinesByType($,$,$,$,(#{at}),#{at + 1});")
    model, ids = scratch / "pairs.ifc", scratch / "pairs.ids"
    data = "\n".join(records).upper()
    model.write_text(f"ISO-10303-21;HEADER;FILE_SCHEMA(('IFC2X3'));ENDSEC;DATA;{data}ENDSEC;END-ISO-10303-21;")
    specifications = "".join(
        f"<specification name='{name}' ifcVersion='IFC2X3'><applicability maxOccurs='unbounded'><entity>"
        f"<name><simpleValue>{name.upper()}</simpleValue></name></entity></applicability></specification>"
        for name, _, _ in rows
    )
    ids.write_text(
        "<ids xmlns='http://standards.buildingsmart.org/IDS'><info><title/></info>"
        f"<specifications>{specifications}</specifications></ids>"
    )
    found = json.loads(check(binary, model, ids, "json").stdout)["specifications"]
    for row, (name, _, _) in enumerate(rows):
        selected = found[row]["applicable"]
        yield name, None if selected == [3 * row + 1] else f"selects {selected}"


def main(binary: str) -> int:
    folder = PUBLIC / "ids"
    tiny = next((folder / "testcases/ids").glob("*.ifc"))
    with tempfile.TemporaryDirectory() as scratch:
        results = [
            *real_files(binary, folder / "real", folder / "real/bsi-examples/IDS_wooden-windows_IFC.ifc"),
            *faulty_files(binary, folder / "audit/InvalidFiles", tiny),
            *ifc2x3_table(binary, folder / "docs/ifc2x3-occurrence-type-mapping-table.md", Path(scratch)),
        ]
    faults = [(name, fault) for name, fault in results if fault]
    for name, fault in faults:
        print(name, fault)
    print(f"{len(results) - len(faults)} of {len(results)} cases hold")
    return int(bool(faults))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]) if len(sys.argv) == 2 else __doc__)
