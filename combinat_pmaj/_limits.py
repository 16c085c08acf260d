"""The sizes past which a request is refused."""

import sys

from ._checks import natural, number, quote


class LimitError(ValueError):
    """A request is past one of the :data:`limits`. The message says how to raise it.

    >>> SetPartitions(10**12).cardinality()
    Traceback (most recent call last):
    combinat_pmaj.LimitError: SetPartitions(1000000000000) needs 1000000000000 points, and the
    limit is 10000000; to go on, raise combinat_pmaj.limits.points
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


def check(name: str, size: int, subject: object, at_least: bool = False, because: str = "") -> None:
    """Refuse a size past its limit. ``subject`` is turned into text only then."""
    limit = getattr(limits, name)
    remedy = f"combinat_pmaj.limits.{name}"
    if name == "memory" and size > 10**8 and _address_space() < limit:
        limit, remedy = _address_space(), "the memory cap of this process (ulimit -v)"
    if size > limit:
        raise LimitError(
            f"{subject} needs {'at least ' * at_least}{number(size)} {UNITS[name]}, "
            f"and the limit is {number(limit)}; to go on, raise {remedy}"
            + (because and f". It is large because {because}")
        )


def _address_space() -> int:
    """Return what a cap on the process leaves us. GMP aborts where Python would raise."""
    if sys.platform == "win32":
        return sys.maxsize
    import resource

    cap = resource.getrlimit(resource.RLIMIT_AS)[0]
    return sys.maxsize if cap == resource.RLIM_INFINITY else cap * 3 // 4
