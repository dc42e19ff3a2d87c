"""Makes a function of each measure that the library defines. Its keywords, their defaults and their
help come from the definition that the program's flags come from."""
from __future__ import annotations

import inspect
import os
import re
import textwrap
from typing import Any, Callable

from . import _native
from ._errors import MissingFile, WrongType
from ._files import as_path, is_path
from ._inputs import as_graph, attribute_by_label, is_frame, read_file
from ._options import (FOR_TABLES, READING, RUNNING, Field, as_value, check_known, reading_options,
                       take_context)
from ._result import Result
from ._tables import TABLES, frame_as_csv
from ._tasks import finish, showing

_WEIGHTS = ". Give a dict or a Series by label, an array by row, or the name of a node attribute"
# The program's help speaks of files here. A key is an option, or a measure and its option.
_TABLE_HELP = {
    "sources": "only paths from these nodes",
    "targets": "only paths to these nodes",
    "node_weights": "a pair counts the product of the weights of its ends" + _WEIGHTS,
    "closeness node_weights": "each node that is reached counts its weight" + _WEIGHTS,
    "trips": "the flows of these trips: rows of origin, destination and amount, or a dict by pair",
    "shells radii": "in place of L: bands of distance that end at these radii; the last may be inf"}
_RUN_HELP = {
    "threads": "the workers (default: all the cores that the process may use)",
    "memory": 'the most for the searches or walks, in bytes or as "2G" (default: what is free)',
    "simd": "avx512, avx2, sse4 or scalar (default: the best that the processor has)",
    "lanes": "the sources in a batch, a power of two up to 64 (default: by the graph)",
    "progress": "True shows it on standard error; a function is told the fraction that is done"}
# By measure: what its summary leaves undefined, its own causes of ValueError, and its time.
_CONTRACTS = {
    "betweenness": ("", "stress beyond the range of a float", "one search from each source"),
    "estimate": ("", "one pivot on a directed graph", "one search from each pivot"),
    "closeness": ("A node that reaches r others at distances d has closeness r² / ((n-1) Σ d), "
                  "harmonic centrality Σ 1/d, and reach r. Radii, weights or a decay add the "
                  "columns of accessibility: farness, weight, mean_distance and gravity.",
                  "a distance too small to invert", "n searches"),
    "kcentrality": ("", "a missing k", "n searches, each within distance k"),
    "shells": ("", "L on a weighted graph", "n searches, each with a pass for every shell"),
    "sample": ("", "linear on a directed graph, kadabra on a weighted one",
               "one search for each pivot or sampled path"),
    "kpath": ("A node's score sums, over sources and lengths up to kappa, the probability that a "
              "walk without repeated nodes passes it.", "too many walks", "walks × kappa steps"),
    "edge-kpath": ("An edge scores 1/m + beta × the walks that use it.", "too many walks",
                   "repeats × walks × kappa steps"),
    "attack": ("", "one pivot on a directed graph", "n searches for each batch of removals"),
    "communities": ("", "a count above n", "n searches for each batch of the m removals")}


def _default_of(field: Field) -> Any:
    if field.kind == "flag":
        return False
    if field.is_fallback or not field.default:
        return None
    return {"count": int, "real": float, "text": str}[field.kind](field.default)


def _signature(fields: list[Field]) -> inspect.Signature:
    Parameter = inspect.Parameter
    # As in the program, the options of one letter are those that a measure cannot do without.
    return inspect.Signature([
        Parameter("graph", Parameter.POSITIONAL_OR_KEYWORD),
        *(Parameter(field.name, Parameter.POSITIONAL_OR_KEYWORD if len(field.name) == 1
                    else Parameter.KEYWORD_ONLY, default=_default_of(field)) for field in fields),
        *(Parameter(name, Parameter.KEYWORD_ONLY, default=None) for name in RUNNING),
        Parameter("progress", Parameter.KEYWORD_ONLY, default=False),
        Parameter("reading", Parameter.VAR_KEYWORD)])


