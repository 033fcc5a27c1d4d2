"""Printouts that can be read in several ways: containers, rival columns, runs in time, and source code."""

import io
import json

import numpy as np
import pytest
from pytest import approx
from scipy.io import savemat

from fintui.model.errors import InputError
from fintui.model.message import for_app, message_of
from fintui.tables.data.options import DataOptions
from fintui.tables.printouts.nodal_values import read_nodal

X = np.linspace(0, 0.1, 6).round(2)


def exact(count):
    return 20 + 80 * np.cosh(1.5 * np.linspace(1, 0, count)) / np.cosh(1.5)


EXACT = exact(6).round(4)
MINE = (EXACT + np.linspace(0, 0.2, 6) ** 0.5).round(4)


def misfit(nodal):
    apart = np.abs(nodal.values - exact(len(nodal.values))).max()
    return apart if apart > 1e-4 else 0.0


def read(text, time=None, **options):
    return read_nodal(text.encode(), "mine.txt", DataOptions(**options), time=time, misfit=misfit)


def rows(grid, gap=" "):
    return "\n".join(gap.join(f"{value:.7g}" for value in row) for row in grid)


XS, TS = X.tolist(), MINE.tolist()
RECORDS = [{"x": x, "T": temp} for x, temp in zip(XS, TS, strict=True)]
CONTAINERS = [
    str({"input": {"base temp": 100, "k": 20}, "curve": {"x": XS, "y": TS}}),
    str({"y": MINE, "x": X}),
    json.dumps({"tip temperature": 54.2, "x": XS, "y": TS}, indent=2),
    str({"exact": {"x": XS, "T": EXACT.tolist()}, "mine": {"x": XS, "T": TS}}),
    str(RECORDS),
    json.dumps(RECORDS, indent=1),
    str(dict(zip(XS, TS, strict=True))),
    str({"x": dict(enumerate(XS)), "T": dict(enumerate(TS))}),
    f"Result(temp_base=100, x={XS}, y={TS})",
    f'Dict("x" => {XS}, "y" => {TS})',
    f"{{ x: {XS}, y: {TS} }}",
    f"  struct with fields:\n\n    x: {X}\n    y: {MINE}",
    f"$x\n[1] {rows([X])}\n\n$y\n[1] {rows([MINE])}",
]


@pytest.mark.parametrize("text", CONTAINERS)
def test_a_container_names_its_arrays_by_their_keys(text):
    found = read(text)
    assert (found.x, found.values) == (approx(X), approx(MINE))


@pytest.mark.parametrize("gap", [" ", "\t", ","])
@pytest.mark.parametrize("columns", [(X, MINE, EXACT), (X, EXACT, MINE), (X, MINE, EXACT, MINE - EXACT), (EXACT, MINE)])
def test_beside_the_exact_solution_the_other_column_is_checked(columns, gap):
    found = read(rows(np.transpose(columns), gap))
    assert found.values == approx(MINE) and "is the exact solution" in found.words


def test_two_columns_that_are_not_exact_get_a_question_in_the_apps_words():
    with pytest.raises(InputError) as refusal:
        read(rows(np.c_[X, MINE, MINE + 1]))
    assert "give Columns 2 for" in for_app(message_of(refusal.value), {"data.temp_columns": "Columns"})


def warm_up(count):
    """A made-up run by explicit steps: a row for every 50 s, from a level start."""
    temps, kept = np.array([100.0, *[20] * 5]), []
    for _ in range(count):
        kept.append(temps.round(3))
        for _ in range(10):
            temps[1:] += 0.3 * (np.diff([*temps, temps[-2]], 2) - 0.09 * (temps[1:] - 20))
    return 50.0 * np.arange(count), np.array(kept)


def lines(pattern, times, run):
    return "\n".join(pattern.format(t=t, row=rows([row]), array=row) for t, row in zip(times, run, strict=True))


