"""What to change: sweep an input, rank the inputs, or find the value that gives a result."""

from fintui.features import Listing, Study

# fmt: off
STUDIES = [
    Study("sweep", "Show results for a range of values of any input.", ".study.sweep:sweep"),
    Study("rank", "Show which inputs change the heat loss most.", ".study.rank:rank"),
    Study("find", "Find the input value that gives a target result.", ".study.find:find"),
]
VIEWS = [
    Listing("sweep", "Chart", "Sweep", ".views:sweep"),
    Listing("sweep.table", "Table", "Results of the sweep", ".views:table", last=True),
    Listing("sweep.rank", "Rank", "Effect of each input on the result", ".views:ranking"),
    Listing("sweep.find", "Find", "The input value that gives the target", ".views:search"),
]
# fmt: on
