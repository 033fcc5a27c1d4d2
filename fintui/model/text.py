"""Users' text, made safe to show, and small pieces of English."""

import unicodedata
from collections.abc import Iterable

_INVISIBLE = {"Cc", "Cf", "Cs", "Zl", "Zp"}


def printable(text: str) -> str:
    """One line in which escape codes and other control characters are spelt out, and so do nothing."""
    if text.isprintable():
        return text
    return "".join(_spelt_out(character) for character in text)


def _spelt_out(character: str) -> str:
    if character in "\t\r\n":
        return " "
    if unicodedata.category(character) in _INVISIBLE:
        return character.encode("unicode_escape").decode("ascii")
    return character


def quoted(value: object, longest: int = 30) -> str:
    """A value as it appears inside a message."""
    text = printable(str(value).strip())
    return f'"{text}"' if len(text) <= longest else f'"{text[: longest - 1]}…"'


def joined(words: Iterable[str], last: str = "and") -> str:
    """'a', 'a and b', 'a, b and c'."""
    *most, final = list(words) or [""]
    return f"{', '.join(most)} {last} {final}" if most else final


def counted(count: int, noun: str) -> str:
    """'1 cell', '1,000 cells'."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def capitalised(text: str) -> str:
    """The first letter raised, and the rest (units, symbols) left alone."""
    return text[:1].upper() + text[1:]
