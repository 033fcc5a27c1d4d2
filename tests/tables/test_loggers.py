"""What real instruments write, stage by stage. All the data here is made up."""

import datetime
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from pytest import approx

import fintui
from fintui.features.lab.study.log_loading import load_log
from fintui.kit.readings import data_options, load_readings, rig_of
from fintui.model import progress
from fintui.tables.data.data_file import read_data
from fintui.tables.data.measured import readings_in
from fintui.tables.data.roles import interpret
from fintui.tables.data.series import series_of
from fintui.tables.data.time_axis import time_axis
from fintui.work.case_file import open_case
from tests.support.loggers import MAKERS, ROWS, each, log
from tests.support.readings import MM, RIG, TEMPS

PLACES = {"positions": MM, "x_unit": "mm"}


def as_bytes(content):
    return content if isinstance(content, bytes) else content.encode()


def read(content, **how):
    options = data_options(**how)
    return readings_in(read_data(as_bytes(content), "log", options.sheet), options, rig_of(RIG))


def series(content, **how):
    return series_of(read_data(as_bytes(content), "log"), data_options(**how))


def codes(found):
    return [notice.code for notice in found.notices]


def roles_of(content, **how):
    roles = interpret(read_data(as_bytes(content), "log"), data_options(**how))
    return [roles.of(column) for column in roles.table.columns]


def of_temps(temps, heading="time,T1,T2"):
    return heading + "\n" + "".join(f"{i},{a:.3f},{b:.3f}\n" for i, (a, b) in enumerate(temps))


@pytest.mark.parametrize("maker", MAKERS)
def test_every_makers_layout_gives_the_same_readings_and_times(maker):
    found, whole = read(MAKERS[maker], **PLACES), series(MAKERS[maker], **PLACES)
    assert (found.temp, found.notices) == (approx(TEMPS, abs=0.01), ())
    assert (whole.time, whole.notices) == (approx(2 * np.arange(ROWS), abs=1e-3), [])
    assert whole.temps == approx(np.tile(TEMPS, (ROWS, 1)), abs=0.021) and whole.positions * 1000 == approx(MM)


# The table


def test_the_separator_comes_from_the_rows_and_not_the_heading():
    table = read_data(MAKERS["PASCO GLX"], "log").tables[0]
    assert (table.place, len(table.lines), table.columns[5].heading.name) == ("tabs", ROWS, "Temperatur 5")
    found = read(MAKERS["numbered headings"], temp_columns="2,6", positions="0,0.1")
    assert found.temp == approx([TEMPS[0], TEMPS[4]]) and '"Sensor 1" and "Sensor 5", in °C' in found.source
    with pytest.raises(fintui.InputError, match=r"5 sensors .* but 4 positions"):
        read(MAKERS["PASCO GLX"], positions="0,0.1,0.2,0.3")


@pytest.mark.parametrize(
    "rows",
    [
        "x (mm)  T (C)   theory (C)\n50      70.55   71.5\n100             65.0\n150     60.42   61.0\n",
        "x(mm)      T  theory\n   50  70.55    71.5\n  100           65.0\n  150  60.42    61.0\n",
        "x(mm) T theory\n50 70.55 71.5\n100  65.0\n150 60.42 61.0\n",
        "x(mm) T theory\n50 70.55 71.5\n100 65.0\n150 60.42 61.0\n",  # nothing shows which is missing
    ],
)
def test_a_blank_among_spaces_keeps_its_column(rows):
    found = read(rows)
    assert (found.temp, codes(found)) == (approx([70.55, 60.42]), ["skipped-row"])


def test_padded_columns_with_decimal_commas_are_not_cut_at_the_commas():
    rows = "Time (s)  T1 (K)  T2 (K)  T3 (K)\n" + "".join(f"{i:<10}335,65  323,25  315,15\n" for i in range(12))
    assert read(rows, positions="0.1,0.2,0.3").temp == approx([62.5, 50.1, 42])


def test_notes_beside_the_headings_do_not_hide_them():
    assert read("x (mm),T,,Air,22\n50,62.5\n100,50.1\n").x.tolist() == [0.05, 0.1]


def test_a_blank_after_t_loses_no_reading():
    assert read("x (mm)  T (C)   theory\n50      70.55   71.5\n100     64.10\n").temp == approx([70.55, 64.1])


