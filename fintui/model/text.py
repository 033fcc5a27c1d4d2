"""Users' text, made safe to show, and small pieces of English."""

import unicodedata
from collections.abc import Iterable

from fintui.model.message import Alternatives, Message, Reference, join

_INVISIBLE = {"Cc", "Cf", "Cs", "Zl", "Zp"}
# Persian, Hebrew and the scripts of India spell with these: two joiners, and two marks of direction.
SPELLING_MARKS = "\u200c\u200d\u200e\u200f"


def printable(text: str) -> str:
    """One line in which escape codes and other control characters are spelt out, and so do nothing."""
    if text.isprintable():
        return text
    return "".join(character if character in SPELLING_MARKS else _spelt_out(character) for character in text)


def _spelt_out(character: str) -> str:
    if character in "\t\r\n":
        return " "
    if unicodedata.category(character) in _INVISIBLE:
        return character.encode("unicode_escape").decode("ascii")
    return character


def quoted(value: object, longest: int = 30) -> str:
    """A value as it appears inside a message: in quotes, and cut short if it is long.

    >>> print(quoted("aluminium", longest=5))
    "alum…"
    """
    try:
        text = printable(str(value).strip())
    except ValueError:  # Python refuses to write out a whole number with thousands of digits
        text = "a huge number"
    if not any(character.isalpha() and not character.isascii() for character in text):
        text = "".join(map(_spelt_out, text))  # here an unseen mark spells nothing, and may be the fault
    if len(text) > longest:
        text = text[: longest - 1] + "…"
    return f'"{text}"'


def joined(words: Iterable[str], last: str = "and") -> str:
    """The words as a list in a sentence.

    >>> joined(["h", "k", "length"]), joined(["mm", "in"], "or")
    ('h, k and length', 'mm or in')
    """
    items = list(words)
    if len(items) < 2:
        return join("", items)
    return join(", ", items[:-1]) + f" {last} " + items[-1]


def counted(count: int, noun: str) -> str:
    """A number with its noun, in the plural if need be.

    >>> counted(1, "cell"), counted(1000, "cell")
    ('1 cell', '1,000 cells')
    """
    if count == 1:
        return f"1 {noun}"
    return f"{count:,} {noun}s"


def capitalised(text: str) -> str:
    """The text with its first letter raised, and the rest (units, symbols) left alone."""
    if isinstance(text, Message) and text:
        first, *rest = text.parts
        if isinstance(first, str):
            return Message(capitalised(first), *rest)
        if isinstance(first, Reference):
            return Message(first._replace(command=capitalised(first.command)), *rest)
        return Message(Alternatives(*map(capitalised, first)), *rest)
    return text if text.startswith("θ") else text[:1].upper() + text[1:]  # Θ would be another symbol
