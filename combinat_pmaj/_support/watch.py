"""Follows a long loop: checks its memory and its work, and draws its progress bar.

Every long loop reports to a ``Watch``, most often through ``watched``. A *request* is one call by
the user, which may run many loops. ``ProgressBars`` says whether they show bars.

A watch is plain Python, so a compiled loop that calls one also lets Ctrl-C in.

>>> from combinat_pmaj._support.watch import watched
>>> sum(k * k for k in watched(range(4), "squares"))
14
"""

import sys
from collections.abc import Iterable, Iterator
from contextvars import ContextVar
from operator import length_hint
from time import monotonic
from typing import Any, Self, TypeVar

from .costs import Cost
from .limits import check_room

Item = TypeVar("Item")

DELAY = 2.0  # seconds into a request, after which its loops show bars unasked
_BETWEEN_LOOKS = 0.02  # seconds between two looks at the memory in use

# Whether the present request wants bars, and when it began.
_request: ContextVar[tuple[bool | None, float] | None] = ContextVar("request", default=None)


class ProgressBars:
    """A context that says whether the loops within it show progress bars.

    If ``wanted`` is True, a bar shows from the start, and if it is False, never. If it is None, a
    bar shows once the request has been slow, in a terminal or a notebook. None does not override
    the False of an outer context.
    """

    def __init__(self, wanted: bool | None) -> None:
        outer, began = _request.get() or (None, monotonic())
        self._state = False if wanted is None and outer is False else wanted, began

    def __enter__(self) -> None:
        self._token = _request.set(self._state)

    def __exit__(self, *_: object) -> None:
        _request.reset(self._token)


class Watch:
    """Follows one loop. Use it as a context, so that its bar is closed at the end.

    ``units`` names what the loop counts, such as "blocks". ``total`` is how many, if that is known.
    """

    def __init__(self, units: str, total: int | None = None) -> None:
        now = monotonic()
        self._wanted, began = _request.get() or (None, now)
        self._units, self._total, self._done, self._work = units, total, 0, 0
        self._bar: Any = None
        # Even in a slow request, a loop that ends at once gets no bar unasked.
        self._bar_due = now if self._wanted else max(began + DELAY, now + DELAY / 10)
        self._look_due = now + _BETWEEN_LOOKS
        self._room: int | None = None

    def advance(self, amount: int = 1) -> None:
        """Record that ``amount`` more units are done. Refuse to go on if memory is running out."""
        self._done += amount
        now = monotonic()
        if now >= self._look_due:
            self._room = check_room(self._room)
            self._look_due = monotonic() + _BETWEEN_LOOKS
        if self._bar is not None:
            self._bar.update(amount)
        elif self._wanted is not False and now >= self._bar_due:
            self._show()

    def spend(self, cost: Cost, subject: object) -> None:
        """Add the cost of the next piece of work to the loop's, and refuse it if past a limit."""
        self._work += cost.work
        cost._replace(work=self._work).check(subject, at_least=True)

    def _show(self) -> None:
        if self._wanted or _is_anyone_looking():
            from tqdm import tqdm

            self._bar = tqdm(
                total=self._total,
                initial=self._done,
                unit=f" {self._units}",
                leave=bool(self._wanted),
            )
        else:
            self._wanted = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._bar is not None:
            self._bar.close()


def watched(items: Iterable[Item], units: str, total: int | None = None) -> Iterator[Item]:
    """Yield the items, and advance a ``Watch`` by one after each."""
    with Watch(units, total or length_hint(items) or None) as watch:
        for item in items:
            yield item
            watch.advance()


def _is_anyone_looking() -> bool:
    """Tell whether the output goes to a terminal or a notebook, and not a pipe or a doctest."""
    streams = sys.stdout, sys.stderr
    if all(type(stream).__module__.startswith("ipykernel") for stream in streams):
        return True
    return all(hasattr(stream, "isatty") and stream.isatty() for stream in streams)