@pytest.mark.parametrize(
    ("heading", "early", "late"),
    [
        ("time,CH1,CH2,CH3", "{},60,50,", "{},60,50,40"),
        ("time,CH1,CH2,CH3", "{},60,,40", "{},60,50,40"),
        ("time;T1;T2;T3", "{};60;50", "{};60;50;40"),
        ("", "{},60,50", "{},60,50,40"),
        ("time   T1   T2   T3", "{:<6} 60        40", "{:<6} 60   50   40"),
        ("", "time={} A=60 B=50", "time={} A=60 B=50 C1=40"),
    ],
)
def test_a_sensor_that_joins_late_is_kept(heading, early, late):
    rows = [heading, *map(early.format, range(2500)), *map(late.format, range(2500, 3000))]
    assert read("\n".join(rows), positions="0.1,0.2,0.3").temp == approx([60, 50, 40])


def test_a_cut_first_line_and_two_glued_lines_are_left_out():
    rows = ["0.1,40", *(["60,50,40"] * 30), "60,560,50,40", *(["60,50,40"] * 5)]
    whole = series("\n".join(rows), positions="0.1,0.2,0.3", interval=1)
    assert whole.temps.tolist() == [[60, 50, 40]] * 35 and whole.time[-1] == 35


def test_a_refusal_does_not_blame_a_comma_that_is_not_there():
    with pytest.raises(fintui.InputError, match="3 values where 2 are expected from the headings"):
        read("x\tT\n0.1\t50.5\t3.5\n0.2\t40.5\t3.5\n")


@pytest.mark.parametrize(
    ("between", "cell"), [(",", "{:.2f} °C"), (" ", "{:.2f} °C"), (";", "{:.2f}C"), ("\t", "{:.2f}")]
)
def test_a_long_log_is_not_read_cell_by_cell(monkeypatch, between, cell):
    from fintui.tables.data import data_file, table_builder

    looked_at, careful = [], data_file.read_cell
    for module in (data_file, table_builder):
        monkeypatch.setattr(module, "read_cell", lambda *args: looked_at.append(args) or careful(*args))
    rows = [between.join([str(i), cell.format(60), cell.format(i / 100)]) for i in range(9000)]
    text = "\n".join(rows).replace(".", ",") if between == ";" else "\n".join(rows)
    assert read_data(text.encode(), "log").tables[0].columns[2].values == approx(np.arange(9000) / 100)
    assert len(looked_at) < 3 * 2100


@pytest.mark.parametrize("row", ["{} s 60.5 °C 50 °C", "{}s 60.5°C 50°C"])
def test_several_units_among_spaces_take_the_quick_way(monkeypatch, row):
    from fintui.tables.data import text_file

    rows = [row.format(i) for i in range(20)]
    found = text_file.find_layout(rows)
    monkeypatch.delattr(text_file, "words_of")
    assert found.cells(rows[3]) == ["3s", "60.5°C", "50°C"]


def test_another_unit_late_in_a_log_is_converted():
    rows = "".join(f"{i},{'212 °F' if i == 2900 else '50 °C'}\n" for i in range(3000))
    assert read_data(rows.encode(), "log").tables[0].columns[1].values[2899:2902] == approx([50, 100, 50])


def test_reading_reports_its_progress_and_can_be_stopped(home):
    (home / "log.csv").write_text(of_temps([(60, 50)] * 20_000))
    seen = []

    def watch(task, fraction):
        seen.append(fraction)
        if fraction > 0.5:
            raise KeyboardInterrupt

    with progress.watched_by(watch), pytest.raises(KeyboardInterrupt):
        load_readings(RIG, "log.csv", positions="0.1,0.2")
    assert len(seen) > 10 and seen == sorted(seen)


def workbook(sheets, hidden=()):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for row in rows:
            sheet.append(row)
    book.save("book.xlsx")
    return Path("book.xlsx").read_bytes()


def profile(temp):
    return [["x (m)", "T (C)"], [0.1, temp], [0.2, 30]]


def test_a_sheets_name_comes_before_its_number():
    book = workbook({"Notes": [["Made up"]], "1": profile(51), "2": profile(52)})
    assert [read(book, sheet=sheet).temp[0] for sheet in (1, 2, 3)] == [51, 52, 52]
    assert 'sheet "2"' in read(book, sheet=2).account[0]


