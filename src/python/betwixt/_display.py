"""Small tables for a terminal and for a notebook. Users' text stays text in both."""
from __future__ import annotations

import html
from dataclasses import dataclass, field
from typing import Any, Iterable, Sequence

from . import _native


def cell(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:,.0f}" if 1e6 <= abs(value) < 1e15 else f"{value:.6g}"
    text = "undefined" if value is None else str(value)
    return _native.printable(text.encode(errors="backslashreplace"))


def _short(value: Any) -> str:
    text = cell(value)
    return text if len(text) <= 60 else text[:59] + "…"


@dataclass
class Table:
    header: Sequence[str]
    rows: Sequence[Sequence[Any]]
    title: str = ""
    remarks: list[str] = field(default_factory=list)

    def _cells(self) -> list[list[str]]:
        return [list(map(_short, row)) for row in [self.header, *self.rows]]

    def text(self) -> str:
        cells = self._cells()
        widths = [max(map(len, column)) for column in zip(*cells)]
        lines = ["  ".join(text.rjust(width) for text, width in zip(row, widths)) for row in cells]
        return "\n".join(filter(None, [cell(self.title), *lines, *map(cell, self.remarks)]))

    def html(self) -> str:
        def tagged(tag: str, texts: Iterable[str]) -> str:
            return "".join(f"<{tag}>{html.escape(text)}</{tag}>" for text in texts if text or
                           tag != "p")

        header, *rows = self._cells()
        body = "".join(f"<tr>{tagged('td', row)}</tr>" for row in rows)
        # The classes keep a notebook from reading a label with $ in it as a formula.
        return (f'<div class="tex2jax_ignore mathjax_ignore">{tagged("p", [cell(self.title)])}'
                f"<table><thead><tr>{tagged('th', header)}</tr></thead><tbody>{body}</tbody>"
                f"</table>{tagged('p', map(cell, self.remarks))}</div>")


class ShownAsTable:
    def _table(self) -> Table:
        raise NotImplementedError

    def __repr__(self) -> str:
        return self._table().text()

    def _repr_html_(self) -> str:
        return self._table().html()


class Top(ShownAsTable, list[tuple[Any, Any]]):
    """A list of pairs of a label, or for an edge of its two, and a score."""

    def __init__(self, pairs: Iterable[tuple[Any, Any]] = (), table: Table | None = None) -> None:
        list.__init__(self, pairs)
        self._shown = table or Table([], [])

    def _table(self) -> Table:
        return self._shown


class Figures(ShownAsTable, dict[str, Any]):
    """A dict of named figures. One that cannot be worked out is None."""

    def _table(self) -> Table:
        return Table(["figure", "value"], list(self.items()))
