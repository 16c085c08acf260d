"""Checks on the arguments of public functions, and short quotations for their messages.

The first functions write numbers and values for a message. Then come the checks, most of which
return the value in a plain form, or raise an error. Their argument ``what`` names the value in the
message, as in "the order". Last is ``Remedy``, which carries the advice of an error as data.

The values of NumPy, SymPy, FLINT and Sage are recognized without importing those libraries.
"""

import math
import operator
import reprlib
from collections.abc import Callable, Iterable, Mapping, Set
from functools import lru_cache
from typing import Any, NamedTuple


def number(value: int, digits: int = 30) -> str:
    """Write an integer in full if it has at most so many digits, and by its magnitude if not."""
    if abs(value) < 10**digits:
        return str(value)
    exponent, fraction = divmod(math.log10(abs(value)), 1)
    leading = round(10**fraction, 1 if 10**fraction < 3 else 0)
    if leading == 10:
        leading, exponent = 1, exponent + 1
    factor = "" if leading == 1 else f"{leading:g}·"
    is_exact = exponent < 100 and abs(value) == round(10 * leading) * 10 ** (int(exponent) - 1)
    return f"{'about ' * (not is_exact)}{'-' * (value < 0)}{factor}10^{exponent:.0f}"


def megabytes(size: int) -> str:
    """Write a number of bytes in MB or GB."""
    if size >= 10**12:
        return f"{number(size // 10**9, 6)} GB"
    return f"{size / 10**9:.3g} GB" if size >= 10**9 - 10**6 else f"{size / 10**6:.3g} MB"


def written(value: int | range | list[int]) -> str:
    """Write an integer, or a range or list of them, as ``number`` does."""
    if isinstance(value, range):
        return f"range({number(value.start)}, {number(value.stop)})"
    return f"[{', '.join(map(number, value))}]" if isinstance(value, list) else number(value)


def cut(text: str, width: int = 100) -> str:
    """Shorten a text by leaving out its middle."""
    return text if len(text) <= width else f"{text[: width - 25]} ... {text[-20:]}"


def listed(phrases: Iterable[str], width: int = 100) -> str:
    """Join some phrases by "and", each once."""
    return cut(" and ".join(dict.fromkeys(phrases)), width)


class _Quoter(reprlib.Repr):
    def __init__(self) -> None:
        super().__init__()
        self.maxlevel = 3
        self.maxlist = self.maxtuple = self.maxset = self.maxfrozenset = 12
        self.maxstring = self.maxother = 100

    def repr_int(self, x: int, level: int) -> str:
        return number(x)


def quote(value: object) -> str:
    """Return a repr that is short and on one line, whatever the value."""
    return cut(" ".join(_Quoter().repr(value).split()))


def is_from(package: str, value: object, name: str) -> bool:
    """Tell whether a value is an instance of a package's class, without importing it."""
    return (package, name) in _ancestors(type(value))  # type: ignore[arg-type]


@lru_cache(256)
def _ancestors(cls: type) -> set[tuple[str, str]]:
    return {(str(base.__module__).partition(".")[0], base.__name__) for base in cls.__mro__}


def is_truth_value(value: Any) -> bool:
    """Tell whether a value is another library's form of True or False.

    Those are the booleans of NumPy and of SymPy, and Sage's comparisons of constants.
    """
    if is_from("sage", value, "Expression"):
        return bool(value.is_relational()) and not value.variables()
    numpys = type(value).__module__ == "numpy" and type(value).__name__ in ("bool", "bool_")
    return numpys or is_from("sympy", value, "BooleanAtom")


def as_integer(value: Any) -> int | None:
    """Return a value as an ``int``, or None if it is not an integer.

    Sage's residues modulo m give None, though ``operator.index`` would lift them to integers.
    """
    try:
        return None if _is_residue(value) else int(operator.index(value))
    except TypeError:
        return None


def _is_residue(value: object) -> bool:
    return type(value).__module__ == "sage.rings.finite_rings.integer_mod"


def integer(value: Any, what: str) -> int:
    """Return a Python, NumPy, SymPy or Sage integer as an ``int``. Refuse floats and bools."""
    if type(value) is int:
        return value
    result = None if isinstance(value, bool) else as_integer(value)
    if result is None:
        raise TypeError(f"{what} must be an integer, not {described(value)}")
    return result


def function(x: object, what: str) -> Callable[..., Any]:
    """Return ``x`` if it can be called, and raise ``TypeError`` if not."""
    if not callable(x):
        raise TypeError(f"{what} must be a function, not {quote(x)}")
    return x


def whole(value: Any, what: str = "an amount") -> int:
    """Return an integer or a truth value, of Python or of a library, as an ``int``."""
    if type(value) is int:
        return value
    if (result := as_integer(value)) is not None:
        return result
    if is_truth_value(value):
        return int(bool(value))
    if is_from("flint", value, "fmpq") and value.denominator == 1:
        return int(value.numerator)
    raise TypeError(f"{what} must be an integer or a bool, not {described(value)}")


def described(value: Any) -> str:
    """Quote a value that is not an integer.

    A residue of Sage is given with its modulus, since it would otherwise look like an integer.
    """
    residue = f" modulo {value.modulus()}" if _is_residue(value) else ""
    return quote(value) + residue


def natural(value: Any, what: str) -> int:
    """Return an integer as an ``int``, and refuse it if it is negative."""
    result = value if type(value) is int else integer(value, what)
    if result < 0:
        raise ValueError(f"{what} must be at least 0, not {number(result)}")
    return result


def flag(value: Any, what: str) -> bool:
    """Return an option as a ``bool``. Refuse a value such as ``"no"``, which counts as true."""
    if value not in (True, False):
        raise TypeError(f"{what} must be True or False, not {quote(value)}")
    return bool(value)


def is_collection(value: Any) -> bool:
    """Tell whether iterating over a value gives its members. Texts and dicts do not count."""
    if isinstance(value, str | bytes | bytearray | Mapping):
        return False
    try:
        iter(value)
    except TypeError:
        return False
    return True


def is_unordered(value: Any) -> bool:
    """Tell whether a value is a set, so that the order of its members means nothing."""
    return (
        isinstance(value, Set)
        or is_from("sage", value, "Set_object")
        or is_from("sympy", value, "Set")
    )


def check_ordered(values: Any, what: str) -> None:
    """Refuse a set where the order matters."""
    if is_unordered(values):
        raise TypeError(f"{what} must be in order, but {quote(values)} is a set")


def check_total(subject: object, found: int, expected: int) -> None:
    """Raise ``AssertionError`` if the counts of a result do not add up to the expected total.

    This guards against our own bugs: a lost term or an overflow would change the total.
    """
    if found != expected:
        raise AssertionError(f"the counts for {subject} do not add up; this is a bug")


class Remedy(NamedTuple):
    """The advice in an error's message, as data, so that the command line can give its own.

    ``words`` is the advice as it stands in the message. ``topic`` names the kind of advice: a
    limit, or the constructor to call. ``value`` is what the user should pass.
    """

    words: str
    topic: str
    value: str = ""


def with_remedy(error: Exception, remedy: Remedy | None) -> Exception:
    """Attach a remedy to an error, and return the error."""
    vars(error)["_remedy"] = remedy and tuple(remedy)  # a pickle names nothing private
    return error


def reworded(error: Exception, message: str) -> Exception:
    """Return an error of the same class and remedy, with another message and no traceback."""
    return with_remedy(type(error)(message), vars(error).get("_remedy"))
