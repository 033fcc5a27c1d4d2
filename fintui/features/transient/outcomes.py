"""The results of a run that Sweep and Find can use."""

from fintui.kit.outcomes import Keyword, Outcomes
from fintui.model import units
from fintui.model.outputs import Output

_HERE = "fintui.features.transient"
_AT_THE_END = "at the end of a run of this Duration"

# fmt: off
OUTCOMES = [
    Outcomes(
        "time",
        [
            Output("time.reached_at", "Time to reach", units.TIME, "time until a result reaches a value"),
            Output("time.settling_time", "Settling time", units.TIME, "time until the fin is within 1 % of steady"),
            Output("time.time_constant", "Time constant", units.TIME, "time in which the slowest change falls to 37 %"),
            Output("time.tip_temp", "Tip T at end", units.TEMPERATURE, f"Tip T {_AT_THE_END}"),
            Output("time.base_temp", "Base T at end", units.TEMPERATURE, f"Base T {_AT_THE_END}"),
            Output("time.probe_temp", "Probe T at end", units.TEMPERATURE, f"Probe T {_AT_THE_END}"),
            Output("time.heat_rate", "Heat in at end", units.POWER, f"heat that enters one fin {_AT_THE_END}"),
            Output("time.lost", "Lost by end", units.ENERGY, f"all the heat that one fin has lost {_AT_THE_END}"),
            Output("time.array_lost", "Array lost", units.ENERGY, f"all that the array has lost {_AT_THE_END}"),
        ],
        inputs=("specific_heat", "diffusivity", "initial_temp", "period", "base_swing", "duty"),
        keywords={
            "until": Keyword(
                "RESULT=VALUE", "For the result reached_at: what a run must reach, such as tip_temp=60.",
                implies="time.reached_at",
            ),
            "duration": Keyword(
                "TIME", "For results such as time.tip_temp and time.lost: how long the run is.", implies="time.tip_temp"
            ),
        },
        solver=f"{_HERE}.study.results:solver_of",
        saved=f"{_HERE}.study.results:saved_keywords",
        fields=f"{_HERE}.tab:outcome_fields",
    )
]
# fmt: on
