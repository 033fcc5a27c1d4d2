"""The ways in which a fin can differ from the simplest one, and the one place where a study refuses them.

A study that writes out formulas of its own lists the traits that they cover. It then refuses any trait that is added
later, instead of giving numbers that ignore it.
"""

from collections.abc import Collection
from enum import Enum

from fintui.model.errors import InputError
from fintui.model.message import advice
from fintui.model.parameters import PARAMETERS


class Trait(Enum):
    """Something that a fin may have. Each has a description, and the input that causes it."""

    VARYING_SECTION = "a section that varies along the fin", "shape"
    K_OF_T = "a k that varies with temperature", "k_slope"
    H_OF_T = "an h that varies with temperature", "h_exponent"
    RADIATION = "radiation", "emissivity"
    GENERATION = "heat generated in the fin", "generation"
    ABSORPTION = "heat absorbed by the sides", "absorbed_flux"
    OTHER_LOSS = "this way of losing heat", "h"  # any surface law that names no trait of its own
    # A formula brings its own trait, beside any above. It may follow x or T, and may jump at a joint.
    SECTION_FORMULA = "a formula for a size", "shape"
    K_FORMULA = "a formula for k", "k"
    H_FORMULA = "a formula for h", "h"
    EMISSIVITY_FORMULA = "a formula for the emissivity", "emissivity"
    GENERATION_FORMULA = "a formula for the heat generated", "generation"
    ABSORPTION_FORMULA = "a formula for the heat absorbed", "absorbed_flux"

    def __init__(self, description: str, parameter: str) -> None:
        self.description, self.parameter = description, parameter


FORMULAS = frozenset(trait for trait in Trait if trait.name.endswith("_FORMULA"))


class Scope:
    """The traits that a study can take. The `study` is named as a sentence would begin, such as "The check".

    >>> Scope("The check", Trait.RADIATION).covers({Trait.K_OF_T})
    False
    """

    def __init__(self, study: str, *traits: Trait) -> None:
        self.study, self.traits = study, frozenset(traits)

    def covers(self, traits: Collection[Trait]) -> bool:
        """Whether the study can take a fin with these traits."""
        return self.traits.issuperset(traits)

    def require(self, traits: Collection[Trait]) -> None:
        """Raise InputError, naming the study and the input, for the first trait that the study cannot take."""
        for trait in sorted(Trait, key=lambda trait: trait not in FORMULAS):  # a formula is the cause of the others
            if trait in traits and trait not in self.traits:
                subject = PARAMETERS[trait.parameter].subject
                cause = f"{self.study} cannot take {trait.description}, which comes from " + subject
                raise InputError(cause + advice("; change that input, or leave it out") + ".", trait.parameter)
