"""A trait that a study does not list is refused by name. Radiation stands in for one that is added later."""

from importlib import import_module

import numpy as np
import pytest

import fintui
from fintui.physics.traits import Trait
from tests.support.readings import RIG

HOT = RIG.replace(emissivity=0.9, density=2700, specific_heat=900)
LOG = np.arange(20.0), np.linspace([30, 25], [40, 28], 20)  # made up
STUDIES = {
    "air": lambda: fintui.air(HOT),
    "angstrom": lambda: fintui.angstrom(HOT, LOG, positions=[0, 0.1]),
    "modal_integration": lambda: fintui.fit(HOT, LOG, over_time=True, positions=[0, 0.1]),
}


@pytest.mark.parametrize("module", STUDIES)
def test_a_trait_outside_the_scope_is_refused_by_name(module, monkeypatch):
    scope = import_module(f"fintui.features.lab.study.{module}").SCOPE
    monkeypatch.setattr(scope, "traits", scope.traits - {Trait.RADIATION})
    with pytest.raises(fintui.InputError, match="cannot take radiation") as refusal:
        STUDIES[module]()
    assert refusal.value.parameter == "emissivity"
