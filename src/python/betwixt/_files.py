"""The paths that users give, and scratch files."""
from __future__ import annotations

import contextlib
import os
import tempfile
import threading
from pathlib import Path
from typing import Iterator, Union

from ._errors import ExistingFile, MissingFile, wrong_type

PathLike = Union[str, bytes, "os.PathLike[str]"]


def is_path(value: object) -> bool:
    return isinstance(value, (str, bytes, os.PathLike))


def as_path(path: PathLike | None, name: str = "the path") -> bytes:
    """Empty for None."""
    if path is None:
        return b""
    if not is_path(path) or not os.fsencode(path) or b"\0" in os.fsencode(path):
        raise wrong_type(name, "the name of a file", path)
    return os.fsencode(os.path.expanduser(path))


def input_path(path: PathLike) -> bytes:
    name = as_path(path)
    if name != b"-" and not os.path.exists(name):
        raise MissingFile(f"cannot read {path!s}: there is no such file")
    return name


def output_path(path: PathLike, force: bool) -> bytes:
    name = as_path(path)
    if name in (b"", b"-"):
        raise wrong_type("the output", "the name of a file", path)
    if not force and os.path.isfile(name):
        raise ExistingFile(f"{os.fsdecode(name)} exists; choose another name, or replace it with "
                           "force=True")
    return name


def is_hdf5(path: bytes) -> bool:
    if not os.path.isfile(path) or not os.access(path, os.R_OK):
        return False
    with open(path, "rb") as file:
        return file.read(4) == b"\x89HDF"


# On its first use, tempfile holds a lock while it tries out folders. A child that is forked
# meanwhile would wait for that lock for ever, so a fork waits for this one.
_making_scratch = threading.Lock()
os.register_at_fork(before=_making_scratch.acquire, after_in_parent=_making_scratch.release,
                    after_in_child=_making_scratch.release)


@contextlib.contextmanager
def scratch_file(name: str, content: bytes | None = None) -> Iterator[Path]:
    with _making_scratch:
        scratch = tempfile.TemporaryDirectory(prefix="betwixt-")
    with scratch as folder:
        path = Path(folder, name)
        if content is not None:
            path.write_bytes(content)
        yield path
