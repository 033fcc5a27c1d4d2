"""How often `check` is right about the outputs of made-up students."""

import tempfile
from collections import Counter
from pathlib import Path

import fintui
from tests.support.students.mistakes import NAMED, NAMELESS
from tests.support.students.nonsense import KINDS, nonsense
from tests.support.students.outputs import output

MISTAKES = [*NAMED, *NAMED, *NAMELESS]


def output_for(seed):
    """Two outputs in five are right. The others take each mistake in turn."""
    group, place = divmod(seed, 5)
    return output(seed, None if place < 2 else MISTAKES[(3 * group + place - 2) % len(MISTAKES)])


def checked(student):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "mine.txt")
        path.write_text(student.text)
        return fintui.check(fintui.Case(**student.inputs), path)


def outcomes(student):
    """What became of one output, as words to count."""
    kind = "mistake" if student.mistake in NAMED else "nameless"
    yield kind if student.mistake else "right"
    try:
        result = checked(student)
    except fintui.InputError:
        yield "not read"
        return
    if not student.mistake:
        if result.verdict != "match":
            yield "accused"
        if student.scheme:
            yield from ["has a scheme", "scheme right" if result.scheme == student.scheme else "scheme wrong"]
    elif student.mistake in result.causes:
        yield from _about_a_named_mistake(student, result)
    elif result.causes:
        yield "named wrongly"
    else:
        yield "passed" if result.verdict == "match" else "no cause"


def _about_a_named_mistake(student, result):
    where, factor = student.planted.where, student.planted.factor
    yield "named"
    if result.cause == student.mistake:
        yield "named first"
    if where:
        yield from ["has a place", "place right" if result.where == where else "place wrong"]
    if factor is not None:
        near = result.factor is not None and abs(result.factor - factor) <= 0.02 * (abs(factor) or 1)
        yield from ["has a factor", "factor right" if near else "factor wrong"]


def counts(seeds):
    """The outcomes, counted for each mistake. Right outputs are under "none"."""
    found = {}
    for student in map(output_for, seeds):
        found.setdefault(student.mistake or "none", Counter()).update(outcomes(student))
    return found


def nonsense_counts(seeds):
    """What became of files that are no answer to their problem, counted for each kind."""
    found = {kind: Counter() for kind in KINDS}
    for file in map(nonsense, seeds):
        try:
            verdict = checked(file).verdict
        except fintui.InputError:
            verdict = "refused"
        found[file.kind].update(["files", verdict])
    return found


def total(found):
    return sum(map(Counter, found.values()), Counter())
