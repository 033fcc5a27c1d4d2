"""Refuses a case file that is past a limit, before the work that it would cause."""

import re

from fintui.model import limits
from fintui.model.errors import InputError
from fintui.work.document import Document, Entries
from fintui.work.settings import LISTS

# Nothing here is ever tried twice, and an unclosed string ends at once, so the time is in step with the text.
STRING_OR_COMMENT = re.compile(
    r'''"""(?:[^"\\]++|\\.|"(?!""))*+"{0,5}|"(?:[^"\\\n]++|\\.)*+"?'''
    r"""|'''(?:[^']++|'(?!''))*+'{0,5}|'[^'\n]*+'?|\#[^\n]*+""",
    re.DOTALL,
)
_BETWEEN_MARKS = re.compile(r"[^\[\]{}=,\n]+")
_LISTS = {*LISTS, "lab.fit", "data.temp_columns", "check.temp_columns", "app.guesses", "report.sections"}
_LARGEST_WHOLE_NUMBER = 10**400  # beyond any float, and Python refuses to print one that is much longer


def _too_deep(what: str) -> InputError:
    return InputError(
        f"{what} tables or lists nested too deep; the limit is {limits.CASE_FILE_NESTING} inside one another."
    )


def check_text(text: str) -> None:
    """Refuse long lines, long keys and deep brackets, on which the TOML reader is slow or fails."""
    for number, line in enumerate(text.split("\n"), 1):
        if len(line) > limits.CASE_FILE_LINE:
            raise InputError(f"Line {number} is too long; the limit is {limits.CASE_FILE_LINE:,} characters.")
    depth = 0
    bare = STRING_OR_COMMENT.sub(lambda found: "s" + "\n" * found[0].count("\n"), text)
    for number, line in enumerate(bare.split("\n"), 1):
        for bracket in re.findall(r"[\[\]{}]", line):
            depth += 1 if bracket in "[{" else -1
            if depth > limits.CASE_FILE_NESTING:
                raise _too_deep(f"Line {number} has")
        if len(line) > limits.CASE_FILE_KEY:
            _check_keys(line, number)


def _check_keys(line: str, number: int) -> None:
    for piece in _BETWEEN_MARKS.finditer(line):
        if piece[0].count(".") > limits.CASE_FILE_NESTING:
            raise _too_deep(f"Line {number} has a key whose dots make")
        if line.startswith("=", piece.end()) and len(piece[0].strip()) > limits.CASE_FILE_KEY:
            raise InputError(f"The key in line {number} is too long; the limit is {limits.CASE_FILE_KEY} characters.")


def check_data(value: object, depth: int = 0) -> None:
    """Refuse what the text alone did not show: depth made of headings and dotted keys, and keys in quotes."""
    if depth > limits.CASE_FILE_NESTING:
        raise _too_deep("It has")
    if isinstance(value, dict):
        if any(len(key) > limits.CASE_FILE_KEY for key in value):
            raise InputError(f"A key is too long; the limit is {limits.CASE_FILE_KEY} characters.")
        value = list(value.values())
    if isinstance(value, list):
        for inner in value:
            check_data(inner, depth + 1)
    elif isinstance(value, int) and abs(value) > _LARGEST_WHOLE_NUMBER:
        raise InputError("It has a number with hundreds of digits; correct that number.")


def check_document(document: Document) -> None:
    """Refuse more curves, entries, readings, steps or settings than fintui can show."""
    steps = document.lesson.steps if document.lesson else ()
    counts = [
        (len(document.kept), limits.KEPT_CURVES, "kept curves"),
        (len(document.snapshots), limits.REPORT_ENTRIES, "report entries"),
        (len(document.readings), limits.READINGS, "readings"),
        (len(steps), limits.LESSON_STEPS, "lesson steps"),
        (len(document.settings) + sum(len(step.set) for step in steps), limits.SETTINGS, "settings"),
    ]
    for count, limit, things in counts:
        if count > limit:
            raise InputError(f"It has {count:,} {things}, and the limit is {limit:,}; remove some.")
    _check_lists(document.settings)
    for step in steps:
        _check_lists(step.set)
        _check_lists(step.answer_with)
    for snapshot in document.snapshots:
        check_document(snapshot.work)


def _check_lists(settings: Entries) -> None:
    for name in sorted(settings.keys() & _LISTS):
        if (count := len(settings[name].items())) > limits.LIST_VALUES:
            raise InputError(f"{name} has {count:,} values, and the limit is {limits.LIST_VALUES:,}; remove some.")
