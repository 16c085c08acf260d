"""The limits past which a request is refused, and the memory that the system has left.

``limits`` holds the five limits that a user can set. ``check`` compares a size with one of them,
and words the ``LimitError``.

The system may allow less memory than ``limits.memory`` does. That must be known in advance, since
GMP aborts the process where Python would raise ``MemoryError``. A *supply* is one bound that the
system sets: a ``ulimit``, the limit of a container, or the memory of the machine. ``supplies``
finds them, and ``check_room`` looks at them again during a long loop.
"""

from collections.abc import Iterator
from math import log10
from os.path import join
from typing import NamedTuple

from .checks import Remedy, megabytes, natural, number, quote, with_remedy


class LimitError(ValueError):
    """A request is past one of the :data:`limits`. The message says how to raise it.

    >>> SetPartitions(10**12).cardinality()
    Traceback (most recent call last):
    combinat_pmaj.LimitError: SetPartitions(1000000000000) needs 10^12 points, and the
    limit is 10000000; to go on, raise combinat_pmaj.limits.points to 10**12
    """

    __module__ = "combinat_pmaj"


UNITS = {
    "points": "points",
    "steps": "steps between states",
    "memory": "bytes of memory",
    "work": "machine operations",
    "elements": "elements to be enumerated",
}


class Limits:
    """The limits in force in this process. Assign to one to change it.

    >>> limits
    limits(points=10000000, steps=5000000, memory=4000000000, work=1000000000000,
           elements=10000000000)
    """

    __slots__ = tuple(UNITS)

    def __init__(self) -> None:
        self.points = 10**7
        self.steps = 5 * 10**6
        self.memory = 4 * 10**9
        self.work = 10**12
        self.elements = 10**10

    def __setattr__(self, name: str, value: int) -> None:
        if name not in UNITS:
            raise AttributeError(f"{quote(name)} is not a limit; they are {', '.join(UNITS)}")
        value = natural(value, f"limits.{name}")
        if name == "points" and value >= 2**31:  # the kernels keep points in C ints
            raise ValueError(f"limits.points must be less than 2**31, not {number(value)}")
        super().__setattr__(name, value)

    def __repr__(self) -> str:
        return f"limits({', '.join(f'{name}={getattr(self, name)}' for name in UNITS)})"


limits = Limits()
DEFAULTS = Limits()  # for what must be the same in every run, such as an order

_SMALL = 2 * 10**7  # bytes; less is granted without asking the system
_HOPELESS = 10**13  # elements; they would take weeks


def check(name: str, size: int, subject: object, at_least: bool = False, because: str = "") -> None:
    """Raise ``LimitError`` if a size is past the limit with this name.

    ``subject`` is what needs that size, and is turned into text only for the message. ``at_least``
    says that the size is only a lower bound, and ``because`` says why it is large. A large request
    for memory must also fit into what the system has left.
    """
    limit, supply = getattr(limits, name), None
    if name == "memory" and size > _SMALL and (supply := _short_supply(size, limit)):
        limit = supply.room()
    if size <= limit:
        return
    if name == "memory":
        figure, allowed = f"{megabytes(size)} of memory", megabytes(limit)
    else:
        figure, allowed = f"{number(size, 9)} {UNITS[name]}", number(limit, 9)
        figure = figure.replace(f"about {allowed} ", f"just over {allowed} ")
    need = f"{subject} needs {'at least ' * at_least}{figure}"
    setting = f"combinat_pmaj.limits.{name}"
    enough = "" if at_least else _rounded_up(size)
    remedy = Remedy(f"raise {setting}{enough and ' to '}{enough}", name, enough)
    advice = (
        f"raise {supply.name} to {megabytes(supply.enough_for(size))}" if supply else remedy.words
    )
    if name == "elements" and size > _HOPELESS:
        refusal = f"{need}. That is past {setting}, and would take weeks or more"
    else:
        refusal = f"{need}, and the limit is {allowed}; to go on, {advice}"
    raise with_remedy(
        LimitError(refusal + (because and f". It is large because {because}")), remedy
    )


def _rounded_up(size: int) -> str:
    """Return a number that is at least ``size``, as a user would type it: ``3 * 10**7``."""
    exponent = int(log10(size))
    rounded = f"{-(-size // 10**exponent)} * 10**{exponent}".removeprefix("1 * ")
    return str(size) if exponent < 6 else rounded


