#!/usr/bin/env python3
"""Check that saving loses nothing, on every .ifc file under a folder.

    round_trip.py IFC_BINARY [FOLDER]

Each file must open and save byte for byte. If it is sound, that is, its load has no error, then
IfcOpenShell must read the same values from its normalized form as from the file itself.
"""

import argparse
import json
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import ifcopenshell

from common import PUBLIC

DEFAULT_FOLDER = PUBLIC / "corpus"

# Where IfcOpenShell departs from ISO 10303-21 in reading the original: file name and instance.
EXPLAINED = {
    # It keeps a line break within a string, which the standard gives no meaning.
    ("NewlinesInStrings.ifc", 323449),
}

Records = dict[int, tuple[str, object]]


class Fault(Exception):
    """What went wrong with one file."""


def ifc(binary: Path, *args: str | Path) -> bytes:
    run = subprocess.run([binary, *args], capture_output=True, timeout=300, check=False)
    if run.returncode != 0:
        raise Fault(f"ifc {args[0]} exits {run.returncode}: {run.stderr.decode().strip()}")
    return run.stdout


def plain(value: object) -> object:
    """The value with references as numbers, and with the type name of a select's member."""
    if isinstance(value, ifcopenshell.entity_instance):
        return ("#", value.id()) if value.is_entity() else (value.is_a(), plain(value[0]))
    if isinstance(value, tuple):
        return tuple(map(plain, value))
    return value


def peer_records(path: Path) -> Records:
    model = ifcopenshell.open(str(path))
    return {instance.id(): (instance.is_a(), plain(tuple(instance))) for instance in model}


def differences(name: str, original: Records, normal: Records) -> Iterator[str]:
    for number in sorted(original.keys() | normal.keys()):
        if original.get(number) != normal.get(number) and (name, number) not in EXPLAINED:
            yield f"#{number} was {original.get(number)!r:.200}, is {normal.get(number)!r:.200}"


def check(binary: Path, path: Path, scratch: Path) -> str:
    """Return how far the file could be checked."""
    copy, normal = scratch / "copy.ifc", scratch / "normal.ifc"
    ifc(binary, "convert", path, copy)
    if copy.read_bytes() != path.read_bytes():
        raise Fault("saving changed the bytes")
    info = json.loads(ifc(binary, "info", "--format", "json", path))
    if info["errors"]:
        return "not sound"
    ifc(binary, "convert", "--normalize", path, normal)
    try:
        original = peer_records(path)
    except (ifcopenshell.Error, OSError):
        return "refused by IfcOpenShell"
    try:
        found = peer_records(normal)
    except (ifcopenshell.Error, OSError) as error:
        raise Fault(f"IfcOpenShell refuses the normalized form: {error}") from error
    if difference := next(differences(path.name, original, found), None):
        raise Fault(difference)
    if len(found) != info["instances"]:
        raise Fault(f"IfcOpenShell reads {len(found)} instances, and ifc {info['instances']}")
    return "compared"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("binary", type=Path)
    parser.add_argument("folder", nargs="?", type=Path, default=DEFAULT_FOLDER)
    args = parser.parse_args()
    paths = sorted(path for path in args.folder.rglob("*") if path.suffix.lower() == ".ifc")
    outcomes: list[str] = []
    with tempfile.TemporaryDirectory() as scratch:
        for path in paths:
            try:
                outcomes.append(check(args.binary.resolve(), path, Path(scratch)))
            except Fault as fault:
                outcomes.append("failed")
                print(f"{path.relative_to(args.folder)}: {fault}")
    counts = ", ".join(f"{outcomes.count(outcome)} {outcome}" for outcome in sorted(set(outcomes)))
    print(f"{len(paths) - outcomes.count('failed')} of {len(paths)} files hold ({counts})")
    return 0 if "compared" in outcomes and "failed" not in outcomes else 1


if __name__ == "__main__":
    sys.exit(main())
