"""Fins to draw: every shape, every way of heating, and awkward proportions."""

from tests.support.fins import BAR, PLATE, ROD, WIRE

SHAPES = {
    "pin": ROD,
    "square": ROD.replace(shape="square", width=0.01),
    "flat": ROD.replace(shape="rectangle", width=0.02, thickness=0.004),
    "plate": ROD.replace(shape="plate", thickness=0.002),
    "wedge": ROD.replace(shape="triangular", thickness=0.01),
    "concave": ROD.replace(shape="parabolic", thickness=0.01),
    "cone": ROD.replace(shape="cone"),
    "disc": ROD.replace(shape="annular", thickness=0.002),
    "array": ROD.replace(fins=12, wall_area=0.1),
    "tube": ROD.replace(shape="tube", thickness=0.001),
    "trapezoid": ROD.replace(shape="trapezoidal", thickness=0.01, tip_thickness=0.004),
    "slab": ROD.replace(shape="slab"),
}
HEATED = {
    "heater": ({"base_power": 6}, "§", "heater 6 W"),
    "flux": ({"base_flux": 5000}, "▶", "set flux 5000 W/m² in"),
    "second fluid": ({"h_base": 500, "base_fluid_temp": 90}, "≈", "second fluid 90 °C"),
    "insulated": ({"base": "adiabatic", "generation": 1e5}, "▚", "insulated base"),
    "wall": ({"wall_resistance": 2}, "wall resistance", "wall resistance 2 K/W"),
    "contact": ({"contact_resistance": 1e-4}, "contact resistance", "contact resistance 0.0001 m²·K/W"),
    "generation": ({"generation": 2e6}, "+", "generation 2 MW/m³"),
    "sun": ({"absorbed_flux": 600}, "▼", "absorbed 600 W/m²"),
}
COLD = ROD.replace(base_temp=5, fluid_temp=300)
AWKWARD = [
    *(ROD.replace(**changes) for changes, _, _ in HEATED.values()),
    ROD.replace(shape="plate", thickness=0.002, pitch=0.013, wall_area=0.005),  # less than one fin
    WIRE,
    PLATE,
    COLD,
    BAR.replace(perimeter=0),
    ROD.replace(h=0),
    ROD.replace(base_temp=20),
    ROD.replace(length=1e-6, diameter=1),
    SHAPES["wedge"].replace(fins=123456, wall_area=1e5),
    SHAPES["disc"].replace(fins=2, wall_area=1),
]
