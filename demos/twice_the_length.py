"""Does a fin twice as long lose twice the heat? Run with: python -m fintui.demos.twice_the_length"""

import fintui

pin = fintui.Case(length="150 mm", diameter="25 mm", k=238, h=15, base_temp=260, fluid_temp=16, tip="adiabatic")

for case in (pin, pin.replace(length=2 * pin.length)):
    solution = fintui.solve(case)
    print(
        f"{case.length * 1000:.0f} mm loses {solution.exact.heat_rate:.3f} W "
        f"({solution.heat_rate:.3f} W on {case.cells} cells)"
    )
