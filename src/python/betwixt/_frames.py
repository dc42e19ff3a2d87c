"""Which columns of a pandas table hold what."""
from __future__ import annotations

from typing import Any, Sequence

from ._arrays import as_reals
from ._errors import log, wrong_type
from ._given import Given, places_of_ends
from ._labels import Places, label_array

_USUAL_ENDS = [("source", "target"), ("from", "to"), ("origin", "destination"), ("u", "v"),
               ("src", "dst"), ("tail", "head"), ("start", "end"), ("o", "d")]


def _keys(table: Any) -> list[str]:
    return [str(name).strip().lower() for name in table.columns]


def _column(table: Any, name: Any) -> int:
    """By name, or as for a file by number from 1."""
    names = list(table.columns)
    if name not in names and not (type(name) is int and 1 <= name <= len(names)):
        raise ValueError(f"the table has no column {name!r}; it has {names}")
    return names.index(name) if name in names else int(name) - 1


def node_columns(table: Any) -> list[int]:
    """Two of the usual names, or else the first two."""
    keys = _keys(table)
    if len(keys) < 2:
        raise ValueError("the table needs two columns of nodes")
    places = next(([keys.index(tail), keys.index(head)] for tail, head in _USUAL_ENDS
                   if tail in keys and head in keys), [0, 1])
    log.info("the nodes are those of the columns %r and %r", *table.columns[places])
    return places


def value_column(table: Any, nodes: list[int], usual: Sequence[str], advice: str) -> int:
    """The one of a usual name, or else the only one beside the nodes."""
    keys = _keys(table)
    others = [place for place in range(len(keys)) if place not in nodes]
    likely = [place for place in others if keys[place] in usual] or others
    if len(likely) != 1:
        raise ValueError(f"{advice}; the table has {list(table.columns)}")
    return likely[0]


def from_table(table: Any, weight: Any, columns: Any) -> Given:
    if len(table) == len(table.columns) > 3 and list(table.columns) == list(table.index):
        raise ValueError("this table looks like an adjacency matrix; give its edges, or a sparse "
                         "matrix of SciPy")
    levels = list(table.index.names)
    # After groupby the nodes are in the index. So they are in OSMnx's table of one-way streets.
    if len(levels) > 1 and None not in levels and not set(levels) & set(table.columns):
        table = table.reset_index()
    if columns is None:
        nodes = node_columns(table)
    else:
        columns = columns.split(",") if isinstance(columns, str) else columns
        if (not isinstance(columns, (tuple, list)) and getattr(columns, "ndim", 0) != 1
                or len(columns) != 2 or columns[0] == columns[1]):
            raise wrong_type("columns", "two different columns", columns)
        nodes = [_column(table, name) for name in columns]
    places = Places()
    ends = places_of_ends(zip(*(table.iloc[:, place].tolist() for place in nodes)), places)
    given = Given(label_array(list(places)), ends, directed=levels == ["u", "v", "key"])
    if weight is not None:
        place = _column(table, weight) if weight is not True else value_column(
            table, nodes, ("weight", "length"), "name the column of the weights with weight=")
        given.weights = as_reals(table.iloc[:, place], f"the column {table.columns[place]!r}")
    return given
