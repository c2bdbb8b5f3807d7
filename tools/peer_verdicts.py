#!/usr/bin/env python3
"""Record what IfcOpenShell reports for IFC files, as JSON on standard output.

    pip install ifcopenshell==0.9.0.post1 pytest
    peer_verdicts.py ROOT > verdicts.json

For each .ifc under ROOT:
    schema      the identifier in FILE_SCHEMA
    instances   how many instances the peer loaded
    rules       [instance or null, rule] for each WHERE or global rule that came out FALSE
    crashed     the same pairs, for rules on which the peer raised instead of answering
    structure   instances with a structural error (type, arity, bounds, inverse, UNIQUE)
    file_errors how many errors the peer tied to no instance (header, syntax)
or `error`, where the peer could not open the file.
"""

import ast
import functools
import json
import multiprocessing
import pathlib
import re
import sys
from types import CodeType

import ifcopenshell
import ifcopenshell.validate
from _pytest import assertion
from ifcopenshell.express import rule_executor

from common import Json, Peer

# The peer recompiles its rule module for every file; once per schema is enough here.
_parse, _rewrite = ast.parse, assertion.rewrite.rewrite_asserts


@functools.cache
def _compiled(source: str) -> CodeType:
    tree = _parse(source)
    _rewrite(mod=tree, source=source)
    return compile(tree, "rules.py", "exec")


rule_executor.ast = type("Ast", (), {"parse": staticmethod(lambda source: source)})
rule_executor.compile = lambda source, *_: _compiled(source)
assertion.rewrite.rewrite_asserts = lambda **_: None


class Log(ifcopenshell.validate.json_logger):
    def log(self, level: str, message: str, *args: object) -> None:
        raised = sys.exc_info()[0]
        text = message % args if args else message
        self.statements.append({"level": level, "message": text, "raised": raised, **self.state})


def instance_of(statement: Peer) -> int | None:
    found = statement.get("instance")
    if isinstance(found, ifcopenshell.entity_instance):
        return found.id() or None
    number = re.match(r"#(\d+)", str(found))
    return int(number[1]) if number else None


def order(pair: tuple[int | None, Peer]) -> tuple[int, str]:
    return pair[0] or 0, str(pair[1])


def verdict(path: str) -> dict[str, Json]:
    log = Log()
    try:
        model = ifcopenshell.open(path)
        result = {"schema": model.schema_identifier, "instances": sum(1 for _ in model)}
        ifcopenshell.validate.validate(path, log, express_rules=True)
    except Exception as error:
        return {"error": type(error).__name__}
    rules: set[tuple[int | None, Peer]] = set()
    crashed: set[tuple[int | None, Peer]] = set()
    structure, file_errors = set(), 0
    for statement in log.statements:
        if statement["level"] != "error":
            continue
        instance = instance_of(statement)
        if statement["type"] != "schema":
            instance = None if statement["type"] == "global_rule" else instance
            bucket = rules if statement["raised"] is AssertionError else crashed
            bucket.add((instance, statement["attribute"]))
        elif instance:
            structure.add(instance)
        else:
            file_errors += 1
    return result | {
        "rules": sorted(rules, key=order),
        "crashed": sorted(crashed, key=order),
        "structure": sorted(structure),
        "file_errors": file_errors,
    }


def main() -> None:
    root = pathlib.Path(sys.argv[1])
    lines, pool = [], multiprocessing.Pool(1)
    for path in sorted(root.rglob("*.ifc")):
        try:
            found = pool.apply_async(verdict, (str(path),)).get(timeout=150)
        except multiprocessing.TimeoutError:
            pool.terminate()
            pool, found = multiprocessing.Pool(1), {"error": "no answer"}
        lines.append(f"{json.dumps(str(path.relative_to(root)))}: {json.dumps(found)}")
    print("{\n" + ",\n".join(lines) + "\n}")


if __name__ == "__main__":
    main()
