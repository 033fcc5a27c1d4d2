"""Every form of a file gives the same readings as a clean one. All the data here is made up."""

import random

import numpy as np
import openpyxl
import pytest
import xlwt
from odf import opendocument, table, text
from pytest import approx

import fintui
from fintui.studies.readings import obtain

RIG = fintui.Case(diameter=0.01, length=0.35, k=121, h=5, base_temp=80, fluid_temp=22)
MM, TEMPS = [50, 100, 150, 200, 350], [62.5, 50.1, 42.0, 36.3, 30.6]


def lines(form, heading=None, end="\n", comma=False):
    def row(i, mm, temp):
        line = form.format(
            i=i, m=mm / 1000, cm=mm / 10, mm=mm, c=temp, k=round(temp + 273.15, 2), f=round(temp * 1.8 + 32, 2)
        )
        return line.replace(".", ",") if comma else line

    rows = [row(i, mm, temp) for i, (mm, temp) in enumerate(zip(MM, TEMPS, strict=True), 1)]
    return end.join([heading] * bool(heading) + rows) + end


def read(home, content, **how):
    (home / "lab.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
    return obtain(RIG, "lab.csv", **how)


def assert_clean(found):
    assert (found.x * 1000, found.temp, found.notices) == (approx(MM), approx(TEMPS), ())


FORMS = {
    "clean": lines("{m},{c}", "x,T"),
    "no heading": lines("{m} {c}"),
    "no heading, numbered": lines("{i}\t{m}\t{c}"),
    "semicolons": lines("{cm};{c}", "Versuch 3;\r\n;\r\nPosition [cm];Temperatur [°C]", "\r\n", comma=True).encode(
        "cp1252"
    ),
    "quoted decimal commas": lines('"{m}"|"{c}"', "x|T", comma=True).replace("|", ","),
    "spaces and decimal commas": lines("{m}   {c}", "x T", comma=True),
    "sep line": lines("{mm};{c}", "sep=;\nx/mm;T/°C"),
    "utf-16, kelvin, T first": lines("{k}\t{cm}", "T (K)\tx (cm)", "\r\n").encode("utf-16"),
    "bare carriage returns": lines("{mm},{f}", "x_mm,temp_F", "\r"),
    "units row": lines("{mm}\t{k}\t", "Distance\tTemp\t\nmm\tK\t"),
    "units in cells": lines("{mm} mm, {c} °C"),
    "units in cells, spaces": lines("{c} C {cm} cm"),
    "spaced headings": lines("{mm} {c}", "x (mm) T (C)"),
    "labels and extras": lines("TC{i},{mm},{c},0.5,22", "sensor,x in mm,T,± K,ambient T"),
    "index": lines("{i},{m},{c}", ",x,T"),
    "notes": lines("{m},{c}", "Group 3, 2024\nAmbient,22\n\n# by hand\nx,T") + "\nMean,44.3\nDone at 3 pm, fan off\n",
    "mis-decoded degree": lines("{mm},{f}", "x (mm),T (Â°F)"),
    "markdown": lines("| {mm} | {c} |", "| x (mm) | T (°C) |\n|---|---|"),
    "in rows": "x (mm)," + ",".join(map(str, MM)) + "\nT (°C)," + ",".join(map(str, TEMPS)),
    "in rows, named sensors": "Sensor;A;B;C;D;E\nT;" + ";".join(map(str, TEMPS)) + "\nx [mm];" + ";".join(map(str, MM)),
    "in rows, bare": " ".join(str(mm / 1000) for mm in MM) + "\n" + " ".join(map(str, TEMPS)),
    "line breaks in cells": lines('"TC\n{i}",{mm},{k}', 'sensor,"x\n(mm)","Temperature\r\n(K)"'),
    "labels that sound like time": lines("second run {i},{m},{c}", "sensor,x,T"),
    "from the tip": "Distance from tip (mm),T\n"
    + "".join(f"{350 - mm},{c}\n" for mm, c in zip(MM, TEMPS, strict=True)),
    "relative x": "x/L,Fin temperature in air (°C)\n"
    + "".join(f"{mm / 350},{c}\n" for mm, c in zip(MM, TEMPS, strict=True)),
    "backwards": "x,T\n" + "".join(reversed(lines("{m},{c}").splitlines(True))),
}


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
    assert_clean(obtain(RIG, "readings"))


def test_two_sheets_of_readings_need_a_choice(home):
    write_xlsx(home / "runs.xlsx", ["Run 1", "Run 2"])
    with pytest.raises(fintui.InputError, match="--sheet"):
        obtain(RIG, "runs.xlsx")
    assert_clean(obtain(RIG, "runs.xlsx", sheet="run 2"))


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
        (lines("{mm},{c}", "x (mm),Temperature rise (°C)"), "add the fluid's temperature"),
        ("x,T\n", "no table of numbers"),
        (b"PK\x03\x04 and then nothing", "damaged"),
        (bytes(range(256)) * 4, "neither text nor"),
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
    assert [notice.message for notice in found.notices] == [f"Skipped line {row + 2}, for want of a number for x or T."]


def test_a_second_table_is_not_mixed_in(home):
    content = FORMS["clean"] + "\nRun 2\nx,T\n0.1,70\n0.2,60\n"
    first, second = read(home, content), read(home, content, table=2)
    assert (first.temp, second.temp, first.notices[0].code) == (approx(TEMPS), approx([70, 60]), "several-tables")


def test_a_file_past_the_limit_is_refused_unread(home):
    with (home / "huge.csv").open("wb") as file:
        file.truncate(100_000_001)
    with pytest.raises(fintui.InputError, match="100 MB"):
        obtain(RIG, "huge.csv")


def made_up_log(rows=3000, separator="\t"):
    """At room temperature, then heated to TEMPS, then switched off; the last channel is dead."""
    time = np.arange(rows) / rows
    level = np.where(time < 0.8, -np.expm1(-np.maximum(time - 0.15, 0) / 0.05), np.exp((0.8 - time) / 0.1))
    temps = 22 + np.outer(level, np.array(TEMPS) - 22) + np.random.default_rng(0).normal(0, 0.05, (rows, 5))
    body = (
        separator.join([f"{10 + i // 3600}:{i // 60 % 60:02}:{i % 60:02}", *(f"{t:.2f}" for t in row), "-127.00"])
        for i, row in enumerate(temps)
    )
    return "\n".join([separator.join(["Time", *(f"CH{n}" for n in range(1, 7))]), *body])


@pytest.mark.parametrize(
    "log", [made_up_log(), made_up_log(separator=";").replace(".", ","), made_up_log(300, " ")], ids="abc"
)
def test_a_log_is_averaged_over_its_steady_heated_stretch(home, log):
    found = read(home, log, positions=MM, x_unit="mm")
    assert found.temp == approx(TEMPS, abs=0.06)
    assert [notice.code for notice in found.notices] == ["dead-channel"] and "steadiest" in found.account[-1]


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
