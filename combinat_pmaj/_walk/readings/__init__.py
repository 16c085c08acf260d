"""Readings: the ways in which the choices along a path become a partition.

Each file here has one, and is found by being here. ``base.py`` says what a reading must do.
"""

from collections.abc import Sequence, Set
from functools import cache
from importlib import import_module
from itertools import combinations
from pkgutil import iter_modules

from ..problem import Paths
from ..vertex import FIELDS
from .base import PATH_FIELDS, Reading
from .heights import Heights
from .trial import try_out

_NOT_BY_FIELDS = "base", "trial", "bags"  # bags are made for certain rules


def _checked(reading: Reading) -> Reading:
    for name in reading.knows:
        if name not in FIELDS:
            raise TypeError(f"{type(reading).__name__} knows {name}, which is no field of Vertex")
        if name not in PATH_FIELDS and not hasattr(reading, name):
            raise TypeError(f"{type(reading).__name__} knows {name}, but has no method for it")
    return reading


def _readings_in(file: str) -> list[Reading]:
    module = import_module(f"{__name__}.{file}")
    classes = [x for x in vars(module).values() if isinstance(x, type) and issubclass(x, Reading)]
    own = [cls for cls in classes if cls.__module__ == module.__name__]
    return [_checked(cls()) for cls in own if not cls.__name__.startswith("_")]


# The plain reading, and then the others. The fewer fields one knows, the fewer states it has.
READINGS = sorted(
    (
        reading
        for _, file, _ in iter_modules(__path__)
        if file not in _NOT_BY_FIELDS
        for reading in _readings_in(file)
    ),
    key=lambda reading: (type(reading) is not Heights, len(reading.knows), type(reading).__name__),
)


class NoReading(Exception):
    """No reading knows all the fields that are read. These are two that clash, or else all."""

    def __init__(self, fields: Sequence[str]) -> None:
        self.fields = fields


def reading_for(fields: Set[str], paths: Paths, among: Sequence[Reading] = ()) -> Reading:
    """Return the first reading of the paths that knows the fields. By default all are tried."""
    able = [reading for reading in among or READINGS if reading.over(paths)]
    for reading in able:
        if fields <= reading.knows:
            return _tried(reading) if reading in READINGS else reading
    names = [name for name in FIELDS if name in fields]
    groups = (group for size in (1, 2) for group in combinations(names, size))
    clashes = (group for group in groups if not any(r.knows >= {*group} for r in able))
    raise NoReading(next(clashes, names))


@cache
def _tried(reading: Reading) -> Reading:
    try_out(reading)
    return reading
