"""What the benchmarks and the validation share: timing, networks and Markdown tables."""
from __future__ import annotations

import functools
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, Callable, Iterable, Sequence

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "helpers"))

import naive_removal as naive_removal  # noqa: E402, F401
import program  # noqa: E402

as_igraph = program.as_igraph
load = program.load
top_of = program.top_of

COMPUTING = {"betweenness", "closeness", "kcentrality", "shells", "estimate", "sample", "kpath",
             "edge-kpath", "attack", "communities"}


def on_one_core(words: Sequence[object]) -> list[object]:
    """A figure is for one core of each rank, unless it names its threads."""
    plain = words[0] in COMPUTING and "--threads" not in words
    return [*words, "--threads", 1] if plain else [*words]


def command(*words: object) -> list[str]:
    return program.command(*on_one_core(words))


def compute(*words: object, **options: Any) -> dict[str, Any]:
    return program.compute(*on_one_core(words), **options)


def run(*words: object, **options: Any) -> subprocess.CompletedProcess[str]:
    return program.run(*on_one_core(words), **options)


class Skipped(Exception):
    pass


def network(name: str) -> Path:
    if program.DATA is None:
        raise Skipped("BETWIXT_DATA does not name the folder of real networks")
    return next((program.DATA / "networks").glob(name + ".*"))


def generated(model: str, nodes: int, degree: float, *flags: object, ending: str = "h5") -> str:
    path = f"{model}-{nodes}-{degree}{''.join(map(str, flags))}.{ending}"
    if not Path(path).exists():
        run("generate", model, "--nodes", nodes, "--degree", degree, *flags, "-o", path)
    return path


def write_table(path: str, columns: dict[str, Any]) -> None:
    rows = zip(*(values.tolist() for values in columns.values()))
    Path(path).write_text(",".join(columns) + "\n" +
                          "".join(",".join(map(str, row)) + "\n" for row in rows))


def timed(work: Callable[[], Any]) -> tuple[float, Any]:
    start = time.perf_counter()
    value = work()
    return time.perf_counter() - start, value


def ours(*words: object, ranks: int = 0) -> tuple[float, dict[str, Any]]:
    """seconds_compute and the result; the median of three runs where a run is short."""
    result = compute(*words, ranks=ranks)
    times = [result["run@seconds_compute"]]
    while len(times) < 3 and times[0] < 4:
        times.append(compute(*words, ranks=ranks)["run@seconds_compute"])
    return statistics.median(times), result


def predicted(words: Sequence[object], shards: int) -> tuple[float, dict[str, Any]]:
    """A run's seconds from one of its shards, and from an empty one for the preparation."""
    preparing = compute(*words, "--shard", "999999/1000000")["run@seconds_compute"]
    part = compute(*words, "--shard", f"0/{shards}")
    scale = part["progress@units"] / part["progress@total"]
    return preparing + (part["run@seconds_compute"] - preparing) * scale, part


@functools.cache
def built(name: str) -> Path:
    """One of the programs in this folder, which the usual build leaves out."""
    subprocess.run(["cmake", "--build", program.BUILD, "--target", name], check=True,
                   stdout=sys.stderr)
    return program.BUILD / "tests" / name


def peer_figures(name: str, *words: object) -> list[float]:
    """The numbers that one of the programs in this folder prints."""
    done = subprocess.run([built(name), *map(str, words)], check=True, capture_output=True)
    return [float(word) for word in done.stdout.split()]


def peer(name: str, *words: object) -> float:
    return peer_figures(name, *words)[0]


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    def line(cells: Sequence[object]) -> str:
        return "| " + " | ".join(figure(cell) for cell in cells) + " |\n"
    return line(header) + "|---" * len(header) + "|\n" + "".join(map(line, rows))


def figure(value: object) -> str:
    if not isinstance(value, float):
        return f"{value:,}" if isinstance(value, int) else str(value)
    return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"


def title_of(words: Sequence[object]) -> str:
    """A command line whose second word is a graph file."""
    shown = [words[0], Path(str(words[1])).name.split(".")[0], *words[2:]]
    return "`" + " ".join(map(str, shown)) + "`"


def ratio(value: float) -> str:
    return f"{value:.0f}×" if value >= 10 else f"{value:.2g}×" if value >= 3 else f"{value:.2f}×"


def main(sections: dict[str, Callable[[], str]]) -> None:
    """Prints the sections that the command line names. With --write it also puts each between
    its two marks in the manual."""
    names = [word for word in sys.argv[1:] if word != "--write"] or list(sections)
    if not set(names) <= set(sections):
        sys.exit(f"usage: {sys.argv[0]} [--write] [{' | '.join(sections)}]...")
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for name in names:
            try:
                text = sections[name]()
            except Skipped as reason:
                print(f"{name}: skipped, since {reason}\n")
                continue
            print(f"{name}\n\n{text}", flush=True)
            if "--write" in sys.argv:
                write_section(name, text)


def write_section(name: str, text: str) -> None:
    start, end = f"<!-- {name} -->\n", f"<!-- /{name} -->"
    path, = (page for page in (program.ROOT / "docs").glob("*.md") if start in page.read_text())
    before, _, rest = path.read_text().partition(start)
    path.write_text(before + start + text + rest[rest.index(end):])
