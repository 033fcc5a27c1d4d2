"""Checks a student's own nodal temperatures, and names the method or the mistake that gives them."""

import os
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any, get_args

import numpy as np

from fintui.features.check.study.chance import TooLittleEvidenceError
from fintui.features.check.study.comparison import CLOSE, EXACT, ROUNDED, TO_THE_DIGIT, Judgement, Submission
from fintui.features.check.study.diagnosis import held_to_the_case, judge
from fintui.features.check.study.explanations import Explanation, explain, method_in_words
from fintui.features.check.study.interpretation import Profile
from fintui.features.check.study.moment import judge_moment
from fintui.features.check.study.stepping import ExactMoment, Stepping, WarmUp
from fintui.kit.readings import data_options, require_no_options
from fintui.kit.study import require_true_or_false
from fintui.model import progress
from fintui.model.case import Case
from fintui.model.errors import InputError, NoAnswerError, Notice, about_file
from fintui.model.message import advice, join, message_of
from fintui.model.schemes import SCHEMES
from fintui.model.text import counted, printable
from fintui.model.units import System
from fintui.physics.arrays import Array
from fintui.physics.build import build_fin
from fintui.physics.traits import FORMULAS, Scope, Trait
from fintui.solver.exact import solve_exactly
from fintui.solver.notices import input_notices
from fintui.solver.solution import Result, require_case
from fintui.tables.data.data_file import MAX_MEGABYTES
from fintui.tables.data.options import DataOptions, unused_setting
from fintui.tables.data.text_file import WORKBOOK_MARKS
from fintui.tables.printouts.nodal_values import Nodal, nodal_of, read_nodal
from fintui.work.disk import explained, is_hidden, read_bytes, user_path
from fintui.work.document import SETTINGS

# The usual mistakes and the sound forms cover only these.
SCOPE = Scope(
    "The check",
    *(Trait.VARYING_SECTION, Trait.K_OF_T, Trait.H_OF_T, Trait.RADIATION, Trait.GENERATION, Trait.ABSORPTION),
    *FORMULAS,
)
DIVERGED = 1e9  # no temperature is this large, in any unit
FAILING = 0.02  # of the worst residual. A rounded constant leaves a smaller trace than this in every equation

# The ways to read data that a check never needs, each with the reason.
_NOT_NEEDED = {
    "positions": "the x of each node follows from the mesh, or from a column of x",
    "x_unit": "the unit of x follows from the length of the fin",
    **dict.fromkeys(["time_column", "time_unit", "interval"], "a check is of one set of temperatures"),
}
_HAVE_A_FACTOR = ("loss-term", "area-change", "source-term")
_ALLOWED_FOR: dict[str | None, str] = {
    TO_THE_DIGIT: "They agree in all the digits that you gave.",
    ROUNDED: "The small difference comes from a rounded constant or an unfinished iteration.",
    EXACT: "They are the exact solution, or very near to it.",
    CLOSE: "They are as near to the exact solution as a sound method's would be.",
}


@dataclass(frozen=True, eq=False)
class CheckedNodes:
    """The student's nodes beside the right ones, in m, °C and K.

    A `residual` is how far a node is from what its own equation makes it.
    """

    x: Array
    temp: Array
    expected: Array
    difference: Array
    residual: Array


@dataclass(frozen=True, eq=False)
class Check(Result):
    """The verdict on one set of nodal temperatures.

    `cause` is the first of `causes`, the mistakes that would give the numbers; None if none does.
    """

    verdict: str  # "match" or "mismatch"
    to_the_digit: bool  # a match that needed no allowance but for the digits given
    cause: str | None
    causes: tuple[str, ...]
    remark: str  # how the numbers were taken, and what a match allowed for
    cells: int
    max_difference: float
    failing_cells: tuple[int, ...]  # from 1
    nodes: CheckedNodes = field(repr=False)
    scheme: str  # one of the three, or "other"
    where: str | None  # "interior", "base" or "tip", if the numbers show where a mistake is
    factor: float | None  # by which a term is wrong
    method: str  # the scheme, its mesh and its rules, in words
    order: int | None  # of that method
    error: float  # the most by which right numbers of that method differ from exact, in K
    second_order_error: float  # and the same for the usual scheme on that mesh
    explanations: tuple[Explanation, ...]
    time: float | None  # the moment that the verdict is for, in s; None for the steady state
    _exact: Profile = field(repr=False)
    _in_each_system: dict[System, list[Explanation]] = field(repr=False)
    _centres: bool = field(repr=False)

    def explained(self, system: System) -> list[Explanation]:
        """The explanations, with their numbers in any system of units."""
        return list(self._in_each_system[system])

    def exact_temp(self, x: Array) -> Array:
        """The exact T at each x, in °C, for the problem that the verdict is for."""
        return self._exact.temp(x)

    @property
    def nodes_on_ends(self) -> bool:
        """Whether the first and last nodes are on the base and the tip, and not in the middles of cells."""
        return not self._centres


