"""The check of the printed formulas must notice any one wrong sign, digit, function or symbol."""

from tests.support import printed
from tests.support.mutants import by_form, form, mutants


def everywhere(mutant, condition):
    return all(condition(point) for claim in mutant.claims for point in claim.points)


def swaps(mutant, old, new):
    return (mutant.old, mutant.new) == (old, new)


def is_on_a_tip_node(point):
    return point.case.scheme == "finite-difference" and point["row"] == point.case.cells


SLOPES = r"\frac{dθ}{dx}", r"\frac{dT}{dx}", r"\frac{d^2T}{dx^2}"
# Changes that leave a formula true, and why. No evaluation could reject them.
STILL_TRUE = {
    "the only cell is as long as the fin": lambda m: (
        swaps(m, "Δx", "L") and everywhere(m, lambda point: point.case.cells == 1)
    ),
    "a node on the tip has the tip's h_r": lambda m: swaps(m, "h_r", "h_{rL}") and everywhere(m, is_on_a_tip_node),
    "C_2 is arbitrary, and then 0 for a sharp tip, so its sign is free": lambda m: (
        swaps(m, "+", "-") and m.claims[0].general and everywhere(m, lambda point: not point["A_L"])
    ),
    "a constant has no slope either": lambda m: (
        (swaps(m, "θ", "θ_b") or swaps(m, "T", "T_f")) and m.claims[0].sides in [(slope, "0") for slope in SLOPES]
    ),
    "a fin that loses no heat is all at one temperature": lambda m: (
        swaps(m, "θ_b", "θ_L") and everywhere(m, lambda point: not point["Q"])
    ),
}


def test_every_planted_error_is_rejected():
    groups = by_form(printed.of_plain_fins("si"))  # US units change only the numbers
    assert not [name for name, claims in groups.items() if claims[0].fault()]  # or any mutant would be rejected
    survivors = [mutant for claims in groups.values() for mutant in mutants(claims) if not mutant.rejected]
    unexplained = [mutant for mutant in survivors if not any(applies(mutant) for applies in STILL_TRUE.values())]
    assert not [f"{mutant.old} → {mutant.new} in {form(mutant.claims[0].sides)}" for mutant in unexplained]
    assert not [reason for reason, applies in STILL_TRUE.items() if not any(map(applies, survivors))]


def test_nearly_every_error_planted_in_a_mixture_is_rejected():
    """A mixture's formula may be printed only once, and where a wrong symbol has the right value: A_L for A_b, say."""
    plain = by_form(printed.of_plain_fins("si"))
    groups = [claims for name, claims in by_form(printed.of_mixtures("si")).items() if name not in plain][::6]
    assert not [claims[0].sides for claims in groups if claims[0].fault()]
    rejected = [mutant.rejected for claims in groups for mutant in mutants(claims[:8])]
    assert len(rejected) > 1000 and sum(rejected) > 0.95 * len(rejected)
