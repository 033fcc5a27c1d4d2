"""Profiles as θ/θ_b against x/L, in kelvin, and with no units at all."""

import re
from dataclasses import replace
from math import sqrt

import numpy as np
import pytest
from pytest import approx

from fintui import Case
from fintui.blocks.view import Amount, Table
from fintui.kit import catalog
from fintui.kit.context import Context
from fintui.model.parameter import Entry
from fintui.work.document import Document

PLAIN = Case(dimensionless="yes", mL=sqrt(3), tip="adiabatic")
PIN = Case(length=0.1, diameter=0.01, k=200, h=150, base_temp=100, fluid_temp=20, tip="adiabatic")
COLD_PLATE = Case(shape="plate", length=0.05, thickness=0.002, k=50, h=60, base_temp=-5, fluid_temp=30, tip="adiabatic")


@pytest.mark.parametrize(
    ("now", "kept", "system"), [(PLAIN, PIN, "us"), (PIN, PLAIN, "si"), (PIN, COLD_PLATE, "ratio")]
)
def test_fins_of_one_ml_fall_on_one_curve(now, kept, system):
    document = replace(Document.of(now), kept=(Document.of(kept).entries,))
    chart = catalog.build("profile", Context(document, system)).figure
    curves = [series for series in chart.series if series.kind in ("curve", "other")]
    assert (chart.x.label, chart.y.label, len(curves)) == ("x/L", "θ/θ_b", 2)
    for curve in curves:
        assert curve.x[-1] == approx(1) and curve.y == approx(np.cosh(sqrt(3) * (1 - curve.x)) / np.cosh(sqrt(3)))


def test_csv_follows_the_units(cli):
    def base_row(units):
        return cli(f"solve aluminium-pin --format csv --units {units}").out.splitlines()[1].split(",")

    assert float(base_row("kelvin")[2]) == approx(533.15) and float(base_row("ratio")[2]) == approx(1)


@pytest.mark.parametrize("command", ["solve", "equations", "mesh", "rank", "sweep --vary mL=1,2", "compare --of tips"])
def test_a_dimensionless_fin_shows_no_unit(cli, command):
    ran = cli(f"{command} --dimensionless yes --mL 2 --h-tip 20 --units us")
    assert ran.code == 0 and not re.findall(r".*(?:°|Btu|Tip T(?! [\d-])|\d (?:W|K|mm?|ft)\b|, in\b).*", ran.out)


@pytest.mark.parametrize(("view", "warned"), [("profile", False), ("time.history", True)])
def test_a_view_that_stays_in_si_says_so(view, warned):
    document = Document.of(PIN.replace(density=2700, specific_heat=900, cells=3))
    document = replace(document, settings={"time.step": Entry("5"), "time.duration": Entry("10")})
    assert (
        any("in SI" in notice.message for notice in catalog.build(view, Context(document, "ratio")).notices) == warned
    )


def test_a_command_that_stays_in_si_says_so(cli):
    assert "in SI" in cli("mesh aluminium-pin --units ratio").err
    assert not cli("solve aluminium-pin --units ratio").err


@pytest.mark.parametrize(("now", "kept"), [(PLAIN, PIN), (PIN, PLAIN)])
def test_in_a_mesh_study_each_fin_has_its_own_units(now, kept):
    document = replace(Document.of(now), kept=(Document.of(kept).entries,))
    tables = [
        block for block in catalog.build("numerics.mesh", Context(document, "us")).blocks if isinstance(block, Table)
    ]
    ends = [column for table in tables for column in table.columns[1:]]
    units = {tuple({cell.unit for cell in column.cells if isinstance(cell, Amount)} - {""}) for column in ends}
    assert units == {(), ("Btu/h",)}


def test_a_value_that_is_never_reached_has_no_unit_either(cli):
    ran = cli("transient --dimensionless yes --mL 2 --diffusivity 1 --until tip_temp=0.9")
    assert "Tip θ never reaches 0.9;" in ran.err
