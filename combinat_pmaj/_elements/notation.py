"""Partitions as text: the one parser, and the writers. ``doc/input.rst`` lists the forms.

A *numeral* is a run of digits. It may be one point or, as in ``13-24``, a point for each digit. A
*layout* is one way to split a text into blocks of numerals. ``read_text`` has four stages:

1. ``_normalized`` reduces the notations of LaTeX, Sage, SymPy, GAP and the OEIS to one.
2. ``_brackets`` matches the brackets, and returns them as a tree.
3. ``_layouts`` lists the layouts that the text could have.
4. ``_choose`` tries each layout, with each meaning of its numerals. It accepts the text only if
   exactly one partition results, and never guesses between two.

The writers ``braces`` and ``dashes`` come last.
"""

import re
from collections.abc import Callable, Iterable, Sequence

from .._kernels.arcs import ArcTable
from .._support.checks import quote, reworded
from .._support.limits import LimitError, check
from .conversions import FLAT_MEANINGS, from_blocks, renumbered

Blocks = list[list[int]]

# Applied in order, to bring every dialect down to digits, brackets, commas, bars and "..".
_REWRITES = [
    (r"\\\r?\n", ""),  # GAP breaks long lines, even inside a number
    (r"\\(?:left|right|middle|[bB]igg?[lrm]?)(?![a-zA-Z])|\\[,;:! ()\[\]]|[$~]|\\q?quad", " "),
    (r"\\(?:allowbreak|penalty9999) ?", ""),
    (r"\\(?:mbox|text|textrm|mathrm)\s*\{([^{}]*)\}", r"\1"),
    (r"\\\{|\\lbrace", "{"),
    (r"\\\}|\\rbrace", "}"),
    (r"\\(?:emptyset|varnothing)|\u2205|EmptySet", "{}"),
    (r"[-\u2010-\u2015\u2212\ufe63\uff0d]+", "-"),
    (r"\\(?:mid|vert|slash)(?![a-zA-Z])|[/\u2223\u2044\u2215\uff5c]", "|"),
    (r"\bPartition\(\s*(\[[^\[\]]*\])\s*\)", r"\1"),  # one block in SymPy, a shape in Sage
    # A call on one collection, such as set([1, 2]), means that collection. Its opening becomes
    # "\0", which _brackets unwraps. The other calls list their members, so just their names go.
    (r"\b(?:frozenset|set|Set|SetPartition|PerfectMatching)\s*\(", "\0"),
    (r"\b(?:Partition|FiniteSet|List)\s*(?=[(\[])", ""),
    (r"[\s\ufeff\u200b]+", " "),
]
_CLOSER = {"(": ")", "[": "]", "{": "}", "\0": ")"}
_MAX_DEPTH = 8
_MAX_DIGITS = 100


class _Group:
    """The contents of a pair of brackets: the groups nested in it, and the texts around those.

    ``texts[k]`` stands before ``groups[k]``, and one more text follows the last group. ``opener``
    is the opening bracket, or "" for the whole input.
    """

    def __init__(self, opener: str) -> None:
        self.opener = opener
        self.texts = [""]
        self.groups: list[_Group] = []


