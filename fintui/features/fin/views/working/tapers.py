"""The closed forms of the fins that end in an edge or a point: one row for each section."""

from typing import NamedTuple

from fintui.model.sections import ConcaveWedge, Cone, Section, Wedge


class TaperFormulas(NamedTuple):
    """The closed form of a fin that ends in an edge or a point, with ξ = 1 − x/L and z = mL."""

    equation: tuple[str, str]
    general: str
    profile: str
    efficiency: str


TAPER_FORMULAS: dict[type[Section], TaperFormulas] = {
    Wedge: TaperFormulas(
        (r"\frac{d}{dξ}(ξ \frac{dθ}{dξ})", "z^2 θ"),
        r"C_1 I_0(2z \sqrt{ξ}) + C_2 K_0(2z \sqrt{ξ})",
        r"θ_b \frac{I_0(2z \sqrt{ξ})}{I_0(2z)}",
        r"\frac{I_1(2z)}{z I_0(2z)}",
    ),
    ConcaveWedge: TaperFormulas(
        (r"\frac{d}{dξ}(ξ^2 \frac{dθ}{dξ})", "z^2 θ"),
        r"C_1 ξ^n + C_2 ξ^{-1-n}",
        "θ_b ξ^n",
        r"\frac{2}{1 + \sqrt{1 + 4z^2}}",
    ),
    Cone: TaperFormulas(
        (r"\frac{d}{dξ}(ξ^2 \frac{dθ}{dξ})", "z^2 ξ θ"),
        r"\frac{C_1 I_1(2z \sqrt{ξ}) + C_2 K_1(2z \sqrt{ξ})}{\sqrt{ξ}}",
        r"θ_b \frac{I_1(2z \sqrt{ξ})}{I_1(2z) \sqrt{ξ}}",
        r"\frac{2 I_2(2z)}{z I_1(2z)}",
    ),
}
