#!/usr/bin/env python3
"""Make a large IFC file from a real one, for benchmarks.

    scale_model.py MODEL.ifc COPIES > large.ifc

The DATA section is repeated with shifted instance numbers and fresh GlobalIds. Each copy keeps
its own IfcProject and IfcApplication, so the result breaks those few uniqueness rules.
"""

import hashlib
import re
import sys
from pathlib import Path

ALPHABET = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$"
TOKEN = re.compile(rb"(?<=\()'([0-3][0-9A-Za-z_$]{21})'|'[^']*'|#(\d+)")


def fresh_guid(old: bytes, copy: int) -> bytes:
    digest = hashlib.sha256(old + b"%d" % copy).digest()
    return bytes([ALPHABET[digest[0] % 4]] + [ALPHABET[byte % 64] for byte in digest[1:22]])


def shifted(data: bytes, copy: int, stride: int) -> bytes:
    def replace(match: re.Match[bytes]) -> bytes:
        if match[1]:
            return b"'" + fresh_guid(match[1], copy) + b"'"
        return b"#%d" % (int(match[2]) + copy * stride) if match[2] else match[0]

    return TOKEN.sub(replace, data)


def main() -> None:
    text = Path(sys.argv[1]).read_bytes()
    start, end = text.index(b"DATA;") + 5, text.rindex(b"ENDSEC;")
    data = text[start:end]
    stride = max(int(match[2]) for match in TOKEN.finditer(data) if match[2])
    out = sys.stdout.buffer
    out.write(text[:start])
    for copy in range(int(sys.argv[2])):
        out.write(shifted(data, copy, stride))
    out.write(text[end:])


if __name__ == "__main__":
    main()
