"""The views of a run in time: for any fin, on any screen, and in files."""

import csv
import io

import numpy as np
import pytest
from pytest import approx

from fintui.blocks.view import View
from fintui.features.fin.study.assumptions import assumptions
from fintui.features.report.views.report import report_of
from fintui.features.transient.views.whole import section
from fintui.kit.catalog import build
from fintui.kit.context import Context
from fintui.model.parameter import Entry
from fintui.model.schemes import SCHEMES
from fintui.model.shapes import SHAPES
from fintui.registry import VIEWS
from fintui.render.data import csv_chunks
from fintui.render.paper.figure import draw_figure
from fintui.render.terminal.lines import width_of
from fintui.render.terminal.page import Cursor, Page
from fintui.render.terminal.theme import Theme
from fintui.work.case_file import open_case
from fintui.work.document import Document
from tests.support.timed_fins import HEATED, PIN, SLAB, in_time

NAMES = [name for name in VIEWS if name.startswith("time")]


def context_of(case, system="si", **settings):
    changes = {f"time.{key}": Entry(text, "" if key == "method" else "s") for key, text in settings.items()}
    return Context(Document.of(case).with_changes(changes), system)


def drawn(view, plain=False):
    lines = Page(View(view.blocks), 51, 19, Theme("none" if plain else "dark", plain), Cursor(0.0)).lines(0, 150)
    return ["".join(segment.text for segment in line) for line in lines], max(map(width_of, lines))


def check_every_view(context):
    for name in NAMES:
        view = build(name, context)
        assert view.blocks[0].tone in ("strong", "error") and drawn(view)[0], (name, context.case)
        assert not [line for line in drawn(view, plain=True)[0] if " nan" in line or not line.isascii()]
        assert view.table is None or "".join(csv_chunks(view.table)).count("\n") > 1
    animation = build("time", context).animation
    assert all(
        drawn(View(animation.frame(number)))[1] <= 51 for number in (0, animation.length // 2, animation.length - 1)
    )


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("seed", range(0, 24, 2))
@pytest.mark.slow
def test_every_view_is_drawn_for_any_fin(seed):
    case = in_time(seed, list(SHAPES))[0].replace(scheme=list(SCHEMES)[seed % 3], cells=1 + seed % 7)
    check_every_view(context_of(case, ("si", "us")[seed % 4 // 2]))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("case", "settings"),
    [
        (HEATED.replace(h=0), {}),
        (HEATED.replace(h=0), {"method": "explicit", "step": "50"}),
        (PIN.replace(base_temp=17, initial_temp=17), {}),
        (PIN.replace(tip="temperature", tip_temp=3, cells=1), {"times": "0, 5"}),
        (PIN.replace(emissivity=1), {"method": "explicit", "step": "20", "duration": "1e5"}),
        (PIN, {"method": "explicit", "step": "1e14", "duration": "1e15"}),
        (PIN, {"times": "0", "duration": "9"}),
        (PIN, {"step": "500", "duration": "9"}),
        (PIN, {"times": ",".join(map(str, range(1, 41)))}),
        (PIN.replace(cells=20_000), {"step": "1", "times": "5"}),
    ],
)
@pytest.mark.slow
def test_every_view_is_drawn_for_an_odd_run(case, settings):
    check_every_view(context_of(case, **settings))


@pytest.mark.slow
def test_the_film_goes_from_start_to_end_on_fixed_axes_and_colours():
    animation = build("time", context_of(PIN.replace(cells=20, initial_temp=17))).animation
    charts = [animation.frame(number)[1] for number in range(animation.length)]
    tips = [chart.series[0].y[-1] for chart in charts]
    assert 30 < animation.length < 70 and tips[0] == 17 and (np.diff(tips) >= -1e-9).all() and tips[-1] > 100
    assert {chart.drawing.extremes for chart in charts} == {("17 °C", "125 °C")}
    assert len({tuple(line[:4] for line in drawn(View([chart]))[0][1:13]) for chart in charts}) == 1


def test_a_wiggle_that_overflows_is_shown_while_it_is_still_small():
    view = build("time", context_of(SLAB, method="explicit", step="10", duration="1e6"))
    curves = [series.y for series in view.figure.series if series.kind != "guide"]
    assert 200 < np.abs(curves).max() < 1000 and "−0.875" in view.blocks[2].text  # 1 − 3 × 0.625


@pytest.mark.slow
def test_each_view_can_be_a_file():
    context = Context(open_case("switched-heater").document, "us")
    views = [build(name, context) for name in NAMES]
    assert all(view.table for view in views)
    for figure in (*(view.figure for view in views if view.figure), views[0].animation.frame(9)[1]):
        assert b"<svg" in draw_figure(figure, ".svg").content


def test_csv_has_the_nodes_or_the_history(cli):
    slab = "--shape slab --length 0.02 --k 10 --diffusivity 1e-6 --initial-temp 200 --base adiabatic --cells 5"
    command = f"transient {slab} --tip temperature --tip-temp 0 --method explicit --step 2 --times 40,80 --format csv"
    nodes = list(csv.DictReader(io.StringIO(cli(command).out)))
    assert [float(row["T at 40 s (°C)"]) for row in nodes] == approx([188.64, 176.41, 148.29, 100.76, 35.94], abs=0.005)
    assert list(nodes[0])[:2] == ["node", "x (m)"] and list(nodes[0])[-1] == "error at 80 s (K)"
    history = list(csv.DictReader(io.StringIO(cli(f"{command} --csv-table history").out)))
    assert [float(row["time (s)"]) for row in history] == list(range(0, 81, 2))
    assert float(history[20]["base_temp (°C)"]) == approx(188.64, abs=0.005) and "exact_heat_rate (W)" in history[0]
    assert float(history[20]["loss (W)"]) == approx(10 * 35.94 / 0.002, rel=1e-3)  # through half a cell, on 1 m²


@pytest.mark.parametrize(("demo", "expected"), [("quenched-slab", True), ("aluminium-pin", False)])
def test_a_report_has_a_section_on_time_if_the_case_has(demo, expected):
    assert ("The fin in time" in dict(report_of(open_case(demo).document, "si").sections)) is expected


def test_a_heat_capacity_that_is_there_to_fit_a_log_adds_no_section_on_time():
    document = Document.of(PIN.replace(initial_temp=None))
    assert section(Context(document, "si"))
    assert not section(Context(document.with_changes({"data.file": Entry("log.csv")}), "si"))


def test_the_assumptions_give_the_real_time_constant():
    """It is 4L²/(π²α) = 162 s for the slab."""
    assert "time constant is 2.7 minutes" in list(assumptions(SLAB))[-1].evidence
    assert "A metal fin" in list(assumptions(SLAB.replace(density=None)))[-1].evidence


def test_the_first_rush_of_heat_keeps_its_sign():
    slab = SLAB.replace(base="temperature", base_temp=0, tip="adiabatic", tip_temp=None)
    view = build("time.heat", context_of(slab, method="explicit", step="2", duration="120"))
    assert view.blocks[-1].text.endswith("they reach -1000000 W.")  # k·ΔT/(Δx/2), out of the slab
