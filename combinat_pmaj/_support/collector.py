"""Pauses Python's garbage collector, for work that makes many objects and no cycles."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from threading import RLock

_lock = RLock()
_pauses: list[object] = []  # a token for each pause that is under way, in any thread
_was_enabled = False  # whether the collector was on before the first of them


@contextmanager
def collector_paused() -> Iterator[None]:
    """Turn the garbage collector off within this context. Pauses may nest or overlap.

    Its searches for cycles among the states of a walk would nearly double the time to find them.
    """
    global _was_enabled
    pause = object()
    try:
        with _lock:
            _was_enabled = _was_enabled if _pauses else gc.isenabled()
            _pauses.append(pause)
            gc.disable()
        yield
    finally:
        with _lock:
            if pause in _pauses:
                _pauses.remove(pause)
                if _was_enabled and not _pauses:
                    gc.enable()
