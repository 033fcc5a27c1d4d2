"""Every form of a file gives the same readings as a clean one. All the data here is made up."""

import random

import numpy as np
import openpyxl
import pytest
import xlwt
from odf import opendocument, table, text
from pytest import approx

import fintui
from fintui.kit.readings import load_readings
from tests.support.readings import FORMS, MM, RIG, TEMPS, lines, made_up_log


def read(home, content, **how):
    (home / "lab.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
    return load_readings(RIG, "lab.csv", **how)


def assert_clean(found):
    assert (found.x * 1000, found.temp, found.notices) == (approx(MM), approx(TEMPS), ())


@pytest.mark.parametrize("form", FORMS)
def test_every_form_reads_like_a_clean_file(home, form):
    assert_clean(read(home, FORMS[form]))


ROWS = [["Pin fin"], [], ["T (°C)", "x (mm)"], *map(list, zip(TEMPS, MM, strict=True))]


def write_xlsx(path, sheets=("Data",)):
    book = openpyxl.Workbook()
    book.active.append(["Notes only"])
    for name in sheets:
        sheet = book.create_sheet(name)
        for row in ROWS:
            sheet.append(row)
    book.save(path)


def write_xls(path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Data")
    for i, row in enumerate(ROWS):
        for j, cell in enumerate(row):
            sheet.write(i, j, cell)
    book.save(str(path))


def write_ods(path):
    book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Data")
    for row in filter(None, ROWS):
        sheet.addElement(line := table.TableRow())
        for cell in row:
            kind = {"valuetype": "string"} if isinstance(cell, str) else {"valuetype": "float", "value": cell}
            line.addElement(box := table.TableCell(**kind))
            box.addElement(text.P(text=str(cell)))
    book.spreadsheet.addElement(sheet)
    book.save(str(path))


@pytest.mark.parametrize("write", [write_xlsx, write_xls, write_ods])
def test_workbooks_are_known_by_their_content(home, write):
    write(home / "readings")
    assert_clean(load_readings(RIG, "readings"))


def test_two_sheets_of_readings_need_a_choice(home):
    write_xlsx(home / "runs.xlsx", ["Run 1", "Run 2"])
    with pytest.raises(fintui.InputError, match="--sheet"):
        load_readings(RIG, "runs.xlsx")
    assert_clean(load_readings(RIG, "runs.xlsx", sheet="run 2"))


@pytest.mark.parametrize(
    ("content", "flag", "how"),
    [
        (lines("{cm},{c}", "x,T"), "--x-unit .mm or cm", {"x_unit": "cm"}),
        (lines("{c},{m}"), "--x-column", {"x_column": 2}),
        (lines("{m},{k}", "x,T"), "--temp-unit K", {"temp_unit": "K"}),
        (lines("{m},{f}", "x,T"), "--temp-unit F", {"temp_unit": "F"}),
        (lines("{m},{c},{k}", "x,T1,T2"), "--temp-columns", {"temp_columns": "t1"}),
        (
            "Volts,T1,T2,T3,T4,T5,Tamb\n60," + ",".join(map(str, TEMPS)) + ",22",
            "--positions",
            {"positions": MM, "x_unit": "mm"},
        ),
        (lines("{i},{c}", "Sensor,T"), "--positions", {"positions": MM, "x_unit": "mm"}),
        (lines("{m},{c}", "x,T (mV)"), "--temp-columns", {"temp_columns": [2], "temp_unit": "C"}),
    ],
)
def test_doubt_names_the_flag_that_settles_it(home, content, flag, how):
    with pytest.raises(fintui.InputError, match=flag):
        read(home, content)
    assert_clean(read(home, content, **how))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (lines("{m}|{c}", "x|T", comma=True).replace("|", ","), "decimal comma"),
        ('x (mm),T\n"1,250",30\n100,50\n', "could be 1250"),
        (lines("{mm},{c}", "x (mm),Temperature rise (°C)"), "add the fluid temperature"),
        ("x,T\n", "no table of numbers"),
        (b"PK\x03\x04 and then nothing", "damaged"),
        (bytes(range(256)) * 4, "not text or a spreadsheet"),
        (lines("-{m},{c}", "x,T"), "negative"),
    ],
)
def test_what_cannot_be_read_is_refused_with_its_cause(home, content, words):
    with pytest.raises(fintui.InputError, match=words):
        read(home, content)


