"""The Field tab, which only shows views."""

from fintui.kit.tab.workspace import Tab

TABS = [
    Tab(
        "field",
        keywords={
            "field": "2D, 2-D, contour, heat map, isotherms",
            "field.core": "radial, centre line, center line",
            "field.verdict": "1D, 1-D, 2D, 2-D, thick fin",
        },
    )
]
