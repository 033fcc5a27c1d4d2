"""One known table in random layouts gives its own numbers or a question, and never other numbers. It is made up."""

import random
import re

import numpy as np
import pytest
from pytest import approx

import fintui
from fintui.kit.readings import data_options, rig_of
from fintui.tables.data.data_file import read_data
from fintui.tables.data.measured import readings_in
from fintui.tables.data.series import series_of
from fintui.work.disk import encoding_of
from tests.support.readings import MM, RIG, TEMPS
from tests.support.tables import matlab, workbook

FIN = rig_of(RIG)
SCALES = {"C": lambda c: c, "F": lambda c: c * 1.8 + 32, "K": lambda c: c + 273.15}
NAMES = ["T{}", "Temp {}", "Sensor {}", "CH{}", "Temperature_{}", "10{}", "Thermocouple {}"]
WITH_UNIT = ["{} ({})", "{} [°{}]", "{}/{}", "{}, °{} (S/N: 17)", "{} (deg {}) Run #1", "{} in °{}"]
ABOVE = ["Made-up run 3", "Date: 2025-02-01", "Interval|2", "Gain|1|1", "# 5 sensors, 2 s", "", "Operator|lab|Bench|4"]
BELOW = ["", "End of log", "Mean|44.3|44.3", "Stopped at 10:05"]
CLOCKS = {
    "Time (s)": lambda t: str(t),
    "Time (ms)": lambda t: str(1000 * t),
    "Time": lambda t: f"{(23 + (3590 + t) // 3600) % 24}:{(3590 + t) // 60 % 60:02}:{(3590 + t) % 60:02}",
    "Date": lambda t: f"2025-02-01T10:{t // 60:02}:{t % 60:02}",
}


def sensor_columns(rng, names, temps, scale=None):
    """Columns of cells, each with its heading and then a cell for a row of units."""
    scale, where = scale or rng.choice(list(SCALES)), rng.choice(["heading", "heading", "row", "cells", "nowhere"])
    form, number = rng.choice(WITH_UNIT), rng.choice(["{:.2f}", "{:.4f}", "{:.5e}"])
    columns = []
    for name, values in zip(names, temps, strict=True):
        cells = [number.format(SCALES[scale](value)) + (f" °{scale}" if where == "cells" else "") for value in values]
        columns.append(
            [form.format(name, scale) if where == "heading" else name, scale if where == "row" else "", *cells]
        )
    return columns


def written(rng, columns, headed=True):
    """The columns as a file, with any separator, decimal mark, encoding and line end, and notes round them."""
    separator = rng.choice([",", ";", "\t", " ", "aligned", "|"])
    rows = [list(row) for row in zip(*columns, strict=True)]
    rows = [row for row in rows[0 if headed else 2 :] if any(row)]
    if separator != "," and rng.random() < 0.4:
        rows = [[re.sub(r"(?<=\d)\.(?=\d)", ",", cell) for cell in row] for row in rows]
    if separator == "aligned":
        widths, align = [max(map(len, column)) + 2 for column in zip(*rows, strict=True)], rng.choice("<>")
        rows = [[f"{cell:{align}{width}}" for cell, width in zip(row, widths, strict=True)] for row in rows]
    elif separator != " ":
        always = rng.random() < 0.2
        rows = [[f'"{cell}"' if always or separator in cell else cell for cell in row] for row in rows]
    between = "" if separator == "aligned" else separator
    above, below = (
        [n.replace("|", between or " ") for n in rng.sample(notes, rng.randint(0, 2))] for notes in (ABOVE, BELOW)
    )
    text = rng.choice(["\n", "\r\n", "\r"]).join([*above, *map(between.join, rows), *below])
    return text.encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))


def shown(data):
    return data.decode(encoding_of(data))


def asked_or(read, *arguments):
    try:
        return read(*arguments)
    except fintui.InputError as error:
        assert ";" in str(error)  # a cause, and then a fix
        return None


