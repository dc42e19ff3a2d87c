"""Gives keywords the types of the library's options. Their ranges are the library's to check."""
from __future__ import annotations

import difflib
import numbers
from typing import Any, Iterable, NamedTuple

import numpy as np

from . import _native
from ._arrays import as_reals, is_number, reals
from ._errors import WrongType, wrong_type
from ._files import input_path, is_path
from ._labels import text_of


class Field(NamedTuple):
    """An option as the library declares it."""
    name: str
    kind: str  # flag, count, real, text, reals, or for a table nodes, weights or trips
    symbol: str  # what the help calls its value
    help: str
    default: str
    is_fallback: bool  # the default holds only where no other option takes its place


READING = {field[0]: Field(*field) for field in _native.reading_fields()}
FOR_TABLES = ("delimiter", "skip_rows", "encoding")
RUNNING = ("threads", "memory", "simd", "lanes")


def as_flag(value: Any, name: str) -> bool:
    if not isinstance(value, (int, np.integer, np.bool_)) or value not in (0, 1):
        raise wrong_type(name, "True or False", value)
    return bool(value)


def as_real(value: Any, name: str) -> float:
    if isinstance(value, (bool, np.bool_)) or not is_number(type(value)):
        raise wrong_type(name, "a number", value)
    return float(as_reals([value], name)[0])


def as_count(value: Any, name: str) -> int:
    is_whole = not isinstance(value, bool) and (isinstance(value, numbers.Integral) or (
        isinstance(value, (float, np.floating)) and float(value).is_integer()))
    if not is_whole:
        raise wrong_type(name, "a whole number", value)
    if not 0 <= int(value) < 2 ** 63:
        raise ValueError(f"{name} cannot be {'negative' if value < 0 else 'that large'}: {value}")
    return int(value)


def as_text(value: Any, name: str) -> bytes:
    if not isinstance(value, str):
        raise wrong_type(name, "a text", value)
    return value.encode(errors="backslashreplace")


def as_value(field: Field, value: Any) -> Any:
    """For any option but a table."""
    if field.kind == "reals":
        return reals(as_reals([value] if is_number(type(value)) else value, field.name))
    if field.kind == "text":
        return as_text(value, field.name).lower()
    return {"flag": as_flag, "count": as_count, "real": as_real}[field.kind](value, field.name)


def check_known(given: Iterable[str], known: Iterable[str], owner: str) -> None:
    names = list(known)
    for name in given:
        if name not in names:
            near = difflib.get_close_matches(name.replace("normalized", "normalize"), names, 1)
            raise WrongType(f"{owner} has no option {name!r}" +
                            (f"; did you mean {near[0]!r}?" if near else ""))


def _as_choice(value: Any, name: str) -> bytes:
    """Columns and sheets go by name, or by number from 1."""
    if name == "columns" and isinstance(value, (tuple, list)):
        return b",".join(b'"%s"' % _as_choice(part, "a column").replace(b'"', b'""')
                         for part in value)
    return as_text(str(value) if isinstance(value, (int, np.integer)) else value, name)


def _as_row(labels: Iterable[Any]) -> bytes:
    """As the library takes a list of labels: one row of CSV."""
    return ",".join('"%s"' % text_of(label).replace('"', '""')
                    for label in labels).encode(errors="backslashreplace")


def _take_lists(options: dict[str, Any]) -> dict[str, bytes]:
    """Removes the options that are lists of labels or their files, and gives the library's form."""
    lists = {}
    labels: dict[str, list[Any]] = {}
    if (one := options.pop("without_node", None)) is not None:
        labels["without_node"] = list(one) if isinstance(one, (list, set)) else [one]
    for name in ("without_nodes", "without_edges", "zones"):
        value = options.pop(name, None)
        if value is None:
            continue
        if is_path(value):
            lists[name] = input_path(value)
            continue
        if not isinstance(value, Iterable) or getattr(value, "ndim", 1) not in (1, 2):
            raise wrong_type(name, "a list, or the name of a file", value)
        items = list(value.to_numpy(object) if hasattr(value, "to_numpy") else value)
        if name == "without_edges":
            for edge in items:
                if not isinstance(edge, (tuple, list, np.ndarray)) or len(edge) != 2:
                    raise wrong_type("each of without_edges", "a pair of labels", edge)
            items = [end for edge in items for end in edge]
        labels.setdefault(name[:-1], []).extend(items)
    return {**lists, **{name: _as_row(items) for name, items in labels.items()}}


def reading_options(options: dict[str, Any]) -> dict[str, Any]:
    check_known(options, READING, "reading a graph")
    others = dict(options)
    lists = _take_lists(others)
    return {**lists, **{name: (_as_choice(value, name) if READING[name].kind == "text"
                               else as_value(READING[name], value))
                        for name, value in others.items() if value is not None}}


def take_context(options: dict[str, Any]) -> dict[str, Any]:
    """Removes the options that say how a call runs, and gives them in the library's form."""
    context: dict[str, Any] = {}
    for name in RUNNING:
        value = options.pop(name, None)
        if value is None:
            continue
        if name == "memory" and isinstance(value, str):
            context[name] = _native.parse_size(as_text(value, name))
            if context[name] is None:
                raise wrong_type(name, 'a count of bytes, or a size such as "2G"', value)
        else:
            context[name] = as_text(value, name) if name == "simd" else as_count(value, name)
    return context
