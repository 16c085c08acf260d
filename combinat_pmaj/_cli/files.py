"""The files of the command line: finding the partitions in one, and writing a picture to one.

A file may be typed by hand, or saved from FindStat, R, a spreadsheet or this command.
``doc/cli.rst`` lists the accepted forms. One rule holds throughout: a line that could be data is
never skipped in silence. What is unclear is refused, with the number of its line.

In order, this module has:

- ``as_blocks`` and ``NOTATIONS``, which parse one partition. A word or an involution could be
  mistaken for blocks, so it is parsed only if ``--notation`` asks for it.
- ``stripped`` and its helpers, which remove what FindStat and R print around their partitions.
- ``read_partitions`` and ``write_picture``, which alone touch the disk.
- ``partitions_in``, which tells the form of a text, and hands it to one of the last three
  sections: JSON, a spreadsheet, or plain lines.

A *title* is a line of words above the data. A *label* stands before data on the same line, as in
``pairs = [...]``. A *chain* is a line ``a => b => value``, in which FindStat lists an object, its
images under maps, and a value.
"""

import csv
import io
import json
import os
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from .. import LimitError, SetPartition, limits
from .._drawing import markup, plots
from .._drawing.picture import Picture
from .._elements.letters import SeveralWords
from .._support import costs
from .._support.checks import quote
from .formats import message_of


def as_blocks(text: str) -> SetPartition:
    """Parse a partition in the default notation, which lists its blocks.

    A flat list of numbers that fails may be meant as a word or an involution. Its error says so.
    """
    try:
        return SetPartition(text)
    except ValueError as error:
        advice = "; here, pass --notation word or --notation involution"
        is_flat = re.fullmatch(r"\s*[\[(]?[\d,\s]+[\])]?\s*", text)
        raise ValueError(message_of(error) + advice * bool(is_flat)) from None


def _involution(text: str) -> SetPartition:
    """Parse a list of the partners of 1..n, such as ``3,4,1,2``. A fixed point is a singleton."""
    if not re.fullmatch(r"[\[(]?[0-9,\s]*[\])]?", text.strip()):
        raise ValueError(f"{quote(text)} is no list of partners, such as 3,4,1,2")
    partners = dict(enumerate(map(int, re.findall(r"[0-9]+", text)), 1))
    for i, j in partners.items():
        if partners.get(j) != i:
            raise ValueError(
                f"{quote(text)} is no involution: {i} goes to {j}, which does not go back"
            )
    return SetPartition.from_arcs([(i, j) for i, j in partners.items() if i < j], len(partners))


NOTATIONS = {"word": SetPartition.from_word, "involution": _involution}


class Line(NamedTuple):
    """Some text, and the number of the line on which it starts."""

    number: int
    text: str


# The headings, lines of dashes and links in FindStat's downloads and pages
_VALUES = re.compile(r"(Statistic values|Map images|Values):")
_RULE = re.compile(r"-{20,}")
_FOOTER = re.compile(r"Description|Map|Generating function|References|Code|Created|Updated")
_LINK = re.compile(r"\(click [^\d]*\)|(=> ?)?Cc\d+;cc-rep|>>> Load all \d+ entries\.? <<<")


def stripped(lines: list[Line]) -> list[Line]:
    """Return the lines without anything that FindStat or R has printed around the data."""
    return _values_of_download(lines) or _values_of_page(lines) or _items_of_r(lines) or lines


def _values_of_download(lines: list[Line]) -> list[Line]:
    """Return the section of values of a download from FindStat, or [] for any other file.

    A download is divided into sections by lines of dashes.
    """
    rules = [k for k, line in enumerate(lines) if _RULE.fullmatch(line.text.strip())]
    for start, stop in zip(rules, [*rules[1:], len(lines)]):
        section = [line for line in lines[start + 1 : stop] if line.text.strip()]
        if section and (heading := _VALUES.match(section[0].text.strip())):
            rest = section[0].text.strip()[heading.end() :]
            return [section[0]._replace(text=rest), *section[1:]]
    return []


