"""The panes that a large terminal shows with each view: other views that belong with it."""

from collections.abc import Callable, Iterator
from contextlib import suppress

from fintui.blocks.view import Block, Pane, Table, Text, View
from fintui.features.fin.views import profile, results
from fintui.features.fin.views.circuits import circuit_view, has_circuit
from fintui.features.fin.views.drawings import section_of_fin
from fintui.features.fin.views.profile import nodal_table
from fintui.features.fin.views.results import balance_table, no_efficiency
from fintui.kit.context import Context
from fintui.model.errors import InputError, NoAnswerError

Build = Callable[[str], View]  # any view of the same work, by its name
Source = Callable[[Context, View, Build], View]  # a pane's content, given the main view


def _view(name: str) -> Source:
    return lambda context, main, build: build(name)


def _figure_of(name: str) -> Source:
    """The answer and the figure of a view, without the details under them."""

    def source(context: Context, main: View, build: Build) -> View:
        view = build(name)
        end = next((index for index, block in enumerate(view.blocks) if block is view.figure), len(view.blocks))
        return View(view.blocks[: end + 1])

    return source


def _numbers_of(view: View) -> View:
    """The numbers behind a view, in as many columns as a pane holds."""
    if view.data is None:
        return View([])
    return View([view.data._replace(columns=view.data.columns[:4], least_rows=None)])


def _nodes_in_time(context: Context, main: View, build: Build) -> View:
    return View([next(block for block in build("time.table").blocks if isinstance(block, Table))])


def _nodes(context: Context, main: View, build: Build) -> View:
    return View([nodal_table(context.solution, context.display)])


def _results(context: Context, main: View, build: Build) -> View:
    return View([*no_efficiency(context.solution.exact), results.results_table(context.solution, context.display)])


def _section(context: Context, main: View, build: Build) -> View:
    details = tuple(results.own_numbers(context.solution, context.display))
    return View([section_of_fin(context.case, context.display)._replace(details=details)])


def _temperature(context: Context, main: View, build: Build) -> View:
    return View([profile.temperature_chart(context.solution, context.display)])


def _balance(context: Context, main: View, build: Build) -> View:
    table = balance_table(context.solution.exact, context.display)
    return View([table._replace(least_rows=table.length)])


def _circuit(context: Context, main: View, build: Build) -> View:
    exact = context.solution.exact
    if has_circuit(exact):
        return circuit_view(exact, context.display)
    return View([])


PANES: dict[str, Source] = {
    "Results": _results,
    "Section": _section,
    "Nodes": _nodes,
    "Temperature": _temperature,
    "Heat balance": _balance,
    "Circuit": _circuit,
    "Values": lambda context, main, build: _numbers_of(main),
    "Readings": lambda context, main, build: _numbers_of(build("lab.residuals")),
    "Error": _figure_of("profile.error"),
    "Heat flow": _figure_of("profile.flow"),
    "Other tips": _figure_of("profile.tips"),
    "Other sections": _figure_of("profile.sections"),
    "Assumptions": _view("equations.assumptions"),
    "Convergence": _figure_of("mesh"),
    "Order": _view("mesh.order"),
    "Three schemes": _figure_of("mesh.schemes"),
    "Sweep": _figure_of("sweep"),
    "What matters most": _view("sweep.rank"),
    "Fit": _view("lab.fit"),
    "Residuals": _figure_of("lab.residuals"),
    "Air": _view("lab.air"),
    "Map": _figure_of("field"),
    "Centre and surface": _figure_of("field.core"),
    "1-D or 2-D": _view("field.verdict"),
    "Profiles": _figure_of("time"),
    "History": _figure_of("time.history"),
    "Heat": _figure_of("time.heat"),
    "Settling": _figure_of("time.settling"),
    "T of each node": _nodes_in_time,
}

# For each view: the panes beside it, and those under it. The most useful come first, since the last may not fit.
_LAYOUTS = {
    "profile": (["Results", "Circuit", "Heat balance", "Nodes"], ["Section"]),
    "profile.error": (["Nodes", "Section"], ["Temperature"]),
    "profile.flow": (["Results", "Section", "Heat balance", "Error"], ["Temperature"]),
    "profile.losses": (["Circuit", "Temperature", "Nodes"], ["Heat flow"]),
    "profile.circuit": (["Results", "Heat balance", "Section"], ["Temperature"]),
    "profile.tips": (["Other sections", "Section"], ["Results"]),
    "profile.sections": (["Other tips", "Section"], ["Results"]),
    "nodes": (["Temperature", "Error"], ["Heat flow", "Results"]),
    "equations": (["Temperature", "Section", "Results"], []),
    "equations.scheme": (["Temperature", "Nodes", "Section"], []),
    "equations.iteration": (["Nodes", "Section"], ["Temperature"]),
    "equations.assumptions": (["Temperature", "Section", "Results"], []),
    "mesh": (["Order", "Three schemes"], ["Error"]),
    "mesh.order": (["Three schemes", "Error"], ["Convergence"]),
    "mesh.schemes": (["Order", "Convergence"], []),
    "sweep": (["What matters most", "Values"], ["Temperature"]),
    "sweep.rank": (["Temperature", "Section"], ["Sweep"]),
    "sweep.find": (["What matters most", "Temperature"], ["Sweep"]),
    "sweep.table": (["Sweep", "What matters most"], []),
    "lab": (["Values", "Section", "Results"], ["Temperature"]),
    "lab.fit": (["Residuals", "Air"], ["Readings"]),
    "lab.residuals": (["Fit", "Air"], []),
    "lab.air": (["Results", "Section"], ["Temperature"]),
    "lab.file": (["Temperature", "Section"], []),
    "field": (["1-D or 2-D", "Temperature"], ["Centre and surface"]),
    "field.deviation": (["1-D or 2-D", "Temperature"], ["Centre and surface"]),
    "field.core": (["1-D or 2-D", "Temperature"], ["Map"]),
    "field.verdict": (["Temperature", "Section"], ["Map", "Centre and surface"]),
    "time": (["History", "Heat"], ["T of each node"]),
    "time.history": (["Heat", "Settling"], ["Profiles"]),
    "time.heat": (["History", "Settling"], ["Profiles"]),
    "time.table": (["Profiles", "History"], []),
    "time.step": (["Profiles", "T of each node"], []),
    "time.settling": (["History", "Heat"], ["Profiles"]),
    "lesson": (["Results", "Nodes"], ["Temperature"]),  # the section's m and mL would answer its questions
}


def _same_words(one: Block, other: Block) -> bool:
    return isinstance(one, Text) and isinstance(other, Text) and one.text == other.text


def panes_for(name: str, main: View, context: Context, build: Build) -> Iterator[Pane]:
    """The panes of one view. One that this fin cannot have, such as other tips for a cone, is left out."""
    beside, under = _LAYOUTS.get(name, ([], []))
    for title in [*beside, *under]:
        with suppress(InputError, NoAnswerError):
            view = PANES[title](context, main, build)
            if view.blocks and _same_words(view.blocks[0], main.blocks[0]):
                view = view._replace(blocks=view.blocks[1:])
            if view.blocks:
                yield Pane(title, view, wide=title in under)
