"""Reports, as PDF, LaTeX or Markdown."""

from fintui.features import Study

# fmt: off
STUDIES = [
    Study("report", "Write a report: PDF, LaTeX or Markdown.", ".views.report:report"),
]
# fmt: on
