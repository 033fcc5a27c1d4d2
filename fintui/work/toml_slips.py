"""The slips that people make when they write TOML by hand, and the fix for each."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from fintui.model.errors import Notice
from fintui.model.text import printable, quoted

# Nothing here is ever tried twice, and an unclosed string ends at once, so the time is in step with the text.
STRING_OR_COMMENT = re.compile(
    r'''"""(?:[^"\\]++|\\.|"(?!""))*+"{0,5}|"(?:[^"\\\n]++|\\.)*+"?'''
    r"""|'''(?:[^']++|'(?!''))*+'{0,5}|'[^'\n]*+'?|\#[^\n]*+""",
    re.DOTALL,
)
_KEY_AND_VALUE = re.compile(r"\s*+([\w.]++)\s*+=\s*+(.+)")
_NUMBER = re.compile(r"[-+]?+(?:0|[1-9]\d*+)(?:\.\d++)?+(?:[eE][-+]?+\d++)?+")
# A value as a program would have it: before a semicolon, a last comma, or a comment in MATLAB or C.
_STATEMENT = re.compile(r"""("[^"]*+"|'[^']*+'|\[[^\]]*+\]|[^"'\[{;]+?)\s*+(;\s*+(?:[%#].*|//.*)?|,|(?<=\s)//.*)""")
_ESCAPES = {"t": "a tab", "n": "a new line", "r": "a return", "b": "a backspace", "f": "a new page", "e": "an escape"}
_KEEP_BACKSLASH = "put the text in single quotes, '…', or type each backslash twice"


class Slip(NamedTuple):
    """A line that the TOML reader refused, and the cause in the reader's words."""

    number: int
    line: str
    cause: str

    @classmethod
    def of(cls, text: str, error: str) -> "Slip":
        """The slip that the reader's error describes."""
        cause, _, place = error.rpartition(" (at ")
        lines = text.rstrip("\n").split("\n")
        number = len(lines)
        if found := re.match(r"line (\d+)", place):
            number = min(int(found[1]), number)
        return cls(number, lines[number - 1], cause)

    def explained(self) -> str:
        """A message with the line, the cause and the fix."""
        cause, fix = _cause_and_fix(self.line, self.cause[:1].lower() + printable(self.cause[1:200]))
        return f"Line {self.number}, {quoted(self.line)}, is not valid TOML: {cause}; {fix}."


def _cause_and_fix(line: str, cause: str) -> tuple[str, str]:
    if "overwrite" in cause or "twice" in cause:
        return "it is given twice", "remove one"
    if "\\" in line and any(word in cause for word in ("unescaped", "hex value", "escaped character")):
        return "in double quotes, a backslash starts a code", _KEEP_BACKSLASH
    usual = cause, 'write each line as key = value, such as length = "150 mm"'
    found = _KEY_AND_VALUE.fullmatch(line.rstrip())
    if not found or found[2].startswith(("#", '"""', "'''")):
        return usual
    key, value = found.groups()
    if len(value) < 200 and (statement := _STATEMENT.fullmatch(value)):
        return f"a line does not end with {quoted(statement[2])}", f"write {key} = {_as_toml(statement[1])}"
    if value[0] not in "\"'[{":
        return "text and units need quotes", f"write {key} = {_as_toml(value.partition('#')[0].strip())}"
    quotes = re.sub(r"\\.", "", value).count(value[0])
    if value[0] == '"' and quotes > 2:
        return "a quote inside the text ends it", 'type each inner quote as \\"'
    if value[0] == "'" and quotes > 2:
        return "an apostrophe inside the text ends it", "put three apostrophes at each end of the text"
    if value[0] in "\"'" and quotes == 1:
        return "the text has no closing quote", f"end it with {value[0]}, or use three at each end for several lines"
    return usual


def _as_toml(value: str) -> str:
    if _NUMBER.fullmatch(value) or value.startswith(("'", '"', "[")):
        return printable(value)
    if "\\" in value or '"' in value:
        return f"'{quoted(value, 60)[1:-1]}'"
    return quoted(value, 60)


def stray_backslashes(text: str) -> Iterator[Notice]:
    """A warning for each text in which valid TOML has taken a backslash of LaTeX, or of a path, for a code."""
    if "\\" not in text:
        return
    for string in STRING_OR_COMMENT.finditer(text):
        if not string[0].startswith('"'):
            continue
        is_path = re.search(r'file"?\s*=\s*$', text[max(string.start() - 20, 0) : string.start()])
        for escape in re.finditer(r"\\(.)([a-z]*+)", string[0]):
            code, rest = escape.groups()
            # A save writes \n before any word, so that one takes more evidence.
            is_latex = rest in ("u", "abla", "eq") and "$" in string[0] if code == "n" else len(rest) > 1
            if code in _ESCAPES and (is_path or is_latex):
                line = text.count("\n", 0, string.start() + escape.start()) + 1
                read_as = f"{_ESCAPES[code]} and {quoted(rest)}" if rest else _ESCAPES[code]
                words = f"In line {line}, {quoted(escape[0])} is read as {read_as}; {_KEEP_BACKSLASH}."
                yield Notice("stray-backslash", words)
                break
