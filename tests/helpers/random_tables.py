"""Random graphs as tables, in the forms that people and their programs give them."""
from __future__ import annotations

import csv
import io
import random
from dataclasses import dataclass
from typing import Callable

TREES = "ash bay cedar elm fir hazel larch maple oak pine rowan yew alder beech holly lime".split()
LABELS: list[Callable[[int], str]] = [
    str, lambda v: str(1000 + 7 * v), "n{}".format, lambda v: f"{TREES[v % 16]} {v}x",
    lambda v: f"{TREES[v % 16]}, {v}x", lambda v: f'{TREES[v % 16]} "{v}x"', "Zoë;{}x".format]
ENDS = [("source", "target"), ("from_node_id", "to_node_id"), ("Sender", "Receiver"),
        ("gene1", "gene2"), ("bus0", "bus1"), ("who", "whom"), ("head", "tail")]
OTHERS: dict[str, Callable[[random.Random, int], object]] = {
    "link_id": lambda draw, row: 900 + row,
    "code": lambda draw, row: f"{draw.randrange(90)} {row}",
    "kind": lambda draw, row: draw.choice(["road", "rail", "light rail"]),
    "year": lambda draw, row: draw.randint(1990, 2020),
    "share": lambda draw, row: round(draw.random(), 4),
    "lanes": lambda draw, row: draw.randint(1, 4),
    "note": lambda draw, row: draw.choice(["new; old", "a, b", 'so "so"', "x|y", "two\nlines"]),
    "colour": lambda draw, row: f"#{draw.randrange(1 << 24):06x}",
    "shape": lambda draw, row: f"SRID=4326;LINESTRING({row} 1,2 {draw.random():.2f})"}


@dataclass
class Table:
    text: str
    delimiter: str
    header: list[str]
    ends: tuple[str, str]
    lengths: dict[tuple[str, str], float]  # of the arcs


def random_table(seed: int) -> Table:
    draw = random.Random(seed)
    label, ends = draw.choice(LABELS), draw.choice(ENDS)
    # Edges that share no nodes would be no network, and would leave the reader nothing to go by.
    nodes, tries = draw.choice([(5, 6), (5, 20), (12, 20), (12, 90), (40, 20), (300, 260)])
    arcs = {tuple(draw.sample(range(nodes), 2)) for _ in range(tries)}
    lengths = {(label(a), label(b)): draw.randint(2, 400) / 4 for a, b in sorted(arcs)}
    others = draw.sample(sorted(OTHERS), draw.choice([0, 0, 1, 1, 2, 3, 5]))
    header = [*ends]
    for name in [*["weight"] * draw.randrange(2), *others]:
        header.insert(draw.choice([len(header), draw.randint(0, len(header))]), name)
    if "weight" not in header:
        lengths = dict.fromkeys(lengths, 1)
    blanks = {name: draw.choice([0, 0, 0.3, 1]) for name in others}
    rows = []
    for row, (arc, length) in enumerate(draw.sample(list(lengths.items()), len(lengths))):
        cells: dict[str, object] = {**dict(zip(ends, arc)), "weight": length}
        for name in others:
            cells[name] = "" if draw.random() < blanks[name] else OTHERS[name](draw, row)
        rows.append([cells[name] for name in header])
    text = io.StringIO()
    delimiter = draw.choice(",,;\t| ")
    quoting = draw.choice([csv.QUOTE_MINIMAL] * 2 + [csv.QUOTE_ALL, csv.QUOTE_NONNUMERIC])
    csv.writer(text, delimiter=delimiter, quoting=quoting,
               lineterminator=draw.choice(["\n", "\r\n"])).writerows([header, *rows])
    return Table(text.getvalue(), delimiter, header, ends, lengths)