def test_a_hidden_sheet_is_read_only_by_name():
    book = workbook({"Old": profile(51), "New": profile(52)}, hidden=["Old"])
    assert [read(book, sheet=sheet).temp[0] for sheet in (None, 1, "old")] == [52, 52, 51]
    with pytest.raises(fintui.InputError, match='hidden one, give --sheet "Old"'):
        read(workbook({"Notes": [["Made up"]], "Old": profile(51)}, hidden=["Old"]))


def test_a_sheet_with_no_temperatures_is_no_rival():
    log = [["Time", "CH1", "CH2"], *([2 * i, 60, 50] for i in range(12))]
    places = [["Sensor", "x (mm)"], [1, 100], [2, 200]]
    found = read(workbook({"Places": places, "Log": log}), positions="0.1,0.2")
    assert (found.temp.tolist(), codes(found)) == ([60, 50], [])
    with pytest.raises(fintui.InputError, match='"Log" and "Example"'):
        read(workbook({"Log": log, "Example": profile(51)}), positions="0.1,0.2")


def test_a_sheet_with_no_headings_is_not_passed_over_in_silence():
    found = read(workbook({"Mine": [[0.1, 55], [0.2, 40], [0.3, 35]], "Example": profile(51)}))
    assert codes(found) == ["several-tables"] and '"Mine"' in found.notices[0].message


def test_a_table_away_from_the_corner_of_its_sheet():
    found = read(workbook({"a": [[], [], *([None, None, *row] for row in profile(51))]}), x_column=1, temp_columns=[2])
    assert (found.temp.tolist(), found.account[-1]) == ([51, 30], "Used lines 4 to 5.")


# Roles and units


def test_each_column_gets_its_role():
    assert roles_of(MAKERS["BenchLink"]) == ["other", "time", *["sensor", "status"] * 5]
    assert roles_of("No,x (mm),T,± K\n1,50,62,0.5\n2,100,50,0.5\n") == ["other", "position", "sensor", "other"]
    switched = "".join(f"{i / 2},{60 + i % 3},{50 + i % 2},{i // 15}\n" for i in range(30))
    assert roles_of(switched) == ["time", "sensor", "sensor", "status"]
    assert read(switched, positions="0.1,0.2,-", rows="1:30").temp == approx([61, 50.5])


@pytest.mark.parametrize("heading", ["S (m²)", "Area", "X_Value", "Flow (l/min)", "Speed"])
def test_a_column_is_not_x_without_evidence(heading):
    with pytest.raises(fintui.InputError, match="no x; give --positions"):
        read(f"{heading},T (°C)\n0.01,31.5\n0.02,42.8\n0.03,54.1\n")


def test_time_is_not_x_when_one_sensor_is_chosen():
    with pytest.raises(fintui.InputError, match="--positions"):
        read(MAKERS["LabVIEW"], temp_columns="Untitled 2")


def test_a_guess_at_x_is_said_aloud():
    rows = "Entfernung,T\n0.1,50\n0.2,40\n"
    assert (codes(read(rows)), codes(read(rows, x_column=1))) == (["guessed-x"], [])


def test_a_heading_on_two_rows_and_a_sheet_of_something_else():
    rod = [["Speed (m/s)", 2.5, 1.5], ["Distance (m)", None, None], [0, 80, 85], [0.05, 70, 76], [0.1, 64, 71]]
    book = workbook({"Rod": rod, "Plate": [["P (W)", "S (m²)", "To (°C)"], [2, 0.004, 31.5], [4, 0.004, 42.8]]})
    with pytest.raises(fintui.InputError, match='"Rod" and "Plate"'):
        read(book)
    with pytest.raises(fintui.InputError, match="could each be T"):
        read(book, sheet="Rod")
    assert read(book, sheet="Rod", temp_columns=[3]).temp.tolist() == [85, 76, 71]


@pytest.mark.parametrize("mark", ["-9.9E+37", "+9.90000000E+37", "9999", "-127.00", "OPEN", "nan", ""])
def test_an_overload_is_a_dead_channel(mark):
    rows = "Time (s),T1 (C),T2 (C),T3 (C)\n" + "".join(f"{i},60,{mark},40\n" for i in range(14))
    for positions in ("0.1,0.2,0.3", "0.1,0.3"):
        found = read(rows, positions=positions)
        assert (found.x.tolist(), found.temp.tolist(), codes(found)) == ([0.1, 0.3], [60, 40], ["dead-channel"])


