"""Tries fetch_public.py against a server on loopback."""

import functools
import http.server
import os
import subprocess
import sys
import threading
from pathlib import Path

from common import TOOLS

# What `git hash-object` gives for "right\n".
RIGHT = "c376d892e8b105bd712d06ec5162b5f31ce949c3"


def test_only_pinned_files_are_kept_and_none_is_fetched_twice(tmp_path: Path) -> None:
    served = tmp_path / "served/owner/name/abc/a folder"
    served.mkdir(parents=True)
    (served / "right.ifc").write_bytes(b"right\n")
    (served / "changed.ifc").write_bytes(b"changed\n")
    rows = [f"models/{it}.ifc\towner/name\tabc\ta folder/{it}.ifc\t{RIGHT}\n" for it in ("right", "changed", "gone")]
    (tmp_path / "sources.tsv").write_text("path\trepository\tcommit\tpath there\tgit blob\n" + "".join(rows))
    handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=tmp_path / "served")

    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()

        def fetch(prefix: str) -> subprocess.CompletedProcess[str]:
            options = [
                "--into",
                "out",
                "--sources",
                "sources.tsv",
                "--server",
                f"http://127.0.0.1:{server.server_port}",
            ]
            command = [sys.executable, str(TOOLS / "fetch_public.py"), prefix, *options]
            environment = os.environ | {"no_proxy": "127.0.0.1"}
            return subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)

        first = fetch("models")
        (served / "right.ifc").unlink()
        second = fetch("models/right")
        server.shutdown()

    assert first.returncode == 1
    assert "changed.ifc is not the pinned file" in first.stderr
    assert "gone.ifc: HTTP Error 404" in first.stderr
    assert [path.name for path in (tmp_path / "out/models").iterdir()] == ["right.ifc"]
    assert (second.returncode, second.stdout) == (0, "1 of 1 files are in out\n")
