"""The command line, ``combinat-pmaj``. Its manual is ``doc/cli.rst``.

- This file declares and parses the arguments. ``main`` runs a command, prints its output, and
  turns an error into one line and an exit status.
- ``commands.py`` has the commands ``class``, ``show`` and ``table``.
- ``files.py`` finds the partitions in a file, and writes a picture to one.
- ``formats.py`` writes results as text, JSON, CSV, LaTeX or a b-file of the OEIS.
"""

import argparse
import errno
import io
import os
import re
import sys
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NoReturn

from .. import Statistic, __version__, limits
from .._kernels import COMPILED
from .._statistics.symmetries import GROUPS
from .._support.checks import cut, quote
from .._support.limits import UNITS, check
from . import commands
from .files import NOTATIONS
from .formats import message_of

_FORMATS = ["text", "json", "csv", "latex", "longtable"]


class _Parser(argparse.ArgumentParser):
    """A parser that raises its errors, so that ``main`` reports them like any other."""

    def error(self, message: str) -> NoReturn:
        raise ValueError(cut(message, 400))


def _whole(text: str) -> int:
    if not re.fullmatch(r"\s*[-+]?[0-9]{1,1000}\s*", text):
        raise argparse.ArgumentTypeError(f"{quote(text)} is not an integer")
    return int(text)


def _points(text: str) -> list[int]:
    """Parse a set of integers, such as ``1,2,3``, ``{1,2,3}``, ``1..4``, ``1..3,5`` or ``{}``."""
    inner = re.sub(r"\s*\.\.\s*", "..", text.strip())
    if inner[:1] + inner[-1:] in ("{}", "[]", "()"):
        inner = inner[1:-1].strip()
    elif not inner:
        raise argparse.ArgumentTypeError("it is blank; the empty set is {}")
    points: list[int] = []
    for part in re.split(r"\s*,\s*|\s+", inner) if inner else []:
        first, dots, last = part.partition("..")
        start, stop = _whole(first), _whole(last if dots else first) + 1
        if stop <= start:
            raise argparse.ArgumentTypeError(f"the range {quote(part)} runs backwards")
        try:
            check("points", len(points) + stop - start, f"the set {quote(text)}")
        except ValueError as error:
            raise argparse.ArgumentTypeError(message_of(error)) from None
        points += range(start, stop)
    return points


def _sizes(text: str) -> int | range:
    """Parse one size, such as ``12``, or a range with both its ends, such as ``0..12``."""
    first, dots, last = text.partition("..")
    if not dots:
        return _whole(text)
    sizes = range(_whole(first), _whole(last) + 1)
    if not sizes or sizes[0] < 0:
        raise argparse.ArgumentTypeError(f"the range {quote(text)} must rise, from 0 or more")
    return sizes


def _level(text: str) -> tuple[str, list[int] | int]:
    """Parse ``max_crossing=0..2`` into its values, or ``crossings=1..`` into its least value."""
    name, equals, values = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"it takes NAME=VALUES, as pmaj=0..2, not {quote(text)}")
    least = re.fullmatch(r"([^,.]*)\.\.\s*", values)
    return name.strip(), _whole(least[1]) if least else _points(values)


def _set_limit(text: str) -> None:
    """Apply one ``--limit``, such as ``memory=8e9``, to the global ``limits``."""
    name, _, value = text.partition("=")
    power = re.fullmatch(r"[0-9]{1,100}(\.[0-9]{1,100})?([eE]\+?[0-9]{1,3})?", value)
    if name not in UNITS or power is None:
        raise ValueError(
            f"--limit takes NAME=VALUE, such as memory=8e9, not {quote(text)}; "
            f"the names are {', '.join(UNITS)}"
        )
    setattr(limits, name, int(Fraction(value)))


def _common() -> _Parser:
    """Return a parser for ``--limit`` alone, the option that is applied before the others."""
    parser = _Parser(add_help=False, allow_abbrev=False)
    parser.add_argument(
        "--limit",
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help=f"change a limit: {', '.join(UNITS)}",
    )
    return parser


