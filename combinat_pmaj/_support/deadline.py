"""Stops another library's Python code, which may run for hours, after some seconds.

It uses a trace function and no signal, so it works in any thread and on any system.
"""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from inspect import CO_GENERATOR
from time import monotonic, process_time
from types import FrameType


class OutOfTime(BaseException):
    """The deadline has passed. Like Ctrl-C, this is not caught by ``except Exception``."""


@contextmanager
def deadline(seconds: float) -> Iterator[None]:
    """Raise ``OutOfTime`` at the first call of a function after so many seconds of work."""
    soonest, end, before = monotonic() + seconds, process_time() + seconds, sys.gettrace()

    def on_call(frame: FrameType, event: str, argument: object) -> None:
        if monotonic() > soonest and process_time() > end:  # the first clock is the quicker
            # Python would swallow an error in a finalizer. So pass over generators, which may be
            # closing, and over names such as __del__ that do not start with a letter.
            code = frame.f_code
            if code.co_name[0].isalpha() and not code.co_flags & CO_GENERATOR:
                raise OutOfTime

    sys.settrace(on_call)
    try:
        yield
    finally:
        sys.settrace(before)
