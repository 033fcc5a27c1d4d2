"""The ranking of the inputs by their effect on the main result."""

import numpy as np

from fintui.blocks.display import Display
from fintui.blocks.table import tornado
from fintui.blocks.view import Column, Table, Text, View
from fintui.features.design.study.rank import Ranking, rank
from fintui.features.fin.study.measures import in_a_sentence
from fintui.kit.context import Context
from fintui.model import units
from fintui.model.outputs import OUTPUTS
from fintui.model.parameters import PARAMETERS
from fintui.model.text import capitalised


def rank_view(result: Ranking, show: Display) -> View:
    """A row and a bar for each input, the largest effect first."""
    output = OUTPUTS[result.output]
    subject = in_a_sentence(output)
    degree = show.unit(units.TEMPERATURE_DIFFERENCE)
    steps = {"K": degree, "%": units.Unit("%")}  # what each input is raised by, in the reader's units
    changes = np.array([effect.change * steps[effect.per].scale for effect in result.effects])
    effects = show.column("change", changes, units.PERCENT, decimals=3, csv_name=subject.removeprefix("the "))
    columns = [
        Column("input", [PARAMETERS[effect.parameter].label for effect in result.effects], left=True),
        Column("increase", [steps[effect.per].label("1") for effect in result.effects], csv_name="up by"),
        effects._replace(signed=True),
        tornado(changes, 16),
    ]
    answer = Text(f"{columns[0].cells[0]} has the largest effect on {subject}.", "strong")
    words = (
        f"Each row shows how {subject} changes when only that input increases. "
        f"{capitalised(subject)} is now {show.amount(result.value, output.quantity)}."
    )
    if output.quantity is units.TEMPERATURE:
        span = show.amount(result.scale, units.TEMPERATURE_DIFFERENCE, 4)
        words += f" The change is in % of the largest temperature difference, {span}."
    return View([answer, Table(columns, f"Effect of each input on {subject}"), Text(words, "quiet")], result.warnings)


def ranking(context: Context) -> View:
    """The Rank view."""
    return rank_view(rank(context.case), context.display)
