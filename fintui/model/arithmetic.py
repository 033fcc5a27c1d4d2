"""Arithmetic in a typed value, such as "(60 - 50)/2 mm". Only numbers, + − × ÷, powers and a few functions are read."""

import ast
import math
import operator
import re
from collections.abc import Callable, Mapping

from fintui.model import limits
from fintui.model.numbers import NumberError, split_number, tidy, unsigned_zero
from fintui.model.text import joined

LONGEST, MOST_BRACKETS = limits.ARITHMETIC_CHARACTERS, limits.ARITHMETIC_BRACKETS

FUNCTIONS: dict[str, Callable[[float], float]] = {
    "sqrt": math.sqrt,
    "exp": math.exp,
    "ln": math.log,
    "log10": math.log10,
    "sin": math.sin,
    "cos": math.cos,
    "tan": math.tan,
    "sinh": math.sinh,
    "cosh": math.cosh,
    "tanh": math.tanh,
    "abs": abs,
}
_OPERATIONS: dict[type[ast.operator], Callable[[float, float], float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,  # on floats, so that 9**9**9**9 overflows at once
}
_SIGNS = {"^": "**", "×": "*", "x": "*", "·": "*", "⋅": "*", "÷": "/"}

_OPERATOR = re.compile(r" ?(\*\*|[-+*/^×·⋅÷]|x(?= ?[\d(.]))")
_OPENING = re.compile(r" ?([-+(]|√|(?P<function>[a-z]\w*) ?\()", re.IGNORECASE)
_NUMBER = re.compile(r" ?(\d+ \d+/\d+(?![\d.,])|(\d[\d.,]*|\.\d+)([eE][-+]?\d+)?)", re.ASCII)
_NAME = re.compile(r" ?(π|[A-Za-z]\w*(\.[A-Za-z]\w*)*)")
_CLOSING = re.compile(r" ?\)")
_PI = re.compile(r" ?(π|pi\b)", re.IGNORECASE)
_IMPROPER_MIXED = re.compile(r"[-+]?\d+-(\d+)/(\d+)")
_REST_OF_A_NUMBER = re.compile(r"\.\d|[eE][-+]?\d")
# What a PDF or a slip makes of 5×10⁶ or 10⁻³: 5×106, 5*10+6, 5×10 - 3, 5×10e6 and 10-3. Each is also arithmetic.
_LOST_POWER = re.compile(
    r"""(?<![\d.,])(?:(?P<digits>\d(?:[.,]\d+)?)\ ?[x×*·⋅]\ ?|^(?=10[-+]))
    10(?!\ [-+]\ (?<=\*10...))(?P<power>[1-9]|1[0-2]|\ ?[-+]\ ?\d\d?|[eE][-+]?\d\d?)(?![\d.,/^])""",
    re.VERBOSE,
)
_EXAMPLE = "write it as in (60 - 50)/2 mm"


def split_value(text: str, whole: bool = False, names: Mapping[str, float] | None = None) -> tuple[float, str]:
    """The value of the number or arithmetic that begins `text`, and the unit that follows it.

    In a `whole` number, 1,000 is a thousand. `names` are further values that the arithmetic may use.

    >>> split_value("(60 - 50)/2 mm"), split_value("6-1/2 in"), split_value("2*k", names={"k": 21})
    ((5.0, 'mm'), (6.5, 'in'), (42.0, ''))
    """
    text, names = tidy(text), names or {}
    if plain := _plain_number(text, whole, names):
        return plain
    if len(text) > LONGEST:
        raise NumberError(f"is too long; arithmetic may have at most {LONGEST} characters")
    formula, unit = _translate(text, whole, names)
    try:
        value = _evaluate(ast.parse(formula, mode="eval").body)
    except ZeroDivisionError:
        raise NumberError("divides by zero") from None
    except OverflowError:
        raise NumberError("is too large") from None
    except NumberError:
        raise
    except ValueError:
        raise NumberError("has no real value; look for a root or a logarithm of a negative number") from None
    return unsigned_zero(float(f"{value:.15g}")), unit  # rounded, so that 0.15/0.006 is a whole number


def has_no_unit(text: str) -> bool:
    """Whether the text is a number or arithmetic, with no unit after it.

    >>> has_no_unit("1 1/2"), has_no_unit("pi*50"), has_no_unit("150 mm")
    (True, True, False)
    """
    try:
        return not split_value(text, whole=True)[1]
    except NumberError:
        return False


def is_arithmetic(text: str) -> bool:
    """Whether a valid value must be worked out, and cannot simply be read.

    >>> is_arithmetic("pi*50 mm"), is_arithmetic("1 1/2"), is_arithmetic("2.5e-3 m")
    (True, True, False)
    """
    text = tidy(text)
    try:
        _, unit = split_value(text, whole=True)
    except NumberError:
        return False
    return not re.fullmatch(r"[-+]? ?[\d.,' ]+([eE][-+]?\d+)?", text.removesuffix(unit).strip())


def lost_power(text: str) -> str:
    """The power of ten that valid arithmetic may have been meant as, or "".

    >>> lost_power("5 × 106 W/m3"), lost_power("10-3"), lost_power("5×10^6"), lost_power("2*100")
    ('5e6', '1e-3', '', '')
    """
    text = tidy(text)
    found = _LOST_POWER.search(text)
    if not found or _plain_number(text, True, {}):
        return ""
    return f"{found['digits'] or 1}e{int(found['power'].replace(' ', '').lstrip('eE'))}"


def _plain_number(text: str, whole: bool, names: Mapping[str, float]) -> tuple[float, str] | None:
    """The text as one number and its unit, or None if it is arithmetic. So 6-1/2 and 2×10-3 stay single numbers."""
    try:
        value, rest = split_number(text, whole)
    except NumberError:
        if re.match(r"[-+]? ?[\d.,]", text):
            raise
        return None
    mixed = _IMPROPER_MIXED.match(text)
    if mixed and float(mixed[1]) >= float(mixed[2]):  # 60-50/2 is no mixed fraction
        return None
    if _REST_OF_A_NUMBER.match(rest):  # 1/2e-3 does not begin with the fraction 1/2, nor 10^0.5 with 10^0
        return None
    if _PI.match(rest) or rest.startswith(")") or _continues(rest, 0, names):
        return None
    return value, rest


def _continues(text: str, at: int, names: Mapping[str, float]) -> re.Match[str] | None:
    """The operator at this place, unless it begins a unit, as in "0.002/K" and "3/8-in"."""
    sign = _OPERATOR.match(text, at)
    if sign is None:
        return None
    after = text[sign.end() :].lstrip()
    name = _NAME.match(after)
    is_unit = after.startswith("°") or (name and not _known(name[1], names) and not _OPENING.match(after))
    if (sign[1] == "/" or (sign[0] == "-" and text[sign.end() :] == after)) and is_unit and not names:
        return None
    return sign


def _known(name: str, names: Mapping[str, float]) -> bool:
    return name in names or bool(_PI.fullmatch(name))


def _translate(text: str, whole: bool, names: Mapping[str, float]) -> tuple[str, str]:
    """The arithmetic at the start of the text in Python's spelling, with names put in as numbers, and the rest."""
    words: list[str] = []
    at = depth = 0
    while True:
        roots = 0  # signs √ that wait for their number
        while opening := _OPENING.match(text, at):
            at = opening.end()
            if opening[1] == "√":
                words.append("sqrt")
                if not text[at:].lstrip().startswith("("):
                    words.append("(")
                    roots += 1
            else:
                words.append(_opening_word(opening))
                depth += opening[1].endswith("(")
            if depth + roots > MOST_BRACKETS:
                raise NumberError(f"has too many brackets; at most {MOST_BRACKETS} may be inside one another")
        value, at = _operand(text, at, whole, names)
        words += [f"({value!r})", ")" * roots]
        while closing := _CLOSING.match(text, at):
            at, depth = closing.end(), depth - 1
            if depth < 0:
                raise NumberError("has a ) with no ( before it; remove it, or add the (")
            words.append(")")
        if sign := _continues(text, at, names):
            words.append(_SIGNS.get(sign[1], sign[1]))
            at = sign.end()
        elif _PI.match(text, at):  # as in 2π
            words.append("*")
        else:
            break
    rest = text[at:].strip()
    if depth and rest:
        raise NumberError(f"has a unit or a word inside its brackets; use bare numbers, and {_EXAMPLE}")
    if depth:
        raise NumberError("has a ( that is not closed; add the )")
    return " ".join(words), rest


def _opening_word(opening: re.Match[str]) -> str:
    """A sign, a bracket, or a function and its bracket."""
    if not opening["function"]:
        return opening[1]
    function = opening["function"].lower()
    if _PI.fullmatch(function):
        return f"{math.pi!r} * ("
    if function not in FUNCTIONS:
        raise NumberError(f"has a function that is not known; use {joined(FUNCTIONS, 'or')}")
    return function + "("


def _operand(text: str, at: int, whole: bool, names: Mapping[str, float]) -> tuple[float, int]:
    """The number or named value at this place, and where it ends."""
    if number := _NUMBER.match(text, at):
        return split_number(number[1], whole)[0], number.end()
    name = _NAME.match(text, at)
    if name and _known(name[1], names):
        value = float(names.get(name[1], math.pi))
        if not math.isfinite(value):
            raise NumberError(f"uses {name[1]}, which has no value here")
        return value, name.end()
    if name and names:
        raise NumberError(f"uses {name[1]}, which is not known")
    if not text[:at].strip(" +-"):
        raise NumberError("is not a number")
    if name:
        raise NumberError(f"has a word in its arithmetic; use bare numbers and pi, and {_EXAMPLE}")
    raise NumberError(f"is not finished; a number must follow {text[:at].strip()[-1]}")


def _evaluate(node: ast.expr) -> float:
    match node:
        case ast.Constant(float(value)):
            pass
        case ast.UnaryOp(ast.USub(), operand):
            value = -_evaluate(operand)
        case ast.UnaryOp(ast.UAdd(), operand):
            value = _evaluate(operand)
        case ast.BinOp(left, operation, right):
            value = _OPERATIONS[type(operation)](_evaluate(left), _evaluate(right))
        case ast.Call(ast.Name(function), [argument]):
            value = FUNCTIONS[function](_evaluate(argument))
        case _:
            raise NumberError("is not a number")
    if not math.isfinite(value):
        raise OverflowError
    return value
