#!/usr/bin/env python3
"""Try the `ifc` command on small files as exporters really write them.

    check_quirks.py IFC_BINARY [CASES.json]

A case has `data` (one character a byte), optionally `schema` and a `form` for the whole file,
`first` (instance number -> value of its first attribute) and `reported`: whether `ifc validate`
must (true) or must not (false) give a syntax, header or structure finding. Saving must keep the
bytes, and saving with --normalize must keep the values.
"""

import json
import pathlib
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator

from common import TOOLS, Json

FILE = (
    "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\n"
    "FILE_NAME('a','2026-01-01T00:00:00',(''),(''),'','','');\n"
    "FILE_SCHEMA(('{schema}'));\nENDSEC;\nDATA;\n{data}\nENDSEC;\nEND-ISO-10303-21;\n"
)
FORMS: dict[str | None, Callable[[bytes], bytes]] = {
    None: lambda raw: raw,
    "bom": lambda raw: b"\xef\xbb\xbf" + raw,
    "utf-16": lambda raw: raw.decode("latin-1").encode("utf-16"),
    "crlf": lambda raw: raw.replace(b"\n", b"\r\n"),
    "cr": lambda raw: raw.replace(b"\n", b"\r"),
    "one-line": lambda raw: raw.replace(b"\n", b""),
    "leading-comment": lambda raw: b"\n/* it's; DATA; */\n" + raw,
    "trailing-nuls": lambda raw: raw + b"\0" * 64,
    "short-header": lambda raw: raw.replace(b",'','','');", b",'');"),
    "null-in-header": lambda raw: raw.replace(b"'','','');", b"'','',$);"),
    "path-in-header": lambda raw: raw.replace(b"FILE_NAME('a'", rb"FILE_NAME('D:\Models\X2\'"),
    "truncated": lambda raw: raw[: raw.rindex(b"\nENDSEC;")],
}


def ifc(binary: str, *args: object) -> subprocess.CompletedProcess[bytes]:
    return subprocess.run([binary, *map(str, args)], capture_output=True, timeout=20)


def first_value(binary: str, path: pathlib.Path, number: str) -> Json:
    run = ifc(binary, "show", path, number, "--format", "json")
    return next(iter(json.loads(run.stdout)["attributes"].values())) if run.returncode == 0 else "<unreadable>"


def faults(binary: str, case: Json, folder: pathlib.Path) -> Iterator[str]:
    raw = FILE.format(schema=case.get("schema", "IFC4"), data=case["data"]).encode("latin-1")
    source, copy, normal = (folder / f"{name}.ifc" for name in ("source", "copy", "normal"))
    source.write_bytes(FORMS[case.get("form")](raw))
    run = ifc(binary, "validate", "--format", "json", source)
    if run.returncode not in (0, 1):
        yield f"validate exits {run.returncode}"
        return
    reported = any(f["kind"] in ("syntax", "header", "structure") for f in json.loads(run.stdout)["findings"])
    if reported != case.get("reported", reported):
        yield "a finding is missing" if case["reported"] else "a legal file has a finding"
    ifc(binary, "convert", source, copy)
    if not copy.exists() or copy.read_bytes() != source.read_bytes():
        yield "saving changed the bytes"
    paths = [source]
    if not case.get("damaged"):
        ifc(binary, "convert", "--normalize", source, normal)
        paths.append(normal)
    for path in paths:
        for number, value in case["first"].items():
            if (found := first_value(binary, path, number)) != value:
                yield f"{path.name} #{number}: {found!r}, expected {value!r}"


def main() -> int:
    default = TOOLS / "cases/quirks.json"
    cases = json.loads(pathlib.Path(sys.argv[2] if len(sys.argv) > 2 else default).read_text())
    failed = 0
    for name, case in cases.items():
        with tempfile.TemporaryDirectory() as folder:
            found = list(faults(sys.argv[1], case, pathlib.Path(folder)))
        failed += bool(found)
        for fault in found:
            print(f"{name}: {fault}")
    print(f"{len(cases) - failed} of {len(cases)} cases hold")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
