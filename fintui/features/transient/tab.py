"""The Time tab: its settings and the inputs that only it uses, choosing a material, and playing the run."""

from functools import partial

from fintui.kit.tab.actions import choice_options, offer_action
from fintui.kit.tab.dialogs import Picker
from fintui.kit.tab.fields import Field, input_fields, setting_field
from fintui.kit.tab.workspace import Action, Tab, Workspace
from fintui.model.parameters import CUSTOM_MATERIAL, PARAMETERS, TIME

_SETTINGS = ("time.method", "time.duration", "time.step", "time.times")


def _fields(workspace: Workspace) -> list[Field]:
    """The settings, and under them the inputs of time. An empty field shows what fintui chose for it."""
    document, system = workspace.document, workspace.system
    wanted = {*workspace.session.added_inputs, "initial_temp"}
    if "diffusivity" not in document.entries:
        wanted |= {"density", "specific_heat"}
    fields = [setting_field(document, name, system) for name in _SETTINGS]
    fields += [field for field in input_fields(document, system, wanted, notes_edits=False) if field.group == TIME]
    chosen = workspace.results.view.chosen
    return [field._replace(placeholder=field.placeholder or chosen.get(field.key, "")) for field in fields]


def _use_material(workspace: Workspace, material: str) -> None:
    from fintui.features.transient.views.run import with_material

    workspace.change(with_material(workspace.document, material))
    kept = ", with your k" if "k" in workspace.document.entries else ""
    workspace.say(f"Now Material = {PARAMETERS['material'].choice_label(material)}{kept}. Press u to undo.")


def _choose_material(workspace: Workspace) -> None:
    options = choice_options(PARAMETERS["material"], partial(_use_material, workspace))
    materials = [option for option in options if option.label != CUSTOM_MATERIAL]
    workspace.open(Picker("Material, for its density and specific heat", materials))


def _play(workspace: Workspace) -> None:
    workspace.show("time")
    workspace.with_view(lambda _: workspace.results.play())


TABS = [
    Tab(
        "time",
        _fields,
        [
            offer_action("accept", "Take the largest stable step, or accept the material that was guessed"),
            Action(
                ("space",),
                "play",
                "Play the run, or stop it. ← and → step through it",
                _play,
                keywords="animate, animation, film, movie, watch",
            ),
            Action(
                ("c",),
                "material",
                "Choose a material for the heat capacity, and keep the k that you typed",
                _choose_material,
                useful=lambda workspace: (
                    not {"material", "specific_heat", "diffusivity"} & workspace.document.entries.keys()
                ),
            ),
        ],
        keywords={
            "time": "transient, unsteady, warm up, heat up, cool down, quench, time-dependent, explicit, implicit",
            "time.history": "transient response, temperature against time, periodic",
            "time.heat": "transient heat flow, stored heat",
            "time.table": "transient nodal values, time steps, homework",
            "time.step": "Fourier number, stability, stable step, CFL, Crank-Nicolson, working",
            "time.settling": "time constant, settling time, how long until steady",
        },
    )
]
