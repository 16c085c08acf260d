"""Opens and decodes files of partitions, and writes pictures."""

import io
import json
import os
import sys
from collections.abc import Iterator
from pathlib import Path

from .. import SetPartition, limits
from .._drawing import plots, svg, tikz
from .._drawing.picture import Picture
from .._support import costs
from .reading import entries_of


def _decoded(data: bytes) -> str:
    """Decode a file. A byte that fits nothing becomes U+FFFD, which the reader refuses by line."""
    encoding = json.detect_encoding(data)  # one of UTF-8, UTF-16 and UTF-32
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        return data.decode("cp1252" if encoding == "utf-8" else encoding, "replace")


def read_partitions(name: str, notation: str | None) -> Iterator[tuple[str, SetPartition]]:
    """Yield the text and the partition of each entry in a file."""
    most = min(limits.memory // costs.BYTE_OF_FILE.memory, sys.maxsize - 1)
    with open(0 if name == "-" else name, "rb", closefd=name != "-") as stream:
        data = bytearray()
        while len(data) <= most and (chunk := stream.read(2**20)):
            data += chunk
    where = "the input" if name == "-" else name
    costs.BYTE_OF_FILE.times(len(data)).check(where, at_least=True)
    try:
        yield from entries_of(_decoded(bytes(data)), notation)
    except ValueError as error:
        raise ValueError(f"{where}, {error}") from None


def write_picture(picture: Picture, name: str) -> None:
    """Write a picture in the format of its suffix: whole, or not at all."""
    suffix = Path(name).suffix.lower()
    if suffix == ".svg":
        data = svg.render(picture).encode()
    elif suffix == ".tex":
        head = "\\documentclass[tikz]{standalone}\n\\begin{document}\n"
        data = f"{head}{tikz.render(picture)}\\end{{document}}\n".encode()
    elif suffix in (".png", ".pdf"):
        figure, buffer = plots.render_for_file(picture), io.BytesIO()
        figure.savefig(
            buffer, format=suffix[1:], dpi=min(200, 8000 / max(figure.get_size_inches()))
        )
        data = buffer.getvalue()
    else:
        raise ValueError(f"--draw writes .svg, .png, .pdf or .tex, not {name!r}")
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