@dataclass(frozen=True)
class Marked:
    """One file of a folder. One that cannot be read has an `error` and no verdict."""

    file: str
    verdict: str | None = None
    cause: str | None = None
    causes: tuple[str, ...] = ()
    cells: int | None = None
    max_difference: float | None = None
    error: str | None = None
    scheme: str | None = None
    where: str | None = None
    factor: float | None = None


@dataclass(frozen=True, eq=False)
class FolderCheck(Result):
    """The verdict on each file of a folder."""

    results: tuple[Marked, ...]
    time: float | None = None


class Assignment:
    """The problem that was set: a case, in its steady state or at one `time` in s."""

    def __init__(self, case: Case, time: float | None = None, strict: bool = False) -> None:
        case.require_temperatures()
        SCOPE.require(build_fin(case).traits)
        self.case, self.time, self.strict = case, time, strict
        self.moment = None if time is None else ExactMoment(WarmUp.of(case, time))

    @cached_property
    def exact(self) -> Profile:
        """Its exact temperatures."""
        return self.moment or solve_exactly(self.case)

    def misfit(self, given: Nodal) -> float:
        """How far these numbers are from exact on their nearest reading, in K. Within their digits it is 0."""
        submission = Submission(self.case, given, self.exact)
        pairs = ((reading, submission.mesh(reading).exact) for reading in submission.likely_readings)
        return min((each.distance(exact) if each.misfit(exact) > 1 else 0.0 for each, exact in pairs), default=np.inf)

    def read(self, data: bytes, name: str, options: DataOptions) -> Nodal:
        """The temperatures in a file that are meant for this problem."""
        return read_nodal(data, name, options, time=self.time, misfit=self.misfit)


def check(
    case: Case,
    nodes: str | os.PathLike[str] | Iterable[Any] | Nodal,
    *,
    strict: bool = False,
    time: float | str | None = None,
    **how_to_read: Any,
) -> Check | FolderCheck:
    """Check nodal temperatures from base to tip: a list, a file, or a folder of files. Their number sets the mesh.

    The list may also be a pair (x, T), or an array with those two columns.
    Any sound method passes. With `strict`, only the case's own scheme and cells do.
    With a `time`, in s or as text such as "5 min", they are of that moment of a warm-up, and not of the steady state.

    >>> bar = Case(shape="custom", area=1, perimeter=1, length=1, k=10, h=250, base_temp=100, fluid_temp=20)
    >>> check(bar.replace(tip="adiabatic"), [64.23, 36.91, 26.50, 22.60, 21.30]).verdict
    'match'
    """
    require_case(case)
    require_true_or_false("strict", strict)
    task = Assignment(case, None if time is None else SETTINGS["check.time"].read(time), strict)
    options = data_options(**how_to_read)
    if isinstance(nodes, Nodal):
        require_no_options(how_to_read, "these numbers are already read")
        return _check(task, nodes)
    if not isinstance(nodes, str | os.PathLike):
        given = nodal_of(nodes, options, time=task.time, misfit=task.misfit)
        return _check(task, given, _unused(options, has_sheets=False))
    if not os.fspath(nodes).strip():
        raise InputError("The name of the file is empty; give a file or a folder of nodal temperatures.")
    path = user_path(nodes)
    if os.path.isdir(path):  # noqa: PTH112
        return _check_folder(task, path, options)
    return _check_file(task, path, options)


def _unused(options: DataOptions, has_sheets: bool) -> list[Notice]:
    """A warning for each way to read data that was given, and plays no part."""
    reasons = dict(_NOT_NEEDED)
    if not has_sheets:
        reasons["sheet"] = "these numbers are not in a workbook"
    return [unused_setting(f"data.{name}", why) for name, why in reasons.items() if getattr(options, name)]


def _check_file(task: Assignment, path: Path, options: DataOptions) -> Check:
    data = read_bytes(path, MAX_MEGABYTES, "data file")
    notices = _unused(options, has_sheets=data.startswith(WORKBOOK_MARKS))
    return _check(task, task.read(data, path.name, options), notices, path.name)


def _check_folder(task: Assignment, folder: Path, options: DataOptions) -> FolderCheck:
    with explained("read", folder):
        paths = sorted(path for path in folder.rglob("*") if path.is_file())
    paths = [path for path in paths if not is_hidden(path.relative_to(folder))]
    if not paths:
        raise InputError(f"There are no files in {printable(str(folder))}; put one file there for each student.")
    results = []
    for path in progress.track(paths, "Checking each file"):
        name = str(path.relative_to(folder))
        try:
            one = _check_file(task, path, options)
            verdict = one.verdict, one.cause, one.causes, one.cells, one.max_difference
            results.append(Marked(name, *verdict, scheme=one.scheme, where=one.where, factor=one.factor))
        except (InputError, NoAnswerError) as error:
            results.append(Marked(name, error=message_of(error)))
    has_sheets = any(path.suffix.lower() in (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".mat") for path in paths)
    notices = (*input_notices(task.case, steady=task.time is None), *_unused(options, has_sheets))
    return FolderCheck(task.case, task.case.per_width, notices, tuple(results), task.time)


