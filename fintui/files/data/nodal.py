"""A student's own nodal temperatures: any table that the reader takes, or just a column or a row of numbers."""

import re
from typing import NamedTuple

import numpy as np

from fintui.files.data.cells import is_temperature
from fintui.files.data.columns import DataOptions, choose_columns, choose_rows, choose_table, counts_rows
from fintui.files.data.data_file import read_data
from fintui.files.data.table import Array
from fintui.files.disk import encoding_of
from fintui.model import units
from fintui.model.errors import InputError
from fintui.model.text import quoted
from fintui.model.units import Unit

_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_MATLAB_SCALE = re.compile(r"1\.0e([-+]\d\d) \*")
_WRAPPING = re.compile(
    r"Columns? \d+( through \d+| and \d+)?:?|(np\.)?(float64|array)\(|^\s*\w+ =|[\[\]);,]", re.MULTILINE
)


class Nodal(NamedTuple):
    values: Array  # from base to tip, as written
    steps: Array  # the size of each one's last digit
    unit: Unit | None


def _as_column(data: bytes) -> tuple[bytes, float]:
    """A vector as MATLAB or Python prints it, one number to a line, and the common factor that MATLAB takes out."""
    text = data[:2_000_000].decode(encoding_of(data[:2_000_000]), errors="replace")
    scale = _MATLAB_SCALE.search(text)
    if scale or "Column" in text or text.count("[") == text.count("]") == 1:
        words = _WRAPPING.sub(" ", _MATLAB_SCALE.sub(" ", text)).split()
        if len(data) < 2_000_000 and words and all(re.fullmatch(_NUMBER, word) for word in words):
            return "\n".join(words).encode(), 10.0 ** int(scale[1]) if scale else 1.0
    return data, 1.0


def read_nodal(data: bytes, name: str, options: DataOptions) -> Nodal:
    data, scale = _as_column(data)
    file = read_data(data, name, options.sheet, single_column=True)
    try:
        table, _ = choose_table(file, options)
        plain = [column for column in table.columns if not counts_rows(column)] or table.columns
        x, (column, *others) = (
            (None, plain) if len(plain) == 1 and not options.temp_columns else choose_columns(table, options)
        )
        if others:
            raise InputError(
                "it has several columns that could be T; choose one with --temp-columns.", "data.temp_columns"
            )
        first, last = choose_rows(options.rows or ":", len(table.lines))
        lines, values = table.lines[first - 1 : last], column.values[first - 1 : last]
        gaps = [
            *lines[~np.isfinite(values)].tolist(),
            *(n for n, meant in table.notes.items() if meant and not options.rows),
        ]
        if gaps:
            raise InputError(f"line {min(gaps)} has no number for T, so the cells cannot be counted; mend that line.")
        unit = units.TEMPERATURE.find(options.temp_unit) if options.temp_unit else column.heading.unit
        if (unit or options.temp_unit) and not is_temperature(unit):
            raise InputError(f"{column.title} is not in a unit of temperature; give --temp-unit C, K or F.")
    except InputError as error:
        raise InputError(f"{quoted(name, 60)[1:-1]}: {error}", error.parameter) from None
    # Beyond the rows whose digits were counted, they are taken to be written alike.
    steps = np.pad(
        column.steps, (0, len(column.values) - len(column.steps)), constant_values=np.nanmedian(column.steps)
    )
    order = np.argsort(x.values[first - 1 : last], kind="stable") if x else slice(None)
    return Nodal(values[order] * scale, steps[first - 1 : last][order] * scale, unit)