def read_text(text: str, standardize: bool) -> ArcTable:
    """Return the arc table of a partition written as text, or raise ValueError with the cause."""
    check("points", len(text) // 16, "the text", at_least=True)
    try:
        return _choose(_layouts(_brackets(_normalized(text))), standardize)
    except ValueError as error:
        raise reworded(error, f"cannot read {quote(text)}: {error}") from None


def _normalized(text: str) -> str:
    """Reduce a text to digits, brackets, commas, spaces, bars, dashes and dots, or refuse it."""
    if "\0" in text:  # _REWRITES uses this character to mark a call
        raise ValueError(r"unexpected '\x00'")
    if "\x1b[" in text:
        raise ValueError("it has a terminal's colour codes")
    for pattern, replacement in _REWRITES:
        text = re.sub(pattern, replacement, text)
    # Drop the full stop or the semicolons that end a sentence or a statement.
    text = re.sub(r"(?<=[0-9)\]}]) ?(\.|;;?)$", "", text.strip())
    if len(text) > 1 and text[0] == text[-1] and text[0] in "\"'":
        text = text[1:-1].strip()
    if stray := re.search(r"[^0-9 ,.|(){}\[\]\0-][a-zA-Z]{0,20}", text):
        raise ValueError(f"unexpected {stray[0]!r}")
    if not text:
        raise ValueError("there is nothing in it; the empty partition is {}")
    return _with_commas(text)


def _with_commas(text: str) -> str:
    """Rewrite the notation of the OEIS with braces and commas. Any other text stays as it is.

    The OEIS writes a block as a run of digits, with points past 9 in parentheses: ``2468(10)``.
    """
    rest, large = re.subn(r"\(\d\d+\)", "", text)
    if not (large and re.fullmatch(r"[{\[]?[ |-]*\d[\d |-]*[}\]]?", rest)):
        return text
    blocks = re.split(" ?[-|] ?| ", text.strip("{}[] "))
    points = (re.findall(r"(?<=\()\d+|\d", block) for block in blocks)
    return "{" + ",".join("{" + ",".join(block) + "}" for block in points) + "}"


def _brackets(text: str) -> _Group:
    """Match the brackets of a normalized text, and return its outermost group."""
    stack = [_Group("")]
    for match in re.finditer(r"[(){}\[\]\0]|[^(){}\[\]\0]+", text):
        token = match[0]
        if token in _CLOSER:
            stack.append(_Group(token))
            if len(stack) > _MAX_DEPTH:
                raise ValueError(f"its brackets are over {_MAX_DEPTH - 1} deep; a partition has 2")
        elif token in _CLOSER.values():
            group = stack.pop()
            if _CLOSER.get(group.opener) != token:
                raise ValueError(f"the bracket {token!r} matches no opening one")
            stack[-1].groups.append(_only_member(group) if group.opener == "\0" else group)
            stack[-1].texts.append("")
        else:
            stack[-1].texts[-1] = token.strip()
    if len(stack) > 1:
        raise ValueError(f"a closing {_CLOSER[stack[-1].opener]!r} is missing")
    whole = stack[0]
    if whole.texts == ["", ","] and whole.groups[0].groups:  # a trailing comma, from a list
        return whole.groups[0]
    return _only_member(whole)


def _only_member(group: _Group) -> _Group:
    """Return the one group inside a group that holds nothing else, or else the group itself."""
    return group.groups[0] if group.texts == ["", ""] else group


def _layouts(outer: _Group) -> list[list[list[str]]]:
    """Return each way in which the text splits into blocks of numerals."""
    if outer.groups:
        first, *between, last = outer.texts
        strays = [t for t in between if t not in ("", ",", "|", "-")] + [first, last.strip(",")]
        if any(strays):
            raise ValueError(f"{quote(max(strays))} stands outside the blocks")
        if any(block.groups for block in outer.groups):
            raise ValueError("there are brackets inside a block")
        return [_split([block.texts[0].removesuffix(",") for block in outer.groups])]
    text = outer.texts[0]
    if not text:
        return [[]]
    if re.search("[-|]", text):
        layouts = [_split(re.split("[-|]", text))]
        chains = re.split(", ?| ", text)  # 1-3, 2-4 may be a list of arcs
        tight = len(chains) > 1 and all(re.fullmatch(r"\d+(-\d+)*", chain) for chain in chains)
        if tight and (" " in text or all("-" in chain for chain in chains)):
            layouts.append([chain.split("-") for chain in chains])
        return layouts
    # What is left is a flat list. It is one block, as in {1, 2, 3}, or has a block for each
    # numeral, as in {13, 24}. Where its form does not tell which, both layouts are returned.
    [numerals] = _split([text.removesuffix(",") if outer.opener else text])
    is_set = outer.opener == "{" and max(map(int, numerals), default=0) <= len(numerals)
    if len(numerals) == 1 or is_set or (outer.opener == "(" and len(numerals) == 2):
        return [[numerals]]
    if outer.opener in ("(", "[") and all(len(numeral) == 1 for numeral in numerals):
        raise ValueError(f"a flat list is ambiguous: {FLAT_MEANINGS}")
    return [[numerals], [[numeral] for numeral in numerals]]


def _split(texts: list[str]) -> list[list[str]]:
    """Split the text of each block into numerals.

    The limit on points is checked before any range is written out, since a short text can be a huge
    range.
    """
    blocks = [_range(text.strip()) or _numerals(text.strip()) for text in texts]
    check("points", sum(map(len, blocks)), "the partition")
    return [list(map(str, block)) for block in blocks]


def _range(text: str) -> range | None:
    """Parse a range of GAP, such as ``2 .. 5`` or ``1, 3 .. 9``. Return None for other text."""
    span = re.fullmatch(r"(\d{1,18}) ?(?:, ?(\d{1,18}) ?)?\.\. ?(\d{1,18})", text)
    if span is None:
        return None
    first, last = int(span[1]), int(span[3])
    step = int(span[2]) - first if span[2] else 1
    if not step or (last - first) % step or (last - first) * step < 0:
        raise ValueError(f"the range {text} does not reach its last point")
    return range(first, last + step, step)


def _numerals(text: str) -> list[str]:
    if "," in text and re.search(r"\d \d", text):
        raise ValueError(f"both commas and spaces separate the points in {quote(text)}")
    numerals = re.split(" ?, ?| ", text) if text else []
    for numeral in numerals:
        if not numeral:
            raise ValueError(f"a point is missing beside a comma in {quote(text)}")
        if not numeral.isdigit() or len(numeral) > _MAX_DIGITS:
            raise ValueError(f"{quote(numeral)} is not a point")
    return numerals


def _choose(layouts: list[list[list[str]]], standardize: bool) -> ArcTable:
    """Return the table of the one partition that the layouts can mean, or raise ValueError.

    The numerals are taken as whole numbers. If no block has two numerals, they are also taken as
    runs of one-digit points. With ``standardize``, points are renumbered only if no meaning is a
    partition of 1..n as it stands.
    """
    meanings: list[tuple[str, Blocks]] = []
    for blocks in layouts:
        numerals = [numeral for block in blocks for numeral in block]
        runs = all(len(block) <= 1 for block in blocks) and any(len(n) > 1 for n in numerals)
        if runs:
            meanings.append(("as digits", [[int(d) for d in "".join(b)] for b in blocks]))
        padded = next((n for n in numerals if n[0] == "0" and len(n) > 1), None)
        if padded is None:
            meanings.append(("as whole numbers", [[int(n) for n in b] for b in blocks]))
        elif not runs and len(layouts) == 1:
            raise ValueError(f"the point {padded} has a leading zero")
    tables, faults = _valid(meanings, list)
    if standardize and not tables:
        tables, faults = _valid(meanings, renumbered)
    if len(tables) > 1:
        options = " or ".join(quote(blocks) for blocks in tables.values())
        raise ValueError(f"it is ambiguous: it could be {options}; write one of those")
    if not tables:
        named = [f"{way}, {fault}" if len(faults) > 1 else fault for way, fault in faults.items()]
        raise ValueError("; ".join(named))
    return next(iter(tables))


def _valid(
    meanings: list[tuple[str, Blocks]], adjust: Callable[[Blocks], Blocks]
) -> tuple[dict[ArcTable, Blocks], dict[str, str]]:
    """Return the meanings that are partitions, by their tables, and the faults of the others.

    A meaning is a way to take the numerals, such as "as digits", with the blocks that it gives.
    ``adjust`` is applied to the blocks before they are checked. Each way keeps its first fault.
    """
    tables, faults = {}, dict[str, str]()
    for way, blocks in meanings:
        try:
            tables[from_blocks(adjust(blocks))] = blocks
        except LimitError:
            raise
        except ValueError as error:
            faults.setdefault(way, str(error))
    return tables, faults


def braces(blocks: Iterable[Iterable[int]], space: str = " ", escape: str = "") -> str:
    """Write blocks in nested braces, by default as Sage does: ``{{1, 3}, {2}}``.

    ``space`` follows each comma. ``escape`` precedes each brace, and is a backslash for LaTeX.
    """
    comma, left, right = "," + space, escape + "{", escape + "}"
    return left + comma.join(left + comma.join(map(str, b)) + right for b in blocks) + right


def dashes(blocks: Sequence[Sequence[int]]) -> str:
    """Write blocks as papers do: ``13-24``, or from ten points on ``1,10|2,3,...``.

    Bars go with the commas because a text such as ``1-3,2-4`` could be a list of arcs.
    """
    n = sum(map(len, blocks))
    comma, dash = ("", "-") if n < 10 else (",", "|")
    text = dash.join(comma.join(map(str, block)) for block in blocks)
    return text if n and (n < 10 or len(blocks) > 1) else "{" + text + "}"
