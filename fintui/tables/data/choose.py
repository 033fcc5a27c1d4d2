"""From a data file to readings along a fin, with an account of what was read."""

import numpy as np

from fintui.model.errors import InputError, about_file
from fintui.model.text import counted
from fintui.tables.data.along_rows import along_rows
from fintui.tables.data.averaged import averaged
from fintui.tables.data.columns import DataOptions
from fintui.tables.data.data_file import DataFile
from fintui.tables.data.result import Measured
from fintui.tables.data.rig import Rig, with_stated_unit
from fintui.tables.data.roles import Roles, understand


def measured(file: DataFile, options: DataOptions, rig: Rig) -> Measured:
    """The readings in a file."""
    with about_file(file.name):
        roles = understand(file, options)
    return measured_as(roles, file.name, options, rig)


def measured_as(roles: Roles, name: str, options: DataOptions, rig: Rig) -> Measured:
    """The readings in a table that is understood in this way."""
    table, rig = roles.table, with_stated_unit(rig, roles.table)
    with about_file(name):
        if roles.doubt:
            raise InputError(str(roles.doubt), roles.doubt.parameter)
        one_to_a_row = roles.x or (len(roles.sensors) == 1 and len(options.positions) == len(table.lines) > 1)
        if one_to_a_row:
            found = along_rows(roles, options, rig)
        else:
            found = averaged(roles, options, rig)
    order = np.argsort(found.x, kind="stable")
    account = (f"Read {counted(len(order), 'reading')} from {name} ({table.place}).", *found.account)
    return Measured(found.x[order], found.temp[order], account, (*roles.notices, *found.notices), found.log)
