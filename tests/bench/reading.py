"""How the readers scale, and how soon they refuse input that is past a limit."""
from __future__ import annotations

import io
import resource
import subprocess
import zipfile
from pathlib import Path
from statistics import median
from typing import Any, Callable, Iterable, Sequence

import xlsxwriter
from harness import as_igraph, command, generated, run, table, timed

Edges = Sequence[tuple[int, int]]
MIB = 1 << 20


def each_edge(pattern: str, edges: Edges) -> str:
    return "".join(pattern.format(a, b) for a, b in edges)


def each_node(pattern: str, nodes: int) -> str:
    return "".join(pattern.format(v) for v in range(1, nodes + 1))


def neighbours(nodes: int, edges: Edges) -> list[str]:
    lists: list[list[str]] = [[] for _ in range(nodes)]
    for a, b in edges:
        lists[a - 1].append(str(b))
        lists[b - 1].append(str(a))
    return [" ".join(row) + "\n" for row in lists]


def matrix(nodes: int, edges: Edges) -> str:
    """Of the first nodes, so that it has 30 cells for each node of the graph."""
    side = int((30 * nodes) ** 0.5)
    rows = [["0"] * side for _ in range(side)]
    for a, b in edges:
        if max(a, b) <= side:
            rows[a - 1][b - 1] = rows[b - 1][a - 1] = "1"
    return "".join(",".join(row) + "\n" for row in rows)


def workbook(nodes: int, edges: Edges) -> bytes:
    """A sheet has at most 2^20 rows, so it gets one edge for each node."""
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer) as book:
        sheet = book.add_worksheet()
        for i, (a, b) in enumerate(edges[:nodes]):
            sheet.write_row(i, 0, [f"node {a}", f"node {b}"])
    return buffer.getvalue()