def _parser() -> _Parser:
    """Return the parser of all three commands. Each stores its function as ``run``."""
    parser = _Parser(
        prog="combinat-pmaj",
        description="Crossings, pmaj and the Foata bijection for set partitions and matchings.",
    )
    build = "compiled" if COMPILED else "pure Python"
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__} ({build})")
    choices = parser.add_subparsers(required=True, metavar="{class,show,table}")

    def command(
        name: str, run: Callable[..., str], summary: str, *formats: str, stat: str = ""
    ) -> _Parser:
        """Add a command, which has ``formats`` besides the common ones.

        ``stat`` names its default statistics, for the help. Without it, the command takes no
        statistics and no patterns.
        """
        sub = choices.add_parser(
            name, help=summary, description=summary, parents=[_common()], allow_abbrev=False
        )
        sub.add_argument("--format", choices=[*_FORMATS, *formats], default="text")
        if stat:
            names = ", ".join(Statistic.names())
            about = f"a name or a sum of them; may be repeated (default: {stat}). One of {names}"
            sub.add_argument("--stat", action="append", default=[], metavar="NAME", help=about)
            for option, dest, about in (
                ("--pattern", "stat", "count the occurrences of a pattern, as --stat does"),
                ("--avoid", "avoid", "keep the elements that avoid a pattern"),
                ("--contain", "contain", "keep the elements that contain a pattern"),
            ):
                sub.add_argument(
                    option,
                    action="append",
                    dest=dest,
                    default=[],
                    type=commands.pattern,
                    metavar="P",
                    help=f"{about}: 13-24, arcs:13-24 or word:1212; may be repeated",
                )
        sub.set_defaults(run=run)
        return sub

    sub = command("class", commands.run_class, "describe the class P_n(S, T)")
    sub.add_argument("n", type=_whole, help="the number of points")
    sub.add_argument("S", type=_points, help="the minima of the blocks: 1,2,3 or 1..3, or {}")
    sub.add_argument("T", type=_points, help="the maxima of the blocks")
    sub.add_argument("--list", action="store_true", help="list the elements and their images")

    stats = "crossings, nestings, pmaj"
    sub = command(
        "show",
        commands.run_show,
        "draw partitions, with statistics and images",
        "findstat",
        stat=stats,
    )
    sub.add_argument("partitions", nargs="*", metavar="partition", help="such as 14-27-38-56")
    sub.add_argument("--file", action="append", default=[], help="a file of them; - is the input")
    sub.add_argument(
        "--notation", choices=list(NOTATIONS), help="the form of the input, if not blocks"
    )
    sub.add_argument("--draw", metavar="OUT", help="write a .svg, .png, .pdf or .tex picture")
    sub.add_argument("--labels", action="store_true", help="draw the labels of the arcs")
    sub.add_argument("--sigma", action="store_true", help="draw the sequences sigma(r)")
    sub.add_argument("--crossings", action="store_true", help="mark the crossings")

    sub = command(
        "table",
        commands.run_table,
        "count a family by statistics",
        "bfile",
        "findstat",
        stat="pmaj",
    )
    sub.add_argument("family", choices=list(commands.FAMILIES))
    sub.add_argument("n", type=_sizes, help="the number of points, or a range such as 0..12")
    sub.add_argument(
        "--where",
        action="append",
        default=[],
        type=_level,
        metavar="NAME=VALUES",
        help="keep a level, such as pmaj=0..2, or pmaj=1.. for at least 1; may be repeated",
    )
    sub.add_argument(
        "--up-to",
        choices=list(GROUPS),
        metavar="GROUP",
        help="after the other conditions, count up to rotation, reflection or the dihedral group",
    )
    sub.add_argument("--by-arcs", action="store_true", help="n counts the arcs of a matching")
    sub.add_argument("--count", action="store_true", help="give the cardinalities alone")
    sub.add_argument("--offset", type=int, metavar="K", help="the first index of a b-file")
    sub.add_argument("--least", type=int, metavar="V", help="the first value of a b-file's rows")
    return parser


def _parse(argv: Sequence[str] | None) -> argparse.Namespace:
    """Parse the arguments. The partitions of ``show`` may stand anywhere among its options."""
    arguments, rest = _parser().parse_known_args(argv)
    options = [word for word in rest if word.startswith("-")]
    if options:
        raise ValueError(f"unknown option {quote(options[0])}")
    if hasattr(arguments, "partitions"):
        arguments.partitions += rest  # argparse leaves over those that follow an option
    elif rest:
        raise ValueError(f"too many arguments: {quote(rest)}; put braces and spaces in quotes")
    return arguments


def _print(output: str) -> None:
    """Write to standard output, and end quietly if it is a closed pipe, as after ``| head``."""
    try:
        sys.stdout.write(output)
        sys.stdout.flush()
    except OSError as error:
        # Windows reports a closed pipe as an invalid argument.
        if error.errno not in (errno.EPIPE, errno.EINVAL):
            raise
        # Python flushes once more at exit, which must not fail again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command, and return the exit status: 0, or 2 after an error, or 130 after Ctrl-C.

    No output is printed until the whole command has succeeded.
    """
    digits = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(0)  # counts may be longer than Python's default of 4,300 digits
    try:
        # The limits come first, since they also govern the parsing of sets and patterns.
        for setting in _common().parse_known_args(argv)[0].limit:
            _set_limit(setting)
        arguments = _parse(argv)
        if arguments.format == "bfile" and isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(newline="\n")  # a b-file has Unix line ends, on Windows too
        _print(arguments.run(arguments))
    except KeyboardInterrupt:
        return 130
    except (ValueError, TypeError, IndexError, OSError, ImportError) as error:
        print("combinat-pmaj:", " ".join(message_of(error).split()), file=sys.stderr)
        return 2
    finally:
        sys.set_int_max_str_digits(digits)
    return 0
