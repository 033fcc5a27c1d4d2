"""A column gets a role only with evidence for it. All the data here is made up."""

import struct
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import fintui
from fintui.kit.readings import data_options
from fintui.model import limits
from fintui.work.case_file import open_case
from tests.support.tables import codes, matlab, read, roles_of, series, workbook

THREE = {"positions": "0.1,0.2,0.3"}


def log_with(late_row, rows=40):
    return "".join((late_row if i >= rows - 10 else "{}\t60\t50\t40\t30").format(i) + "\n" for i in range(1, rows))


@pytest.mark.parametrize("rows", [40, 2100])
def test_spaces_may_take_the_place_of_a_tab(rows):
    found = read(log_with("{}    60\t50\t40\t30", rows), temp_columns="2:4", rows=f"{rows - 5}:", **THREE)
    assert (found.temp.tolist(), codes(found)) == ([60, 50, 40], [])


@pytest.mark.parametrize("late_row", ["{}\t50\t40\t30", "{}\t\t60\t50\t40\t30"])
def test_values_that_have_left_their_columns_are_skipped(late_row):
    found = read(log_with(late_row), temp_columns="2:4", rows="20:39", **THREE)
    assert found.temp.tolist() == [60, 50, 40] and "skipped-row" in codes(found)


def test_a_short_row_is_read_with_a_warning_only_if_it_is_used():
    log = log_with("{}\t60\t50\t40")
    assert [codes(read(log, temp_columns="B:D", rows=rows, **THREE)) for rows in ("1:20", "20:39")] == [
        [],
        ["uneven-rows"],
    ]


@pytest.mark.parametrize("name", ["Manometer height (cm)", "Sensor Depth (m)", "Head_mm", "Stroke length (mm)"])
def test_a_length_is_x_only_if_the_user_says_so(name):
    table = f"{name},T (°C)\n0.1,60\n0.2,50\n"
    with pytest.raises(fintui.InputError, match=r"--positions.*--x-column"):
        read(table)
    assert read(table, x_column="A", x_unit="m").x.tolist() == [0.1, 0.2]


def test_a_depth_in_a_dated_log_is_not_x():
    rows = "".join(f"2025-02-01 10:0{i}:00,60,0.1{i}\n" for i in range(9))
    assert roles_of("Date,Rod temp (C),Depth (m)\n" + rows) == ["time", "sensor", "other"]


@pytest.mark.parametrize("name", ["Distance/in from base", "x (in from base)", "Height above base (in)", "Length (in)"])
def test_a_unit_before_or_after_the_origin(name):
    assert read(f"{name},T\n1,60\n2,50\n").x == approx([0.0254, 0.0508])


@pytest.mark.parametrize("column", [3, "C", "c"])
def test_columns_have_the_numbers_and_letters_of_their_sheet(column):
    book = workbook({"a": [[None, "x", "T1", "T2"], [None, 0.1, 60, 45], [None, 0.2, 50, 35]]})
    assert read(book, temp_columns=column).temp.tolist() == [60, 50]


def test_rows_of_zeros_do_not_hide_the_time():
    found = series("0,0,0\n" * 4 + "".join(f"{4 + 2 * i},60,50\n" for i in range(30)), positions="0,0.1")
    assert (found.time[-1], found.temps.min(), codes(found)) == (58, 50, ["skipped-row"])


def test_the_time_may_come_last_and_a_warming_sensor_is_not_it():
    rows = "".join(f"{i + 1}\t{60 - 30 * 0.97**i:.2f}\t35.00\t{i:.4f}\n" for i in range(30))
    assert roles_of(rows) == ["other", "sensor", "sensor", "time"]


def test_runs_that_end_with_their_times_keep_them():
    rows = "T1,T2,Time (s),T3,T4,Time (s)\n" + "".join(f"60,50,{i},45,35,{5 * i}\n" for i in range(12))
    assert [series(rows, positions=x).time[1] for x in ("0,0.1,-,-", "-,-,0,0.1")] == [1, 5]


def test_positions_run_down_the_chosen_rows_of_a_run():
    runs = "1.5 3.0\n70 66\n60 55\n50 44\n22 22\n"
    with pytest.raises(fintui.InputError, match="may each be a run"):
        read(runs, rows="2:4", **THREE)
    assert read(runs, rows="2:4", temp_columns=2, **THREE).temp.tolist() == [66, 55, 44]


def test_one_column_with_a_range_of_positions():
    found = read("70.5\n60.5\n50.5\n", positions="0:100mm:3")
    assert (found.x.tolist(), found.temp.tolist()) == ([0, 0.05, 0.1], [70.5, 60.5, 50.5])


@pytest.mark.parametrize("text", ["0:1", "0:1:0.1", "50:150mm:3", "0:1:99999999"])
def test_a_doubtful_range_is_refused(text):
    with pytest.raises(fintui.InputError, match=r"start:stop:count|its own"):
        data_options(positions=text)


def test_tables_are_numbered_as_they_stand():
    tables = "Run,Volts,Ta,Tb\n1,20,61,23\n2,25,74,24\n\nRun,Gap_mm,T1,T2,T3\n1,20,70,60,50\n2,35,65,55,45\n"
    assert read(tables, table=2, rows="2:2", **THREE).temp.tolist() == [65, 55, 45]


def test_a_matlab_log_and_the_choice_of_a_variable():
    file = matlab({"t": np.arange(12) * 2.0, "T": [[60, 50]] * 12, "x": [0.1, 0.2], "temp": [55, 45]})
    assert series(file, sheet="T", positions="0,0.1").time[-1] == 22
    assert read(file, sheet="x").temp.tolist() == [55, 45]


def test_matlab_files_that_are_refused(monkeypatch):
    plain = matlab({"T": [60.0, 50.0]})
    monkeypatch.setattr(limits, "MATLAB_MEGABYTES", 1)
    for file, words in [
        (b"MATLAB 7.3 MAT-file".ljust(600), "-v7"),
        (plain[:-5], "damaged"),
        (plain.replace(struct.pack("=ii", 1, 2), struct.pack("=ii", 10**6, 10**6)), "at most 8,000,000 values"),
        (matlab({"T": np.zeros(200_000)}, do_compression=True), "at most 1 MB"),
        (matlab({"note": "made up"}), "no vector"),
    ]:
        with pytest.raises(fintui.InputError, match=words):
            read(file)


def test_a_date_far_beside_the_headings_does_not_hide_them():
    log = "%Time (min)\tTC 1\tTC 2\t\t\t2/1/2025\t4:30 PM\n" + "".join(f"{i}\t60\t50\n" for i in range(12))
    found = series(log, positions="0,0.1")
    assert (found.names, found.time[1]) == (["TC 1", "TC 2"], 60)


def test_a_saved_range_of_positions_opens():
    saved = open_case(str(Path(__file__).parents[1] / "format-1-positions.toml"))
    assert data_options(positions=saved.document.setting("data.positions")).positions[::30] == [0, 0.075, 0.15]
