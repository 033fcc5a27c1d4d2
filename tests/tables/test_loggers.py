"""Finding the table in what real instruments write. All the data here is made up."""

import numpy as np
import pytest
from pytest import approx

import fintui
from fintui.kit.readings import data_options, load_readings, rig_of
from fintui.model import progress
from fintui.tables.data.data_file import read_data
from fintui.tables.data.measured import readings_in
from fintui.tables.data.series import series_of
from tests.support.loggers import MAKERS, ROWS
from tests.support.readings import MM, RIG, TEMPS
from tests.support.tables import PLACES, as_bytes, codes, of_temps, profile, read, series, workbook


@pytest.mark.parametrize("maker", MAKERS)
def test_every_makers_layout_gives_the_same_readings_and_times(maker):
    file, options = read_data(as_bytes(MAKERS[maker]), "log"), data_options(**PLACES)
    found, whole = readings_in(file, options, rig_of(RIG)), series_of(file, options)
    assert (found.temp, found.notices) == (approx(TEMPS, abs=0.01), ())
    assert (whole.time, whole.notices) == (approx(2 * np.arange(ROWS), abs=1e-3), [])
    assert whole.temps == approx(np.tile(TEMPS, (ROWS, 1)), abs=0.021) and whole.positions * 1000 == approx(MM)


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
    found = read(workbook({"a": [[], [], *([None, None, *row] for row in profile(51))]}), x_column=3, temp_columns=[4])
    assert (found.temp.tolist(), found.account[-1]) == ([51, 30], "Used lines 4 to 5.")
