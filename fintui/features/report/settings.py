"""The settings of the report feature, as a case file saves them."""

from fintui.model.parameter import Parameter

# fmt: off
SETTINGS = [
    Parameter(
        "report.standard", "Standard", "Whether the standard sections come before the entries", default="yes",
        choices={"yes": "", "no": ""}, aliases={"true": "yes", "false": "no"},
    ),
    Parameter("report.sections", "Sections", "The report's sections in their order, with commas between"),
    Parameter("report.date", "Date", "The report's date, as text; if empty, the day that it is written"),
    Parameter("report.discussion", "Discussion", "Your own text for the report"),
    # Earlier releases kept an entry's result in these. See `result_of` in views/entries.py.
    Parameter("data.result", "Result", "In an old report entry: what was found from a whole log"),
    Parameter("data.chart", "Chart", "In an old report entry: the points of a log's chart"),
    Parameter("check.name", "Name", "In an old entry, with _N after it: the file whose values are in pasted_N"),
]
# fmt: on
