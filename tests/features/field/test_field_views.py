"""The 2-D views, and the contours and wide tables that they need."""

import numpy as np
import pytest

import fintui
from fintui.blocks.view import Axis, Column, Heatmap, Table, View
from fintui.kit.catalog import build
from fintui.kit.context import Context
from fintui.model.parameter import Entry
from fintui.render.terminal.heatmap import draw_heatmap
from fintui.render.terminal.page import Page
from fintui.render.terminal.theme import Theme
from fintui.work.document import Document

PLATE = fintui.Case(
    shape="plate", length=0.5, thickness=1, k=200, h=100, base_temp=120, fluid_temp=20, scheme="finite-difference"
)


def texts(lines):
    return ["".join(part.text for part in line) for line in lines]


def matrix(count):
    return Table([Column("i", [1, 2]), *(Column(f"c{j}", np.array([j, j + 0.5])) for j in range(count))], matrix=1)


def view_of(name, **parts):
    document = Document(Document.of(PLATE).entries, {"field.grid": Entry("10x4")}, **parts)
    return build(name, Context(document, "si"))


def test_a_contour_is_drawn_where_the_field_has_its_value():
    xs, ys = np.array([0.0, 100]), np.array([-1.0, 1])
    heatmap = Heatmap(Axis("x"), Axis("y"), Axis("T"), xs, ys, np.array([xs, xs]), contours=[25])
    rows = [row[4:] for row in texts(draw_heatmap(heatmap, 45, 15, Theme("none", True), None))[2:13]]
    assert [row.find("|") for row in rows] == [10] * 5 + [-1] + [10] * 5 and "25" in rows[5][8:13]


def test_a_wide_table_shows_every_column_whole_beside_its_labels():
    page, seen = Page(View([matrix(40)]), 40, 10, Theme("none")), set()
    for left in range(0, page.full_width, 12):
        *_, headings, _, row = (line.split() for line in texts(page.lines(left=left)))
        assert row == ["2", *(f"{name[1:]}.5" for name in headings[1:])]
        seen |= set(headings[1:])
    assert len(seen) == 40


@pytest.mark.parametrize(("count", "widths"), [(11, [12]), (21, [12, 11]), (81, [12])])
def test_a_matrix_is_whole_split_or_thinned_on_paper(count, widths):
    panels = matrix(count).in_panels(11)
    assert [len(panel.columns) for panel in panels] == widths
    assert (panels[0].columns[1].name, panels[-1].columns[-1].name) == ("c0", f"c{count - 1}")


def test_the_nodes_export_as_a_matrix():
    x, *columns = view_of("field.nodes").table.columns
    assert list(x.cells) == pytest.approx(range(0, 501, 50))
    assert pytest.approx(fintui.field(PLATE, "10x4").temp) == np.array([column.cells for column in columns]).T


def test_each_kept_curve_has_its_line_and_its_row():
    view = view_of("field.theory", kept=tuple(Document.of(PLATE.replace(h=h)).entries for h in (400, 100, 4)))
    assert [series.name for series in view.figure.series] == ["Biot 0.01", "Biot 0.25", "Biot 1", "1-D"]
    assert next(block for block in view.blocks if isinstance(block, Table)).length == 3
