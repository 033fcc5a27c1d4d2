"""What a printed name says that its numbers are."""

import re
from typing import Literal

from fintui.model import units
from fintui.model.units import Unit
from fintui.tables.printouts.blocks import Row

Role = Literal["numerical", "temp", "exact", "x", "count", "time", "other", "unknown"]

# The first that fits any word of a name decides: "T error" is not a temperature, and "heat transfer: T" is.
_ROLES: list[tuple[Role, str]] = [
    ("other", r"t?err\w*|diff|difference|diferen\w+|resid\w*|dt|dtdx|gradient|t?old|t?prev\w*|t?init\w*|guess"),
    ("other", r"t?amb|ambient|t?inf|fluid"),
    ("exact", r"t?exa[ck]t\w*|t?ex|t?an|t?ana|t?anal[iyí]\w*|theor\w*|model|predicted|true|ref|reference"),
    ("numerical", r"t?num|t?num[eé]ri\w*|t?f[dve]m?|computed|calculated|approx\w*"),
    ("temp", r"t|temp\w*|theta|θ|excess|celsius|kelvin|fahrenheit"),
    ("other", r"q\w?|heat|flux|rate|loss|eta|efficiency|matrix|rhs|coef\w*|area|source|s[up]|a[wep]"),
    ("time", r"iter\w*|it|sweep|step|time"),
    ("x", r"x\w?|r|z|pos\w*|dist|distance|loc\w*|radius|coord\w*"),
    ("count", r"i|j|n|no|nodes?|cells?|cv|index|point"),
]
_UNIT = re.compile(r"[(\[]\s*(?:in )?([^()\[\]]{1,12})[)\]]|(?:°|deg ?|[_/]|\bin )([CKF])\b")


def role_of(name: str) -> Role:
    """What a variable or a column of this name holds.

    >>> role_of("T_exact"), role_of("Finite difference solution"), role_of("x (mm)"), role_of("u")
    ('exact', 'numerical', 'x', 'unknown')
    """
    plain = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).lower()
    plain = re.sub(r"finite[ _-](diff|vol|elem)\w*", "numerical", plain)
    words = re.findall(r"[^\W\d_]+", plain)
    if len(words) > 2:  # in a sentence, these are ordinary words
        words = [word for word in words if word not in ("an", "it")]
    fitting = [role for role, pattern in _ROLES if any(re.fullmatch(pattern, word) for word in words)]
    role: Role = fitting[0] if fitting else "unknown"
    if role in ("unknown", "count") and unit_in(name):
        return "temp"
    return role


def unit_in(name: str) -> Unit | None:
    """The unit of temperature that a name gives, as in "T (K)"."""
    found = (units.TEMPERATURE.find(match[1] or match[2]) for match in _UNIT.finditer(name))
    return next(filter(None, found), None)


def title_in(text: str) -> str:
    """The name for the numbers that follow this text. It has none if it ends by giving another number."""
    text = text.strip()[-200:]
    if re.search(r"[=:]\s*[-+]?\.?\d[^\s=:]*(\s+[^\s=:]+)?$", text):
        return ""
    return re.sub(r" (is|are)$", "", text.rstrip(" =:([{,").lstrip(" #%>,)]}"))


def _are_headings(names: list[str]) -> bool:
    """Whether these are not just the words of a title, such as "Temperature distribution"."""
    roles = [role_of(name) for name in names]
    return len(roles) != 2 or roles[0] in ("x", "count") or roles[1] != "unknown" or len(names[1]) < 4


def headings_in(line: str, first_row: Row) -> list[str]:
    """A name for each column of a table, or none if the line does not have as many."""
    line = line.strip(" \t#%|│┃║\\")
    if re.search(r"(^|[\s=:])[-+]?\.?\d", line):  # a note, such as "37 iterations"
        return []
    apart = re.split(r"\s*[|│┃║&;,\t]\s*| {2,}", line)
    # Between single spaces, a unit or a word such as "exact" belongs to the name before it.
    close = re.findall(r"(?:% ?)?[^\s(\[]+(?: ?[(\[][^)\]]*[)\]])?", line)
    joined = re.findall(r"(?:% ?)?[^\s(\[]+(?: (?i:exact|anal\w+|num\w*))?(?: ?[(\[][^)\]]*[)\]])?", line)
    is_numbered = first_row[0].value in (0, 1) and first_row[0].step == 1
    unnamed_columns = [0]
    if is_numbered:  # pandas and R give no name to their row numbers
        unnamed_columns.append(1)
    for missing in unnamed_columns:
        for names in (apart, close, joined):
            if len(names) + missing == len(first_row) and all(names) and _are_headings(names):
                return [""] * missing + [name.strip('",') for name in names]
    return []