TIMED = {
    "bare": lambda t, run: rows(np.c_[t, run]),
    "CSV": lambda t, run: "time,T1,T2,T3,T4,T5,T6\n" + rows(np.c_[t, run], ","),
    "t": lambda t, run: "t T1 T2 T3 T4 T5 T6\n" + rows(np.c_[t, run]),
    "minutes": lambda t, run: "t (min),T1,T2,T3,T4,T5,T6\n" + rows(np.c_[t / 60, run], ","),
    "arrays": lambda t, run: lines("t = {t} s, T = {array}", t, run),
    "titles": lambda t, run: lines("Time: {t} s\n{row}", t, run),
    "sentences": lambda t, run: lines("t = {t} s: {row}", t, run),
    "columns": lambda t, run: "x," + ",".join(f"t={each}" for each in t) + "\n" + rows(np.c_[X, run.T], ","),
    "long": lambda t, run: "time x T\n" + rows(np.c_[t.repeat(6), np.tile(X, len(t)), run.ravel()]),
}
UNTIMED = {
    "rows": lambda t, run: rows(run),
    "CSV rows": lambda t, run: rows(run, ","),
    "numpy": lambda t, run: str(run),
    "columns alone": lambda t, run: rows(run.T),
    "columns after x": lambda t, run: rows(np.c_[X, run.T]),
    "x above": lambda t, run: rows([X, *run]),
}


@pytest.mark.parametrize("count", [5, 30])
@pytest.mark.parametrize("style", [*TIMED, *UNTIMED])
def test_a_run_in_time_gives_its_last_profile(style, count):
    times, run = warm_up(count)
    found = read((TIMED | UNTIMED)[style](times, run))
    assert found.values == approx(run[-1]) and "took" in found.words.lower()


def test_rows_with_no_times_and_no_start_must_settle_or_else_get_a_question():
    run = warm_up(30)[1]
    assert read(rows(run[1:])).values == approx(run[-1])
    with pytest.raises(InputError, match="for the row at line 4"):
        read(rows(run[1:5]))


@pytest.mark.parametrize("style", TIMED)
def test_a_time_chooses_its_profile(style):
    times, run = warm_up(12)
    found = read(TIMED[style](times, run), time=100)
    assert (found.values, found.time) == (approx(run[2]), approx(100, rel=1e-5))
    with pytest.raises(InputError, match="nearest are at 100 s"):
        read(TIMED[style](times, run), time=110)


@pytest.mark.parametrize("heading", ["time T", "t T", "t (s),T_tip", "Time (s),Temperature", "iteration,T", None])
def test_one_nodes_history_is_refused(heading):
    times, run = warm_up(8)
    text = f"t = {times}\nT = {run[:, -1]}"
    if heading:
        text = heading + "\n" + rows(np.c_[times, run[:, -1]], "," if "," in heading else " ")
    with pytest.raises(InputError, match="history"):
        read(text)


PROGRAMS = [
    "n = 4;\nA = zeros(n);\nfor j = 1:n\n  A(j,j) = -2;\nend\nT = A\\b",
    "import numpy as np\nT = np.array([100, 60, 40, 30])\nfor i in range(3):\n    T[i] = T[i-1] / 2\nprint(T)",
    '#include <stdio.h>\nint main() {\n  double T[3] = {100, 60, 40};\n  printf("%f", T[1]);\n}',
    "A = [2 -1 0;\n-1 2 -1;\n0 -1 1];\nb = [100; 20; 10];\nT = A\\b\ndisp(T)",
]


@pytest.mark.parametrize("program", PROGRAMS)
def test_source_code_is_refused_unless_its_output_follows(program):
    with pytest.raises(InputError, match="source code, as in line"):
        read(program)
    assert read(f"{program}\n\n{MINE}").values == approx(MINE)


def test_output_may_quote_formulas_and_commands():
    assert read(f">> T = A\\b\nm = sqrt(hP/kA) = 15\nT = {MINE}\nq = M*tanh(mL)").values == approx(MINE)


def test_a_gap_in_x_is_not_passed_over_in_silence():
    found = read("x,T\n0.1,84.8\nn/a,64.9\n0.5,52.1\n0.7,44.5")
    assert found.x is None and "Left out x, since line 3" in found.words


def test_a_matlab_file_gives_its_vectors():
    file = io.BytesIO()
    savemat(file, {"x": X, "T": MINE, "k": 200.0})
    found = read_nodal(file.getvalue(), "mine.mat", DataOptions())
    assert (found.x, found.values) == (approx(X), approx(MINE))


@pytest.mark.parametrize("heading", ["x,T", "x (m),T (C)"])
def test_x_is_not_taken_for_an_empty_column_of_temperatures(heading):
    with pytest.raises(InputError, match="only like x"):
        read(f"{heading}\n0.1,\n0.3,\n0.5,\n0.7,\n")
