"""The check of a student's own nodal temperatures."""

from fintui.features import Listing, Study

# fmt: off
STUDIES = [
    Study("check", "Find the mistake in your own nodal values.", ".study.check:check"),
]
VIEWS = [
    Listing("nodes.check", "Check my numbers", "Check of your own nodal values", ".views:mine"),
]
# fmt: on
