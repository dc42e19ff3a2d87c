#!/usr/bin/python3
"""Runs clang-tidy on every source of a build.

    tests/tidy.py BUILD_FOLDER

Nearly all its time goes into the standard headers, so the sources of a target are read as one.
Where that does not compile, because two of them use one private name, they are read folder by
folder, and then one by one.
"""
from __future__ import annotations

import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
# Otherwise Highway has a kernel include itself for each instruction set, and no two can be joined.
ONE_INSTRUCTION_SET = ["-UHWY_COMPILE_ALL_ATTAINABLE", "-DHWY_COMPILE_ONLY_STATIC"]


def tidy(sources: list[Path], flags: list[str]) -> str:
    """What it finds."""
    with tempfile.NamedTemporaryFile("w", suffix=".cpp") as joined:
        joined.writelines(f'#include "{source}"  // NOLINT(bugprone-suspicious-include)\n'
                          for source in sources)
        joined.flush()
        done = subprocess.run(["clang-tidy", "--quiet", f"--config-file={ROOT}/.clang-tidy",
                               joined.name if len(sources) > 1 else sources[0], "--", *flags,
                               *ONE_INSTRUCTION_SET], capture_output=True, text=True)
    if len(sources) > 1 and "clang-diagnostic-error" in done.stdout:
        print(f"Reading {os.path.commonpath(sources)} in parts, which is slower.", flush=True)
        parts = [[source for source in sources if source.parent == folder]
                 for folder in sorted({source.parent for source in sources})]
        if len(parts) == 1:
            parts = [[source] for source in sources]
        return "".join(tidy(part, flags) for part in parts)
    return done.stdout + done.stderr if done.returncode != 0 else ""


def sources_in(compiled: Path) -> list[Path]:
    """The file itself, unless CMake wrote it to join several."""
    if compiled.parent.name != "Unity":
        return [compiled]
    return [Path(name) for name in re.findall('#include "(.*)"', compiled.read_text())]


def main() -> None:
    groups: dict[str, tuple[list[Path], list[str]]] = {}
    for entry in json.loads(Path(sys.argv[1], "compile_commands.json").read_text()):
        words = shlex.split(entry["command"])
        flags, output = words[1:words.index("-o")], words[words.index("-o") + 1]
        target = output.partition(".dir/")[0]
        if target.endswith("/asserted_tests"):  # its sources are those of the layers
            continue
        for source in sources_in(Path(entry["file"])):
            # No two programs can be one.
            alone = re.search(r"int (main|LLVMFuzzerTestOneInput)\(", source.read_text())
            key = str(source) if alone else target
            groups.setdefault(key, ([], flags))[0].append(source)
    largest_first = sorted(groups.values(), key=lambda group: -len(group[0]))
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        findings = "".join(pool.map(lambda group: tidy(*group), largest_first))
    sys.exit(findings or 0)


if __name__ == "__main__":
    main()
