"""Prints the public names of the Python module, with their parameters, as JSON.

    PYTHONPATH=BUILD/python python3 tests/stored/signatures.py > FOLDER/signatures.json

That of folder 2 is from commit 766a36b, and is never made again. A parameter is its name, its kind
and the repr of its default, or null if it has none.
"""
from __future__ import annotations

import importlib
import inspect
import json
from collections.abc import Iterator
from typing import Any


def parameters_of(function: Any) -> list[list[str | None]]:
    return [[each.name, each.kind.name, None if each.default is each.empty else repr(each.default)]
            for each in inspect.signature(function).parameters.values()]


def members_of(name: str, cls: type) -> Iterator[dict[str, Any]]:
    bases = [base.__name__ for base in cls.__mro__[1:]
             if base.__name__ == "Result" or base.__module__ in ("builtins", "os")]
    yield {"name": name, "kind": "class", "bases": bases}
    # The other classes are made by the module alone.
    if cls.__name__ == "Graph":
        yield {"name": name, "kind": "function", "parameters": parameters_of(cls)}
    for key, member in inspect.getmembers(cls):
        if key.startswith("_") or issubclass(cls, Warning):
            continue
        if callable(member):
            yield {"name": f"{name}.{key}", "kind": "function", "parameters": parameters_of(member)}
        else:
            yield {"name": f"{name}.{key}", "kind": "property"}


def entries() -> Iterator[dict[str, Any]]:
    module = importlib.import_module("betwixt")
    for name in module.__all__:
        item = getattr(module, name)
        if inspect.isclass(item):
            yield from members_of(name, item)
        else:
            yield {"name": name, "kind": "function", "parameters": parameters_of(item)}
    # No signature shows these: read(), as_graph() and the measures take them as **keywords.
    for name in [*module._options.READING, "weight"]:
        yield {"name": name, "kind": "reading keyword"}


if __name__ == "__main__":
    print("[\n" + ",\n".join(map(json.dumps, entries())) + "\n]")