def test_a_k_for_the_type_of_thermocouple_is_asked_about():
    with pytest.raises(fintui.InputError, match="--temp-unit C or K"):
        read("x,Thermocouple (K)\n0.1,50\n0.2,40\n")


def test_rows_for_each_sensor_may_come_in_blocks_or_start_anywhere():
    blocks = "sensor,time,T\n" + "".join(f"{s},{t},{T}\n" for s, T in (("near", 60), ("far", 40)) for t in range(12))
    assert read(blocks, positions="0.1,0.2").temp.tolist() == [60, 40]
    heading, _, _, *rest = MAKERS["a row for each sensor"].splitlines()
    assert read("\n".join([heading, *rest]), **PLACES).temp == approx(TEMPS, abs=0.01)
    placed = "time,x (mm),T\n" + "".join(f"{t},100,60\n{t},200,40\n" for t in range(12))
    assert (read(placed).x.tolist(), read(placed).temp.tolist()) == ([0.1, 0.2], [60, 40])


def test_rows_for_each_sensor_keep_their_order_when_the_first_moment_is_cut():
    rows = [f"{t},{name},{temp}" for t in range(12) for name, temp in (("root", 60), ("mid", 50), ("end", 40))]
    assert read("\n".join(["time,sensor,T", *rows[1:]]), positions="0.1,0.2,0.3").temp.tolist() == [60, 50, 40]


@pytest.mark.parametrize("heading", ["Still air (C),Fan (C)", "Measured,T sim"])
def test_two_columns_that_may_each_be_t_are_asked_about(heading):
    with pytest.raises(fintui.InputError, match="could each be T"):
        read(f"x,{heading}\n0.1,60,50\n0.2,50,35\n")


def test_the_air_and_a_second_unit_are_not_asked_about():
    assert read("x,T (C),T (K),Still air (C)\n0.1,60,333.15,22\n0.2,50,323.15,22.5\n").temp.tolist() == [60, 50]


def test_distances_to_the_tip_are_not_taken_from_the_base():
    assert read("Distance to tip (mm),T\n300,62.5\n0,30.6\n").x == approx([0.05, 0.35])
    assert read("time,T_50mm,T_100mm\n0,60,50\n").x == approx([0.05, 0.1])
    with pytest.raises(fintui.InputError, match="give --positions"):
        read("time,T 50 mm from tip,T 100 mm from tip\n0,50,60\n")


def test_numbered_differences_are_not_temperatures():
    with pytest.raises(fintui.InputError, match="excess temperature"):
        read("time,dT1,dT2\n0,40,30\n", positions="0.1,0.2")


def test_a_minimum_alone_does_not_stand_for_a_sensor():
    with pytest.raises(fintui.InputError, match="4 sensors"):
        read("time,T1 min,T1 max,T2 min,T2 max\n0,59,61,49,51\n", positions="0.1,0.2")


@pytest.mark.parametrize(
    ("rows", "how", "first_run"),
    [
        ("x,T\n0.1,60\n0.2,50\nFan on\n0.1,45\n0.2,32\n", {}, "1:2"),
        ("Run,T1,T2\nstill,60,50\nfan,45,32\n", {"positions": "0.1,0.2"}, "1:1"),
    ],
)
def test_two_runs_are_not_mixed(rows, how, first_run):
    with pytest.raises(fintui.InputError, match="--rows"):
        read(rows, **how)
    assert read(rows, **how, rows=first_run).temp.tolist() == [60, 50]


def test_repeated_readings_are_one_run():
    assert read("x,T\n0.1,60\n0.2,50\n0.1,61\n0.2,49\n").temp.tolist() == [60, 61, 50, 49]
    assert read("Trial,T1,T2\n1,60,50\n2,61,49\n", positions="0.1,0.2").temp.tolist() == [60.5, 49.5]


def test_a_way_to_read_times_is_not_ignored_in_silence():
    assert codes(read("x,T\n0.1,60\n0.2,50\n", time_unit="ms")) == ["unused"]


@pytest.mark.parametrize("rows", [-1, {1: 2}, {1, 2}])
def test_rows_must_be_a_range(rows):
    with pytest.raises(fintui.InputError, match="not a range"):
        data_options(rows=rows)


def test_a_state_in_words_is_not_a_sensors_name():
    rows = "time,T,fan\n" + "".join(f"{t},50,{'on' if t < 20 else 'off'}\n" for t in range(40))
    assert roles_of(rows) == ["time", "sensor"]


