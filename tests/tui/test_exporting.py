import csv

import pytest


def test_export_writes_the_visible_table(student, home):
    student("five-cells").press("escape", "2", "e", "enter").sees("Wrote", "scp ")
    with (home / "five-cells-numerics-nodes.csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    assert float(rows[1]["finite volume (°C)"]) == pytest.approx(84.83454316453354, rel=1e-13)


@pytest.mark.slow
@pytest.mark.parametrize(("name", "start"), [("c.png", b"\x89PNG"), ("c.svg", b"<?xml"), ("c.pdf", b"%PDF")])
def test_a_chart_exports_alone(student, home, name, start):
    student().press("escape", "e", name, "enter").sees("Wrote")
    assert (home / name).read_bytes().startswith(start)
