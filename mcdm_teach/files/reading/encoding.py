"""From bytes to text: by the byte-order mark, as Unicode, or in the likeliest code page."""

import codecs
import re

from ...model.errors import ProblemError, warn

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
# A few labels are little to judge by, so a rarer code page has to be clearly the better fit.
_HEAD_START = {_WESTERN: 1.15, "cp1257": 0.95, "mac-roman": 0.8, "cp850": 0.8}
# What the wrong code page makes of a word: a capital or a sign among small letters, or a rare letter.
_GARBLED = re.compile(r"[a-z][À-ÖØ-ÞŸ]|[£¥¹³¯¾¼‹›˘ˇ˙˚¸‰╚-╬░-▓][a-zà-ÿ]|[ŸÝ]")
_CONTROL_CHARACTER = re.compile(r"[\x00-\x08\x0e-\x19]")


def decode(data: bytes, encoding: str | None) -> tuple[str, str]:
    """The text and its encoding. Raises UnicodeError if the bytes are not text."""
    marked = next((name for mark, name in _BYTE_ORDER_MARKS.items() if data.startswith(mark)), None)
    if encoding and not marked:
        return _decode_as_told(data, encoding), encoding
    name = marked or _unicode_encoding(data) or _code_page(data)
    text = data.decode(name)
    if _CONTROL_CHARACTER.search(text):
        raise UnicodeError
    if name in CODE_PAGES and text != data.decode(_WESTERN, errors="replace"):
        warn(
            f'The file does not state its encoding, and was read as "{name}". If the labels look wrong, '
            "name the right one with encoding=, or save the file as CSV UTF-8."
        )
    return text, name


def _decode_as_told(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except LookupError:
        raise ProblemError(f'There is no encoding "{encoding}". Use a name such as "cp1252".') from None
    except UnicodeError:
        raise ProblemError(f'The file is not in the encoding "{encoding}". Leave out encoding=.') from None


def _unicode_encoding(data: bytes) -> str | None:
    # In UTF-16, every digit and separator has a zero byte beside it.
    start = data[:2000]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if 10 * abs(odd - even) > len(start):
        return "utf-16-le" if odd > even else "utf-16-be"
    text = data.decode("utf-8", errors="ignore")
    invalid = len(data) - len(text.encode())
    valid = len(text) - len(text.encode("ascii", errors="ignore"))
    # A code page forms valid UTF-8 only by accident, so a few bad bytes among many good ones are damage.
    if invalid and valid > 3 * invalid:
        raise UnicodeError
    return None if invalid else "utf-8"


def _code_page(data: bytes) -> str:
    import chardet  # Most files never need its language models.

    # In a long table of numbers, the few lines with letters to judge by may stand anywhere.
    lines = data.splitlines()
    sample = b"\n".join(lines[:20] + [line for line in lines[20:] if not line.isascii()][:500])
    fits = {
        codecs.lookup(guess["encoding"]).name: guess["confidence"]
        for guess in chardet.detect_all(sample, ignore_threshold=True, include_encodings=CODE_PAGES)
        if guess["encoding"]
    }

    def merit(name: str) -> float:
        garbled = _GARBLED.search(sample.decode(name, errors="replace"))
        return fits[name] * (0.7 if garbled else _HEAD_START.get(name, 1))

    return max(fits, key=merit, default=_WESTERN)
