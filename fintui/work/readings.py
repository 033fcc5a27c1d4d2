"""The readings of a document, checked."""

from dataclasses import replace
from typing import NamedTuple

from fintui.model import units
from fintui.model.entry import Entry
from fintui.model.errors import InputError
from fintui.model.parameter import Parameter
from fintui.work.document import Document, Reading

POSITION = Parameter(
    "x", "x", "Distance of the sensor from the base", units.LENGTH, 0, 1e6, noun="position", example="50 mm"
)
TEMP = Parameter(
    "temp", "T", "Measured temperature", units.TEMPERATURE, -units.KELVIN, 1e5, noun="reading", example="62.5 °C"
)
PAST_THE_TIP = 1 + 1e-4  # a length in inches, rounded, may pass the tip by a hair


class ValidReading(NamedTuple):
    """A reading whose numbers have been checked, in m and °C."""

    row: int  # in the document, from 0
    x: float
    temp: float
    used: bool


def cell_key(row: int, part: str) -> str:
    """The name by which an error points to one cell of the readings. `part` is "x" or "temp"."""
    return f"reading.{row}.{part}"


def checked_readings(document: Document, length: float) -> tuple[list[ValidReading], list[InputError]]:
    """The valid readings in order of x, and what is wrong with the rest. A row that is half typed is neither."""
    valid, problems = [], []
    for row, reading in enumerate(document.readings):
        values = []
        for parameter, entry in ((POSITION, reading.x), (TEMP, reading.temp)):
            if entry.blank:
                continue
            try:
                values.append(entry.read(parameter))
            except InputError as error:
                problems.append(InputError(f"Row {row + 1}: {error}", cell_key(row, parameter.name)))
        if len(values) < 2:
            continue
        x, temp = values
        if x <= length * PAST_THE_TIP:
            valid.append(ValidReading(row, min(x, length), temp, reading.used))
        elif reading.used:
            beyond = f"Row {row + 1}: {reading.x.written()} is beyond the tip; check this x and the Length."
            problems.append(InputError(beyond, cell_key(row, "x")))
    return sorted(valid, key=lambda reading: reading.x), problems


def with_reading(document: Document, row: int, reading: Reading) -> Document:
    """The document with this reading in that row. Rows left blank at the end are dropped."""
    rows = list(document.readings)
    while len(rows) <= row:
        rows.append(Reading(Entry(""), Entry("")))
    rows[row] = reading
    while rows and not (rows[-1].x.text or rows[-1].temp.text):
        rows.pop()
    if not rows:
        return replace(document, readings=(), readings_source="")
    return replace(document, readings=tuple(rows))


def with_measurements(document: Document, x: list[float], temp: list[float], source: str) -> Document:
    """The document with these readings, in m and °C, in place of its own. `source` says where they came from."""
    rows = (
        Reading(Entry.of(at, units.LENGTH, digits=10), Entry.of(value, units.TEMPERATURE))
        for at, value in zip(x, temp, strict=True)
    )
    return replace(document, readings=tuple(rows), readings_source=source)