def _judged(task: Assignment, given: Nodal, name: str) -> Judgement:
    try:
        return judge_moment(task.case, given, task.moment) if task.moment else judge(task.case, given)
    except TooLittleEvidenceError:
        values = given.values
        found = f"it has {counted(len(values), 'value')}, from {values[0]:g} to {values[-1]:g}, "
        with about_file(name):
            too_little = "which is too little to tell a right program from chance"
            has_decimals = np.abs(values - values.round(3)).max() > 1e-9
            fix = "; print T at every node" + (", on a finer mesh" if has_decimals else ", with four decimals")
            raise InputError(found + too_little + advice(fix) + ".") from None


def _check(task: Assignment, given: Nodal, notices: Iterable[Notice] = (), name: str = "The list") -> Check:
    case = task.case
    if np.abs(given.values).max() > DIVERGED:
        raise InputError(
            "These numbers are too large to be temperatures, so your solver diverged; check the signs of a_P and b."
        )
    with np.errstate(all="ignore"):  # wrong numbers may be anything, and so may the equations that are tried on them
        judgement = _judged(task, given, name)
        if len(given.values) == 1 and not judgement.match and SCHEMES[case.scheme].nodes_on_ends:
            scheme = SCHEMES[case.scheme].plural.capitalize()
            raise InputError(f"{scheme} need two values or more, and there is only one; give T at every node.")
        if task.strict:
            judgement = held_to_the_case(judgement, case)
        result = _result(task, judgement, given)
    return replace(result, warnings=(*result.warnings, *notices))


def _result(task: Assignment, judgement: Judgement, given: Nodal) -> Check:
    case = task.case
    reading, mesh, method, findings = judgement.reading, judgement.mesh, judgement.method, judgement.findings
    nodes, solved_by = _compared_nodes(judgement), method or judgement.shot
    causes = tuple(finding.cause for finding in findings)
    words = {system: [explain(each, judgement, case, system) for each in findings] for system in get_args(System)}
    factors = [finding.number for finding in findings if finding.cause in _HAVE_A_FACTOR]
    usual = Stepping(task.moment.problem, mesh.usual, mesh.edges).with_short_steps if task.moment else None
    if usual is None:
        usual = mesh.right_answer(mesh.usual)
    return Check(
        case=case,
        per_width=case.per_width,
        warnings=(*input_notices(case, steady=task.time is None), *_misplaced(judgement)),
        verdict="match" if judgement.match else "mismatch",
        to_the_digit=judgement.match == TO_THE_DIGIT,
        cause=next(iter(causes), None),
        causes=causes,
        remark=join(
            " ", filter(None, [given.words, reading.words, judgement.liberty, _ALLOWED_FOR.get(judgement.match)])
        ),
        cells=(reading.whole or reading.layout).cells,
        max_difference=float(np.abs(nodes.difference).max()),
        failing_cells=() if judgement.match else _failing(nodes.residual, reading.tolerance),
        nodes=nodes,
        scheme=method.interior.scheme if method else "other",
        where=judgement.where,
        factor=next((factor for factor in factors if factor is not None), None),
        method=method_in_words(judgement),
        order=solved_by.order if solved_by else None,
        error=float(np.abs(nodes.expected - mesh.fin.fluid_temp - mesh.exact).max()),
        second_order_error=float(np.abs(usual - mesh.exact).max()),
        explanations=tuple(words["si"]),
        time=task.time,
        _exact=task.exact,
        _in_each_system=words,
        _centres=reading.layout.centres,
    )


def _compared_nodes(judgement: Judgement) -> CheckedNodes:
    reading, mesh, method = judgement.reading, judgement.mesh, judgement.method
    right = judgement.expected
    # The equations of a moment need the step before it, which is not given.
    residuals = reading.excess - right if judgement.run else mesh.residuals(reading.excess, method or mesh.usual)
    fluid = mesh.fin.fluid_temp
    return CheckedNodes(reading.layout.nodes, reading.excess + fluid, right + fluid, reading.excess - right, residuals)


def _failing(residuals: Array, tolerance: Array) -> tuple[int, ...]:
    """The nodes whose equations fail, by more than the rounding of a node and its neighbours explains."""
    failing = np.abs(residuals) > np.maximum(2 * tolerance, FAILING * np.abs(residuals).max())
    return tuple((np.flatnonzero(failing) + 1).tolist())


def _misplaced(judgement: Judgement) -> list[Notice]:
    """A warning if the file's x are not those of the nodes that its temperatures belong to."""
    if judgement.reading.by_x is not False:
        return []
    places = "the positions of the nodes"
    if judgement.reading.layout.centres:
        places = "the centres of the cells"
    return [Notice("not-at-centres", f"Your x values are not {places}. The temperatures should be at those points.")]
