"""The words that say what a column or a variable holds, for lab files and for printouts alike."""

import re
from collections.abc import Sequence
from typing import Literal, NamedTuple

Meaning = Literal["x", "temp", "numerical", "exact", "time", "label", "status", "other", "unknown"]


class Term(NamedTuple):
    """Regular expressions for the words of one meaning.

    Some words depend on the source: "sweep" numbers a logger's rows, and a program's iterations.
    """

    meaning: Meaning
    anywhere: str = ""
    in_lab_files: str = ""
    in_printouts: str = ""


# The first row that has any word of a name decides: "T error" is not a temperature, and "heat transfer: T" is.
TERMS = (
    Term(  # errors and differences
        "other",
        anywhere=r"err\w*|resid\w*|diff|difference|dt",
        in_lab_files=r"unc\w*|std\w*|sd|sigma|σ|±|tol\w*|diff\w*|delta\w*|δ\w*|dx|theta|θ|excess|ratio",
        in_printouts=r"terr\w*|diferen\w+|dtdx|gradient|t?old|t?prev\w*|t?init\w*|guess",
    ),
    Term(  # temperatures that are not the fin's
        "other",
        anywhere=r"t?amb|ambient|t?inf|fluid",
        in_lab_files=r"amb\w*|t?air|room|∞|umgebung\w*|cjc|dew\w*|setpoint",
    ),
    Term("other", in_lab_files=r"diameter|manomet\w+|width|thickness|volts?|voltage|current|power"),
    Term(
        "exact",
        anywhere=r"exact|analytic\w*|theor\w*|model|predicted",
        in_printouts=r"t?exa[ck]t\w*|t?ex|t?an|t?ana|t?anal[iyí]\w*|true|ref|reference",
    ),
    Term("time", in_lab_files=r"time\w*|date\w*|elapsed|millis|seconds?|minutes?|clock|epoch"),
    Term("time", in_lab_files=r"datum|zeit|uhrzeit|stunden?|minuten|sekunden?|temps|tempo|tiempo"),
    Term(
        "numerical",
        anywhere="numerical",
        in_printouts=r"t?num|t?num[eé]ri\w*|t?f[dve]m?|computed|calculated|approx\w*",
    ),
    Term("temp", anywhere=r"t|temp\w*|celsius|kelvin|fahrenheit", in_printouts="theta|θ|excess"),
    Term("other", in_printouts=r"q\w?|heat|flux|rate|loss|eta|efficiency|matrix|rhs|coef\w*|area|source|s[up]|a[wep]"),
    Term("time", in_printouts=r"iter\w*|it|sweep|step|time"),
    Term(
        "x",
        anywhere=r"x|z|pos\w*|dist|distance|loc\w*|radius",
        in_lab_files=r"dist\w*|abstand|afstand|entfernung|ort|absciss[ae]|axial|coord\w*",
        in_printouts=r"x\w|r|coord\w*",
    ),
    Term(  # numbers that only name or count the rows
        "label",
        anywhere="i|n|no|node|cell|cv|index|point",
        in_lab_files="nr|num|number|numero|idx|id|row|sample|station|scan|run|trial|unnamed|sweep|record|count|counter",
        in_printouts="j|nodes|cells",
    ),
    Term("status", in_lab_files="alarms?|status|state|flags?|events?|relay|duty|pwm|comments?"),
    Term("other", in_lab_files=r"area|speed|velocity|vitesse|flow|pressure|mass|flux|resistance|humidity|rh|batt\w*"),
)


def meaning_of(words: Sequence[str], *, in_printout: bool) -> Meaning:
    """What a name with these words, in small letters, says that its numbers are.

    >>> meaning_of(["theta"], in_printout=True), meaning_of(["theta"], in_printout=False)
    ('temp', 'other')
    """
    for term in TERMS:
        pattern = f"{term.anywhere}|{term.in_printouts if in_printout else term.in_lab_files}"
        if any(re.fullmatch(pattern, word) for word in words):
            return term.meaning
    return "unknown"
