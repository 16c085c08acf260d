"""What statistics and weights share: a name, and the ways to make a term of a user's rule."""

from collections.abc import Callable
from typing import Any, Self

from .._support.checks import function, quote
from .._support.pickling import Call, Public
from .._walk.problem.combining import MAX, SUM
from .errors import failure
from .memories import check_memory, checked
from .terms import ArcTerm, BlockTerm, ScanTerm, ShapeTerm, SizeScanTerm, SizeTerm, Term, WithinTerm

_TERMS = {
    "of_vertices": ScanTerm,
    "of_arcs": ArcTerm,
    "of_block_sizes": SizeTerm,
    "scan": ScanTerm,
    "scan_block_sizes": SizeScanTerm,
    "of_blocks": BlockTerm,
    "scan_within_blocks": WithinTerm,
    "of_shape": ShapeTerm,
}


class Ruled:
    """The base of ``Statistic`` and ``Weight``. They never change."""

    __slots__ = ("_name",)
    _home = "combinat_pmaj"  # the public module that has the class
    _called: str  # and its name there
    _name: str

    @classmethod
    def _of(cls, term: Term) -> Self:
        raise NotImplementedError

    @classmethod
    def _adapted(cls, maker: str, rule: Callable[..., Any]) -> Callable[..., Any]:
        """Return a user's rule as the library is to call it."""
        return rule

    @classmethod
    def _by(cls, maker: str, given: tuple[Any, ...], name: str | None, **keywords: Any) -> Self:
        """Carry out the public constructor of this name. The result pickles as that call."""
        rule, *others = given
        name = name_of(function(rule, "step" if others else "the rule"), name)
        combine = keywords.get("combine", sum)
        if combine is not sum and combine is not max:
            raise ValueError(f"combine must be Python's sum or max, not {quote(combine)}")
        if others:
            _check_scan(name, *others)
        adapted = cls._adapted(maker, rule)
        rules = [checked(adapted), *others] if others else [adapted]
        if maker == "of_vertices":
            rules = [lambda _, vertex: (None, adapted(vertex)), None, None, False]
        recipe = Call(Public(f"{cls._called}.{maker}", cls._home), *given, **keywords)
        return cls._of(_TERMS[maker](name, recipe, MAX if combine is max else SUM, *rules))

    def __copy__(self) -> Self:
        return self

    def __deepcopy__(self, _: object) -> Self:
        return self

    def __hash__(self) -> int:
        return hash(self._name)

    def __repr__(self) -> str:
        return f"{self._called}({self._name!r})"


def _check_scan(name: str, start: Any, finish: Any) -> None:
    if finish is not None:
        function(finish, "finish")
    try:
        check_memory(start)
    except TypeError as cause:
        raise failure(name, "its start", cause) from None


def name_of(source: Any, name: Any) -> str:
    """Return the name that is given, or else that of a statistic, a weight or a function."""
    if name is None:
        own = source._name if isinstance(source, Ruled) else getattr(source, "__name__", None)
        return own if isinstance(own, str) and own else quote(source)
    if not isinstance(name, str):
        raise TypeError(f"the name must be a string, not {quote(name)}")
    if not name:
        raise ValueError("the name must not be empty")
    return name
