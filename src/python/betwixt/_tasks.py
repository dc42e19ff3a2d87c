"""Waits for the library's work, which runs on a thread of its own. The wait holds no lock."""
from __future__ import annotations

import atexit
import contextlib
import os
import select
import sys
import time
from typing import Any, Callable, ContextManager, Iterator, Union

from . import _native
from ._errors import log, warn, wrong_type

Progress = Union[bool, Callable[[float], object], None]


def finish(task: _native.Task, warnings: list[str] | None = None,
           progress: Callable[[float], object] | None = None) -> Any:
    """What the task gives. Its warnings are issued, and added to the list."""
    ended = select.poll()
    ended.register(task.descriptor(), select.POLLIN)
    told = 0.0
    try:
        while True:
            # A signal that another thread takes does not end the wait, so the wait is short.
            is_done = bool(ended.poll(50))
            for text, is_warning in task.take_notes():
                if not is_warning:
                    log.info("%s", text)
                    continue
                warn(text)
                if warnings is not None:
                    warnings.append(text)
            if is_done:
                return task.value()
            if progress and told < task.progress() < 1:
                told = task.progress()
                progress(told)
    except BaseException:
        task.cancel()
        # A step that cannot stop, such as a read from a pipe, is left to end by itself.
        ended.poll(400)
        raise


class _ProgressLine:
    def __init__(self, title: str) -> None:
        self._title = title
        self._start = time.monotonic()
        self._next = 0.0
        # A notebook redraws a line as a terminal does. A log gets lines ever more rarely.
        self._redraws = sys.stderr.isatty() or "ipykernel" in sys.modules

    def __call__(self, fraction: float) -> None:
        seconds = time.monotonic() - self._start
        if seconds < self._next and fraction < 1:
            return
        self._next = seconds + (0.2 if self._redraws else min(max(seconds / 2, 2), 600))
        line = f"{self._title}: {fraction:.1%} done"
        if fraction == 1:
            line += f" in {_native.show_time(seconds)}"
        elif fraction > 0:
            line += f", {_native.show_time(seconds * (1 - fraction) / fraction)} left at this pace"
        sys.stderr.write(f"\r{line:<70}" if self._redraws else line + "\n")
        sys.stderr.flush()

    def close(self) -> None:
        if self._redraws:
            sys.stderr.write("\n")


@contextlib.contextmanager
def showing(progress: Progress, title: str) -> Iterator[Callable[[float], object] | None]:
    """The function to tell the fractions between 0 and 1. It is told those two here."""
    if progress is None or progress is False:
        yield None
        return
    if progress is not True and not callable(progress):
        raise wrong_type("progress", "True, False or a function of the fraction done", progress)
    with contextlib.ExitStack() as stack:
        tell: Callable[[float], object]
        if callable(progress):
            tell = progress
        else:
            tell = stack.enter_context(contextlib.closing(_ProgressLine(title)))
        tell(0.0)
        yield tell
        tell(1.0)


def using_hdf5(is_used: bool = True) -> ContextManager[object]:
    """h5py may share our HDF5, which few builds let two threads enter. In those that do, its hooks
    take the GIL within HDF5's own lock, and two threads can wait for each other. So we take the
    lock that h5py takes."""
    lock: ContextManager[object] | None = getattr(sys.modules.get("h5py._objects"), "phil", None)
    return lock if lock is not None and is_used else contextlib.nullcontext()


# The library makes a fork wait for its work on HDF5, but with the GIL held, which those hooks need.
_held_for_fork: list[ContextManager[object]] = []


def _before_fork() -> None:
    lock = using_hdf5()
    lock.__enter__()
    _held_for_fork.append(lock)


def _after_fork() -> None:
    _held_for_fork.pop().__exit__(None, None, None)


os.register_at_fork(before=_before_fork, after_in_parent=_after_fork, after_in_child=_after_fork)


class _LockAtExit:
    """Python freezes daemon threads at its exit, and h5py then needs its lock to clean up. So the
    main thread takes that lock first, and keeps it. Exit handlers may still need other threads.
    This one therefore acts when it is deleted, which is after all of them have run."""
    _is_exiting = False

    def __call__(self) -> None:
        self._is_exiting = True

    def __del__(self) -> None:
        # multiprocessing also deletes the handlers, without calling them, when a child starts.
        if self._is_exiting:
            using_hdf5().__enter__()


atexit.register(_LockAtExit())