@pytest.mark.slow
def test_a_log_in_any_layout():
    rng, answered = random.Random(17), 0
    for _ in range(200):
        count, name, clock = rng.choice([12, 30]), rng.choice(NAMES), rng.choice(list(CLOCKS))
        sensors = sensor_columns(rng, [name.format(n) for n in range(1, 6)], [[temp] * count for temp in TEMPS])
        if rng.random() < 0.4:
            rng.choice(sensors)[rng.randrange(3, count)] = rng.choice(["", "NaN"])
        columns = [[clock, "", *(CLOCKS[clock](2 * i) for i in range(count))], *sensors]
        if rng.random() < 0.3:
            columns.insert(0, ["Scan", "", *(str(i + 1) for i in range(count))])
        if rng.random() < 0.3:
            columns.insert(rng.randint(2, len(columns)), ["Alarm", "", *["0"] * count])
        data, options = written(rng, columns), data_options(positions=MM, x_unit="mm")
        file = asked_or(read_data, data, "log")
        if found := file and asked_or(readings_in, file, options, FIN):
            assert (found.x * 1000, found.temp) == (approx(MM), approx(TEMPS, abs=0.01)), shown(data)
            answered += 1
            if whole := asked_or(series_of, file, options):
                assert whole.time[-1] == approx(2 * count - 2, abs=1e-3), shown(data)
                assert np.nanmax(np.abs(whole.temps - TEMPS)) < 0.01, shown(data)
    assert answered > 140


def serial_lines(rng, name, scale):
    """What a serial monitor shows: labelled values, on one line or on a line each."""
    value = rng.choice(["{}={}", "{}: {}", "{} = {}", "{}:{}"]) + rng.choice(["{}", " {}", " °{}"])
    between, stamp = rng.choice([" ", ", ", "\t", " | ", "\n"]), rng.choice(["", "10:00:{:02}.125 -> "])
    lines = rng.sample(["Starting", "Found 5 sensors", ""], rng.randint(0, 2))
    for second in range(0, 30, 2):
        parts = [value.format(name.format(n), f"{SCALES[scale](T):.3f}", scale) for n, T in enumerate(TEMPS, 1)]
        lines += [stamp.format(second) + line for line in between.join(parts).split("\n")]
    return "\r\n".join(lines).encode()


def rows_for_each_sensor(rng, name, scale):
    """A row for each sensor and moment, with the columns in any order."""
    rows = [(2 * moment, n) for moment in range(15) for n in range(5)][rng.randrange(3) :]
    if rng.random() < 0.3:
        rows.sort(key=lambda row: row[1])
    columns = [
        ["Time (s)", "", *(str(time) for time, _ in rows)],
        [rng.choice(["Sensor", "Channel"]), "", *(name.format(n + 1).replace(" ", "_") for _, n in rows)],
        *sensor_columns(rng, [rng.choice(["Value", "Temperature"])], [[TEMPS[n] for _, n in rows]], scale),
    ]
    rng.shuffle(columns)
    return written(rng, columns)


@pytest.mark.slow
def test_a_log_that_is_not_in_columns():
    rng, answered = random.Random(19), 0
    for _ in range(100):
        write = rng.choice([serial_lines, rows_for_each_sensor])
        data = write(rng, rng.choice(NAMES[:5]), rng.choice(list(SCALES)))
        options = data_options(positions=MM, x_unit="mm")
        file = asked_or(read_data, data, "log")
        if found := file and asked_or(readings_in, file, options, FIN):
            assert (found.x * 1000, found.temp) == (approx(MM), approx(TEMPS, abs=0.01)), shown(data)
            answered += 1
    assert answered > 70


@pytest.mark.slow
def test_a_profile_in_any_layout():
    rng, answered = random.Random(18), 0
    for _ in range(600):
        unit, scale = rng.choice([("mm", 1), ("cm", 10), ("m", 1000)])
        x = [
            rng.choice(["x ({})", "Distance [{}]", "x/{}", "pos_{}"]).format(unit),
            "",
            *(f"{mm / scale:g}" for mm in MM),
        ]
        (temps,) = sensor_columns(rng, [rng.choice(["T", "Temperature"])], [TEMPS])
        gap = rng.choice([None, None, 1, 2, 3])
        if gap:
            temps[2 + gap] = ""
        extras = [
            ["theory", "", *(f"{temp + 1.5:.1f}" for temp in TEMPS)],
            ["No", "", *"12345"],
            ["Tag", "", "base", "near", "mid", "far", "tip"],
        ]
        columns = [x, temps, *rng.sample(extras, rng.randint(0, 2))]
        rng.shuffle(columns)
        data = written(rng, columns)
        file = asked_or(read_data, data, "lab")
        if found := file and asked_or(readings_in, file, data_options(), FIN):
            expected = [(mm, temp) for row, (mm, temp) in enumerate(zip(MM, TEMPS, strict=True)) if row != gap]
            assert np.transpose([found.x * 1000, found.temp]) == approx(np.array(expected), abs=0.01), shown(data)
            assert not gap or "skipped" in found.source, shown(data)
            answered += 1
    assert answered > 420


