"""Short ways to read made-up files, and to make them, for the tests of the table readers."""

import io
from pathlib import Path

import numpy as np
import openpyxl
from scipy.io import savemat

from fintui.kit.readings import data_options, rig_of
from fintui.tables.data.data_file import read_data
from fintui.tables.data.measured import readings_in
from fintui.tables.data.roles import interpret
from fintui.tables.data.series import series_of
from tests.support.readings import MM, RIG

PLACES = {"positions": MM, "x_unit": "mm"}


def as_bytes(content):
    return content if isinstance(content, bytes) else content.encode()


def read(content, **how):
    options = data_options(**how)
    return readings_in(read_data(as_bytes(content), "log", options.sheet), options, rig_of(RIG))


def series(content, **how):
    return series_of(read_data(as_bytes(content), "log", how.get("sheet")), data_options(**how))


def codes(found):
    return [notice.code for notice in found.notices]


def roles_of(content, **how):
    roles = interpret(read_data(as_bytes(content), "log"), data_options(**how))
    return [roles.of(column) for column in roles.table.columns]


def of_temps(temps, heading="time,T1,T2"):
    return heading + "\n" + "".join(f"{i},{a:.3f},{b:.3f}\n" for i, (a, b) in enumerate(temps))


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


def noisy(level):
    return 22 + np.outer(level, [40, 10]) + np.random.default_rng(1).normal(0, 0.03, (len(level), 2))


def matlab(variables, **how):
    file = io.BytesIO()
    savemat(file, variables, **how)
    return file.getvalue()
