"""The role and the unit of each column. All the data here is made up."""

import numpy as np
import pytest
from pytest import approx

import fintui
from fintui.kit.readings import data_options
from tests.support.loggers import MAKERS
from tests.support.readings import TEMPS
from tests.support.tables import PLACES, codes, read, roles_of, series, workbook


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
    rows = "Stelle,T\n0.1,50\n0.2,40\n"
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