@pytest.mark.parametrize("name", ["sensor1", "sensor"])
def test_a_sensors_raw_counts_are_not_the_names_of_sensors(name):
    counts = np.random.default_rng(2).normal(260, 4, 200).round()
    rows = f"time,{name},temp\n" + "".join(f"{t},{count:.0f},{20 + t / 10}\n" for t, count in enumerate(counts))
    assert roles_of(rows) == ["time", "other", "sensor"]


def test_runs_side_by_side_each_have_their_own_times():
    heading = ",".join(f"Time (s) Run #{n},T1 (°C) Run #{n},T2 (°C) Run #{n}" for n in (1, 2))
    rows = heading + "\n" + "".join(f"{i},60,50,{5 * i},45,35\n" for i in range(12))
    second = series(rows, positions="-,-,0.1,0.2")
    assert (second.time[1], second.temps[0].tolist()) == (5, [45, 35])
    with pytest.raises(fintui.InputError, match="different times"):
        series(rows, positions="0.1,-,-,0.2")


@pytest.mark.parametrize("heading", ["", "Time_0,Temp_0,Time_1,Temp_1\n", "Time,A,B,C\n"])
def test_sensors_that_are_read_in_turn_are_put_on_the_same_times(heading):
    rows = heading + "".join(f"{2 * i},{60 + i**2 / 10},{2 * i + 0.5},{30 - (2 * i + 0.5) / 5}\n" for i in range(30))
    assert roles_of(rows) == ["time", "sensor", "time", "sensor"]
    assert roles_of(rows, time_column="1") == ["time", "sensor", "other", "sensor"]
    found = series(rows, positions="0.1,0.2")
    assert found.time == approx(2 * np.arange(30)) and "interpolated" in found.account
    assert found.temps[1:, 1] == approx(30 - found.time[1:] / 5)


def test_sensors_with_letters_for_names_have_no_unit():
    found = read(
        "Time,A,B,C,D,E,F\n" + "".join(f"{i},80,70,60,50,40,30\n" for i in range(12)),
        positions="0,1,2,3,4,5",
        x_unit="cm",
    )
    assert found.temp.tolist() == [80, 70, 60, 50, 40, 30] and "in °C (no unit given)" in found.source


def test_a_sensor_that_rises_evenly_is_not_a_clock():
    rows = "".join(f"{2 * i},{60 + 2 * i},{20 + i}\n" for i in range(30))
    assert roles_of(rows) == ["time", "sensor", "sensor"]


def test_readings_along_a_fin_are_not_a_log():
    with pytest.raises(fintui.InputError, match=r'T along "x \(mm\)", and no times; use the steady fit'):
        series("x (mm),T\n0,80\n50,60\n100,50\n")


# The time axis


def seconds(heading, times, **how):
    rows = f"{heading};T1;T2\n" + "".join(f"{time};60;50\n" for time in times.split("|"))
    options = data_options(**how)
    return time_axis(interpret(read_data(rows.encode(), "log"), options), options).seconds.tolist()


