"""Watches a long loop: with a progress bar if someone is looking, and with an eye on the memory."""

import sys
from time import monotonic
from typing import Any, Self

from .limits import MemoryWatch

DELAY = 2.0  # seconds


def _watched() -> bool:
    """Tell a terminal or a notebook from a pipe or a doctest, which replace standard output."""
    streams = sys.stdout, sys.stderr
    if all(type(stream).__module__.startswith("ipykernel") for stream in streams):
        return True
    return all(hasattr(stream, "isatty") and stream.isatty() for stream in streams)


class Progress:
    """``wanted`` is True for a bar from the start, False for none, and None to decide."""

    def __init__(self, wanted: bool | None, total: int | None, unit: str) -> None:
        self._wanted, self._total, self._unit = wanted, total, unit
        self._due = monotonic() + (0 if wanted else DELAY)
        self._done = 0
        self._bar: Any = None
        self._memory = MemoryWatch()

    def advance(self, amount: int) -> None:
        """Record some work, and refuse more of it if the memory is running out."""
        self._memory.check()
        self._done += amount
        if self._bar is not None:
            self._bar.update(amount)
        elif self._wanted is not False and monotonic() >= self._due:
            if not (self._wanted or _watched()):
                self._wanted = False
                return
            from tqdm import tqdm

            self._bar = tqdm(
                total=self._total, initial=self._done, unit=self._unit, leave=bool(self._wanted)
            )

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._bar is not None:
            self._bar.close()
