"""The drawing of a fin at any moment of a run, on one scale of colour for them all."""

import numpy as np

from fintui.blocks.display import Display
from fintui.blocks.drawing import Condition, Drawing, DrawnEnd
from fintui.features.fin.views.curves import ALONG
from fintui.features.fin.views.drawings import cooled_surface, drawing_with, in_degrees
from fintui.features.transient.study.transient import Transient

# For each choice of an end: its sign, and the word for it.
_ENDS: dict[str, tuple[Condition, str]] = {
    "temperature": ("held", "held"),
    "adiabatic": ("insulated", "insulated"),
    "flux": ("flux", "set flux"),
    "power": ("heater", "heater"),
    "convective": ("cooled", "convective"),
    "infinite": ("endless", "infinite"),
}


def colour_scale(result: Transient) -> tuple[float, float]:
    """The coldest and the hottest temperature of the whole run, and of any fluid."""
    fin, temps = result.problem.fin, result.frames.temp
    extremes = [float(temps.min()), float(temps.max())]
    if cooled_surface(fin):
        extremes.append(fin.fluid_temp)
    return min(extremes), max(extremes)


def _end(name: str, condition: Condition, word: str, leaving: float, degrees: str) -> DrawnEnd:
    direction = 0 if condition in ("insulated", "sharp") else int(np.sign(leaving))
    return DrawnEnd(condition, direction, (f"{word}, {name} {degrees}", f"{name} {degrees}", degrees))


def _base(result: Transient, entry: int, show: Display) -> DrawnEnd:
    history, drive = result.history, result.problem.drive
    condition, word = _ENDS[result.case.value("base")]
    leaving, degrees = -history.heat_rate[entry], in_degrees(history.base_temp[entry], show)
    if condition == "cooled":
        condition, word = "second fluid", "second fluid"
    elif drive.period and condition in ("heater", "flux"):
        is_off = drive.level(float(history.time[entry])) < 0
        end = _end("base", condition, word, 0 if is_off else leaving, degrees)
        state = "off" if is_off else "on"
        return end._replace(label=(f"{word} {state}, base {degrees}", f"{state}, base {degrees}", f"{state} {degrees}"))
    return _end("base", condition, word, leaving, degrees)


def _tip(result: Transient, entry: int, show: Display) -> DrawnEnd:
    temps = result.frames.temp[entry]
    condition, word = _ENDS[result.case.value("tip")]
    if not result.problem.fin.section.tip_area:
        condition, word = "sharp", "sharp"
    return _end("tip", condition, word, temps[-2] - temps[-1], in_degrees(temps[-1], show))


def drawing_at(result: Transient, entry: int, scale: tuple[float, float], show: Display) -> Drawing:
    """The fin at one entry of the history."""
    frames = result.frames
    temps = np.interp(frames.x[-1] * ALONG, frames.x, frames.temp[entry])
    ends = _base(result, entry, show), _tip(result, entry, show)
    return drawing_with(result.case, result.problem.fin, temps, scale, ends, show)