def log_that_changes_its_cells(rng):
    """From some row on, a separator becomes spaces, or is doubled, or is lost with its value."""
    separator, at, start = rng.choice("\t;,"), rng.randrange(5), rng.randrange(3, 38)
    change, stop = rng.choice(["spaces", "doubled", "lost"]), rng.choice([start + 1, 40])
    lines = [separator.join(["Time (s)", *(f"T{n}" for n in range(5))])] * rng.randrange(2)
    for row in range(40):
        cells = [str(2 * row), *map(str, TEMPS)]
        if start <= row < stop:
            left, right = cells[at : at + 2]
            cells[at : at + 2] = {"spaces": [f"{left}   {right}"], "doubled": [left, "", right], "lost": [left]}[change]
        lines.append(separator.join(cells))
    return "\n".join(lines).encode(), {"positions": MM, "x_unit": "mm", "rows": rng.choice([None, "30:40"])}


def log_with_its_time_anywhere(rng):
    columns = [["", "", *[str(temp)] * 30] for temp in TEMPS]
    columns.insert(rng.randint(0, 5), ["", "", *(f"{2.5 * row:.1f}" for row in range(1, 31))])
    zeros = ["0"] * rng.choice([0, 2, 25])
    columns = [[*column[:2], *zeros, *column[2:], *zeros] for column in columns]
    return written(rng, columns, headed=False), {"positions": MM, "x_unit": "mm"}


def runs_beside_another_length(rng):
    name = rng.choice(["Manometer (cm)", "Head_mm", "Depth, m", "Water height [cm]", "Gap/mm"])
    columns = [[name, "", "0.1", "0.2", "0.3"], *([f"T{n} (C)", "", *[str(T)] * 3] for n, T in enumerate(TEMPS))]
    return written(rng, columns), rng.choice([{"temp_columns": "T1"}, {"positions": MM, "x_unit": "mm"}])


def runs_down_columns(rng):
    runs = [["", "", *(f"{temp + 7 * run:.1f}" for temp in TEMPS)] for run in range(rng.randint(1, 3))]
    return written(rng, runs, headed=False), {"positions": "50:200:4,350", "x_unit": "mm", "temp_columns": "A"}


def sheet_with_a_margin(rng):
    margin = rng.randrange(4)
    rows = [["x (mm)", "T1", "T2"], *([mm, temp, temp + 9] for mm, temp in zip(MM, TEMPS, strict=True))]
    column = rng.choice([margin + 2, "BCDE"[margin]])
    return workbook({"a": [[None] * margin + row for row in rows]}), {"temp_columns": column}


def matlab_variables(rng):
    x = np.array(MM) / 1000
    variables = rng.choice([{"T": TEMPS, "x": x, "k": 121}, {"lab": {"x": x, "T": TEMPS}}, {"data": [x, TEMPS]}])
    return matlab(variables, do_compression=rng.random() < 0.5, oned_as=rng.choice(["row", "column"])), {}


@pytest.mark.slow
@pytest.mark.parametrize(
    "write",
    [
        log_that_changes_its_cells,
        log_with_its_time_anywhere,
        runs_beside_another_length,
        runs_down_columns,
        sheet_with_a_margin,
        matlab_variables,
    ],
)
def test_a_layout_that_invites_a_wrong_role(write):
    rng, answered = random.Random(20), 0
    for _ in range(60):
        data, how = write(rng)
        file = asked_or(read_data, data, "lab")
        if found := file and asked_or(readings_in, file, data_options(**how), FIN):
            known = dict(zip(MM, TEMPS, strict=True))
            assert found.temp == approx([known.get(round(1000 * x)) for x in found.x], abs=0.01), (data, how)
            assert len(found.x) == len(MM) or found.notices, (data, how)
            answered += 1
    assert answered > 20
