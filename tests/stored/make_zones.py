"""Stores what commit 766a36b writes for a TNTP file with zones, which is 2/zones.tar.xz.

    tests/stored/make_zones.py BETWIXT ARCHIVE

That release let paths pass through zones. The files are never made again.
"""
from __future__ import annotations

import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

SIDE = 18
ZONES = 6


def town() -> str:
    """A lattice of two-way streets. Each zone joins two far corners by short connectors."""
    first = ZONES + 1
    streets = [(v, v + 1) for v in range(SIDE * SIDE) if v % SIDE < SIDE - 1]
    streets += [(v, v + SIDE) for v in range(SIDE * (SIDE - 1))]
    links = [(first + a, first + b, 2 + (a * b) % 3) for a, b in streets]
    links += [(zone, first + (zone * step) % SIDE ** 2, 1)
              for zone in range(1, first) for step in (5, 47)]
    rows = [f"{a} {b} 900 {length} 1 ;\n" for one, other, length in links
            for a, b in ((one, other), (other, one))]
    return (f"<NUMBER OF ZONES> {ZONES}\n<NUMBER OF NODES> {ZONES + SIDE * SIDE}\n"
            f"<FIRST THRU NODE> {first}\n<NUMBER OF LINKS> {len(rows)}\n<END OF METADATA>\n"
            + "".join(rows))


def main(program: str, output: str) -> None:
    scores = "betweenness town_net.tntp --weighted --edges --threads 1"
    with tempfile.TemporaryDirectory() as folder, tarfile.open(output, "w:xz") as archive:
        Path(folder, "town_net.tntp").write_text(town())
        for words in ("import town_net.tntp --weighted -o town.h5", f"{scores} -o whole.h5",
                      f"{scores} --plan-only -o plan.h5", f"{scores} --shard 0/2 -o part0.h5",
                      f"{scores} --shard 1/2 -o part1.h5",
                      f"{scores} --walltime 0.001s -o resumed.h5"):
            done = subprocess.run([Path(program).resolve(), *words.split()], cwd=folder)
            assert done.returncode == (75 if "walltime" in words else 0)
        for path in sorted(Path(folder).iterdir()):
            archive.add(path, path.name)


if __name__ == "__main__":
    main(*sys.argv[1:])
