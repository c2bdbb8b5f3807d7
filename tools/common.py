"""What the scripts of this folder share."""

import json
import os
from pathlib import Path
from typing import Any

Json = Any
# IfcOpenShell's objects have the attributes of a schema, which no type describes.
Peer = Any

TOOLS = Path(__file__).resolve().parent
# Other people's schemas and models; fetch_public.py gets them.
PUBLIC = Path(os.environ.get("IFC_SHARED") or TOOLS.parents[1] / "shared")


def answers(table: str | Path) -> dict[str, Json]:
    """Another program's answers by file: one of our tables by its name, or any table by its path."""
    path = table if isinstance(table, Path) else TOOLS / "answers" / f"{table}.json"
    document: dict[str, Json] = json.loads(path.read_text(encoding="utf-8"))
    return dict(document["files"]) if "origin" in document else document
