#!/usr/bin/python3
"""Runs clang-tidy on every source of a build.

    tests/tidy.py BUILD_FOLDER

Nearly all its time goes into the standard headers, so the sources of a folder are read as one.
Where that does not compile, because two of them use one private name, they are read one by one.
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


def tidy(sources: list[Path], flags: list[str]) -> str:
    """What it finds."""
    with tempfile.NamedTemporaryFile("w", suffix=".cpp") as joined:
        joined.writelines(f'#include "{source}"  // NOLINT(bugprone-suspicious-include)\n'
                          for source in sources)
        joined.flush()
        done = subprocess.run(["clang-tidy", "--quiet", f"--config-file={ROOT}/.clang-tidy",
                               joined.name if len(sources) > 1 else sources[0], "--", *flags],
                              capture_output=True, text=True)
    if len(sources) > 1 and "clang-diagnostic-error" in done.stdout:
        print(f"Reading {sources[0].parent} one source at a time, which is slower.", flush=True)
        return "".join(tidy([source], flags) for source in sources)
    return done.stdout + done.stderr if done.returncode != 0 else ""


def sources_in(compiled: Path) -> list[Path]:
    """The file itself, unless CMake wrote it to join several."""
    if compiled.parent.name != "Unity":
        return [compiled]
    return [Path(name) for name in re.findall('#include "(.*)"', compiled.read_text())]


def main() -> None:
    groups: dict[tuple[Path, tuple[str, ...]], list[Path]] = {}
    for entry in json.loads(Path(sys.argv[1], "compile_commands.json").read_text()):
        words = shlex.split(entry["command"])
        for source in sources_in(Path(entry["file"])):
            # Highway includes such a file in itself, and no two programs can be one.
            alone = any(mark in source.read_text() for mark in ("foreach_target.h", "int main("))
            folder = ROOT / "tests" if source.name.endswith("_test.cpp") else source.parent
            key = (source if alone else folder, tuple(words[1:words.index("-o")]))
            groups.setdefault(key, []).append(source)
    largest_first = sorted(groups, key=lambda key: -len(groups[key]))
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        findings = "".join(pool.map(lambda key: tidy(groups[key], list(key[1])), largest_first))
    sys.exit(findings or 0)


if __name__ == "__main__":
    main()
