"""An entry's result: how it is saved, and that what earlier releases saved prints the same."""

from pathlib import Path

import pytest

import fintui
from fintui.features.report.views.entries import entry_view, result_of
from fintui.kit.context import Context
from fintui.work.case_file import open_case, parse_case_file
from fintui.work.saving import text_of

PINNED = Path(__file__).parents[2]


def entries_in(name):
    return open_case(PINNED / f"format-1-{name}.toml").document.snapshots


def view_of(entry):
    return entry_view(entry, Context(entry.work, "si"))


def test_the_results_of_earlier_releases_are_read_as_those_of_today():
    earlier = [*entries_in("entries"), *entries_in("logs")]
    assert [result_of(entry) for entry in earlier] == [entry.result for entry in entries_in("results")]


def test_each_kind_of_result_is_shown():
    log, folder, fit, waves = (view_of(entry) for entry in entries_in("results"))
    assert log.figure.series[0].y.tolist() == [60, 80] and log.figure.band == (0.5, 1)
    assert "1 match · 1 unreadable" in folder.blocks[0].text
    assert fit.blocks[0].text.startswith("h = 11.5") and [notice.code for notice in fit.notices] == ["spikes"]
    assert waves.blocks[0].text.startswith("α = 50.2")


def test_a_result_survives_a_save():
    document = open_case(PINNED / "format-1-results.toml").document
    assert parse_case_file(text_of(document), "anew").document == document


@pytest.mark.parametrize("wrong", ["text", ["1", "2"], {"a": "b"}])
def test_a_damaged_result_says_so(wrong):
    for entry in entries_in("results"):
        with pytest.raises(fintui.InputError, match="damaged"):
            view_of(entry._replace(result=dict.fromkeys(entry.result, wrong)))