@pytest.mark.parametrize(
    ("heading", "times", "expected"),
    [
        ("time (min)", "1|1.5|2", [0, 30, 60]),
        ("millis", "500|1500|2500", [0, 1, 2]),
        ("t", "10 s|20 s|1 min", [0, 10, 50]),
        ("Time", "23:59:30|00:00:00|00:00:30", [0, 30, 60]),
        ("Time", "20:00:00|02:00:00|08:00:00|14:00:00|20:00:00|02:00:00", [0, 21600, 43200, 64800, 86400, 108000]),
        ("Time", "12:59:00|12:59:30|1:00:00", [0, 30, 60]),
        ("Time", "11:59:30 AM|12:00:00 PM|1:00:00 PM", [0, 30, 3630]),
        ("Time", "23:00:00|25:00:00|49:00:00", [0, 7200, 93600]),
        ("Time", "59:58.5|59:59.5|00:00.5", [0, 1, 2]),
        ("Time (mm:ss)", "00:00|00:30|01:00", [0, 30, 60]),
        ("Time", "14:58|14:59|15:00", [0, 60, 120]),
        ("Date", "2024-02-28T12:00:00|2024-03-01T12:00:00", [0, 172_800]),
        ("Date", "31.12.2024 23:59|01.01.2025 00:01", [0, 120]),
        ("Date", "01/02/25 12:00|02/02/25 12:00", [0, 86_400]),
        ("Date", "02/01/25 12:00|02/02/25 12:00", [0, 86_400]),
        ("Date", "Fri Jan 31 23:59:59 2025|Sat Feb 1 00:00:01 2025", [0, 2]),
        ("Date;Time", "2025/01/31;10:00:00|2025/02/02;09:00:00", [0, 169_200]),
        ("hour;minute;second", "9;59;0|10;0;0|10;1;30", [0, 60, 150]),
        ("day;hour;minute", "31;23;59|1;0;0|1;0;1", [0, 60, 120]),
        ("minutes;seconds", "0;0|0.5;30|2;120", [0, 30, 120]),
        ("h;m;s", "9;59;0|10;0;0|10;1;30", [0, 60, 150]),
        ("Time (min);Time (s)", "0;50|1;0|1;10", [0, 10, 20]),
        ("timeMins", "1|1.5|2", [0, 30, 60]),
        ("millis()", "0|50|100", [0, 0.05, 0.1]),
        ("timestamp", "1738400000000|1738400000500", [0, 0.5]),
    ],
)
def test_times_go_on_across_the_hour_midnight_and_days(heading, times, expected):
    assert seconds(heading, times) == approx(expected, abs=1e-3)


@pytest.mark.parametrize(
    ("times", "unit", "expected"),
    [
        ("0|1000", "ms", 1),
        ("00:00|00:30", "s", 30),
        ("00:00|00:30", "min", 1800),
        ("1:30|2:00", "s", 30),
        ("0|0.000125", "days", 10.8),
    ],
)
def test_a_time_that_can_be_read_in_two_ways_is_asked_about(times, unit, expected):
    with pytest.raises(fintui.InputError, match="--time-unit"):
        seconds("time", times)
    assert seconds("time", times, time_unit=unit) == approx([0, expected], abs=1e-12)


def test_times_that_would_pass_a_day_may_be_milliseconds():
    with pytest.raises(fintui.InputError, match="--time-unit ms or s"):
        seconds("time", "900000|900050|900100")
    assert seconds("time", "900000|900050|900100", time_unit="ms") == approx([0, 0.05, 0.1])
    assert seconds("time", "0|50|100") == approx([0, 50, 100])


def test_a_clock_with_no_colons_is_not_taken_for_seconds():
    with pytest.raises(fintui.InputError, match="no colons; give --interval"):
        seconds("time", "120050|120055|120100|120105")


