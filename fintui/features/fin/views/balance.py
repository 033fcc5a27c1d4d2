"""One heat balance that closes: all that comes in against all that goes out, for a fin or for a whole array."""

import numpy as np

from fintui.blocks.display import Display
from fintui.blocks.table import bars
from fintui.blocks.view import Column, Table
from fintui.model import units
from fintui.solver.exact import Exact

BAR_CELLS = 10


def heat_gains(exact: Exact) -> dict[str, float]:
    """The heat in W that comes in by each path, which is negative where it goes out. They add up to 0."""
    fin, section, array = exact.fin, exact.fin.section, exact.array
    radiated = exact.radiation_loss  # which includes a cooled tip's
    if fin.cooled_tip and fin.cooled_tip.radiation:
        radiated -= section.tip_area * fin.cooled_tip.radiation.flux(exact.balance.tip_excess)
    of_one_fin = {
        "generated": fin.sources.generation * section.volume,
        "absorbed": fin.sources.absorbed_flux * section.side_area,
        "sides, convection": radiated - exact.side_loss,
        "sides, radiation": -radiated,
        "tip": -exact.tip_loss,
    }
    if array is None or fin.wall is None:
        return {"base": exact.heat_rate, **of_one_fin}
    of_all = {path: array.fins * heat for path, heat in of_one_fin.items()}
    bare_wall = fin.wall.bare_area * fin.wall.surface.flux(exact.wall_temp - fin.fluid_temp)
    return {"base": array.heat_rate, **of_all, "bare wall": -bare_wall}


def balance_table(exact: Exact, show: Display) -> Table:
    """The total in and the total out, each over its paths with their shares and bars."""
    gains = heat_gains(exact)
    noise = 1e-12 * max(map(abs, gains.values()))
    labels: list[str] = []
    heats: list[float] = []
    shares: list[float | None] = []
    for heading, sign in (("Heat in", 1), ("Heat out", -1)):
        paths = {path: sign * gain for path, gain in gains.items() if sign * gain > noise}
        total = sum(paths.values(), 0.0)
        labels += [heading, *(f"  {path}" for path in paths)]
        heats += [total, *paths.values()]
        shares += [None, *(heat / total for heat in paths.values())]
    columns = [
        Column("Whole array" if exact.array else "", labels, left=True, csv_name="path"),
        show.column("heat", heats, units.POWER),
        Column("share", ["" if share is None else show.amount(share, units.PERCENT, 3) for share in shares]),
        bars(np.array(shares, dtype=float), BAR_CELLS),
    ]
    return Table(columns, "Heat balance")