def check_room(before: int | None) -> int | None:
    """Return the bytes that the system has left, or None if it tells of no bound.

    A long loop calls this now and then, since its estimate may have been too low. ``before`` is
    what the last call returned. If the memory is about to run out, at the rate at which it has been
    used since then, this raises ``LimitError``.
    """

    supply = min(supplies(), key=Supply.room, default=None)
    if supply is None:
        return None
    grown = 1 if before is None else before - supply.room()
    if grown > 0 and supply.room() < _SMALL + 2 * grown:
        raise LimitError(
            f"the work needs more than the {megabytes(supply.used)} of memory in use, "
            f"and the limit is {megabytes(supply.total)}; to go on, raise {supply.name}"
        )
    return supply.room()


def _short_supply(size: int, limit: int) -> "Supply | None":
    """Return the tightest supply, if it has less room than both ``size`` and ``limit``."""
    import gc

    for _ in range(2):
        supply = min(supplies(), key=Supply.room, default=None)
        if supply is None or supply.room() >= min(size, limit):
            return None
        if size > supply.total:
            break
        gc.collect()  # a parent that the user has dropped may wait in a cycle
    return supply


# For Linux's control groups, in versions 2 and 1: the folder, the file that has the limit, and the
# fields of memory.stat that count as used.
_CONTROLLERS = {
    "": ("sys/fs/cgroup", "memory.max", ("anon", "shmem")),
    "memory": ("sys/fs/cgroup/memory", "memory.limit_in_bytes", ("total_rss", "total_shmem")),
}


class Supply(NamedTuple):
    """One bound of the system on memory, in bytes. ``name`` describes it in a message."""

    name: str
    total: int
    used: int

    def room(self) -> int:
        """Return the bytes that a request may take. A tenth is held back, as it is estimated."""
        return max(self.total - self.used, 0) * 9 // 10

    def enough_for(self, size: int) -> int:
        """Return a total that would leave room for a request of ``size`` bytes."""
        return self.used + size * 5 // 4


def supplies(root: str = "/") -> Iterator[Supply]:
    """Yield each known bound on memory. Linux's ``proc`` and ``sys`` are sought under ``root``."""
    yield from _caps(join(root, "proc/self/status"))
    yield from _control_groups(root)
    machine = _figures(join(root, "proc/meminfo"))
    if "MemAvailable:" in machine:
        total = 1024 * (machine["MemTotal:"] + machine.get("SwapTotal:", 0))
        free = 1024 * (machine["MemAvailable:"] + machine.get("SwapFree:", 0))
        yield Supply("the memory of this machine", total, total - free)


def _caps(status: str) -> Iterator[Supply]:
    """Yield the bounds that ``ulimit`` sets. ``status`` is the file that says how much is in use.

    Freed memory that the heap keeps counts as in use, since its holes may be too small.
    """
    try:
        import resource
    except ImportError:
        return
    for kind, option, field in (
        (resource.RLIMIT_AS, "v", "VmSize:"),
        (resource.RLIMIT_DATA, "d", "VmData:"),
    ):
        cap = resource.getrlimit(kind)[0]
        if cap != resource.RLIM_INFINITY:
            # Where the system does not say what is in use, guess a sixth of the cap.
            used = 1024 * _figures(status).get(field, 0) or cap // 6
            yield Supply(f"the memory cap of this process (ulimit -{option})", cap, used)


def _control_groups(root: str) -> Iterator[Supply]:
    """Yield the memory limits of this process's control group, and of each group above it."""
    groups = dict.fromkeys(_CONTROLLERS, "")
    for line in _lines(join(root, "proc/self/cgroup")):
        _, controllers, path = line.strip().split(":", 2)
        groups |= dict.fromkeys(controllers.split(","), path)
    for controller, (top, limit, fields) in _CONTROLLERS.items():
        steps = groups[controller].split("/")[1:]
        for folder in {join(root, top, *filter(None, steps[:k])) for k in range(len(steps) + 1)}:
            total = "".join(_lines(join(folder, limit))).strip()
            if total.isdigit():  # "max" is no limit
                figures = _figures(join(folder, "memory.stat"))
                used = sum(figures.get(field, 0) for field in fields)
                yield Supply("the memory of this container or job", int(total), used)


def _lines(path: str) -> list[str]:
    try:
        with open(path, errors="replace") as file:
            return file.readlines()
    except OSError:
        return []


def _figures(path: str) -> dict[str, int]:
    """Return the number after each name in one of Linux's files."""
    rows = map(str.split, _lines(path))
    return {row[0]: int(row[1]) for row in rows if len(row) > 1 and row[1].isdigit()}