def _values_of_page(lines: list[Line]) -> list[Line]:
    """Return the data of a copied web page of FindStat, or [] for any other file.

    Such a page has exactly one line "Values". All is kept up to the next heading after that line,
    except the text of the page's links.
    """
    texts = [line.text.strip() for line in lines]
    if texts.count("Values") != 1:
        return []
    later = range(texts.index("Values"), len(texts))
    stop = next((k for k in later if _FOOTER.fullmatch(texts[k])), len(texts))
    links = {k for k in range(stop) if _LINK.fullmatch(" ".join(texts[k].split()))}
    links |= {k - 1 for k in links if texts[k - 1] == "=>"}
    return [lines[k] for k in range(stop) if k not in links] if links or stop < len(texts) else []


def _items_of_r(lines: list[Line]) -> list[Line]:
    """Return the items of a list that R has printed, or [] for any other file.

    R prints the k-th item as a line ``[[k]]``, and then a line that starts with ``[1]``.
    """
    filled = [line._replace(text=line.text.strip()) for line in lines if line.text.strip()]
    indices, items = filled[::2], filled[1::2]
    if (
        len(indices) == len(items)
        and all(re.fullmatch(r"\[\[\d+\]\]", line.text) for line in indices)
        and all(line.text.startswith("[1] ") for line in items)
    ):
        return [line._replace(text=line.text[4:]) for line in items]
    return []


def column_of_chain(lines: list[Line], reads: Callable[[str], bool]) -> list[Line]:
    """Return the first column of the chains in which at least half of the cells are partitions.

    ``reads`` tells whether a text is a partition. The last column holds the values, and is never
    taken. The result is [] if no column will do, or if the chains differ in length.
    """
    rows = [[line._replace(text=part) for part in line.text.split("=>")[:-1]] for line in lines]
    if len(set(map(len, rows))) == 1:
        for column in zip(*rows):
            if 2 * sum(reads(cell.text) for cell in column) >= len(column):
                return list(column)
    return []


def _decoded(data: bytes) -> str:
    """Decode the bytes of a file as UTF-8, UTF-16 or UTF-32, or else as Windows-1252.

    A byte that fits nothing becomes U+FFFD. The parser refuses that in a partition, by line.
    """
    encoding = json.detect_encoding(data)  # one of UTF-8, UTF-16 and UTF-32
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        return data.decode("cp1252" if encoding == "utf-8" else encoding, "replace")


