"""Lets Ctrl-C and other threads into a compiled loop. This module is never compiled."""


def checkpoint() -> None:
    """Do nothing: the interpreter handles pending signals on entering a Python function."""
