"""Hands a pandas table to the reader of files, which decides what its columns hold."""
from __future__ import annotations

import re
import sys
from typing import Any

import numpy as np

from . import _native
from ._arrays import Array, as_reals, reals
from ._errors import WrongType, wrong_type
from ._given import Given
from ._labels import label_array
from ._options import reading_options
from ._tasks import finish

# One more than the reader looks at, so that it knows whether it has seen all.
_SAMPLED_ROWS = 2001
_BLANK_NAME = re.compile(r"^Unnamed: [0-9.]+$")  # as read_csv fills it in
_CONTROL_CHARACTERS = re.compile("[\0-\x08\x0b-\x1f]")


def has_header(table: Any) -> bool:
    """pandas numbers the columns that have no names."""
    return list(table.columns) != list(range(len(table.columns)))


def with_index(table: Any) -> Any:
    """The index joins the columns if it may hold nodes."""
    levels = list(table.index.names)
    # After groupby the nodes are in the index.
    if len(levels) > 1 and None not in levels and not set(levels) & set(table.columns):
        return table.reset_index()
    # A single level goes last, so that the columns keep their numbers.
    if len(levels) == 1 and levels[0] is not None and levels[0] not in table.columns:
        return table.reset_index()[[*table.columns, levels[0]]] if (
            table.columns.is_unique and has_header(table)) else table
    return table


def has_row_labels(table: Any) -> bool:
    """Whether the index names the columns again, as that of a matrix does."""
    labels = table.index[:_SAMPLED_ROWS]
    return has_header(table) and labels.nlevels == table.columns.nlevels == 1 and bool(
        2 * labels.isin(table.columns).sum() > len(labels))


def as_csv(table: Any, index: bool = False) -> bytes:
    """Durations are in seconds."""
    plain = table.set_axis(range(len(table.columns)), axis=1)
    for place, kind in enumerate(table.dtypes):
        if kind.kind == "m":
            plain = plain.copy(deep=False)
            plain[place] = as_reals(plain[place], "a column")
    names = [_BLANK_NAME.sub("", str(name)) for name in table.columns]
    header = names if has_header(table) or index else False
    text: str = plain.to_csv(header=header, index=index, index_label="" if index else None)
    text = _CONTROL_CHARACTERS.sub("?", text.replace("\r\n", "\n"))
    return text.encode(errors="backslashreplace")


def _number_of(table: Any, name: Any) -> int:
    """From 1. A column may have a name of any type, and otherwise goes by its number."""
    names = list(table.columns)
    if name not in names and isinstance(name, str) and name.isdecimal():
        name = int(name)
    if name not in names and not (type(name) is int and 1 <= name <= len(names)):
        raise ValueError(f"the table has no column {name!r}; it has {names}")
    return names.index(name) + 1 if name in names else int(name)


def _name_by_numbers(table: Any, options: dict[str, Any]) -> None:
    columns = options.get("columns")
    if columns is not None:
        columns = columns.split(",") if isinstance(columns, str) else columns
        if (not isinstance(columns, (tuple, list)) and getattr(columns, "ndim", 0) != 1
                or len(columns) != 2 or columns[0] == columns[1]):
            raise wrong_type("columns", "two different columns", columns)
        options["columns"] = [_number_of(table, name) for name in columns]
    for key in ("weight_column", "direction_column", "reverse_weight_column"):
        if options.get(key) is not None:
            options[key] = _number_of(table, options[key])


def _ends_in(tails: Any, heads: Any) -> tuple[Array, Array]:
    """The labels in the order of their first mention, and each row's two places among them."""
    is_plain = tails.dtype == heads.dtype and isinstance(tails.dtype, np.dtype) and (
        tails.dtype.kind in "iuf")
    pairs = np.column_stack([column.to_numpy(None if is_plain else object)
                             for column in (tails, heads)]).ravel()
    try:
        places, labels = sys.modules["pandas"].factorize(pairs)
    except TypeError as error:
        raise WrongType(f"a node's label must be hashable: {error}") from None
    for place in np.flatnonzero(places < 0)[:1]:
        row, column = tails.index[place // 2], (tails, heads)[place % 2].name
        raise ValueError(f"a node's label is missing: it is {pairs[place]} in row {row} of the "
                         f"column {column}")
    return label_array(labels.tolist()), places.reshape(-1, 2)


def _cells_of(column: Any) -> _native.Reals | bytes:
    if column.dtype.kind == "m":
        return reals(as_reals(column, "a column"))
    if column.dtype.kind in "biuf":
        return reals(column.to_numpy(float, na_value=np.nan))
    texts = column.astype(object).where(column.notna(), "").tolist()
    return "".join(str(text).replace("\0", "?") + "\0" for text in texts).encode(
        errors="backslashreplace")


def node_columns(table: Any) -> list[Any]:
    """The names of the two columns that the reader takes for those of the nodes."""
    if len(table.columns) < 2:
        raise ValueError("the table needs two columns of nodes")
    options = reading_options({"format": "edgelist", "header": has_header(table)})
    places = finish(_native.choose_columns(as_csv(table.iloc[:_SAMPLED_ROWS]), options))
    return [table.columns[place] for place in places[:2]]


def from_table(table: Any, options: dict[str, Any]) -> Given | bytes:
    """The edges, or else the whole table as CSV if it is no edge list. Completes the options."""
    for name in ("header", "sheet", "delimiter", "skip_rows"):
        if options.get(name) is not None:
            raise WrongType(f"{name} does not apply to a DataFrame")
    # No column says whether OSMnx's table is directed. Only an undirected one has from and to.
    if list(table.index.names) == ["u", "v", "key"] and options.get("directed") is None:
        options["directed"] = not {"from", "to"} <= set(table.columns) or any(
            options.get(name) is not None for name in ("direction_column", "reverse_weight_column"))
    is_matrix = options.get("columns") is None and (
        has_row_labels(table) or str(options.get("format")).lower() in ("matrix", "two-mode"))
    if is_matrix:
        options["header"] = True
        return as_csv(table, index=True)
    table = with_index(table)
    if len(table.columns) < 2:
        raise ValueError("the table needs two columns of nodes")
    _name_by_numbers(table, options)
    options["header"] = has_header(table)
    sample = as_csv(table.iloc[:_SAMPLED_ROWS])
    places = finish(_native.choose_columns(sample, reading_options(options)))
    if not places:
        return as_csv(table)
    tails, heads, *others = (table.iloc[:, place] if 0 <= place < len(table.columns) else None
                             for place in places)
    frame = _native.Frame(sample, [None if one is None else _cells_of(one) for one in others])
    return Given(*_ends_in(tails, heads), frame=frame)
