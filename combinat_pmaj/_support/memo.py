"""A dict that fills itself."""

from collections.abc import Callable
from typing import TypeVar

Key = TypeVar("Key")
Value = TypeVar("Value")


class Memo(dict[Key, Value]):
    """A dict of the values of a function, each of which is computed on first use.

    An object that keeps a memo must not give it one of its own methods. That would make a cycle of
    references, which keeps both alive until the garbage collector runs.
    """

    __slots__ = ("_function",)

    def __init__(self, function: Callable[[Key], Value]) -> None:
        self._function = function

    def __missing__(self, key: Key) -> Value:
        value = self[key] = self._function(key)
        return value
