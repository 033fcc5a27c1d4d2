"""Numbers as programs write them, and how exact each one is."""

import re
from math import nan
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

NUMBER = r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?"
MISSING = r"[-+]?(?i:nan(?:\(ind\))?|inf(?:inity)?|none|na|n/a|#\w+[/\w]*[!?])"
UNIT = r"(?:°|deg ?)?[CKF]|[mc]?m|in|ft"
ELLIPSIS = r"\.{2,}|[…⋮]"
_PARTS = re.compile(r"[-+]?\d*(?:\.(\d*))?(?:[eE]([-+]?\d+))?")


class Number(NamedTuple):
    """One printed number. Its value is NaN where the program had none."""

    value: float
    step: float  # the size of its last digit
    line: int  # from 1


def read_number(word: str, line: int) -> Number:
    """The number in one word, with the size of its last digit.

    >>> read_number("8.48e1", 1)
    Number(value=84.8, step=0.1, line=1)
    """
    parts = _PARTS.fullmatch(word)
    if not parts or not re.fullmatch(NUMBER, word) or len(parts[2] or "") > 5:
        return Number(nan, nan, line)
    power = int(parts[2] or 0) - len(parts[1] or "")
    return Number(float(word), 10.0 ** min(max(power, -300), 300), line)


def with_plain_numbers(text: str) -> str:
    """The text with one kind of line end, and without Fortran's D, numpy's types or a terminal's colours."""
    text = re.sub(r"\r\n?", "\n", text).replace("−", "-").replace("\xa0", " ").strip("\ufeff\x1a\0")
    text = re.sub(r"\x1b\[[\d;]*m", "", text)
    text = re.sub(r"(?<=[\d.])[dD](?=[-+]\d|\d\d?\b)", "e", text)
    return re.sub(r"\b(?:(?:np|numpy)\.)?(?:float|int)\d+\(([^()\n]*)\)", r"\1", text)


def with_decimal_points(text: str) -> str:
    """The text with points for its commas, if those can only be decimal marks."""
    separates_numbers = re.search(r"[.,]\d+,\d|\d,\d+\.\d|\[\d+,\d+\]", text)
    if separates_numbers or len(re.findall(r"\d\.\d", text)) >= len(re.findall(r"\d,\d", text)):
        return text
    return re.sub(r"(?<=\d),(?=\d)", ".", text)


def with_columns_apart(text: str) -> str:
    """The text with a space after commas that could group thousands, if they must separate x from T instead.

    A fin's temperatures do not pass through several thousands, as 5,373.150 and 25,311.528 would.

    >>> with_columns_apart("5,373.150\\n25,311.528"), with_columns_apart("1,050.25\\n1,004.50")
    ('5, 373.150\\n25, 311.528', '1,050.25\\n1,004.50')
    """
    grouped = re.compile(r"^(\d{1,3}),(?=\d{3}\.\d+[ \t]*$)", re.MULTILINE)
    if max(map(int, grouped.findall(text)), default=0) < 4:
        return text
    return re.sub(r"^([\d.]+),(?=[-\d])", r"\1, ", text, flags=re.MULTILINE)


def true_steps(values: Array, steps: Array) -> Array:
    """Each value's last digit, counting the zeros that %g and Python leave off the end.

    A short value is taken to have the decimals or the figures that most have, whichever claims less.

    >>> true_steps(np.array([100, 84.8312, 64.2, 9.12345]), np.array([1, 1e-4, 0.1, 1e-5])).round(9).tolist()
    [0.001, 0.0001, 0.0001, 1e-05]
    """
    sizes = 10.0 ** np.floor(np.log10(np.maximum(np.abs(values), 1e-300)))
    # A held end is a round number, and a long fin repeats the fluid's. Neither shows how many digits were printed.
    telling = np.unique(values, return_index=True)[1]
    is_round_end = np.isin(telling, (0, len(values) - 1)) & (values[telling] % 1 == 0)
    telling = telling[~is_round_end & (values[telling] != 0)]
    if not len(telling):
        return steps
    by_decimals = np.quantile(steps[telling], 0.5, method="lower")
    by_figures = np.quantile(steps[telling] / sizes[telling], 0.5, method="lower") * sizes
    tightened: Array = np.minimum(steps, np.maximum(by_decimals, by_figures))
    return tightened
