"""Lets Ctrl-C and other threads into a compiled loop. This module is never compiled."""

# The message of an iterator that is entered twice at once. Each iterator tests and sets its own
# flag, with no shared helper, since Ctrl-C could land inside the call to one.
ALREADY_RUNNING = "this iterator is already executing; give each thread its own"


def checkpoint() -> None:
    """Do nothing: the interpreter handles pending signals on entering a Python function."""