def test_durations_past_a_day_in_workbooks(home):
    hours = (23, 25, 49)
    book = workbook({"a": [["Time", "T1", "T2"], *([datetime.timedelta(hours=h), 60, 50] for h in hours)]})
    number = '<table:table-cell office:value-type="float" office:value="{}"/>'
    time = '<table:table-cell office:value-type="time" office:time-value="PT{}H00M00S"/>'
    rows = "".join(f"<table:table-row>{(time + 2 * number).format(h, 60, 50)}</table:table-row>" for h in hours)
    spaces = " ".join(f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table"))
    with zipfile.ZipFile(home / "book.ods", "w") as ods:
        ods.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        ods.writestr("META-INF/manifest.xml", "<manifest/>")
        ods.writestr(
            "content.xml", f'<office:body {spaces}><table:table table:name="a">{rows}</table:table></office:body>'
        )
    for content in (book, (home / "book.ods").read_bytes()):
        assert series(content, positions="0.1,0.2").time == approx([0, 7200, 93600])


def test_a_series_needs_times_that_go_forward():
    bare = log(each("T{n}", ","), "{T}", ",")
    with pytest.raises(fintui.InputError, match="--interval"):
        series(bare, **PLACES)
    chosen = series(bare, **PLACES, interval="0.5 min", rows="3:5")
    assert chosen.time.tolist() == [0, 30, 60] and "a row every 30 s" in chosen.account
    restarted = "time,T1,T2\n" + "0,60,50\n1,60,50\n2,60,50\n" * 2
    with pytest.raises(fintui.InputError, match=r"goes back in line 5.*--rows 1:3"):
        series(restarted, positions="0.1,0.2")
    coarse = "time,T1,T2\n" + "".join(f"10:00:{i // 2:02},60,50\n" for i in range(1, 12))
    assert series(coarse, positions="0.1,0.2").time == approx(np.arange(11) / 2)


def test_times_that_are_rounded_only_later_keep_their_start():
    times = [0, 0.1, 5, 6, 7, 8, 8, 9, 10]
    found = series("time,T1,T2\n" + "".join(f"{time},60,50\n" for time in times), positions="0.1,0.2")
    assert found.time == approx([0, 0.1, 5, 6, 7, 8, 8.5, 9, 10])


def test_a_log_has_gaps_for_missing_and_wild_values():
    temps = noisy(np.ones(30))
    temps[5, 0], temps[7, 1] = -127, 85
    found = load_log(series(of_temps(temps), positions="0.1,0.2"), {})
    assert (np.argwhere(np.isnan(found.temps)).tolist(), set(codes(found))) == ([[5, 0], [7, 1]], {"spikes"})


def test_a_wild_value_is_left_out_of_a_short_log_in_lists():
    temps = noisy(np.ones(30))
    temps[7, 1] = 85
    found = load_log((np.arange(30), temps), {"positions": [0.1, 0.2]})
    assert (np.argwhere(np.isnan(found.temps)).tolist(), codes(found)) == ([[7, 1]], ["spikes"])


def test_the_saved_settings_of_time_open():
    document = open_case(Path(__file__).parents[1] / "format-1-data.toml").document
    assert [document.setting(f"data.{name}") for name in ("time_column", "interval", "time_unit")] == [
        "clock",
        30,
        "ms",
    ]


# The steady stretches


def noisy(level):
    return 22 + np.outer(level, [40, 10]) + np.random.default_rng(1).normal(0, 0.03, (len(level), 2))


@pytest.mark.parametrize("rows", [None, "145:155", "149:151", "590:600"])
def test_the_crest_of_a_wave_is_not_steady(rows):
    wave = of_temps(noisy(1 + 0.5 * np.cos((np.arange(600) - 150) * 2 * np.pi / 450)))
    assert codes(read(wave, positions="0.1,0.2", rows=rows)) == ["not-steady"]


def test_the_shoulder_of_one_slow_wave_is_not_steady():
    wave = of_temps(noisy(0.6 + 0.3 * np.sin(np.arange(1500) * 2 * np.pi / 2500)))
    assert codes(read(wave, positions="0.1,0.2")) == ["not-steady"]


@pytest.mark.parametrize(("time_constants", "expected"), [(1.7, ["not-steady"]), (6, [])])
def test_a_warm_up_that_was_stopped_early_is_not_steady(time_constants, expected):
    level = -np.expm1(-np.linspace(0, time_constants, 1500))  # at 1.7, it is 18 % short of its end
    assert codes(read(of_temps(noisy(level)), positions="0.1,0.2")) == expected


@pytest.mark.parametrize(("above", "below"), [("Offset,0.2,0.1\n", ""), ("", "SD,0.5,0.5\n"), ("", ",60,50\n,1,1\n")])
def test_rows_round_a_short_log_are_not_averaged(above, below):
    rows = "".join(f"{i},60,50\n" for i in range(1, 5))
    assert read(f"No,T1,T2\n{above}{rows}{below}", positions="0.1,0.2").temp.tolist() == [60, 50]


def test_a_short_log_that_is_cut_off_does_not_drag_the_mean():
    found = read(of_temps([(60, 50)] * 7) + "7,60,5", positions="0.1,0.2")
    assert (found.temp.tolist(), codes(found)) == ([60, 50], ["spikes"])


def test_a_few_rows_that_differ_are_not_steady():
    assert codes(read(of_temps([(50, 40), (58, 48), (60, 50)]), positions="0.1,0.2")) == ["not-steady"]


def test_each_steady_state_is_offered():
    time = np.arange(3000)
    level = -np.expm1(-time / 100) + 0.6 * np.expm1(-np.maximum(time - 1500, 0) / 100)  # a fan starts half way
    text = of_temps(noisy(level))
    found = read(text, positions="0.1,0.2")
    assert np.array([state.means for state in found.log.states]) == approx(np.array([[62, 32], [38, 26]]), abs=0.2)
    other = found.notices[0].message.removesuffix(".").split()[-1]
    again = read(text, positions="0.1,0.2", rows=other)
    assert (codes(found), codes(again), again.temp) == (["several-states"], [], approx([38, 26], abs=0.2))
