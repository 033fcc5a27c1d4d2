"""Small helpers for writing a formula with numbers in it."""

from collections.abc import Iterable

from fintui.blocks.view import Formula
from fintui.model.numbers import brief


def equal(*sides: str) -> Formula:
    """Expressions that equal each other. Empty ones, and repeats, are left out."""
    return Formula(tuple(dict.fromkeys(side for side in sides if side)))


def without_round_off(value: float, size: float) -> float:
    """A difference between numbers of this size, or exactly 0 if only round-off is left of it."""
    return value if abs(value) > 1e-10 * abs(size) else 0.0


def number(value: float, digits: int = 5) -> str:
    """A number as a factor or a term: in brackets if it is negative."""
    if value < 0:
        return f"({brief(value, digits)})"
    return brief(value, digits)


def bare(value: float, digits: int = 5) -> str:
    """A number with no unit, as the last side of a formula."""
    return brief(value, digits)


def remark(words: str) -> str:
    """Words within a formula."""
    return rf"\text{{{words}}}"


def over(top: str, bottom: str) -> str:
    """A fraction."""
    return rf"\frac{{{top}}}{{{bottom}}}"


def added(terms: Iterable[str]) -> str:
    """The sum of the terms that are not empty.

    >>> added(["a", "", "-b", "c"])
    'a - b + c'
    """
    return " + ".join(term for term in terms if term).replace("+ -", "- ")


def factor(terms: Iterable[str], brackets: str = "()") -> str:
    """The sum of the terms, in brackets if it needs them in order to be multiplied."""
    kept = [term for term in terms if term]
    if len(kept) > 1 or added(kept).startswith("-"):
        return f"{brackets[0]}{added(kept)}{brackets[1]}"
    return added(kept)