def with_sheet(parts: Iterable[bytes]) -> bytes:
    """A workbook whose sheet has this XML."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(workbook(1, [(1, 2)]))) as source, \
            zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name in source.namelist():
            with archive.open(name, "w", force_zip64=True) as member:
                for part in parts if name.endswith("sheet1.xml") else [source.read(name)]:
                    member.write(part)
    return buffer.getvalue()


def xml(root: str, nodes: int, edges: Edges) -> str:
    return (f"<{root}><graph>" + each_node('<node id="n{}"/>\n', nodes) +
            each_edge('<edge source="n{}" target="n{}"/>\n', edges) + f"</graph></{root}>")


WRITERS: dict[str, Callable[[int, Edges], str | bytes]] = {
    "edgelist": lambda n, edges: each_edge("{} {}\n", edges),
    "csv": lambda n, edges: "source,target\n" + each_edge('"node {}","node {}"\n', edges),
    "konect": lambda n, edges: "% sym unweighted\n" + each_edge("{} {}\n", edges),
    "mtx": lambda n, edges: ("%%MatrixMarket matrix coordinate pattern symmetric\n"
                             f"{n} {n} {len(edges)}\n" + each_edge("{1} {0}\n", edges)),
    "metis": lambda n, edges: f"{n} {len(edges)}\n" + "".join(neighbours(n, edges)),
    "pajek": lambda n, edges: (f"*Vertices {n}\n" + each_node('{0} "node {0}"\n', n) +
                               "*Edges\n" + each_edge("{} {}\n", edges)),
    "dimacs": lambda n, edges: f"p sp {n} {len(edges)}\n" + each_edge("a {} {} 1\n", edges),
    "gml": lambda n, edges: ("graph [\n" + each_node("node [ id {} ]\n", n) +
                             each_edge("edge [ source {} target {} ]\n", edges) + "]\n"),
    "graphml": lambda n, edges: xml("graphml", n, edges),
    "gexf": lambda n, edges: xml("gexf", n, edges),
    "adjlist": lambda n, edges: "".join(f"{v} {row}"
                                        for v, row in enumerate(neighbours(n, edges), 1)),
    "sif": lambda n, edges: each_edge("n{}\tpp\tn{}\n", edges),
    "tntp": lambda n, edges: (f"<NUMBER OF NODES> {n}\n<NUMBER OF LINKS> {len(edges)}\n"
                              "<END OF METADATA>\n" + each_edge("{} {} 900 1 1 ;\n", edges)),
    "dl": lambda n, edges: f"dl n={n} format=edgelist1\ndata:\n" + each_edge("{} {}\n", edges),
    "json": lambda n, edges: ('{"nodes": [' + each_node('{{"id": "n{}"}},\n', n)[:-2] +
                              '], "links": [' +
                              each_edge('{{"source": "n{}", "target": "n{}"}},\n', edges)[:-2] +
                              "]}"),
    "matrix": matrix,
    "xlsx": workbook,
}


def save(content: str | bytes) -> None:
    Path("graph").write_bytes(content if isinstance(content, bytes) else content.encode())


def import_cost(name: str, text: str | bytes) -> list[float]:
    """The size of the file, and the seconds and peak memory of importing it."""
    save(text)
    words = ["/usr/bin/time", "-o", "peak", "-f", "%M",
             *command("import", "graph", "--format", name, "-o", "graph.h5", "--force")]
    seconds = median(timed(lambda: subprocess.run(words, check=True, capture_output=True))[0]
                     for _ in range(3))
    return [len(text) / MIB, seconds, int(Path("peak").read_text()) / 1024]


def past_the_limits() -> Iterable[tuple[str, str | bytes]]:
    """Formats and texts. What repeats goes on for 100 MB, which must not be read."""
    long, claim = 100 * MIB, 4_000_000_000
    yield "mtx", f"%%MatrixMarket matrix coordinate pattern general\n{claim} {claim} 1\n1 2\n"
    yield "metis", f"{claim} 1\n2\n1\n"
    yield "dimacs", f"p sp {claim} 1\na 1 2 1\n"
    yield "pajek", f"*Vertices {claim}\n"
    yield "pajek", f"*Vertices {2 * claim}\n"
    yield "edgelist", "x" * long + " y\n"
    yield "csv", 'a,b\nc,"' + "x\n" * (long // 2)
    yield "pajek", '*Vertices 1\n1 "' + "x" * long + '"\n'
    yield "gml", 'graph [ node [ id "' + "x" * long + '" ] ]'
    yield "gml", "graph [" + " a [" * (long // 4)
    yield "dl", f"dl n={claim} format=edgelist1\ndata:\n1 2\n"
    yield "dl", "dl n=1000000\ndata:\n0 1\n"
    yield "tntp", f"<NUMBER OF NODES> {claim}\n<END OF METADATA>\n1 2 1 1 1 ;\n"
    yield "json", '{"graph": ' + "[" * long
    yield "json", '{"nodes": [{"id": "' + "x" * long + '"}]}'
    for name in ("matrix", "adjlist", "sif"):
        yield name, "x" * long + " 0 1\n"
    row = b"<row><c><v>1</v></c><c><v>2</v></c></row>"
    yield "xlsx", with_sheet([b"<worksheet><sheetData>", *[row * 50_000] * 1000])
    yield "xlsx", with_sheet([b'<worksheet><sheetData><row r="1000000000"><c><v>1</v></c></row>'
                              b"</sheetData></worksheet>"])
    for root in ("graphml", "gexf"):
        yield root, f'<{root}><graph><node id="' + "x" * long + f'"/></graph></{root}>'
        yield root, f"<{root}>" + "<a>" * (long // 3)
        yield root, ('<!DOCTYPE a [<!ENTITY e0 "text">' +
                     "".join(f'<!ENTITY e{i + 1} "{f"&e{i};" * 10}">' for i in range(12)) +
                     f"]><{root}>&e12;</{root}>")


def refusal_seconds(name: str, text: str | bytes) -> float:
    def cap_memory() -> None:
        resource.setrlimit(resource.RLIMIT_AS, (10**9, 10**9))
    save(text)
    return timed(lambda: run("info", "graph", "--format", name, status=2, preexec_fn=cap_memory))[0]


def reading() -> str:
    costs = []
    for nodes in (100_000, 1_000_000):
        edges = [(a + 1, b + 1) for a, b in as_igraph(generated("ba", nodes, 10)).get_edgelist()]
        costs.append([import_cost(name, write(nodes, edges)) for name, write in WRITERS.items()])
    rows: list[list[Any]] = [
        [f"`{name}`", *large, *(f"{b / a:.1f}×" for a, b in zip(small, large))]
        for name, small, large in zip(WRITERS, *costs)]
    del edges  # a large process is slow to fork
    refusals = [refusal_seconds(*case) for case in past_the_limits()]
    return (table(["Format", "File, MiB", "Import, s", "Peak, MiB", "Growth of the file",
                   "Of the time", "Of the peak"], rows) +
            f"\nOf {len(refusals)} files that are past a limit, the slowest is refused in "
            f"{max(refusals):.2f} s under a cap of 1 GB.\n")
