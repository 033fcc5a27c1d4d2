"""The formulas of each kind of tip: one row for each type."""

from collections.abc import Iterator
from typing import NamedTuple

from fintui.blocks.view import Formula
from fintui.blocks.worksheet import WorkingUnits, equal
from fintui.features.fin.views.working.laws import Place
from fintui.model.units import CONVECTION
from fintui.physics.ends import Endless, Film, HeatInput, Held, Insulated
from fintui.physics.fin import End, Fin

AT_TIP = Place("T_L", "h_{tip}", "h_{rL}", "h_{cL}")


class ClosedTip(NamedTuple):
    """The closed form that a tip gives a uniform fin."""

    first_constant: str
    profile: str
    heat_rate: str  # over √(hpkA)
    offset: str = ""  # the heat rate at θ_b = 0


class TipFormulas(NamedTuple):
    """What a tip is called and says, and then what it gives a uniform fin with no source."""

    name: str
    words: str
    closed: ClosedTip
    conductance: str  # from the root, over √(hpkA)
    legend: str = ""  # what its symbols mean in a scheme


_COOLED = "cosh(mL) + β sinh(mL)"
_OF_COOLED_TIP = rf"\frac{{sinh(mL) + β cosh(mL)}}{{{_COOLED}}}"
TIP_FORMULAS: dict[type[End], TipFormulas] = {
    Insulated: TipFormulas(
        "insulated tip",
        "The tip is insulated, so at x = L:",
        ClosedTip(r"\frac{θ_b}{1 + e^{2mL}}", r"θ_b \frac{cosh(m(L - x))}{cosh(mL)}", "θ_b tanh(mL)"),
        "tanh(mL)",
    ),
    Film: TipFormulas(
        "convective tip",
        "The heat that reaches the tip is lost from its face, where h is h_tip. So at x = L:",
        ClosedTip(
            r"\frac{θ_b (1 - β)}{(1 - β) + (1 + β) e^{2mL}}",
            rf"θ_b \frac{{cosh(m(L - x)) + β sinh(m(L - x))}}{{{_COOLED}}}",
            f"θ_b {_OF_COOLED_TIP}",
        ),
        _OF_COOLED_TIP,
        "The tip's face is at T_L, and its h is h_tip.",
    ),
    Held: TipFormulas(
        "fixed T at the tip",
        "The tip has a fixed T, so at x = L:",
        ClosedTip(
            r"\frac{θ_L - θ_b e^{-mL}}{2 sinh(mL)}",
            r"\frac{θ_L sinh(mx) + θ_b sinh(m(L - x))}{sinh(mL)}",
            r"\frac{θ_b cosh(mL) - θ_L}{sinh(mL)}",
            r"-\sqrt{hpkA} \frac{θ_L}{sinh(mL)}",
        ),
        r"\frac{cosh(mL)}{sinh(mL)}",
        "The tip is fixed at T_L.",
    ),
    HeatInput: TipFormulas(
        "set flux at the tip",
        "A set flux q leaves the tip, so at x = L:",
        ClosedTip(
            r"\frac{θ_b e^{-mL} - \frac{q}{km}}{2 cosh(mL)}",
            r"\frac{θ_b cosh(m(L - x)) - \frac{q}{km} sinh(mx)}{cosh(mL)}",
            r"[θ_b tanh(mL) + \frac{q}{km cosh(mL)}]",
            r"\frac{q A}{cosh(mL)}",
        ),
        "tanh(mL)",
        "A set flux q leaves the tip.",
    ),
    Endless: TipFormulas(
        "infinite fin",
        "Far from the base, the fin is at the fluid temperature:",
        ClosedTip("0", "θ_b e^{-mx}", "θ_b"),
        "",
        "The mesh ends at x = L, where T is T_L. There, h_tip removes the same heat as the rest of the fin.",
    ),
}

# The same with a source, which alone would keep the fin at θ_p. An infinite fin cannot have one.
HEATED_TIPS: dict[type[End], ClosedTip] = {
    Insulated: ClosedTip(
        r"\frac{θ_b - θ_p}{1 + e^{2mL}}",
        r"θ_p + (θ_b - θ_p) \frac{cosh(m(L - x))}{cosh(mL)}",
        "(θ_b - θ_p) tanh(mL)",
        r"-\sqrt{hpkA} θ_p tanh(mL)",
    ),
    Film: ClosedTip(
        r"\frac{(θ_b - θ_p) (1 - β) - β θ_p e^{mL}}{(1 - β) + (1 + β) e^{2mL}}",
        rf"θ_p + \frac{{(θ_b - θ_p) [cosh(m(L - x)) + β sinh(m(L - x))] - β θ_p sinh(mx)}}{{{_COOLED}}}",
        rf"\frac{{(θ_b - θ_p) [sinh(mL) + β cosh(mL)] + β θ_p}}{{{_COOLED}}}",
        rf"-\sqrt{{hpkA}} θ_p \frac{{sinh(mL) + β cosh(mL) - β}}{{{_COOLED}}}",
    ),
    Held: ClosedTip(
        r"\frac{θ_L - θ_p - (θ_b - θ_p) e^{-mL}}{2 sinh(mL)}",
        r"θ_p + \frac{(θ_L - θ_p) sinh(mx) + (θ_b - θ_p) sinh(m(L - x))}{sinh(mL)}",
        r"\frac{(θ_b - θ_p) cosh(mL) - (θ_L - θ_p)}{sinh(mL)}",
        r"-\sqrt{hpkA} \frac{θ_p cosh(mL) + θ_L - θ_p}{sinh(mL)}",
    ),
    HeatInput: ClosedTip(
        r"\frac{(θ_b - θ_p) e^{-mL} - \frac{q}{km}}{2 cosh(mL)}",
        r"θ_p + \frac{(θ_b - θ_p) cosh(m(L - x)) - \frac{q}{km} sinh(mx)}{cosh(mL)}",
        r"[(θ_b - θ_p) tanh(mL) + \frac{q}{km cosh(mL)}]",
        r"\frac{q A}{cosh(mL)} - \sqrt{hpkA} θ_p tanh(mL)",
    ),
}


def tip_formulas(fin: Fin) -> TipFormulas:
    """The row of this fin's tip."""
    return TIP_FORMULAS[type(fin.tip)]


def tip_stand_in(fin: Fin, units: WorkingUnits) -> Iterator[Formula]:
    """The film that a scheme puts in place of the rest of an infinite fin."""
    if isinstance(fin.tip, Endless):
        yield equal(AT_TIP.h, r"\sqrt{\frac{hpk}{A}}", units.measure(fin.tip.convection.h, CONVECTION))
