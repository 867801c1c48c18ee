"""From a path, an open file or pasted text to a grid of cells. The contents decide, never the name."""

import codecs
import os
import re
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

from ...model.errors import ProblemError, warn
from .grid import Grid, split_cells
from .limits import MOST_BYTES, check_bytes
from .workbook import SAVE_AGAIN, is_workbook, read_sheet

Source = str | os.PathLike[str] | bytes | IO[Any]

# UTF-32 comes first, because one of its marks starts with UTF-16's.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_WESTERN = "cp1252"
CODE_PAGES = {
    _WESTERN: "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp1257": "Baltic",
    "cp874": "Thai",
    "cp932": "Japanese",
    "cp949": "Korean",
    "gb18030": "Simplified Chinese",
    "big5hkscs": "Traditional Chinese",
    "mac-roman": "Macintosh",
    "cp850": "MS-DOS",
}
_CONTROL_CHARACTER = re.compile(r"[\x00-\x08\x0e-\x19]")
_DOCUMENT = re.compile(r'\s*(%PDF|\{\\rtf|<(\?xml|!doctype|html|table)|\[?\s*\{\s*")', re.IGNORECASE)
_OTHER_KIND = f"This file is damaged, or is neither a workbook nor a table in plain text. {SAVE_AGAIN}"


@dataclass(frozen=True)
class Loaded:
    """A file's cells, and what they came from."""

    grid: Grid
    encoding: str | None = None
    sheet: str | None = None
    sheets: tuple[str, ...] = ()


def load(source: Source, sheet: str | int | None, encoding: str | None) -> Loaded:
    contents = _contents(source)
    check_bytes(len(contents), MOST_BYTES, "The file")
    if isinstance(contents, bytes) and is_workbook(contents):
        grid, name, names = read_sheet(contents, sheet)
        return Loaded(grid, sheet=name, sheets=names)
    if sheet not in (None, 0):
        raise ProblemError(f'This is plain text, which has no sheet "{sheet}". Leave out sheet=.')
    text, encoding = (contents, None) if isinstance(contents, str) else _decode(contents, encoding)
    if _CONTROL_CHARACTER.search(text) or _DOCUMENT.match(text.lstrip("\ufeff")):
        raise ProblemError(_OTHER_KIND)
    return Loaded(split_cells(text), encoding)


def _contents(source: Source) -> str | bytes:
    if isinstance(source, bytes | bytearray | memoryview):
        return bytes(source)
    if isinstance(source, str) and re.search(r"[\r\n]", source.strip()):
        return source
    if isinstance(source, str | os.PathLike):
        return _file_contents(source)
    if not hasattr(source, "read"):
        raise ProblemError(
            f"Expected a path, an open file or pasted cells, and got a {type(source).__name__}. "
            "For a table that is already in Python, use mt.Problem(matrix, weights, directions)."
        )
    try:
        return source.read(MOST_BYTES + 1)
    except UnicodeError:
        raise ProblemError(
            'The file was opened as text in an encoding that it does not have. Open it with mode "rb", '
            "or pass its path."
        ) from None
    except (OSError, ValueError) as error:
        raise ProblemError(f"The open file cannot be read ({error}). Pass its path instead.") from None


def _file_contents(name: str | os.PathLike[str]) -> bytes:
    path = Path(name)
    try:
        with path.expanduser().open("rb") as file:
            check_bytes(os.fstat(file.fileno()).st_size, MOST_BYTES, f'"{name}"')
            return file.read(MOST_BYTES + 1)
    except ProblemError:
        raise
    except FileNotFoundError:
        where = "" if path.is_absolute() else f' in "{Path.cwd()}"'
        raise ProblemError(f'There is no file "{name}"{where}. Check its name and its folder.') from None
    except (OSError, ValueError, RuntimeError) as error:
        raise ProblemError(
            f'"{name}" cannot be opened ({getattr(error, "strerror", None) or error}). '
            "Check that it is a file, and close it in any program that has it open."
        ) from None


def _decode(data: bytes, encoding: str | None) -> tuple[str, str]:
    marked = next((name for mark, name in _BYTE_ORDER_MARKS.items() if data.startswith(mark)), None)
    name = marked or encoding or _unicode_encoding(data)
    if name is None:
        return _decode_code_page(data)
    try:
        return data.decode(name), name
    except LookupError:
        raise ProblemError(
            f'There is no encoding "{name}". Use a name such as "utf-8" or "cp1252".'
        ) from None
    except UnicodeError:
        if name == encoding and not marked:
            raise ProblemError(f'The file is not in the encoding "{name}". Leave out encoding=.') from None
        raise ProblemError(_OTHER_KIND) from None


def _unicode_encoding(data: bytes) -> str | None:
    # In UTF-16, every digit and separator has a zero byte beside it.
    even, odd = data[0:2000:2].count(0), data[1:2000:2].count(0)
    if even or odd:
        return "utf-16-le" if odd > even else "utf-16-be"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return None
    return "utf-8"


def _decode_code_page(data: bytes) -> tuple[str, str]:
    import chardet  # Most files never need its language models.

    # In a long table of numbers, the few lines with letters to judge by may stand anywhere.
    lines = data.splitlines()
    sample = b"\n".join(lines[:20] + [line for line in lines[20:] if not line.isascii()][:500])
    name = codecs.lookup(chardet.detect(sample, include_encodings=CODE_PAGES)["encoding"] or _WESTERN).name
    try:
        text = data.decode(name)
    except UnicodeDecodeError:
        raise ProblemError(f"{_OTHER_KIND} If it is text, name its encoding with encoding=.") from None
    if text != data.decode(_WESTERN, errors="replace") and not _CONTROL_CHARACTER.search(text):
        warn(
            f'The file does not state its encoding, and was read as "{name}". If the labels look wrong, '
            "name the right one with encoding=, or save the file as CSV UTF-8."
        )
    return text, name
