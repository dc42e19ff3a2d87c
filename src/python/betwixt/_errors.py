"""Errors and warnings. Bad input is always a ValueError, and also what Python would raise."""
from __future__ import annotations

import inspect
import logging
import reprlib
import warnings

log = logging.getLogger("betwixt")


class BetwixtWarning(UserWarning):
    """A result may not be what was meant."""


class WrongType(TypeError, ValueError):
    pass


class MissingFile(FileNotFoundError, ValueError):
    pass


class ExistingFile(FileExistsError, ValueError):
    pass


def wrong_type(name: str, wanted: str, value: object) -> WrongType:
    return WrongType(f"{name} must be {wanted}, not {reprlib.repr(value)}")


def warn(text: str) -> None:
    """As from the user's own line."""
    level, frame = 1, inspect.currentframe()
    while frame and frame.f_globals.get("__name__", "").split(".")[0] in ("betwixt", "networkx"):
        level, frame = level + 1, frame.f_back
    warnings.warn(text, BetwixtWarning, stacklevel=level)
