#!/usr/bin/env python3
"""Download the public schemas, models and test files that the checks and benchmarks read.

    fetch_public.py [PREFIX...] [--into DIR] [--server URL] [--sources FILE]

sources.tsv pins each file by its repository, commit, path and git blob hash. A file that is there
with the right hash is not downloaded again. With a PREFIX, such as corpus/models, only the files
below it are fetched. The random populations are not downloaded but written, which needs IfcOpenShell.
The files are other people's work, under the terms of their repositories. Do not commit them.
"""

import argparse
import csv
import hashlib
import http.client
import subprocess
import sys
import urllib.parse
import urllib.request
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from common import PUBLIC, TOOLS

POPULATIONS = [(release, seed) for release in ("IFC2X3", "IFC4", "IFC4X3_ADD2") for seed in ("1", "2")]


def blob_hash(content: bytes) -> str:
    return hashlib.sha1(b"blob %d\0" % len(content) + content).hexdigest()


def write(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(path.name + ".partial")
    partial.write_bytes(content)
    partial.replace(path)


def fetch(row: dict[str, str], folder: Path, server: str) -> str | None:
    """Gets one file, or says why not."""
    path = folder / row["path"]
    if path.is_file() and blob_hash(path.read_bytes()) == row["git blob"]:
        return None
    url = f"{server}/{row['repository']}/{row['commit']}/{urllib.parse.quote(row['path there'])}"
    try:
        with urllib.request.urlopen(url, timeout=60) as response:
            content: bytes = response.read()
    except (OSError, http.client.HTTPException) as error:
        return f"{row['path']}: cannot download {url}: {error}"
    if blob_hash(content) != row["git blob"]:
        return f"{row['path']}: {url} is not the pinned file"
    write(path, content)
    return None


def populate(path: Path, release: str, seed: str) -> str | None:
    """Writes one random population, or says why not."""
    if path.exists():
        return None
    run = subprocess.run([sys.executable, TOOLS / "random_population.py", release, seed], capture_output=True)
    if run.returncode != 0:
        return f"{path.name}: {run.stderr.decode(errors='replace').strip().splitlines()[-1]}"
    write(path, run.stdout)
    return None


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("prefixes", nargs="*", metavar="PREFIX")
    parser.add_argument("--into", type=Path, default=PUBLIC)
    parser.add_argument("--server", default="https://raw.githubusercontent.com")
    parser.add_argument("--sources", type=Path, default=TOOLS / "sources.tsv")
    arguments = parser.parse_args()
    prefixes = tuple(arguments.prefixes or [""])
    with arguments.sources.open(encoding="utf-8", newline="") as table:
        rows = list(csv.DictReader(table, delimiter="\t", quoting=csv.QUOTE_NONE))
    rows = [row for row in rows if row["path"].startswith(prefixes)]
    with ThreadPoolExecutor(8) as pool:
        outcomes = list(pool.map(lambda row: fetch(row, arguments.into, arguments.server), rows))
    for release, seed in POPULATIONS:
        if (name := f"corpus/populations/{release}-{seed}.ifc").startswith(prefixes):
            outcomes.append(populate(arguments.into / name, release, seed))
    failures = [outcome for outcome in outcomes if outcome]
    for failure in failures:
        print(failure, file=sys.stderr)
    print(f"{len(outcomes) - len(failures)} of {len(outcomes)} files are in {arguments.into}")
    return int(bool(failures) or not outcomes)


if __name__ == "__main__":
    sys.exit(main())