def read_partitions(name: str, notation: str | None) -> Iterator[tuple[str, SetPartition]]:
    """Yield the text and the partition of each entry in a file. ``-`` is standard input."""
    # The input may have no end, so stop as soon as it has more bytes than the limit allows.
    most = min(limits.memory // costs.BYTE_OF_FILE.memory, sys.maxsize - 1)
    with open(0 if name == "-" else name, "rb", closefd=name != "-") as stream:
        data = bytearray()
        while len(data) <= most and (chunk := stream.read(2**20)):
            data += chunk
    where = "the input" if name == "-" else name
    costs.BYTE_OF_FILE.times(len(data)).check(where, at_least=True)
    try:
        yield from partitions_in(_decoded(bytes(data)), notation)
    except ValueError as error:
        raise ValueError(f"{where}, {error}") from None


def write_picture(picture: Picture, name: str) -> None:
    """Write a picture to a file, in the format of the file's suffix: whole, or not at all."""
    suffix = Path(name).suffix.lower()
    if suffix == ".svg":
        data = markup.svg_of(picture).encode()
    elif suffix == ".tex":
        head = "\\documentclass[tikz]{standalone}\n\\begin{document}\n"
        data = f"{head}{markup.tikz_of(picture)}\\end{{document}}\n".encode()
    elif suffix in (".png", ".pdf"):
        figure, buffer = plots.render_for_file(picture), io.BytesIO()
        figure.savefig(
            buffer, format=suffix[1:], dpi=min(200, 8000 / max(figure.get_size_inches()))
        )
        data = buffer.getvalue()
    else:
        raise ValueError(f"--draw writes .svg, .png, .pdf or .tex, not {name!r}")
    # Write a draft beside the file and rename it, so that a failure leaves an older file intact.
    path = Path(name).resolve()
    draft = path.with_name(f".{os.getpid()}.draft{suffix}")
    try:
        draft.write_bytes(data)
        draft.replace(path)
    except OSError as error:
        raise OSError(f"cannot write {name}: {error.strerror}") from None
    finally:
        if draft.exists():
            draft.unlink()


Parsed = tuple[str, SetPartition]  # the text of a partition, and the partition
# The heading of a spreadsheet's column of partitions
_COLUMN = re.compile(r"((set|perfect)[ _]?)?(partition|matching)s?", re.IGNORECASE)
_NO_DATA = re.compile(r'\s*(#|```|("")?\s*$)')  # a comment, a fence or a blank line
_HASH_CELL = re.compile(r"\s*#[^\s,;|]* *[\t;,|]")  # as in the header "#,partition"
_MISTYPED = re.compile(r"(?=.*\d)(?!.*[^\W\d]{2}).*", re.DOTALL)  # it has digits, and no word
_LABEL = re.compile(r"\s*[^\W\d][\w .]*(\[\d+\])?\s*(:=|=(?!>)|:|<-)\s*")
_OPENERS, _CLOSERS = "([{", ")]}"


class Unreadable(ValueError):
    """An error in a file. Its message starts with the number of the line."""

    def __init__(self, line: Line, cause: object) -> None:
        super().__init__(f"line {line.number}: {message_of(cause)}")


def partitions_in(text: str, notation: str | None = None) -> Iterator[Parsed]:
    """Return an iterator over the partitions in the text of a file, in order.

    ``notation`` is a key of ``NOTATIONS``, or None for blocks.
    """
    if notation is None and re.match(r'\s*\{\s*"', text) and '"format_version"' in text:
        return _from_json(text)
    lines = [
        Line(k, s.replace("\ufeff", "")) for k, s in enumerate(re.split(r"\r\n|\r|\n", text), 1)
    ]
    for line in lines:
        if "\x1b[" in line.text.partition("#")[0]:
            raise Unreadable(line, "it has a terminal's colour codes; save the file without colour")
    if notation is not None:
        bare = (line._replace(text=line.text.partition("#")[0].strip()) for line in lines)
        return _in_notation([line for line in bare if not _NO_DATA.match(line.text)], notation)
    lines = stripped(lines)
    # Skip comments and titles, up to a spreadsheet's header or else the first line of data.
    for start, line in enumerate(lines):
        is_comment = _NO_DATA.match(line.text)
        if (not is_comment or _HASH_CELL.match(line.text)) and (layout := _header(line)):
            return _from_sheet(lines[start + 1 :], *layout)
        if not is_comment and not _is_title(line.text.partition("#")[0]):
            return _from_lines([line for line in lines[start:] if not _NO_DATA.match(line.text)])
    return iter(())


def _read(line: Line) -> Parsed:
    """Parse a line that holds one partition, or raise ``Unreadable``."""
    try:
        return line.text, as_blocks(line.text)
    except ValueError as error:
        raise Unreadable(line, error) from None


def _in_notation(lines: list[Line], notation: str) -> Iterator[Parsed]:
    """Yield the partition of each line. A line of several growth words gives one for each word."""
    read = NOTATIONS[notation]
    for line in lines:
        try:
            yield line.text, read(line.text)
        except SeveralWords as error:
            yield from ((word, read(word)) for word in error.words)
        except ValueError as error:
            raise Unreadable(line, error) from None


def _reads(text: str) -> bool:
    """Tell whether a text parses as a partition."""
    try:
        SetPartition(text)
    except LimitError:
        return True  # it counts as data, so that the real parse reports the limit
    except ValueError:
        return False
    return True


def _has_partition(text: str) -> bool:
    """Tell whether some part of a text is a partition with at least two digits.

    It tries the stretches between letters, and the pieces between spaces and punctuation.
    """
    stretches = re.split(r"[^\W\d]+|[=;:]", text) + re.split(r"[\s,;:]+", text)
    return any(len(re.findall(r"\d", s)) > 1 and _reads(s.strip(" \t,.\"'")) for s in stretches)


def _is_title(text: str) -> bool:
    """Tell whether a line is a title, which may be skipped.

    A title has a word, does not start as a partition does, and holds no partition, label or ``=>``.
    """
    if not text.strip(" \t,;"):
        return True  # an empty row of a spreadsheet
    starts_as_data = re.match(
        r"""[\s"']*([{\[(\\$]|\d+([\s,;|/]|\W\d)|\w+[(\[]\s*[\d{\[(])""", text
    )
    worded = re.search(r"[^\W\d]{2}", text)
    holds_one = _reads(text) or _has_partition(text) or _shows_blocks(text)
    return bool(worded) and not (starts_as_data or "=>" in text or holds_one or _label(text))


def _shows_blocks(text: str) -> bool:
    """Tell whether some part of a text is written as several blocks, though perhaps with a typo.

    Bars or brackets between numbers settle it. Dashes, slashes and spaces also stand in dates and
    ranges. So k numbers joined by those count only if k > 2 and at most one of 1..k is missing.
    """
    if re.search(r"\d\|\S|\S\|\d|\d\s*(\||\\mid)\s*\d|[{\[]\s*\\?[{\[(]\s*\d", text):
        return True
    if re.search(r"\d\s*\\?[)}\]][\s,]*\\?[({\[]\s*\d", text):
        return True
    stretches = re.findall(r"\d[\d,]*(?:[ \u2013\u2014/-]+\d[\d,]*)+", text)
    numberings = (re.findall(numeral, each) for each in stretches for numeral in (r"\d", r"\d+"))
    return any(
        len(points) > 2 and len({*map(str, range(1, len(points) + 1))} - {*points}) < 2
        for points in numberings
    )


def _label(text: str) -> str:
    """Return the label that starts a line, such as ``pairs =``, or "" if there is none.

    It counts as a label only if blocks follow it, or a list that goes on to the next line.
    """
    found = _LABEL.match(text)
    rest = text[found.end() :] if found else ""
    opens_list = rest[:1] in _OPENERS and _open_brackets(0, rest) > 0
    return found[0] if found and (opens_list or _shows_blocks(rest)) else ""


# The command's own JSON


def _from_json(text: str) -> Iterator[Parsed]:
    try:
        partitions = [element["partition"] for element in json.loads(text)["elements"]]
    except json.JSONDecodeError as error:
        raise Unreadable(Line(error.lineno, ""), f"the JSON is broken: {error.msg}") from None
    except (KeyError, TypeError):
        raise Unreadable(
            Line(1, ""), 'the JSON has no "elements", each with a "partition"'
        ) from None
    return (_read(Line(1, json.dumps(blocks))) for blocks in partitions)


# A spreadsheet


def _cells(line: Line, delimiter: str) -> list[str]:
    try:
        [cells] = csv.reader([line.text], delimiter=delimiter, skipinitialspace=True)
    except csv.Error as error:
        raise Unreadable(line, error) from None
    return [cell.strip() for cell in cells]


def _header(line: Line) -> tuple[str, int, int] | None:
    """Return the layout of a spreadsheet if this line is its header, and otherwise None.

    The layout is the delimiter, the index of the column of partitions, and the number of columns.
    """
    for delimiter in "\t;,|" if _COLUMN.search(line.text) else "":
        cells = _cells(line, delimiter)
        found = [k for k, cell in enumerate(cells) if _COLUMN.fullmatch(cell)]
        if len(found) > 1:
            raise Unreadable(
                line, f"{len(found)} columns are called {quote(cells[found[0]])} or so"
            )
        if found and len(cells) > 1 and not any(map(_has_partition, cells)):
            return delimiter, found[0], len(cells)
    return None


def _ends_in_quotes(text: str, delimiter: str) -> bool:
    """Tell whether a line ends inside a quoted cell, which then goes on to the next line.

    Only a quotation mark at the start of a cell opens a quoted cell.
    """
    # For each quoted cell, the group is its closing mark, or "" if it has none.
    return "" in re.findall(rf'(?:^|{re.escape(delimiter)}) *"(?:[^"]|"")*+("?)', text)


def _rows(lines: list[Line], delimiter: str, column: int) -> Iterator[Line]:
    """Yield the rows of a spreadsheet. A row spans several lines if a quoted cell does.

    Comments and blank lines are skipped. But a line that starts with # is a row if its cell in
    ``column`` is a partition or, past the first column, looks like a mistyped one.
    """
    start = 0
    while start < len(lines):
        first, stop = lines[start], start + 1
        is_open = _ends_in_quotes(first.text, delimiter)
        while is_open and stop < len(lines):
            is_open, stop = _ends_in_quotes('"' + lines[stop].text, delimiter), stop + 1
        row = first._replace(text="\n".join(line.text for line in lines[start:stop]))
        if _NO_DATA.match(first.text):
            cell = "" if is_open else "".join(_cells(row, delimiter)[column : column + 1])
            if not (cell and (_reads(cell) or (column and _MISTYPED.fullmatch(cell)))):
                start += 1
                continue
        if is_open:
            raise Unreadable(first, "a quotation mark is never closed")
        yield row
        start = stop


def _from_sheet(lines: list[Line], delimiter: str, column: int, width: int) -> Iterator[Parsed]:
    """Yield the partitions in one column of a spreadsheet whose header has ``width`` cells."""
    csv.field_size_limit(2**31 - 1)
    for line in _rows(lines, delimiter, column):
        cells = _cells(line, delimiter)
        if any(cells[width:]):
            raise Unreadable(
                line,
                f"it has {len(cells)} cells and the header has {width}; "
                f"put a partition with {quote(delimiter)} in quotes",
            )
        if column < len(cells) and cells[column]:
            yield _read(line._replace(text=cells[column]))
        elif any(map(_has_partition, cells)):
            raise Unreadable(line, "the cell for the partition is empty, and another holds one")


# Lines, printed lists, and values after =>


def _from_lines(lines: list[Line]) -> Iterator[Parsed]:
    """Yield the partitions of a file that is neither JSON nor a spreadsheet."""
    # Drop comments and labels, and join the lines that belong to one entry.
    bare = [line._replace(text=line.text.partition("#")[0].rstrip()) for line in lines]
    bare = [line._replace(text=line.text.removeprefix(_label(line.text))) for line in bare]
    whole = _joined([line for line in bare if line.text.strip(" \t,;")])
    joined = list(_with_their_values(list(whole)))
    if all(map(_is_chain, joined)) and (column := column_of_chain(joined, _reads)):
        yield from map(_read, column)
        return
    for line in joined:
        if _open_brackets(0, line.text) > 0 and "\n" in line.text:
            raise Unreadable(line, "a bracket that opens here is never closed")
        if "=>" in line.text:
            yield from map(_read, _before_arrows(line))
            continue
        # A line is taken for several partitions only if it fails to be one.
        try:
            entry = _read(line)
        except Unreadable as error:
            if items := _items_of_list(line) or _items_of_sentence(line):
                yield from map(_read, items)
            elif line.number == lines[0].number and re.search(r"[^\W\d]{2}", line.text):
                raise ValueError(f"{error}; if the line is a title, start it with #") from None
            else:
                raise
        else:
            yield entry


def _joined(lines: list[Line]) -> Iterator[Line]:
    """Join each line to those after it, until no bracket is left open.

    A newline stands for each line passed, even a skipped one, so an item's line can still be told.
    """
    pending: list[Line] = []
    depth = 0
    for line in lines:
        pending.append(line)
        depth = max(_open_brackets(depth, line.text), 0)
        if depth == 0 or line is lines[-1]:
            later = ("\n" * (b.number - a.number) + b.text for a, b in pairwise(pending))
            yield pending[0]._replace(text=pending[0].text + "".join(later))
            pending = []


def _open_brackets(depth: int, text: str) -> int:
    """Return the number of brackets that are open after a text, if ``depth`` were before it."""
    return depth + sum(map(text.count, _OPENERS)) - sum(map(text.count, _CLOSERS))


def _with_their_values(lines: list[Line]) -> Iterator[Line]:
    """Put each ``element => value`` that is spread over several lines on one line.

    A line is joined to the one before if it starts with ``=>``, or if that one ends with ``=>`` and
    this one is a lone value.
    """
    joined: list[Line] = []
    for line, following in zip(lines, [*lines[1:], Line(0, "")]):
        has_arrow = "=>" in line.text or following.text.lstrip().startswith("=>")
        is_value = joined and joined[-1].text.endswith("=>") and not has_arrow
        if joined and (is_value or line.text.lstrip().startswith("=>")):
            joined[-1] = joined[-1]._replace(text=f"{joined[-1].text} {line.text}")
        else:
            joined.append(line)
    return iter(joined)


def _is_chain(line: Line) -> bool:
    """Tell whether a line has several ``=>``, with just one value after each."""
    _, *later = line.text.split("=>")
    return len(later) > 1 and not any(map(_after_value, later))


def _before_arrows(line: Line) -> Iterator[Line]:
    """Yield the texts of the partitions a, b, ... in a line ``a => value b => value ...``."""
    text = line.text.strip()
    if _open_brackets(0, text.partition("=>")[0]) == 1 and text[-1] in _CLOSERS:
        text = text[1:-1]  # the entries stand in a printed list, so drop its brackets
    first, *middle, last = text.split("=>")
    yield line._replace(text=first)
    for part in middle:
        element = _after_value(part)
        if not element:
            raise Unreadable(
                line, f"between two => is only {quote(part.strip())}, not a value and a partition"
            )
        yield line._replace(text=element)
    # A remark may follow the last value, but a partition there must not be lost in silence.
    rest = _after_value(last)
    if rest and not _reads(last) and (_reads(rest) and rest != "1" or _has_partition(rest)):
        raise Unreadable(
            line,
            f"{quote(rest)} follows a value, but has no => of its own; give it one, or a new line",
        )


def _after_value(text: str) -> str:
    """Return the text after its first value, which is a word, or brackets with their contents."""
    text, depth = text.strip(), 0
    for k, character in enumerate(text):
        depth += (character in _OPENERS) - (character in _CLOSERS)
        separates = character in ",;" and text[k + 1 : k + 2] in tuple(_OPENERS)
        if depth == 0 and (character.isspace() or separates):
            return text[k:].lstrip(" \t\n,;").strip()
    return ""


def _items_of_list(line: Line) -> list[Line]:
    """Return the members of a printed list of partitions, or [] if the line is no such list."""
    text = line.text.strip().rstrip(";.").removesuffix(",")
    with suppress(IndexError):
        items = _split_at_commas(line._replace(text=text))
        if len(items) == 1 and text[0] in _OPENERS and text[-1] in _CLOSERS:
            items = _split_at_commas(line._replace(text=text[1:-1]))
        elif len(items) == 1:
            return []
        # A member is quoted, or empty, or has its blocks in brackets of their own. If the members
        # were bare blocks, the line would be one faulty partition, and no list.
        if all(re.match(r"""["']|\w*[(\[{][\s\\]*(\w*[(\[{]|[)\]}]$)""", i.text) for i in items):
            return items
        if any(_reads(i.text) and len(SetPartition(i.text)) > 1 for i in items):  # {13, 25, 46}
            return items if all(i.text[0] in _OPENERS for i in items) else []
    return []


def _items_of_sentence(line: Line) -> list[Line]:
    """Return the partitions in a line such as ``1|23, 12|3.``, or [] if it is no such line.

    Each must start with the point 1. That tells them from the blocks of a single partition.
    """
    for separator in r"\s*[,;]\s*", r"\s+":
        items = re.split(separator, line.text.strip(" \t,;."))
        if len(items) > 1 and all(re.fullmatch(r"1[\d ()|/-]+", item) for item in items):
            whole = [item for item in items if not re.search(r"[|/-]", item)]
            if whole != items and all(map(_reads, whole)):
                return [line._replace(text=item) for item in items]
    return []


def _split_at_commas(line: Line) -> list[Line]:
    """Split a text at the commas outside all brackets and quotes. Each item has its line number.

    Between a closing bracket and an opening one, spaces or a semicolon also separate items.
    """
    items, depth, start, number, quoted = [], 0, 0, line.number, False
    for mark in re.finditer(r"""[(\[{)\]},"']|(?<=[)\]}])[\s;]+(?=[(\[{\\])|\Z""", line.text):
        quoted ^= mark[0] in ('"', "'")
        depth += (mark[0] in tuple(_OPENERS)) - (mark[0] in tuple(_CLOSERS))
        if not mark[0] or (not mark[0].strip(",; \t\n") and depth == 0 and not quoted):
            piece = line.text[start : mark.start()]
            if piece.strip():
                blank = len(piece) - len(piece.lstrip())
                items.append(Line(number + piece.count("\n", 0, blank), piece.strip()))
            start, number = mark.end(), number + piece.count("\n")
    return items