@pytest.mark.parametrize("row", range(5))
@pytest.mark.parametrize("bad", ["", "n/a", "#REF!", "5O.1"])
def test_a_spoilt_row_is_skipped_aloud(home, row, bad):
    found = read(home, lines("{mm},{c}", "x (mm),T").replace(str(TEMPS[row]), bad))
    assert found.temp == approx(np.delete(TEMPS, row))
    assert [notice.message for notice in found.notices] == [f"Skipped line {row + 2}, because x or T is not a number."]


def test_a_second_table_is_not_mixed_in(home):
    content = FORMS["clean"] + "\nRun 2\nx,T\n0.1,70\n0.2,60\n"
    first, second = read(home, content), read(home, content, table=2)
    assert (first.temp, second.temp, first.notices[0].code) == (approx(TEMPS), approx([70, 60]), "several-tables")


def test_a_file_past_the_limit_is_refused_unread(home):
    with (home / "huge.csv").open("wb") as file:
        file.truncate(100_000_001)
    with pytest.raises(fintui.InputError, match="100 MB"):
        load_readings(RIG, "huge.csv")


@pytest.mark.parametrize(
    "log", [made_up_log(), made_up_log(separator=";").replace(".", ","), made_up_log(300, " ")], ids="abc"
)
def test_a_log_is_averaged_over_its_steady_heated_stretch(home, log):
    found = read(home, log, positions=MM, x_unit="mm")
    assert found.temp == approx(TEMPS, abs=0.06)
    assert [notice.code for notice in found.notices] == ["dead-channel"] and "most steady" in found.account[-1]


def test_a_log_warns_of_a_stretch_that_is_not_steady(home):
    found = read(home, made_up_log(), positions="5cm,-,15cm", temp_columns="CH1,CH2,4", rows="500:600")
    assert found.x == approx([0.05, 0.15]) and [notice.code for notice in found.notices] == ["not-steady"]


def test_rows_are_counted_from_one_and_include_both_ends(home):
    log = "t (s),T at 50 mm,T at 10 cm\n0,10,1\n1,20,2\n2,40,4\n3,80,8\n"
    assert read(home, log, rows=(2, 3)).temp == approx([30, 3])


def test_a_sensor_that_drops_out_does_not_drag_the_mean(home):
    log = "time,T1,T2\n" + "".join(f"{i},{-127 if i == 9 else 60},40\n" for i in range(15))
    found = read(home, log, positions=[0.05, 0.1], rows="1:15")
    assert (found.temp, found.notices[0].code) == (approx([60, 40]), "spikes")


@pytest.mark.slow
def test_fuzzed_files_give_readings_or_a_message(home):
    rng, outcomes = random.Random(5), set()
    write_xlsx(home / "book")
    seeds = [form if isinstance(form, bytes) else form.encode() for form in FORMS.values()]
    seeds += [made_up_log(30).encode(), (home / "book").read_bytes()]
    pieces = [
        b",",
        b";",
        b"\t",
        b"\n",
        b'"',
        b" ",
        b"e999",
        b"-",
        b"\0",
        b"\xff",
        b"nan",
        b"mm",
        b":",
        b"9" * 400,
        b"(",
        b"T",
    ]
    for _ in range(1500):
        data = bytearray(rng.choice(seeds))
        for _ in range(rng.randint(1, 6)):
            at = rng.randrange(len(data) + 1)
            data[at : at + rng.choice([0, 1, 1, 9])] = rng.choice(pieces)
        try:
            found = read(home, bytes(data), **rng.choice([{}, {}, {"positions": MM, "x_unit": "mm"}, {"x_column": 1}]))
        except fintui.InputError:
            outcomes.add("refused")
        else:
            outcomes.add("read")
            assert np.isfinite(found.temp).all() and found.x.min() >= 0 and found.x.max() <= RIG.length
    assert outcomes == {"read", "refused"}


def test_a_note_under_the_heading_is_listed_as_skipped(home):
    assert "skipped line 2" in read(home, lines("TC{i},{m},{c}", "sensor,x,T\nAmbient,0,22")).account[-1]
