"""Lets Ctrl-C and other threads into a compiled loop. This module is never compiled."""

# Each iterator guards itself, since Ctrl-C could land in a call that did it for them.
ALREADY_RUNNING = "this iterator is already executing; give each thread its own"


def checkpoint() -> None:
    """Do nothing: the interpreter handles pending signals on entering a Python function."""