def _docstring(measure: str, summary: str, cite: str, fields: list[Field]) -> str:
    definition, errors, time = _CONTRACTS[measure]
    entries = {"graph": "a Graph, or what as_graph() takes, with its keywords such as weight"}
    for field in fields:
        text = _TABLE_HELP.get(f"{measure} {field.name}") or _TABLE_HELP.get(field.name) or re.sub(
            r"--([a-z-]+)", lambda flag: flag[1].replace("-", "_"), field.help)
        if field.kind in TABLES:
            text += "; or the name of a file"
        elif field.symbol and field.symbol != field.name and field.name != "radii":
            text = f"{field.symbol}: {text}"
        entries[field.name] = text + (f" (default: {field.default})" if field.default else "")
    lines = [textwrap.fill(text, 92, initial_indent=f"{name:<16}", subsequent_indent=" " * 16)
             for name, text in {**entries, **_RUN_HELP}.items()]
    ending = ["Returns a Result." + (f" Method: {cite}." if cite else ""),
              f"Raises ValueError for a bad graph or option, {errors}, or too little memory.",
              f"Time: {time}." + ("" if "kpath" in measure else
                                  " A search takes O(n + m), times about log n with lengths.")]
    return "\n".join([textwrap.fill(f"{summary}. {definition}", 92), "", *lines, "",
                      *(textwrap.fill(text, 92) for text in ending)])


def _call_in_words(name: str, options: dict[str, Any], fields: dict[str, Field]) -> bytes:
    words = [f"{key}={'...' if fields[key].kind in TABLES and not is_path(value) else repr(value)}"
             for key, value in options.items()]
    return f"betwixt.{name}({', '.join(['graph', *words])})".encode(errors="backslashreplace")


def _table_file(field: Field, value: Any) -> bytes:
    path = as_path(value, field.name)
    if not os.path.exists(path) and not os.path.exists(path.partition(b":")[0]):
        other = {"nodes": "; a single node goes in a list",
                 "weights": ", and no attribute of the nodes of a NetworkX or igraph graph that is "
                            "passed in this call"}
        raise MissingFile(f"{field.name}: {value!s} is no file{other.get(field.kind, '')}")
    return path


def _run(measure: str, fields: dict[str, Field], data: Any, keywords: dict[str, Any]) -> Result:
    name = measure.replace("-", "_")
    check_known(keywords, [*fields, *RUNNING, "progress", *READING, "weight"], name + "()")
    context = take_context(keywords)
    progress = keywords.pop("progress", None)
    given = {key: value for key, value in keywords.items() if key in fields and value is not None}
    options = {key: as_value(fields[key], value) for key, value in given.items()
               if fields[key].kind not in TABLES}
    reading = {key: keywords[key] for key in keywords if key not in fields}
    has_tables = any(fields[key].kind in ("weights", "trips") and is_path(value)
                     for key, value in given.items())
    for_tables = {key: reading[key] for key in FOR_TABLES if key in reading}
    options.update(reading_options(for_tables), has_tables=True)
    if is_path(data):
        graph = read_file(data, reading, has_tables)
    else:
        graph = as_graph(data, **{key: value for key, value in reading.items()
                                  if not (has_tables and key in for_tables)})
    files: dict[str, bytes | tuple[bytes, bool]] = {}
    for key, value in given.items():
        if key in options:
            continue
        if fields[key].kind == "weights" and isinstance(value, str):
            value = attribute_by_label(data, value) or value
        if is_path(value):
            files[key] = _table_file(fields[key], value)
        elif is_frame(value) and fields[key].kind != "nodes":
            files[key] = frame_as_csv(value, graph, fields[key].kind == "trips")
        else:
            options[key] = TABLES[fields[key].kind](value, graph, key)
    warnings = list(graph._warnings)
    with showing(progress, name) as tell:
        found = finish(_native.run_measure(graph._core, measure, options, files, context,
                                           _call_in_words(name, given, fields)), warnings, tell)
    return Result(found, graph, warnings)


def define(measure: str) -> Callable[..., Result]:
    summary, cite, declared = _native.measure_definition(measure)
    fields = [Field(*field) for field in declared]
    by_name = {field.name: field for field in fields}
    positional = [name for name in by_name if len(name) == 1]

    def function(graph: Any, *values: Any, **keywords: Any) -> Result:
        named = dict(zip(positional, values))
        if len(values) > len(positional) or named.keys() & keywords.keys():
            raise WrongType(f"{function.__name__}() takes its options once, and as keywords")
        return _run(measure, by_name, graph, {**named, **keywords})

    function.__name__ = function.__qualname__ = measure.replace("-", "_")
    function.__module__ = "betwixt.measures"
    function.__doc__ = _docstring(measure, summary, cite, fields)
    setattr(function, "__signature__", _signature(fields))
    return function
